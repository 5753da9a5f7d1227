"""Losses that look drawn from one small range, whatever the compartment.

Real losses differ between compartments and trail off on both sides. Where there is next to none,
the gauge's error puts some readings at or above as-built. Every figure here is an assumption.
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
_LEAST_COMPARTMENTS = 2
_LEAST_READINGS = 30
_THIN_PLATE_MM = 0.65
"""A loss this far over the median is a finding of its own, and no part of a pattern."""
_THIN_SHARE = 0.1
_STRAY_SHARE = 0.01
"""Of a made-up report, the readings that lie outside its range."""
_GAUGE_ERROR_MM = 0.1
_STEEL_SCATTER = 0.3
_STEEL_SCATTER_AT_MOST_MM = 0.1
_SCATTER_WORTH_READINGS = 100
"""How firmly that scatter is expected: a large survey can show that hers is less."""
_TIMES_AS_LIKELY = 100
"""Less lets a small honest survey of evenly wasted tanks pass for a pattern."""
_WITHIN_THREE_DIGITS = 0.866
"""The most that the gauge's error leaves within three steps of 0.1 mm: 1.5 deviations."""


class Loss(NamedTuple):
    """Of one reading."""

    part_index: int
    location: str
    original_mm: float
    loss_mm: float


def narrowly_spread(losses: Sequence[Loss], settings: ScreeningSettings) -> set[int]:
    """The parts whose readings all follow the pattern; none if there is no pattern."""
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
        honest = _honest_chances(loss_mm[usual], location[usual])
        evidence = _evidence_of_range(loss_mm[usual], unit_mm[usual], step, widest, honest)
        # Each compartment's own mean is expected to gain the honest account a half by chance.
        if evidence + location.max() / 2 > math.log(_TIMES_AS_LIKELY) or _is_tight(loss_mm[usual]):
            return parts - {each.part_index for each in compress(losses, ~usual)}
    return set()


def _is_alike(
    loss: Floats, usual: np.ndarray, location: Indices, step: float, settings: ScreeningSettings
) -> bool:
    """Each well-gauged compartment's mean is that of the whole, within its error or a step."""
    counts = np.bincount(location)
    gauged = counts >= settings.least_members
    kept = np.bincount(location, usual)[gauged]
    if gauged.sum() < _LEAST_COMPARTMENTS or (2 * kept <= counts[gauged]).any():
        return False
    off = np.bincount(location, loss * usual)[gauged] / kept - loss[usual].mean()
    return bool((np.abs(off) <= np.maximum(3 * loss[usual].std() / np.sqrt(kept), step)).all())


def _is_tight(loss_mm: Floats) -> bool:
    """Clearly closer together than the gauge's error would leave them, whatever the strays."""
    ordered = np.sort(loss_mm[loss_mm > _HALF_DIGIT_MM])
    within = np.searchsorted(ordered, ordered + 0.2 + 1e-6) - np.arange(len(ordered))
    error = math.sqrt(_WITHIN_THREE_DIGITS * (1 - _WITHIN_THREE_DIGITS) / len(loss_mm))
    return bool(within.max(initial=0) / len(loss_mm) > max(_WITHIN_THREE_DIGITS + 3 * error, 0.9))


def _honest_chances(loss_mm: Floats, location: Indices) -> Floats:
    """Of each reading, if normal about its compartment's mean with a credible scatter."""
    mean_mm = np.bincount(location, loss_mm)[location] / np.bincount(location)[location]
    steel_mm = min(_STEEL_SCATTER * abs(loss_mm.mean()), _STEEL_SCATTER_AT_MOST_MM)
    off_mm = np.abs(loss_mm - mean_mm)
    seen, expected = np.mean(off_mm**2), _GAUGE_ERROR_MM**2 + steel_mm**2
    weighed = np.average([seen, expected], weights=[len(loss_mm), _SCATTER_WORTH_READINGS])
    deviation_mm = math.sqrt(max(seen, weighed, _GAUGE_ERROR_MM**2))
    near, far = (ndtr((edge - off_mm) / deviation_mm) for edge in (_HALF_DIGIT_MM, -_HALF_DIGIT_MM))
    return np.asarray(np.maximum(near - far, 1e-12))


def _evidence_of_range(
    loss_mm: Floats, unit_mm: Floats, step: float, widest: float, honest: Floats
) -> float:
    """The log likelihood ratio of the best range above zero that is filled evenly, then rounded."""
    below, above = (loss_mm - _HALF_DIGIT_MM) / unit_mm, (loss_mm + _HALF_DIGIT_MM) / unit_mm
    middle = round(float(np.median(loss_mm / unit_mm)) / step)
    best = -math.inf
    for steps in range(1, round(widest / step) + 1):
        centred = middle - steps // 2
        for first in range(max(centred - 2, 1), centred + 2):
            low, high = first * step, (first + steps) * step
            even = (np.minimum(above, high) - np.maximum(below, low)).clip(0) / (high - low)
            best = max(best, np.log((1 - _STRAY_SHARE) * even / honest + _STRAY_SHARE).sum())
    return best
