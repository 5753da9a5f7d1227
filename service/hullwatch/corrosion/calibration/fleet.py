"""The whole calibration: each pair's fit, the additions, and priors that count nothing twice."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from scipy.special import stdtrit

from hullwatch.corrosion.calibration.one_side import fleet_additions
from hullwatch.corrosion.calibration.pair import fit_pair
from hullwatch.corrosion.calibration.results import (
    CalibratedPriors,
    Calibration,
    HeldOut,
    PairFit,
    Status,
)
from hullwatch.corrosion.calibration.samples import Sample
from hullwatch.corrosion.calibration.settings import CalibrationSettings
from hullwatch.corrosion.exposure import ExposurePair
from hullwatch.corrosion.fleet_prior import PairPrior

_GROUPS = 10
"""Each pair is fitted again without each group of ships. A smaller fleet has one ship a group."""

_Group: TypeAlias = tuple[str, ...]


def calibrate_fleet(
    samples: Mapping[str, Mapping[ExposurePair, Sample]],
    settings: CalibrationSettings,
    track: Callable[[Sequence[ExposurePair]], Iterable[ExposurePair]] = iter,
) -> Calibration:
    """`samples` is by IMO number. `track` may show progress through the pairs."""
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
