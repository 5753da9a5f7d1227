"""Yamamoto's three-phase model as a distribution of loss, and its maximum likelihood fit.

The coating life T0 is lognormal and the transition time Tr is exponential, as in ClassNK eq. 1-3.
It is an assumption that a is lognormal, that b is one number, and that gauge error is normal. The
readings are first counted in bins, so that the cost of a fit does not depend on their number.

References
----------
ClassNK: Sugimoto, Yamamoto and Ishibashi, "Setting corrosion additions from the latest thickness
measurements" (in Japanese; the title is translated).
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, least_squares, minimize
from scipy.special import ndtr, xlogy

from hullwatch.arrays import Floats
from hullwatch.corrosion.calibration.results import ThreePhase
from hullwatch.corrosion.laws import three_phase

OLDEST_YEARS = 50
"""The greatest age that the model covers."""

BIN_EDGES_MM = 0.05 + np.concatenate(
    [np.arange(0, 20) / 10, np.arange(10, 25) / 5, np.arange(10, 25) / 2]
)
"""Readings are rounded to 0.1 mm, so the edges lie between the values that they can take.

The first bin holds every loss of zero or less: some firms write the as-built thickness for steel
that gauges thicker, so how far below zero a loss lies cannot be trusted. The last bin is open.
"""

_AGE_BINS_PER_YEAR = 2
_OUTLIER_SHARE = 1e-3
"""The share of readings that may fall in any bin, so that a typing error cannot bias the fit."""

# The grids of the numerical integration.
_ONSET_STEP_YEARS = 0.05
_ONSET_YEARS = np.arange(0, OLDEST_YEARS + 2 * _ONSET_STEP_YEARS, _ONSET_STEP_YEARS)
# Time spent corroding, in cells that are finest where the power law bends most.
_CORRODING_EDGES_YEARS = OLDEST_YEARS * np.linspace(0, 1, 81) ** 2
_CORRODING_YEARS = (_CORRODING_EDGES_YEARS[1:] + _CORRODING_EDGES_YEARS[:-1]) / 2
# True loss, in three cells to a bin.
_LOSS_EDGES_MM = np.interp(
    np.arange(3 * len(BIN_EDGES_MM) + 4) / 3,
    np.arange(len(BIN_EDGES_MM) + 2),
    [0, *BIN_EDGES_MM, BIN_EDGES_MM[-1] + 3],
)

# The search for the most likely parameters.
_MAX_STEPS = 80
_LOWEST = ThreePhase(0.1, 0.05, 0.1, 1e-3, 0.05, 0.2, 0.01)
_HIGHEST = ThreePhase(60.0, 2.0, 40.0, 10.0, 2.5, 2.0, 0.6)
_TYPICAL = ThreePhase(6.0, 0.4, 2.5, 0.08, 0.6, 0.8, 0.1)
_TYPICAL_LOG_SPREAD = np.array(ThreePhase(1.0, 0.7, 1.0, 2.5, 0.7, 0.4, 0.5))
"""The standard deviations of a weak prior on the logarithms of the parameters.

Gaugings at a few ages cannot tell T0 from Tr. This prior, centred on the typical values and as
strong as a reading or two, picks one of the equally likely answers.
"""
_STARTS = (
    _TYPICAL,
    _TYPICAL._replace(t0_median_years=1.0, tr_mean_years=1.0, b=1.0),
    _TYPICAL._replace(t0_median_years=12.0, a_median=0.3, b=0.5),
)


def bin_probabilities(model: ThreePhase, ages_years: Floats) -> Floats:
    """Return the probability that a reading falls in each bin of loss, with gauge error.

    Parameters
    ----------
    model
        The parameters of the distribution.
    ages_years
        The ages of the steel, from 0 to `OLDEST_YEARS`, shaped (ages,).

    Returns
    -------
    probabilities
        Shaped (ages, bins), with one more bin than `BIN_EDGES_MM` has edges. Each row sums to 1.

    References
    ----------
    ClassNK eq. 1-3, integrated numerically.
    """
    unstarted, corroding = _time_corroding(model, ages_years)
    below = _growth_cdf(model, _LOSS_EDGES_MM[1:, None]).T
    read_below = np.diff(below, prepend=0.0) @ _gauge_kernel(model.gauge_error_mm)
    cdf = corroding @ read_below + np.outer(unstarted, ndtr(BIN_EDGES_MM / model.gauge_error_mm))
    return np.maximum(np.diff(cdf, prepend=0.0, append=1.0), 0.0)


def loss_quantiles(model: ThreePhase, ages_years: Floats, levels: tuple[float, ...]) -> Floats:
    """Return quantiles of the true loss, without gauge error.

    Parameters
    ----------
    model
        The parameters of the distribution.
    ages_years
        The ages of the steel, from 0 to `OLDEST_YEARS`, shaped (ages,).
    levels
        Cumulative probabilities, such as 0.9 for the 90 % loss.

    Returns
    -------
    losses_mm
        The loss of both faces, shaped (levels, ages). A loss under 0.001 mm is given as zero.

    References
    ----------
    ClassNK eq. 1-3, integrated numerically.
    """
    losses_mm = np.geomspace(1e-3, 1e3, 700)
    unstarted, corroding = _time_corroding(model, ages_years)
    cdf = unstarted[:, None] + corroding @ _growth_cdf(model, losses_mm[:, None]).T
    return np.array([np.interp(levels, at_age, losses_mm, left=0.0) for at_age in cdf]).T


@dataclass(frozen=True)
class Counts:
    """The number of readings in each bin of age and loss."""

    ages_years: Floats
    """The mean age of each row's readings."""
    readings: Floats
    """Shaped (ages, bins of loss)."""

    @classmethod
    def of(cls, ages_years: Floats, losses_mm: Floats) -> "Counts":
        """Count readings by the nearest half year of age and by the bins of `BIN_EDGES_MM`.

        Both arguments are shaped (readings,). An age without readings gets no row.
        """
        _, row = np.unique(np.rint(ages_years * _AGE_BINS_PER_YEAR), return_inverse=True)
        mean_ages = np.bincount(row, ages_years) / np.bincount(row)
        readings = np.zeros((len(mean_ages), len(BIN_EDGES_MM) + 1))
        np.add.at(readings, (row, np.searchsorted(BIN_EDGES_MM, losses_mm)), 1)
        return cls(mean_ages, readings)

    def expected(self, model: ThreePhase) -> Floats:
        """Return the counts that `model` expects, with outliers, in the shape of `readings`."""
        shares = (1 - _OUTLIER_SHARE) * bin_probabilities(model, self.ages_years)
        shares += _OUTLIER_SHARE / shares.shape[1]
        expected: Floats = self.readings.sum(axis=1, keepdims=True) * shares
        return expected


