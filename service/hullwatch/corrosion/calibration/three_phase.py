"""Yamamoto's three-phase model as a distribution of loss at each age (ClassNK eq. 1-3)."""

from functools import lru_cache

import numpy as np
from scipy.special import ndtr

from hullwatch.arrays import Floats
from hullwatch.corrosion.calibration.results import ThreePhase
from hullwatch.corrosion.laws import three_phase

OLDEST_YEARS = 50
BIN_EDGES_MM = 0.05 + np.concatenate(
    [np.arange(0, 20) / 10, np.arange(10, 25) / 5, np.arange(10, 25) / 2]
)
"""Readings are rounded to 0.1 mm, so the edges lie between the values that they can take.

The first bin holds every loss of zero or less: some firms write the as-built thickness for steel
that gauges thicker, so how far below zero a loss lies cannot be trusted. The last bin is open.
"""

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


def bin_probabilities(model: ThreePhase, ages_years: Floats) -> Floats:
    """The chance that a reading at each age (rows) falls in each bin (columns)."""
    unstarted, corroding = _time_corroding(model, ages_years)
    below = _growth_cdf(model, _LOSS_EDGES_MM[1:, None]).T
    read_below = np.diff(below, prepend=0.0) @ _gauge_kernel(model.gauge_error_mm)
    cdf = corroding @ read_below + np.outer(unstarted, ndtr(BIN_EDGES_MM / model.gauge_error_mm))
    return np.maximum(np.diff(cdf, prepend=0.0, append=1.0), 0.0)


def loss_quantiles(model: ThreePhase, ages_years: Floats, levels: tuple[float, ...]) -> Floats:
    """True loss, without gauge error, at each level (rows) and age (columns)."""
    losses_mm = np.geomspace(1e-3, 1e3, 700)
    unstarted, corroding = _time_corroding(model, ages_years)
    cdf = unstarted[:, None] + corroding @ _growth_cdf(model, losses_mm[:, None]).T
    return np.array([np.interp(levels, at_age, losses_mm, left=0.0) for at_age in cdf]).T


def _growth_cdf(model: ThreePhase, losses_mm: Floats) -> Floats:
    median_mm = three_phase(_CORRODING_YEARS, model.a_median, model.b, 0.0, 0.0)
    cdf: Floats = ndtr((np.log(losses_mm) - np.log(median_mm)) / model.a_sigma)
    return cdf


def _time_corroding(model: ThreePhase, ages_years: Floats) -> tuple[Floats, Floats]:
    """At each age, the chance that corrosion has not begun, and that it began each cell ago."""
    onset_cdf = _onset_cdf(model.t0_median_years, model.t0_sigma, model.tr_mean_years)
    begun = np.interp(ages_years[:, None] - _CORRODING_EDGES_YEARS, _ONSET_YEARS, onset_cdf)
    return 1 - begun[:, 0], -np.diff(begun)


@lru_cache(maxsize=8)
def _onset_cdf(t0_median_years: float, t0_sigma: float, tr_mean_years: float) -> Floats:
    """Of T0 + Tr on _ONSET_YEARS, with T0 taken as uniform within each step."""
    t0_cells = np.diff(ndtr(np.log(_ONSET_YEARS[1:] / t0_median_years) / t0_sigma), prepend=0.0)
    tr_survival_integral = -tr_mean_years * np.exp(-_ONSET_YEARS / tr_mean_years)
    tr_cdf = 1 - np.diff(tr_survival_integral) / _ONSET_STEP_YEARS
    return np.concatenate([[0.0], np.convolve(t0_cells, tr_cdf)[: len(t0_cells)]])


@lru_cache(maxsize=8)
def _gauge_kernel(gauge_error_mm: float) -> Floats:
    """The chance that a loss spread evenly over each cell (rows) reads below each bin edge."""
    u = (BIN_EDGES_MM - _LOSS_EDGES_MM[:, None]) / gauge_error_mm
    integral_of_cdf = u * ndtr(u) + np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi)
    kernel: Floats = np.diff(integral_of_cdf, axis=0) / np.diff(u, axis=0)
    return kernel
