"""The lives of machinery parts: survival without a model, and the Weibull fit.

A part in service has a life longer than its hours (right censoring). One found worn at an overhaul
failed at some time after it was last seen sound (interval censoring).

Takagi and Kawai's section 3 defines the survival, the failure rate, the mean time between failures
(MTBF) and the bathtub curve. The Kaplan-Meier estimate, the confidence limits, the log-rank test
and the Weibull fit are standard methods that the paper does not use.

References
----------
Takagi and Kawai, "Reliability of MB820Db high speed diesel engine for high speed passenger boat",
Senpaku 51(5) (in Japanese).
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import chdtrc, chdtri, exprel, gammaincinv

from hullwatch.arrays import Floats
from hullwatch.equipment.results import FailurePattern, WeibullFit
from hullwatch.fleet.equipment import OverhaulRecord, PartStatus

_CONFIDENCE = 0.9
_LEAST_EXCHANGES = 3
_SHAPE_RANGE = (0.1, 50.0)
"""A best shape outside this says that the exchanges bunch at one time, not how parts wear."""
_LIMITS_RANGE = (0.01, 500.0)
"""The shapes between which the confidence limits are sought."""
_LARGEST_LOG_HAZARD = 6.0
"""Beyond this the survival, exp(−403), is practically zero."""


@dataclass(frozen=True)
class Lives:
    """The running hours of a set of parts. Each array has one value for each distinct time."""

    hours: Floats
    """The distinct running hours, rising."""
    ended: Floats
    """How many parts have their record end at those hours."""
    exchanged: Floats
    """How many of them were exchanged. The rest were in service, so their lives are longer."""

    @classmethod
    def of(cls, records: Iterable[OverhaulRecord]) -> Self:
        """Count the parts of one or more records by their running hours."""
        rows = [(r.running_hours, r.count, r.status is PartStatus.EXCHANGED) for r in records]
        hours, count, is_exchanged = np.array(rows, dtype=float).T
        distinct, index = np.unique(hours, return_inverse=True)
        ended, exchanged = (np.bincount(index, n) for n in (count, count * is_exchanged))
        return cls(distinct, ended.astype(float), exchanged.astype(float))

    @property
    def parts(self) -> int:
        return int(self.ended.sum())

    @property
    def exchanges(self) -> int:
        return int(self.exchanged.sum())

    @property
    def total_hours(self) -> float:
        return float(self.hours @ self.ended)

    @property
    def mtbf_hours(self) -> float | None:
        """1/λ at a constant failure rate; None until a part has been exchanged."""
        return self.total_hours / self.exchanges if self.exchanges else None

    @property
    def mtbf_interval_hours(self) -> tuple[float, float | None]:
        """The 90 % chi-square limits, for records that close at a date rather than at a failure.

        The upper limit is None until a part has been exchanged.
        """
        tail, exchanges = (1 - _CONFIDENCE) / 2, self.exchanges
        low = self.total_hours / float(gammaincinv(exchanges + 1, 1 - tail))
        return low, self.total_hours / float(gammaincinv(exchanges, tail)) if exchanges else None

    def at_risk(self, hours: Floats) -> Floats:
        """Return how many parts ran at least each of `hours`, in the same shape."""
        return np.asarray(self.parts - self._running_sum(self.ended, hours, inclusive=False))

    def exchanged_at(self, hours: Floats) -> Floats:
        """Return how many parts were exchanged at exactly each of `hours`, in the same shape."""
        before = self._running_sum(self.exchanged, hours, inclusive=False)
        return np.asarray(self._running_sum(self.exchanged, hours, inclusive=True) - before)

    def survival(self, hours: Floats) -> Floats:
        """Return the Kaplan-Meier estimate of the survival R(t).

        Parameters
        ----------
        hours
            The running hours t.

        Returns
        -------
        survival
            The share of parts that last longer than t, in the shape of `hours`. Beyond the records
            it keeps its last value.

        References
        ----------
        Takagi and Kawai, section 3. It equals their Ns/N0 until a part in service drops out.
        """
        steps = np.cumprod(1 - self.exchanged / self.at_risk(self.hours))
        return np.append(1.0, steps)[np.searchsorted(self.hours, hours, side="right")]

    def hours_at_survival(self, level: float) -> float | None:
        """Return the hours at which R(t) first falls under `level`, or None if it never does."""
        # One exchange in ten is 0.9, whichever way the product was rounded.
        under = self.hours[self.survival(self.hours) < level * (1 - 1e-12)]
        return float(under[0]) if len(under) else None

    def exposure(self, edges_hours: Floats) -> tuple[Floats, Floats]:
        """Return the exchanges and the hours run in each interval. Their ratio is the failure rate.

        Parameters
        ----------
        edges_hours
            The edges of the intervals, rising, shaped (intervals + 1,).

        Returns
        -------
        exchanges
            Shaped (intervals,). An exchange on an edge counts in the interval that ends there.
        hours_run
            The hours that all the parts together ran in each interval, shaped (intervals,).
        """
        exchanges = self._running_sum(self.exchanged, edges_hours, inclusive=True)
        ended_hours = self._running_sum(self.hours * self.ended, edges_hours, inclusive=False)
        return np.diff(exchanges), np.diff(ended_hours + edges_hours * self.at_risk(edges_hours))

    def _running_sum(self, values: Floats, up_to_hours: Floats, *, inclusive: bool) -> Floats:
        places = np.searchsorted(self.hours, up_to_hours, side="right" if inclusive else "left")
        return np.append(0.0, np.cumsum(values))[places]


def log_rank(first: Lives, second: Lives) -> tuple[float | None, float | None]:
    """Compare the failure rates of two groups at equal running hours, by the log-rank test.

    Parameters
    ----------
    first, second
        The lives of the two groups.

    Returns
    -------
    rate_ratio
        Observed over expected exchanges in `second`, divided by the same in `first`. None if either
        group has no exchange, or if there is no p-value.
    p_value
        The two-sided p-value of no difference. None if the test statistic has no variance, as when
        no part was exchanged while both groups were at risk.
    """
    hours = np.union1d(first.hours[first.exchanged > 0], second.hours[second.exchanged > 0])
    exchanged = first.exchanged_at(hours) + second.exchanged_at(hours)
    at_risk = first.at_risk(hours) + second.at_risk(hours)
    share = second.at_risk(hours) / at_risk
    ties = (at_risk - exchanged) / np.maximum(at_risk - 1, 1)
    variance = math.fsum(exchanged * share * (1 - share) * ties)
    if variance == 0:
        return None, None
    expected_first, expected_second = float(exchanged @ (1 - share)), float(exchanged @ share)
    p_value = float(chdtrc(1, (second.exchanges - expected_second) ** 2 / variance))
    if not first.exchanges or not second.exchanges:
        return None, p_value
    return (second.exchanges / expected_second) / (first.exchanges / expected_first), p_value


def fit_weibull(records: Iterable[OverhaulRecord]) -> WeibullFit | None:
    """Fit a two-parameter Weibull distribution to censored lives, by maximum likelihood.

    The shape's 90 % interval is by likelihood ratio. Failure is early if all of it lies under 1,
    and wear-out if all of it lies above 1.

    Parameters
    ----------
    records
        The records of one kind of part, exchanged or still in service.

    Returns
    -------
    fit
        The shape, the scale in hours and the pattern of failure. None if fewer than three parts
        were exchanged, or if the records do not determine the shape.

    References
    ----------
    Takagi and Kawai, section 3, for the patterns: the first and third region of the bathtub curve.
    """
    profile = _Profile(records)
    if not profile.can_be_fitted:
        return None
    least, most = _SHAPE_RANGE
    if not profile.slope(least) > 0 > profile.slope(most):
        return None
    shape = _root(profile.slope, least, most)
    floor = profile.log_likelihood(shape) - float(chdtri(1, 1 - _CONFIDENCE)) / 2
    if any(profile.log_likelihood(far) >= floor for far in _LIMITS_RANGE):
        return None
    low, high = (
        _root(lambda other: profile.log_likelihood(other) - floor, shape, far)
        for far in _LIMITS_RANGE
    )
    scale_hours = math.exp(-profile.log_rate(shape) / shape)
    mean_hours = scale_hours * math.gamma(1 + 1 / shape)
    return WeibullFit(shape, low, high, scale_hours, mean_hours, _pattern(low, high))


def reliability(fit: WeibullFit, hours: float) -> float:
    """Return the share of new parts that last `hours`: R(t) = exp(−(t / scale)^shape)."""
    if hours <= 0:
        return 1.0
    log_hazard = fit.shape * math.log(hours / fit.scale_hours)
    return math.exp(-math.exp(min(log_hazard, _LARGEST_LOG_HAZARD)))


def hours_at_reliability(fit: WeibullFit, level: float) -> float:
    """Return the running hours at which `reliability` falls to `level`, a share between 0 and 1."""
    return fit.scale_hours * math.pow(-math.log(level), 1 / fit.shape)


def _pattern(shape_low: float, shape_high: float) -> FailurePattern:
    if shape_low > 1:
        return FailurePattern.WEAR_OUT
    return FailurePattern.EARLY if shape_high < 1 else FailurePattern.RANDOM


def _root(function: Callable[[float], float], one: float, other: float) -> float:
    """Find a root by Brent's method, between two points where the function has opposite signs."""
    # Imported here, so that a ship with no machinery records does not wait for it.
    from scipy.optimize import brentq

    return float(brentq(function, one, other))


