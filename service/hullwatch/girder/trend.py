"""Each section's properties, strength and annual risk over the years."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from hullwatch.arrays import Floats
from hullwatch.fleet.ship import Ship
from hullwatch.girder.girder import Girder, either_direction
from hullwatch.girder.results import ModeYear, Risk, SectionTrend, SectionYear
from hullwatch.quantities import BAND_LEVELS, Band
from hullwatch.reliability.estimate import Estimate
from hullwatch.reliability.settings import AnnualModel
from hullwatch.strength.loads import required_modulus
from hullwatch.strength.section import section_properties


def section_trends(
    ship: Ship, ages_years: Sequence[float] | Floats, loss_draws_mm: Floats, model: AnnualModel
) -> tuple[SectionTrend, ...]:
    """One trend per section, from joint draws of the losses, shape (ages, draws, ship.parts)."""
    return tuple(
        section_trend(ship, Girder.of(ship, name), ages_years, loss_draws_mm, model)
        for name in ship.section_names
    )


def section_trend(
    ship: Ship,
    girder: Girder,
    ages_years: Sequence[float] | Floats,
    loss_draws_mm: Floats,
    model: AnnualModel,
) -> SectionTrend:
    section = girder.section
    properties = section_properties(section, loss_draws_mm)
    moments = {
        "first_yield": np.stack([properties.first_yield_knm] * 2),
        "plastic": np.stack([properties.plastic_moment_knm] * 2),
    }
    failure = {mode: girder.failure(moment, model) for mode, moment in moments.items()}
    modes = {mode: _mode_years(moments[mode], failure[mode]) for mode in moments}
    annual = _either_direction(failure[girder.basis])
    columns = {name: bands(draws) for name, draws in vars(properties).items()}
    del columns["first_yield_knm"]
    years = tuple(
        SectionYear(
            age=float(age),
            **{name: column[year] for name, column in columns.items()},
            sagging=modes[girder.basis][year].sagging,
            hogging=modes[girder.basis][year].hogging,
            annual=annual[year],
            modes={mode: by_year[year] for mode, by_year in modes.items()},
        )
        for year, age in enumerate(ages_years)
    )
    required = required_modulus(ship, section)
    return SectionTrend(
        name=section.name,
        basis=girder.basis,
        required_z_deck_m3=required.deck_m3,
        required_z_bottom_m3=required.bottom_m3,
        required_source=required.source,
        deck_flange=section.member_ids(section.in_deck),
        bottom_flange=section.member_ids(section.in_bottom),
        years=years,
        notes=girder.notes,
    )


def bands(draws: Floats) -> list[Band]:
    """The band of each row of draws."""
    return [Band(*row) for row in np.quantile(draws, BAND_LEVELS, axis=-1).T.tolist()]


def risks(pf: Floats, beta: Floats) -> list[Risk]:
    pairs = zip(pf.tolist(), beta.tolist(), strict=True)
    return [Risk(p, b) if math.isfinite(b) else Risk(None, None) for p, b in pairs]


def _mode_years(moment_knm: Floats, failure: Estimate) -> list[ModeYear]:
    sagging, hogging = map(risks, failure.pf, failure.beta)
    return list(map(ModeYear, bands(moment_knm[0]), bands(moment_knm[1]), sagging, hogging))


def _either_direction(failure: Estimate) -> list[Risk]:
    pf = either_direction(failure.pf)
    # Near certain failure, the index is only finite if taken from the chance of survival.
    return risks(pf, np.where(pf < 0.5, -ndtri(pf), ndtri(ndtr(failure.beta).prod(axis=0))))