def fit_three_phase(counts: Counts, *, thorough: bool = True) -> ThreePhase | None:
    """Fit the model by maximum likelihood, with a weak prior towards typical values.

    Parameters
    ----------
    counts
        The readings of one pair of exposures.
    thorough
        Whether to search from every starting point. If not, the first search to converge is the
        last one made.

    Returns
    -------
    model
        The most likely parameters. None if no search converged, or if one that did not is clearly
        more likely than those that did.

    References
    ----------
    ClassNK section 3.
    """
    searches = []
    for start in _STARTS:
        search = _search(start, counts)
        searches.append(search)
        if search.converged and not thorough:
            break
    best = min(searches, key=lambda search: (not search.converged, search.cost))
    # An unfinished search that is already clearly more likely shows that the others stopped short.
    if not best.converged or best.cost > min(search.cost for search in searches) + 1:
        return None
    return ThreePhase(*np.exp(best.log_parameters).tolist())


def _growth_cdf(model: ThreePhase, losses_mm: Floats) -> Floats:
    median_mm = three_phase(_CORRODING_YEARS, model.a_median, model.b, 0.0, 0.0)
    cdf: Floats = ndtr((np.log(losses_mm) - np.log(median_mm)) / model.a_sigma)
    return cdf


def _time_corroding(model: ThreePhase, ages_years: Floats) -> tuple[Floats, Floats]:
    """At each age, the probability that corrosion has not begun, and of each time since it did."""
    onset_cdf = _onset_cdf(model.t0_median_years, model.t0_sigma, model.tr_mean_years)
    begun = np.interp(ages_years[:, None] - _CORRODING_EDGES_YEARS, _ONSET_YEARS, onset_cdf)
    return 1 - begun[:, 0], -np.diff(begun)


@lru_cache(maxsize=8)
def _onset_cdf(t0_median_years: float, t0_sigma: float, tr_mean_years: float) -> Floats:
    """The distribution of T0 + Tr on _ONSET_YEARS, with T0 taken as uniform within each step."""
    t0_cells = np.diff(ndtr(np.log(_ONSET_YEARS[1:] / t0_median_years) / t0_sigma), prepend=0.0)
    tr_survival_integral = -tr_mean_years * np.exp(-_ONSET_YEARS / tr_mean_years)
    tr_cdf = 1 - np.diff(tr_survival_integral) / _ONSET_STEP_YEARS
    return np.concatenate([[0.0], np.convolve(t0_cells, tr_cdf)[: len(t0_cells)]])


@lru_cache(maxsize=8)
def _gauge_kernel(gauge_error_mm: float) -> Floats:
    """The probability that a loss spread evenly over each cell (rows) reads below each bin edge."""
    u = (BIN_EDGES_MM - _LOSS_EDGES_MM[:, None]) / gauge_error_mm
    integral_of_cdf = u * ndtr(u) + np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi)
    kernel: Floats = np.diff(integral_of_cdf, axis=0) / np.diff(u, axis=0)
    return kernel


class _Search(NamedTuple):
    converged: bool
    cost: float
    """−ln(likelihood), plus a constant."""
    log_parameters: Floats


def _search(start: ThreePhase, counts: Counts) -> _Search:
    """Gauss-Newton is quick, except where the model fits badly. L-BFGS then takes over."""
    bounds = Bounds(np.log(_LOWEST), np.log(_HIGHEST))
    quick = least_squares(
        _residuals, np.log(start), bounds=bounds, args=(counts,), ftol=1e-6, max_nfev=_MAX_STEPS
    )
    if quick.success:
        return _Search(True, quick.cost, quick.x)
    fallback = minimize(
        lambda log_parameters: np.sum(_residuals(log_parameters, counts) ** 2) / 2,
        quick.x,
        method="L-BFGS-B",
        bounds=bounds,
        options={"ftol": 1e-8, "maxiter": _MAX_STEPS},
    )
    return _Search(fallback.success, fallback.fun, fallback.x)


def _residuals(log_parameters: Floats, counts: Counts) -> Floats:
    """Deviance residuals: their squares sum to −2 ln(likelihood) plus a constant."""
    seen, expected = counts.readings, counts.expected(ThreePhase(*np.exp(log_parameters)))
    deviance = 2 * np.maximum(xlogy(seen, seen / expected) - seen + expected, 0.0)
    penalty = (log_parameters - np.log(_TYPICAL)) / _TYPICAL_LOG_SPREAD
    return np.concatenate([np.copysign(np.sqrt(deviance), seen - expected).ravel(), penalty])
