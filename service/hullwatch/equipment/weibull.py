"""The Weibull law R(t) = exp(−(t/η)^β), fitted to lives of which some are not over yet."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import chdtri

from hullwatch.equipment.lives import CONFIDENCE, Lives
from hullwatch.equipment.results import FailurePattern, WeibullFit

LEAST_EXCHANGES = 3
_SHAPE_RANGE = (0.1, 50.0)
"""A best shape outside this says that the exchanges bunch at one time, not how parts wear."""
_LIMIT_SEARCH_FACTOR = 100.0


def fit_weibull(lives: Lives) -> WeibullFit | None:
    """By maximum likelihood; None if the records are too few or do not determine the shape.

    The shape's interval is by likelihood ratio. Failure is early if all of it lies under 1, and
    wear-out if all of it lies above: the first and third region of the bathtub curve.
    """
    if lives.exchanges < LEAST_EXCHANGES:
        return None
    profile = _Profile(lives)
    least, most = _SHAPE_RANGE
    if not profile.slope(least) > 0 > profile.slope(most):
        return None
    shape = _root(profile.slope, least, most)
    floor = profile.log_likelihood(shape) - chdtri(1, 1 - CONFIDENCE) / 2
    low, high = (
        _root(lambda other: profile.log_likelihood(other) - floor, shape, far)
        for far in (shape / _LIMIT_SEARCH_FACTOR, shape * _LIMIT_SEARCH_FACTOR)
    )
    scale_hours = profile.scale_hours(shape)
    mean_hours = scale_hours * math.gamma(1 + 1 / shape)
    return WeibullFit(shape, low, high, scale_hours, mean_hours, _pattern(low, high))


def reliability(fit: WeibullFit, hours: float) -> float:
    if hours <= 0:
        return 1.0
    # In logarithms, since a steep law overflows far beyond its scale.
    return math.exp(-math.exp(min(fit.shape * math.log(hours / fit.scale_hours), 700)))


def hours_at_reliability(fit: WeibullFit, level: float) -> float:
    return fit.scale_hours * math.pow(-math.log(level), 1 / fit.shape)


def _root(function: Callable[[float], float], positive_at: float, negative_at: float) -> float:
    """By bisection, because importing scipy.optimize takes longer than all of the equipment."""
    while not math.isclose(positive_at, negative_at, rel_tol=1e-10):
        middle = math.sqrt(positive_at * negative_at)
        if function(middle) > 0:
            positive_at = middle
        else:
            negative_at = middle
    return positive_at


def _pattern(shape_low: float, shape_high: float) -> FailurePattern:
    if shape_low > 1:
        return FailurePattern.WEAR_OUT
    return FailurePattern.EARLY if shape_high < 1 else FailurePattern.RANDOM


class _Profile:
    """The likelihood of a shape at its own best scale, which is known in closed form."""

    def __init__(self, lives: Lives) -> None:
        has_run = lives.hours > 0
        self._longest_hours = float(lives.hours[-1])
        self._logs = np.log(lives.hours[has_run] / self._longest_hours)
        self._ended = lives.ended[has_run]
        self._exchanges = lives.exchanges
        self._mean_log = float(self._logs @ lives.exchanged[has_run]) / lives.exchanges

    def log_likelihood(self, shape: float) -> float:
        """Up to a constant."""
        log_total = math.log(self._ended @ np.exp(shape * self._logs))
        return self._exchanges * (math.log(shape) + shape * self._mean_log - log_total)

    def slope(self, shape: float) -> float:
        """Of the log-likelihood, for each exchange. It only falls, so its root is the maximum."""
        powers = self._ended * np.exp(shape * self._logs)
        return 1 / shape + self._mean_log - float(powers @ self._logs / powers.sum())

    def scale_hours(self, shape: float) -> float:
        total = self._ended @ np.exp(shape * self._logs)
        return self._longest_hours * math.pow(total / self._exchanges, 1 / shape)
