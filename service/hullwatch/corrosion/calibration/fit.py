"""The calibration: a fit for each pair of exposures, then the fleet's additions and priors.

References
----------
ClassNK: Sugimoto, Yamamoto and Ishibashi, "Setting corrosion additions from the latest thickness
measurements" (in Japanese; the title is translated).
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from scipy.special import stdtrit

from hullwatch.arrays import Floats
from hullwatch.class_rules.exposure import ExposurePair
from hullwatch.corrosion.calibration.additions import fleet_additions
from hullwatch.corrosion.calibration.model import (
    OLDEST_YEARS,
    Counts,
    fit_three_phase,
    loss_quantiles,
)
from hullwatch.corrosion.calibration.results import (
    CalibratedPriors,
    Calibration,
    HeldOut,
    PairFit,
    Status,
    ThreePhase,
    YearLoss,
)
from hullwatch.corrosion.calibration.samples import Sample
from hullwatch.corrosion.calibration.settings import CalibrationSettings
from hullwatch.corrosion.fleet_prior import DESIGN_LIFE_YEARS, PairPrior

_LEVELS = (0.5, 0.75, 0.9, 0.95)
_TRIMMED_READINGS = 20
"""So few readings at either end do not extend the ages that the data are said to cover."""
_GROUPS = 10
"""Each pair is fitted again without each group of ships. A smaller fleet has one ship a group."""

_GAUGE_STEP_MM = 0.1
_FEW_SHIPS = 10
# Assumptions: with less, the shape of the curve up to 25 years is a guess.
_LEAST_AGE_SPAN_YEARS = 4
_LEAST_OLDEST_YEARS = 10

_Group: TypeAlias = tuple[str, ...]


def calibrate_fleet(
    samples: Mapping[str, Mapping[ExposurePair, Sample]],
    settings: CalibrationSettings,
    track: Callable[[Sequence[ExposurePair]], Iterable[ExposurePair]] = iter,
) -> Calibration:
    """Fit every pair of exposures, and derive the fleet's corrosion additions and priors.

    The ships are divided into up to ten groups, and each fitted pair is fitted again without each
    group. This gives a confidence interval by the delete-a-group jackknife. It also gives each ship
    a prior that holds none of her own readings.

    Parameters
    ----------
    samples
        Each ship's samples from `ship_samples`, by IMO number.
    settings
        The least numbers of ships and readings.
    track
        Wraps the pairs as they are fitted, so that the caller can show progress.

    Returns
    -------
    calibration
        The fit of every pair, with the additions and priors of those that had enough data.

    References
    ----------
    ClassNK sections 3, 5 and 6.
    """
    imos = sorted(imo for imo, of_ship in samples.items() if of_ship)
    groups = [tuple(imos[first::_GROUPS]) for first in range(min(_GROUPS, len(imos)))]
    fits = []
    held_out: dict[_Group, list[PairFit]] = {group: [] for group in groups}
    for pair in track(sorted({pair for imo in imos for pair in samples[imo]})):
        by_ship = {imo: samples[imo][pair] for imo in imos if pair in samples[imo]}
        fit = fit_pair(pair, list(by_ship.values()), settings)
        if fit.status is Status.FITTED:
            refits = _fits_without(groups, pair, by_ship, settings)
            fit = replace(fit, p90_range_mm=_jackknife_range(fit, list(refits.values())))
            for group in groups:
                if others := refits.get(group, fit):
                    held_out[group].append(others)
        fits.append(fit)
    fitted = (fit for fit in fits if fit.status is Status.FITTED)
    one_side, additions = fleet_additions(
        {fit.exposures: fit.p90_at_25_mm for fit in fitted if fit.p90_at_25_mm}
    )
    priors = CalibratedPriors(
        _priors(fits), tuple(HeldOut(group, _priors(each)) for group, each in held_out.items())
    )
    return Calibration(tuple(fits), one_side, additions, priors)


def fit_pair(
    pair: ExposurePair,
    ships: Sequence[Sample],
    settings: CalibrationSettings,
    *,
    thorough: bool = True,
) -> PairFit:
    """Fit the three-phase model to one pair of exposures, if its data are enough.

    Parameters
    ----------
    pair
        The exposures of the two faces.
    ships
        One sample for each ship with readings of this pair. There must be at least one.
    settings
        The least numbers of ships and readings.
    thorough
        Whether to search from every starting point; see `fit_three_phase`.

    Returns
    -------
    fit
        The status with its notes, and any curves: the 50, 75, 90 and 95 % loss in mm at each year
        of age from 0 to 50. `p90_range_mm` is left for `calibrate_fleet` to set.

    References
    ----------
    ClassNK sections 3 and 5.
    """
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
    trimmed = min(_TRIMMED_READINGS, len(ages_years) // 10)
    in_order = np.sort(ages_years)
    return round(float(in_order[trimmed]), 1), round(float(in_order[-1 - trimmed]), 1)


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
    """Whether the oldest readings lie above the 90 % curve over 1.5 times as often as expected.

    Two standard deviations of the count are allowed on top of that.
    """
    is_old = np.cumsum(counts.readings.sum(axis=1)) > (1 - oldest_share) * counts.readings.sum()
    seen, expected = (
        np.cumsum(table[is_old].sum(axis=0)[::-1])
        for table in (counts.readings, counts.expected(model))
    )
    tenth = np.searchsorted(expected, 0.1 * expected[-1])
    return bool(seen[tenth] > 1.5 * expected[tenth] + 2 * np.sqrt(expected[tenth]))


def _fits_without(
    groups: Sequence[_Group],
    pair: ExposurePair,
    by_ship: Mapping[str, Sample],
    settings: CalibrationSettings,
) -> dict[_Group, PairFit | None]:
    """For each group that has readings of the pair, the fit to the rest; None if none remain."""
    refits: dict[_Group, PairFit | None] = {}
    for group in groups:
        rest = [sample for imo, sample in by_ship.items() if imo not in group]
        if len(rest) < len(by_ship):
            refits[group] = fit_pair(pair, rest, settings, thorough=False) if rest else None
    return refits


def _jackknife_range(fit: PairFit, refits: Sequence[PairFit | None]) -> tuple[float, float] | None:
    """The delete-a-group jackknife of ln(p90), with Student's t. None if a refit has no value."""
    values_mm = [refit.p90_at_25_mm for refit in refits if refit and refit.p90_at_25_mm]
    if len(values_mm) < max(len(refits), 3) or fit.p90_at_25_mm is None:
        return None
    freedom = len(values_mm) - 1
    factor = float(np.exp(stdtrit(freedom, 0.95) * np.sqrt(freedom * np.var(np.log(values_mm)))))
    return round(fit.p90_at_25_mm / factor, 3), round(fit.p90_at_25_mm * factor, 3)


def _priors(fits: Iterable[PairFit]) -> tuple[PairPrior, ...]:
    return tuple(
        PairPrior(
            pair=fit.exposures,
            p50_mm=tuple(year.p50_mm for year in fit.years),
            p90_mm=tuple(year.p90_mm for year in fit.years),
            ships=fit.ships,
            readings=fit.readings,
            oldest_years=fit.oldest_years,
        )
        for fit in fits
        if fit.status is Status.FITTED
    )
