"""One pair of exposures: whether its data suffice, its curves, and what to bear in mind."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.corrosion.calibration.likelihood import Counts, fit_three_phase
from hullwatch.corrosion.calibration.results import PairFit, Status, ThreePhase, YearLoss
from hullwatch.corrosion.calibration.samples import Sample
from hullwatch.corrosion.calibration.settings import CalibrationSettings
from hullwatch.corrosion.calibration.three_phase import OLDEST_YEARS, loss_quantiles
from hullwatch.corrosion.exposure import ExposurePair
from hullwatch.corrosion.fleet_prior import DESIGN_LIFE_YEARS

_LEVELS = (0.5, 0.75, 0.9, 0.95)
_STRAY_READINGS = 20
"""So few readings at either end do not extend the ages that the data are said to cover."""
_GAUGE_STEP_MM = 0.1
_FEW_SHIPS = 10
# Assumptions: with less, the shape of the curve up to 25 years is a guess.
_LEAST_AGE_SPAN_YEARS = 4
_LEAST_OLDEST_YEARS = 10


def fit_pair(
    pair: ExposurePair,
    ships: Sequence[Sample],
    settings: CalibrationSettings,
    *,
    thorough: bool = True,
) -> PairFit:
    """`ships` holds one sample for each ship with readings of this pair; there is at least one."""
    pooled = Sample.pooled(ships)
    youngest, oldest = _ages_covered(pooled.ages_years)
    fit = PairFit(pair, len(ships), len(pooled.ages_years), youngest, oldest, Status.TOO_THIN, ())
    few_ships = []
    if fit.ships < settings.min_ships:
        few_ships.append(f"only {fit.ships} of the {settings.min_ships} ships needed")
    if shortfalls := list(_shortfalls(fit, settings)):
        return replace(fit, notes=(*few_ships, *shortfalls))
    counts = Counts.of(pooled.ages_years, pooled.losses_mm)
    model = fit_three_phase(counts, thorough=thorough)
    if model is None:
        return replace(fit, status=Status.NOT_CONVERGED, notes=("the fit did not converge",))
    curves = loss_quantiles(model, np.arange(OLDEST_YEARS + 1.0), _LEVELS).round(3)
    years = tuple(YearLoss(age, *at_age) for age, at_age in enumerate(curves.T.tolist()))
    if years[min(round(oldest), DESIGN_LIFE_YEARS)].p90_mm < _GAUGE_STEP_MM:
        return replace(fit, notes=(*few_ships, "too little wastage so far to fit a curve to"))
    runs_low = any(_runs_low(counts, model, oldest_share) for oldest_share in (0.25, 0.1))
    return replace(
        fit,
        status=Status.TOO_THIN if few_ships else Status.FITTED,
        notes=tuple(few_ships or _cautions(fit, ships, runs_low)),
        p90_at_25_mm=years[DESIGN_LIFE_YEARS].p90_mm,
        parameters={name: float(f"{value:.4g}") for name, value in model._asdict().items()},
        years=years,
    )


def _ages_covered(ages_years: Floats) -> tuple[float, float]:
    strays = min(_STRAY_READINGS, len(ages_years) // 10)
    in_order = np.sort(ages_years)
    return round(float(in_order[strays]), 1), round(float(in_order[-1 - strays]), 1)


def _shortfalls(fit: PairFit, settings: CalibrationSettings) -> Iterator[str]:
    if fit.readings < settings.min_readings:
        yield f"only {fit.readings} of the {settings.min_readings} readings needed"
    span_years = round(fit.oldest_years - fit.youngest_years, 1)
    if span_years < _LEAST_AGE_SPAN_YEARS:
        yield f"the ages span {span_years:g} of the {_LEAST_AGE_SPAN_YEARS} years needed"
    # Rounded, because the second special survey falls a little before the tenth anniversary.
    if round(fit.oldest_years) < _LEAST_OLDEST_YEARS:
        yield f"the oldest steel is {fit.oldest_years:g} years old, not yet {_LEAST_OLDEST_YEARS}"


def _cautions(fit: PairFit, ships: Sequence[Sample], runs_low: bool) -> Iterator[str]:
    if fit.ships < _FEW_SHIPS:
        yield "few ships, so the scatter between ships may be understated"
    if fit.ships > 1 and max(len(ship.ages_years) for ship in ships) > fit.readings / 2:
        yield "most readings are from one ship"
    if fit.oldest_years < DESIGN_LIFE_YEARS - 1:
        yield f"extrapolated from {fit.oldest_years:.0f} years"
    if runs_low:
        yield "the 90 % curve runs below the oldest readings: the model fits them badly"


def _runs_low(counts: Counts, model: ThreePhase, oldest_share: float) -> bool:
    """Whether half as many again of the oldest readings lie above the 90 % curve as should."""
    is_old = np.cumsum(counts.readings.sum(axis=1)) > (1 - oldest_share) * counts.readings.sum()
    seen, expected = (
        np.cumsum(table[is_old].sum(axis=0)[::-1])
        for table in (counts.readings, counts.expected(model))
    )
    tenth = np.searchsorted(expected, 0.1 * expected[-1])
    return bool(seen[tenth] > 1.5 * expected[tenth] + 2 * np.sqrt(expected[tenth]))