class _Profile:
    """The likelihood of a shape β at its own best rate λ = η^−β.

    Each part gives −λ a^β for the hours a that it is known to have been sound. If exchanged at b,
    it adds ln(1 − e^−x) with x = λ (b^β − a^β), or the log of the failure rate if a is b. The sum
    is concave in β and ln λ, so each slope has one root. Powers are kept as logarithms.
    """

    def __init__(self, records: Iterable[OverhaulRecord]) -> None:
        sound: Counter[float] = Counter()
        exchanged: Counter[tuple[float, float]] = Counter()
        for record in records:
            last_sound = record.last_sound_hours
            hours = record.running_hours if last_sound is None else last_sound
            if hours > 0:
                sound[hours] += record.count
            if record.status is PartStatus.EXCHANGED:
                exchanged[hours, record.running_hours] += record.count
        self._exchanges = exchanged.total()
        self.can_be_fitted = self._exchanges >= _LEAST_EXCHANGES and bool(sound)
        self._log_sound, self._sound_count = np.log(list(sound)), np.array(list(sound.values()))
        last_sound_hours, hours_found = np.array(list(exchanged)).reshape(-1, 2).T
        count, is_exact = np.array(list(exchanged.values())), last_sound_hours == hours_found
        self._exact = int(count[is_exact].sum())
        self._exact_log_sum = float(count[is_exact] @ np.log(hours_found[is_exact]))
        self._found_count, self._log_found = count[~is_exact], np.log(hours_found[~is_exact])
        # ln(a / b). For a part never seen sound, a finite stand-in keeps 0 × ∞ out of the slope.
        with np.errstate(divide="ignore"):
            self._log_ratio = np.maximum(np.log(last_sound_hours / hours_found)[~is_exact], -1e6)

    def log_rate(self, shape: float) -> float:
        log_exposure, log_spans = self._log_exposure(shape), self._log_spans(shape)

        def slope(log_rate: float) -> float:
            expected = self._exact + self._found_count @ _interval_slope(log_rate + log_spans)
            return math.log(expected) - log_exposure - log_rate

        most = math.log(self._exchanges) - log_exposure
        if not len(log_spans):
            return most
        # The slope falls by at least one for each unit of ln λ, which brackets its root.
        return _root(slope, most + slope(most) - 1, most + 1)

    def log_likelihood(self, shape: float) -> float:
        """The profile log-likelihood, up to a constant."""
        log_rate = self.log_rate(shape)
        log_x = np.minimum(log_rate + self._log_spans(shape), _LARGEST_LOG_HAZARD)
        found = self._found_count @ (log_x + np.log(exprel(-np.exp(log_x))))
        exact = self._exact * (math.log(shape) + log_rate) + shape * self._exact_log_sum
        return float(exact + found - math.exp(log_rate + self._log_exposure(shape)))

    def slope(self, shape: float) -> float:
        """The derivative of the log-likelihood with respect to the shape."""
        log_rate = self.log_rate(shape)
        hazards = self._sound_count * np.exp(log_rate + shape * self._log_sound)
        power = shape * self._log_ratio
        span_slopes = self._log_found + self._log_ratio * np.exp(power) / np.expm1(power)
        found = self._found_count @ (
            _interval_slope(log_rate + self._log_spans(shape)) * span_slopes
        )
        return float(self._exact / shape + self._exact_log_sum + found - hazards @ self._log_sound)

    def _log_exposure(self, shape: float) -> float:
        """ln Σ a^β."""
        logs = shape * self._log_sound
        return float(logs.max() + np.log(self._sound_count @ np.exp(logs - logs.max())))

    def _log_spans(self, shape: float) -> Floats:
        """ln(b^β − a^β)."""
        return np.asarray(shape * self._log_found + np.log(-np.expm1(shape * self._log_ratio)))


def _interval_slope(log_x: Floats) -> Floats:
    """x / (e^x − 1): the slope of ln(1 − e^−x) by ln x."""
    return np.asarray(1 / exprel(np.exp(np.minimum(log_x, _LARGEST_LOG_HAZARD))))
