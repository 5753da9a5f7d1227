"""The data of the forecast: each gauging as a loss, with the error that its readings show."""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.fleet.gaugings import general_gaugings, worst_places
from hullwatch.fleet.history import History

_USUAL_SPOT_SHARE = 0.07
"""Spots on one member differ by this share of its loss, until her readings show otherwise."""
_POOLED_DEGREES = 8.0
"""The ship's scatter counts for this many readings beside a member's own."""
_WILD_DEVIATIONS, _WILD_FROM_MM, _KEPT_DEVIATIONS = 5.0, 0.5, 1.5
_GROWN_DEVIATIONS = 4.0
_LEAST_ERROR_MM = 0.003


@dataclass(frozen=True)
class Observations:
    """The observed loss of every gauging, in order of part and then of the ship's age in years."""

    part: Indices
    age: Floats
    loss_mm: Floats
    variance_mm2: Floats
    count: Indices
    wild: Indices
    """How many of its readings were down-weighted."""
    least_noise: float
    """The least multiple of the errors that repeated readings and rounding leave possible."""


def observations_of(history: History, gauge_error_mm: float) -> Observations:
    """The observed loss at each part's worst place in each campaign, and its variance.

    The loss is the gauging's mean, except that a lone reading far from the others on its part is
    first moved towards them. `gauge_error_mm` is the standard deviation of one reading, until
    her repeated readings show it.
    """
    ship = history.ship
    gaugings = list(worst_places(history, general_gaugings(history)))
    part = np.array([each.part_index for each in gaugings], np.intp)
    count = np.array([each.count for each in gaugings], np.intp)
    gauged_mm = np.array(
        [
            mm
            for each in gaugings
            for mm in sorted((r.gauged_mm for r in each.readings), reverse=True)
        ]
    )
    first, gauging = np.cumsum(count) - count, np.repeat(np.arange(len(gaugings)), count)
    loss_mm = np.array([each.steel.fitted_mm for each in gaugings])[gauging] - gauged_mm
    middle_mm = (loss_mm[first + count // 2] + loss_mm[first + (count - 1) // 2]) / 2

    rounding_mm = _resolution_mm(gauged_mm) / np.sqrt(12)
    _, squares = _moments(loss_mm, gauging, count)
    usual_mm2 = _reading_variance_mm2(middle_mm, squares, count - 1, gauge_error_mm, rounding_mm)
    off_mm = loss_mm - middle_mm[gauging]
    is_wild = _lone_wild_readings(off_mm, np.sqrt(usual_mm2), gauging, count)
    kept_mm = middle_mm[gauging] + np.sign(off_mm) * _KEPT_DEVIATIONS * np.sqrt(usual_mm2)[gauging]
    mean_mm, squares = _moments(np.where(is_wild, kept_mm, loss_mm), gauging, count)
    reading_mm2 = (_POOLED_DEGREES * usual_mm2 + squares) / (_POOLED_DEGREES + count - 1)
    is_measured = len(loss_mm) - len(count) >= _POOLED_DEGREES
    return Observations(
        part=part,
        age=np.array([ship.age_on(each.date) for each in gaugings]),
        loss_mm=mean_mm,
        variance_mm2=np.maximum(reading_mm2 / count, max(rounding_mm / 2, _LEAST_ERROR_MM) ** 2),
        count=count,
        wild=np.bincount(gauging[is_wild], minlength=len(count)),
        least_noise=1.0 if is_measured else min(rounding_mm / gauge_error_mm, 1.0),
    )


def starts_a_run(*keys: Indices | Floats) -> Flags:
    """Return True at the first row, and wherever any of the sorted keys changes."""
    return np.asarray(np.any([np.diff(key, prepend=-np.inf) != 0 for key in keys], axis=0))


def _resolution_mm(gauged_mm: Floats) -> float:
    for step_mm in (0.1, 0.01):
        if np.allclose(gauged_mm / step_mm, np.round(gauged_mm / step_mm), rtol=0, atol=1e-4):
            return step_mm
    return 0.001


def _moments(loss_mm: Floats, gauging: Indices, count: Indices) -> tuple[Floats, Floats]:
    mean_mm = np.bincount(gauging, loss_mm) / count
    return mean_mm, np.asarray(np.bincount(gauging, (loss_mm - mean_mm[gauging]) ** 2), float)


def _reading_variance_mm2(
    loss_mm: Floats, squares: Floats, degrees: Indices, gauge_error_mm: float, rounding_mm: float
) -> Floats:
    """Per gauging: error² + (share × loss)², at the mode of the two given the repeated readings.

    The likelihood is Student's, so that outliers do not set the scatter of the rest.
    """
    steps = np.linspace(-3, 3, 13)
    errors_mm = np.maximum(gauge_error_mm * np.exp(0.5 * steps), rounding_mm)
    shares = _USUAL_SPOT_SHARE * np.exp(0.6 * steps)
    loss_mm2 = np.maximum(loss_mm, 0.0) ** 2
    repeated = np.flatnonzero(degrees)
    seen_mm2, squares, degrees = loss_mm2[repeated], squares[repeated], degrees[repeated]
    cost = np.add.outer(steps**2, steps**2) / 2
    for row, error_mm in enumerate(errors_mm):
        variance = error_mm**2 + np.outer(shares**2, seen_mm2)
        misfit = np.log1p(squares / (_POOLED_DEGREES * variance))
        cost[row] += np.log(variance) @ degrees + misfit @ (degrees + _POOLED_DEGREES)
    best_error, best_share = np.unravel_index(cost.argmin(), cost.shape)
    return np.asarray(errors_mm[best_error] ** 2 + shares[best_share] ** 2 * loss_mm2)


def _lone_wild_readings(
    off_mm: Floats, usual_mm: Floats, gauging: Indices, count: Indices
) -> Flags:
    """Flag outliers from the median of three or more. If a gauging has many, they are accepted."""
    is_far = np.abs(off_mm) > np.maximum(_WILD_DEVIATIONS * usual_mm, _WILD_FROM_MM)[gauging]
    far = np.bincount(gauging[is_far], minlength=len(count))
    return np.asarray(is_far & ((count >= 3) & (far <= np.maximum(count // 10, 1)))[gauging])


def contradiction_mm2(gaugings: Observations, steel: Indices, group: Indices) -> Floats:
    """Return extra variance for the less credible of two gaugings between which the steel grew.

    That is the later one, unless it has more readings, or has as many and lies nearer to its
    group's median of that day. The arrays have one value for each gauging.
    """
    loss_mm, variance = gaugings.loss_mm, gaugings.variance_mm2
    grown_mm = -np.diff(loss_mm)
    allowed_mm = _GROWN_DEVIATIONS * np.sqrt(variance[1:] + variance[:-1])

    def oddness_mm(row: int) -> float:
        peers = np.flatnonzero((group == group[row]) & (gaugings.age == gaugings.age[row]))
        return float(abs(loss_mm[row] - np.median(loss_mm[peers])))

    extra_mm2 = np.zeros(len(loss_mm))
    for row in np.flatnonzero((np.diff(steel) == 0) & (grown_mm > allowed_mm)).tolist():
        earlier, later = ((-gaugings.count[each], oddness_mm(each)) for each in (row, row + 1))
        extra_mm2[row if earlier > later else row + 1] += grown_mm[row] ** 2
    return extra_mm2
