"""Maximum likelihood for the three-phase model, on readings counted by age and loss.

Counting first makes the cost of a fit independent of the number of readings.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, least_squares, minimize
from scipy.special import xlogy

from hullwatch.arrays import Floats
from hullwatch.corrosion.calibration.results import ThreePhase
from hullwatch.corrosion.calibration.three_phase import BIN_EDGES_MM, bin_probabilities

_AGE_BINS_PER_YEAR = 2
_WILD_SHARE = 1e-3
"""Readings that may fall in any bin, so that a slip of the pen cannot bend the fit."""
_MAX_STEPS = 80

_LOWEST = ThreePhase(0.1, 0.05, 0.1, 1e-3, 0.05, 0.2, 0.01)
_HIGHEST = ThreePhase(60.0, 2.0, 40.0, 10.0, 2.5, 2.0, 0.6)
_TYPICAL = ThreePhase(6.0, 0.4, 2.5, 0.08, 0.6, 0.8, 0.1)
_TYPICAL_LOG_SPREAD = np.array(ThreePhase(1.0, 0.7, 1.0, 2.5, 0.7, 0.4, 0.5))
"""Gaugings at a few ages cannot tell T0 from Tr. A pull towards typical values, as strong as a
reading or two, picks one of the equally likely answers."""
_STARTS = (
    _TYPICAL,
    _TYPICAL._replace(t0_median_years=1.0, tr_mean_years=1.0, b=1.0),
    _TYPICAL._replace(t0_median_years=12.0, a_median=0.3, b=0.5),
)


@dataclass(frozen=True)
class Counts:
    ages_years: Floats
    """The mean age of each row's readings."""
    readings: Floats
    """By age (rows) and bin of loss (columns)."""

    @classmethod
    def of(cls, ages_years: Floats, losses_mm: Floats) -> "Counts":
        _, row = np.unique(np.rint(ages_years * _AGE_BINS_PER_YEAR), return_inverse=True)
        mean_ages = np.bincount(row, ages_years) / np.bincount(row)
        readings = np.zeros((len(mean_ages), len(BIN_EDGES_MM) + 1))
        np.add.at(readings, (row, np.searchsorted(BIN_EDGES_MM, losses_mm)), 1)
        return cls(mean_ages, readings)

    def expected(self, model: ThreePhase) -> Floats:
        shares = (1 - _WILD_SHARE) * bin_probabilities(model, self.ages_years)
        shares += _WILD_SHARE / shares.shape[1]
        expected: Floats = self.readings.sum(axis=1, keepdims=True) * shares
        return expected


class _Search(NamedTuple):
    converged: bool
    cost: float
    """−ln(likelihood), plus a constant."""
    log_parameters: Floats


def fit_three_phase(counts: Counts, *, thorough: bool = True) -> ThreePhase | None:
    """The most likely model from several starts, or None if the search did not converge.

    Unless `thorough`, the first start to converge is taken.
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


def _search(start: ThreePhase, counts: Counts) -> _Search:
    """Gauss-Newton is quick, but crawls where the model fits badly: L-BFGS then takes over."""
    bounds = Bounds(np.log(_LOWEST), np.log(_HIGHEST))
    quick = least_squares(
        _residuals, np.log(start), bounds=bounds, args=(counts,), ftol=1e-6, max_nfev=_MAX_STEPS
    )
    if quick.success:
        return _Search(True, quick.cost, quick.x)
    patient = minimize(
        lambda log_parameters: np.sum(_residuals(log_parameters, counts) ** 2) / 2,
        quick.x,
        method="L-BFGS-B",
        bounds=bounds,
        options={"ftol": 1e-8, "maxiter": _MAX_STEPS},
    )
    return _Search(patient.success, patient.fun, patient.x)


def _residuals(log_parameters: Floats, counts: Counts) -> Floats:
    """Deviance residuals: their squares sum to −2 ln(likelihood) plus a constant."""
    seen, expected = counts.readings, counts.expected(ThreePhase(*np.exp(log_parameters)))
    deviance = 2 * np.maximum(xlogy(seen, seen / expected) - seen + expected, 0.0)
    pull = (log_parameters - np.log(_TYPICAL)) / _TYPICAL_LOG_SPREAD
    return np.concatenate([np.copysign(np.sqrt(deviance), seen - expected).ravel(), pull])
