"""Simulated ships whose true loss is known. Nothing here is shared with the fit.

Each ship draws her own law's parameters, her own scatter and her own gauging practice. The last
three laws are outside the fitted family.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np

from hullwatch.fleet.compartment import Compartment, CompartmentKind
from hullwatch.fleet.history import History, assemble_history
from hullwatch.fleet.member import Member, MemberKind
from hullwatch.fleet.ship import RuleSet, Ship, ShipType
from hullwatch.fleet.survey import Reading, Survey


def three_phase(rng, years):
    return (years / 12) ** rng.uniform(0.33, 0.9)


def qin_cui(rng, years):
    return 1.3 * -np.expm1(-((years / rng.uniform(6, 14)) ** rng.uniform(1.4, 2.6)))


def guedes_soares_garbatov(rng, years):
    return 1.3 * -np.expm1(-years / rng.uniform(4, 16))


def paik(rng, years):
    return (years / 12) ** rng.uniform(1.0, 1.4)


def linear(rng, years):
    return years / 12


def logarithmic(rng, years):
    scale = rng.uniform(1, 5)
    return np.log1p(years / scale) / np.log1p(12 / scale)


def change_of_trade(rng, years):
    """The rate steps up or down, for good, at some time."""
    change, factor = rng.uniform(4, 16), rng.lognormal(0, 0.5)
    return (np.minimum(years, change) + factor * np.maximum(years - change, 0)) / 12


def random_increments(rng, years):
    """Each member's yearly loss is an independent gamma variable."""
    yearly = rng.gamma(1.5, 1 / 1.5, (40, years.shape[1]))
    return (np.clip(years[:, np.newaxis] - np.arange(40)[:, np.newaxis], 0, 1) * yearly).sum(1) / 12


LAWS = (
    *(three_phase, qin_cui, guedes_soares_garbatov, paik, linear),
    *(logarithmic, change_of_trade, random_increments),
)
_LAYOUT = {
    CompartmentKind.BALLAST: ((MemberKind.SIDE, "sea"), (MemberKind.LONGITUDINAL, None)),
    CompartmentKind.CARGO_OIL: ((MemberKind.DECK, "air"), (MemberKind.BULKHEAD, None)),
}


@dataclass(frozen=True)
class SimulatedShip:
    ship: Ship
    surveys: tuple[Survey, ...]
    ages: np.ndarray
    """Of the surveys, and five years after the last."""
    true_mm: np.ndarray
    """Shaped (ages, members)."""

    def history(self, surveys: int) -> History:
        return assemble_history(self.ship, self.surveys[:surveys])


def simulate_ship(law: Callable, seed: int, tanks: int = 6, per_group: int = 8) -> SimulatedShip:
    rng = np.random.default_rng([seed, LAWS.index(law)])
    ship = _tanker(int(rng.choice([1990, 1999])), tanks, per_group)
    days = [ship.date_at(first + 5 * n) for first in [rng.choice([5, 7.5, 10])] for n in range(4)]
    ages = np.array([ship.age_on(day) for day in days])

    def scattered(of_ship, of_tank, of_group, of_member):
        """Each deviation is itself drawn, from half to one and a half times the one given."""
        logs = [
            np.repeat(
                rng.normal(0, deviation * rng.uniform(0.5, 1.5), count), len(ship.members) // count
            )
            for deviation, count in (
                *((of_ship, 1), (of_tank, tanks)),
                *((of_group, 2 * tanks), (of_member, len(ship.members))),
            )
        ]
        return np.exp(sum(logs))

    onsets = rng.uniform(2, 9) * scattered(0.1, 0.25, 0.05, 0.15)
    scale_mm = (0.9 if ship.delivered.year < 1996 else 0.7) * scattered(0.4, 0.25, 0.1, 0.22)
    true_mm = scale_mm * law(rng, np.maximum(ages[:, np.newaxis] - onsets, 0))
    practice = (
        rng.uniform(0.4, 0.9),
        rng.integers(1, 6),
        rng.uniform(0.06, 0.16),
        rng.uniform(0, 0.15),
    )
    surveys = (
        _survey(rng, ship, day, mm, *practice) for day, mm in zip(days[:3], true_mm, strict=False)
    )
    return SimulatedShip(ship, tuple(surveys), ages, true_mm)


def _tanker(year: int, tanks: int, per_group: int) -> Ship:
    spaces = [Compartment(f"T{n}", list(_LAYOUT)[n % 2]) for n in range(tanks)]
    members = [
        Member(f"{space.id}-{kind}-{n}", kind, space.id, outside or space.id, 20.0)
        for space in spaces
        for kind, outside in _LAYOUT[space.kind]
        for n in range(per_group)
    ]
    return Ship(
        *("9074729", "Simulated", ShipType.OIL_TANKER, date(year, 1, 1), RuleSet.PERCENTAGE),
        *(240.0, 42.0, 21.0, 14.0, 0.83, tuple(spaces), tuple(members)),
    )


def _survey(rng, ship, day, true_mm, share, spots, error_mm, spot_share) -> Survey:
    """Part of the members, at a few spots each, to 0.1 mm. One reading in 300 is wild."""
    gauged = np.repeat(np.flatnonzero(rng.random(len(true_mm)) < share), spots)
    loss_mm = true_mm[gauged] * rng.normal(1, spot_share, len(gauged))
    loss_mm += rng.normal(0, error_mm, len(gauged))
    loss_mm += (rng.random(len(gauged)) < 1 / 300) * rng.uniform(1, 3, len(gauged))
    readings = (
        Reading(m.id, m.main_part, round(m.thickness_mm - mm, 1), m.thickness_mm, m.kind, m.side_a)
        for index, mm in zip(gauged, loss_mm.tolist(), strict=True)
        for m in [ship.members[index]]
    )
    return Survey(day, tuple(readings))
