"""Each section's properties, strength and annual risk over the years."""

from collections.abc import Sequence

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.fleet.ship import Ship
from hullwatch.girder.girder import Girder
from hullwatch.girder.results import ModeYear, Risk, SectionTrend, SectionYear
from hullwatch.quantities import BAND_LEVELS, Band
from hullwatch.reliability.estimate import Estimate, either_direction
from hullwatch.reliability.settings import AnnualModel
from hullwatch.strength.loads import required_modulus

_DRAWS_CHECKED = 40
_NOTEWORTHY_SHARE = 0.05


def section_trends(
    ship: Ship, ages_years: Sequence[float] | Floats, loss_draws_mm: Floats, model: AnnualModel
) -> tuple[SectionTrend, ...]:
    """One trend per section, from joint draws of the losses, shape (ages, draws, ship.parts)."""
    return tuple(
        _section_trend(ship, Girder.of(ship, name), ages_years, loss_draws_mm, model)
        for name in ship.section_names
    )


def _section_trend(
    ship: Ship,
    girder: Girder,
    ages_years: Sequence[float] | Floats,
    loss_draws_mm: Floats,
    model: AnnualModel,
) -> SectionTrend:
    section, basis = girder.section, girder.basis
    properties, moments = girder.strength.evaluate(loss_draws_mm)
    failure = {mode: girder.failure(moment, model) for mode, moment in moments.items()}
    modes = {mode: mode_years(moments[mode], *failure[mode]) for mode in moments}
    annual = risks(either_direction(*failure[basis]))
    columns = {name: bands(draws) for name, draws in vars(properties).items()}
    del columns["first_yield_knm"]
    years = tuple(
        SectionYear(
            age=float(age),
            **{name: column[year] for name, column in columns.items()},
            sagging=modes[basis][year].sagging,
            hogging=modes[basis][year].hogging,
            annual=annual[year],
            modes={mode: by_year[year] for mode, by_year in modes.items()},
        )
        for year, age in enumerate(ages_years)
    )
    required = required_modulus(ship, section)
    return SectionTrend(
        name=section.name,
        basis=basis,
        required_z_deck_m3=required.deck_m3,
        required_z_bottom_m3=required.bottom_m3,
        required_source=required.source,
        deck_flange=section.member_ids(section.in_deck),
        bottom_flange=section.member_ids(section.in_bottom),
        years=years,
        notes=girder.notes + _approximation_notes(girder, ages_years, loss_draws_mm),
    )


def _approximation_notes(
    girder: Girder, ages_years: Sequence[float] | Floats, loss_draws_mm: Floats
) -> tuple[str, ...]:
    share = girder.strength.is_approximate(loss_draws_mm[:, :_DRAWS_CHECKED]).mean(axis=-1)
    ages = np.asarray(ages_years)[share >= _NOTEWORTHY_SHARE]
    if not ages.size:
        return ()
    return (
        f"From age {ages.min():.0f}, section {girder.section.name} may be so deeply or unevenly "
        "wasted that its interpolated collapse moment is several per cent out. "
        "`hullwatch strength --age` works such states out directly.",
    )


def bands(draws: Floats) -> list[Band]:
    """The band of each row of draws."""
    return [Band(*row) for row in np.quantile(draws, BAND_LEVELS, axis=-1).T.tolist()]


def risks(failure: Estimate) -> list[Risk]:
    rows = zip(failure.pf.tolist(), failure.beta.tolist(), failure.converged, strict=True)
    return [Risk(pf, beta) if converged else Risk(None, None) for pf, beta, converged in rows]


def mode_years(moment_knm: Floats, sagging: Estimate, hogging: Estimate) -> list[ModeYear]:
    """From moments (2, ages, draws) and probabilities (ages,)."""
    return list(map(ModeYear, *map(bands, moment_knm), risks(sagging), risks(hogging)))
