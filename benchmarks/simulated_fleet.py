"""Simulated ships whose true loss is known. Nothing here is shared with the fit.

Each ship draws her own law's parameters, her own scatter and her own gauging practice. The last
three laws are outside the fitted family. `Conditions` adds what surveys suffer in the field.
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
class Conditions:
    """What spoils the surveys. By default nothing does."""

    offset_mm: float = 0.0
    """The deviation of a firm's error, which all the readings of one survey share."""
    rolled_mm: tuple[float, float] = (0.0, 0.0)
    """The mean and deviation of the thickness that plates have above nominal."""
    spot_share: float | None = None
    """If given, a member gets one reading, at a spot whose loss scatters by this share."""
    renewed_share: float = 0.0
    """The share of the members, the worst, that is renewed with no record between two surveys."""
    follow_up_share: float | None = None
    """If given, the third survey gauges only this share of the members, the worst."""
    first_age: float | None = None
    """Her age at the first survey. By default it is 5, 7.5 or 10 years."""


CLEAN = Conditions()


@dataclass(frozen=True)
class SimulatedShip:
    ship: Ship
    surveys: tuple[Survey, ...]
    ages: np.ndarray
    """Of the surveys, and five years after the last."""
    true_mm: np.ndarray
    """The nominal less the true thickness, shaped (ages, members). It is never below zero."""

    def history(self, surveys: int) -> History:
        return assemble_history(self.ship, self.surveys[:surveys])


def simulate_ship(
    law: Callable,
    seed: int,
    tanks: int = 6,
    per_group: int = 8,
    conditions: Conditions = CLEAN,
    sister: int = 0,
) -> SimulatedShip:
    """Ships of one seed are sisters. They share their law, and about half of their variance."""
    design, rng, field = (
        np.random.default_rng([seed, LAWS.index(law), *stream])
        for stream in ((0,), (1, sister), (2, sister))
    )
    ship = _tanker(int(design.choice([1990, 1999])), tanks, per_group)
    first_age = rng.choice([5, 7.5, 10])
    days = [ship.date_at((conditions.first_age or first_age) + 5 * n) for n in range(4)]
    ages, count = np.array([ship.age_on(day) for day in days]), len(ship.members)

    def scattered(of_ship, of_tank, of_group, of_member):
        """Each deviation is itself drawn, from half to one and a half times the one given."""
        logs = [
            np.repeat(source.normal(0, deviation * source.uniform(0.5, 1.5), n), count // n)
            for source, deviation, n in (
                *((design, of_ship / 2**0.5, 1), (rng, of_ship / 2**0.5, 1)),
                *((rng, of_tank, tanks), (rng, of_group, 2 * tanks), (rng, of_member, count)),
            )
        ]
        return np.exp(sum(logs))

    onsets = design.uniform(2, 9) * scattered(0.1, 0.25, 0.05, 0.15)
    scale_mm = (0.9 if ship.delivered.year < 1996 else 0.7) * scattered(0.4, 0.25, 0.1, 0.22)
    spare_mm, law_seed = field.normal(*conditions.rolled_mm, count), design.integers(2**32)

    def wasted_mm(fitted_ages):
        exposed_years = np.maximum(ages[:, np.newaxis] - fitted_ages - onsets, 0)
        return scale_mm * law(np.random.default_rng(law_seed), exposed_years)

    loss_mm = wasted_mm(0.0)
    for survey in (0, 1):
        worst = _worst(loss_mm[survey], conditions.renewed_share)
        loss_mm[survey + 1 :, worst] = wasted_mm(ages[survey])[survey + 1 :, worst]

    share, spots = rng.uniform(0.4, 0.9), rng.integers(1, 6)
    error_mm, spot_share = rng.uniform(0.06, 0.16), rng.uniform(0, 0.15)
    if conditions.spot_share is not None:
        spots, spot_share = 1, conditions.spot_share
    gauged = [np.flatnonzero(rng.random(count) < share) for _ in range(3)]
    if conditions.follow_up_share is not None:
        gauged[2] = _worst(loss_mm[2], conditions.follow_up_share)
    surveys = []
    for day, now_mm, members in zip(days, loss_mm, gauged, strict=False):
        read = np.repeat(members, spots)
        read_mm = now_mm[read] * rng.normal(1, spot_share, len(read)) - spare_mm[read]
        read_mm += rng.normal(0, error_mm, len(read)) + field.normal(0, conditions.offset_mm)
        read_mm += (rng.random(len(read)) < 1 / 300) * rng.uniform(1, 3, len(read))
        surveys.append(_survey(ship, day, read, read_mm))
    return SimulatedShip(ship, tuple(surveys), ages, np.maximum(loss_mm - spare_mm, 0))


def _worst(loss_mm: np.ndarray, share: float) -> np.ndarray:
    return np.argsort(-loss_mm)[: round(share * len(loss_mm))]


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


def _survey(ship: Ship, day: date, members: np.ndarray, loss_mm: np.ndarray) -> Survey:
    """The readings are written to 0.1 mm."""
    readings = (
        Reading(m.id, m.main_part, round(m.thickness_mm - mm, 1), m.thickness_mm, m.kind, m.side_a)
        for index, mm in zip(members, loss_mm.tolist(), strict=True)
        for m in [ship.members[index]]
    )
    return Survey(day, tuple(readings))
