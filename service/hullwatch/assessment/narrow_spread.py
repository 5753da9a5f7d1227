"""Detection of made-up losses that lie in one small range, whatever the compartment.

Real losses differ between compartments, and their distribution has a tail on each side. Where there
is almost no loss, the gauge's error puts some readings at or above as-built. Every figure here is
an assumption.
"""

import math
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from hullwatch.arrays import Floats, Indices
from hullwatch.settings import ScreeningSettings

_HALF_DIGIT_MM = 0.05
"""Half of the 0.1 mm to which readings are rounded."""
_LEAST_COMPARTMENTS = 2
_LEAST_READINGS = 30
_THIN_PLATE_MM = 0.65
"""A loss this far over the median is a finding of its own, and no part of a pattern."""
_THIN_SHARE = 0.1
"""The greatest share of such losses that a pattern may have beside it."""
_OUTLIER_SHARE = 0.01
"""The share of a made-up report's readings that lie outside its range."""
_GAUGE_ERROR_MM = 0.1
_STEEL_SCATTER = 0.3
"""The standard deviation of real loss within a compartment, as a share of the mean loss."""
_STEEL_SCATTER_AT_MOST_MM = 0.1
_SCATTER_WORTH_READINGS = 100
"""The weight of the expected scatter, in readings. A large survey can show that hers is less."""
_LEAST_LIKELIHOOD_RATIO = 100
"""With a lower ratio, a small honest survey of evenly wasted tanks is taken for a pattern."""
_WITHIN_THREE_DIGITS = 0.866
"""The greatest share of readings that the gauge's error leaves within three steps of 0.1 mm, which
is 1.5 standard deviations each way."""


class Loss(NamedTuple):
    """The loss that one general reading shows."""

    part_index: int
    location: str
    original_mm: float
    loss_mm: float


def narrowly_spread(losses: Sequence[Loss], settings: ScreeningSettings) -> set[int]:
    """Find the parts whose losses lie in the same narrow range in every compartment.

    The compartments must have the same mean loss. Then either a likelihood ratio test favours a
    uniform distribution over normal scatter, or the losses are closer together than the gauge's
    error allows. The test is made in mm, and again in per cent of as-built.

    Parameters
    ----------
    losses
        One for each general reading of a day or of a campaign.
    settings
        Gives the widest range that is narrow, and the least number of members.

    Returns
    -------
    parts
        The indices in `ship.parts` of those whose readings all follow the pattern; empty if there
        is no pattern.
    """
    parts = {each.part_index for each in losses}
    if len(losses) < _LEAST_READINGS or len(parts) < settings.least_members:
        return set()
    loss_mm = np.array([each.loss_mm for each in losses])
    original_mm = np.array([each.original_mm for each in losses])
    _, location = np.unique([each.location for each in losses], return_inverse=True)
    # In mm, and in per cent of as-built.
    for unit_mm, step, widest in (
        (np.ones(len(losses)), _HALF_DIGIT_MM, settings.narrow_spread_mm),
        (original_mm / 100, 0.25, settings.narrow_spread_pct),
    ):
        loss = loss_mm / unit_mm
        usual = loss_mm < np.median(loss) * unit_mm + _THIN_PLATE_MM
        if usual.mean() < 1 - _THIN_SHARE or not _is_alike(loss, usual, location, step, settings):
            continue
        honest = _honest_probabilities(loss_mm[usual], location[usual])
        log_ratio = _log_likelihood_ratio(loss_mm[usual], unit_mm[usual], step, widest, honest)
        # Fitting each further compartment's mean adds a half to the honest log likelihood.
        if log_ratio + location.max() / 2 > math.log(_LEAST_LIKELIHOOD_RATIO) or _is_tight(
            loss_mm[usual]
        ):
            return parts - {each.part_index for each in compress(losses, ~usual)}
    return set()


def _is_alike(
    loss: Floats, usual: np.ndarray, location: Indices, step: float, settings: ScreeningSettings
) -> bool:
    """Whether each well-gauged compartment has the overall mean, within its error or a step."""
    counts = np.bincount(location)
    gauged = counts >= settings.least_members
    kept = np.bincount(location, usual)[gauged]
    if gauged.sum() < _LEAST_COMPARTMENTS or (2 * kept <= counts[gauged]).any():
        return False
    off = np.bincount(location, loss * usual)[gauged] / kept - loss[usual].mean()
    return bool((np.abs(off) <= np.maximum(3 * loss[usual].std() / np.sqrt(kept), step)).all())


def _is_tight(loss_mm: Floats) -> bool:
    """Whether the losses, outliers aside, are clearly closer than the gauge's error allows."""
    ordered = np.sort(loss_mm[loss_mm > _HALF_DIGIT_MM])
    within = np.searchsorted(ordered, ordered + 0.2 + 1e-6) - np.arange(len(ordered))
    error = math.sqrt(_WITHIN_THREE_DIGITS * (1 - _WITHIN_THREE_DIGITS) / len(loss_mm))
    return bool(within.max(initial=0) / len(loss_mm) > max(_WITHIN_THREE_DIGITS + 3 * error, 0.9))


def _honest_probabilities(loss_mm: Floats, location: Indices) -> Floats:
    """Return each reading's probability under normal scatter about its compartment's mean."""
    mean_mm = np.bincount(location, loss_mm)[location] / np.bincount(location)[location]
    steel_mm = min(_STEEL_SCATTER * abs(loss_mm.mean()), _STEEL_SCATTER_AT_MOST_MM)
    off_mm = np.abs(loss_mm - mean_mm)
    seen, expected = np.mean(off_mm**2), _GAUGE_ERROR_MM**2 + steel_mm**2
    weighed = np.average([seen, expected], weights=[len(loss_mm), _SCATTER_WORTH_READINGS])
    deviation_mm = math.sqrt(max(seen, weighed, _GAUGE_ERROR_MM**2))
    near, far = (ndtr((edge - off_mm) / deviation_mm) for edge in (_HALF_DIGIT_MM, -_HALF_DIGIT_MM))
    return np.asarray(np.maximum(near - far, 1e-12))


def _log_likelihood_ratio(
    loss_mm: Floats, unit_mm: Floats, step: float, widest: float, honest: Floats
) -> float:
    """Compare the best uniform range above zero, after rounding, with the honest probabilities."""
    below, above = (loss_mm - _HALF_DIGIT_MM) / unit_mm, (loss_mm + _HALF_DIGIT_MM) / unit_mm
    middle = round(float(np.median(loss_mm / unit_mm)) / step)
    best = -math.inf
    for steps in range(1, round(widest / step) + 1):
        centred = middle - steps // 2
        for first in range(max(centred - 2, 1), centred + 2):
            low, high = first * step, (first + steps) * step
            even = (np.minimum(above, high) - np.maximum(below, low)).clip(0) / (high - low)
            best = max(best, np.log((1 - _OUTLIER_SHARE) * even / honest + _OUTLIER_SHARE).sum())
    return best
