"""Simulated fleets whose true wastage is known, for checking the calibration.

Nothing here uses the code under test: the truth is drawn straight from the law's equation.
"""

from dataclasses import dataclass
from datetime import UTC, date, datetime

import numpy as np

from hullwatch.fleet.compartment import Compartment, CompartmentKind
from hullwatch.fleet.member import Member, MemberKind, Part
from hullwatch.fleet.ship import RuleSet, Ship, ShipType
from hullwatch.fleet.survey import Reading, Survey
from hullwatch.store import ships, surveys

AS_BUILT_MM = 25.0
_DELIVERED = date(1997, 1, 1)
_COMPARTMENTS = {"WB": "ballast", "HOLD": "dry_cargo", "FO": "fuel", "VOID": "void"}


@dataclass(frozen=True)
class Truth:
    """Loss = a (t − T0 − Tr)^b, or a (1 − exp(−(t − T0 − Tr)/levels_off_years)) if that is set."""

    a_median: float
    b: float
    t0_median_years: float = 6.0
    t0_sigma: float = 0.4
    tr_mean_years: float = 3.0
    a_sigma: float = 0.6
    ship_share: float = 0.0
    """Of the variance of ln a, the part that all of a ship's steel has in common."""
    levels_off_years: float | None = None

    def losses_mm(self, rng, ages_years, members, ship_effect):
        """By age (rows) and member (columns): each member keeps its own curve for life."""
        onset = rng.lognormal(np.log(self.t0_median_years), self.t0_sigma, members)
        onset += rng.exponential(self.tr_mean_years, members)
        own = np.sqrt(1 - self.ship_share) * rng.standard_normal(members)
        a = self.a_median * np.exp(self.a_sigma * (own + np.sqrt(self.ship_share) * ship_effect))
        corroding = np.maximum(np.reshape(ages_years, (-1, 1)) - onset, 0.0)
        if self.levels_off_years:
            return -a * np.expm1(-corroding / self.levels_off_years)
        return a * corroding**self.b

    def quantiles_mm(self, age_years, levels, draws=1_000_000):
        rng = np.random.default_rng(0)
        return np.quantile(
            self.losses_mm(rng, age_years, draws, rng.standard_normal(draws)), levels
        )

    def gauged(self, rng, ages_years, members, gauge_error_mm=0.1):
        """One ship's losses as a gauge shows them, to 0.1 mm."""
        true_mm = self.losses_mm(rng, ages_years, members, rng.standard_normal())
        return np.round(true_mm + rng.normal(0, gauge_error_mm, true_mm.shape), 1)


def imo_of(number):
    digits = str(900_000 + number)
    return digits + str(sum(int(digit) * (7 - place) for place, digit in enumerate(digits)) % 10)


def simulated_ship(rng, number, truths, ages_years, members):
    """`truths` is by (kind, side_a, side_b); each gets `members` plates, gauged at every age."""
    plates, losses_mm = [], []
    for (kind, side_a, side_b), truth in truths.items():
        plates += [
            Member(f"{kind}-{side_a}-{side_b}-{n}", MemberKind(kind), side_a, side_b, AS_BUILT_MM)
            for n in range(members)
        ]
        losses_mm.append(truth.gauged(rng, ages_years, members))
    ship = Ship(
        imo=imo_of(number),
        name=f"Simulated {number}",
        type=ShipType.BULK_CARRIER,
        delivered=_DELIVERED,
        rules=RuleSet.CLASSNK,
        length_m=200.0,
        breadth_m=32.0,
        depth_m=18.0,
        draught_m=12.0,
        block_coefficient=0.85,
        compartments=tuple(Compartment(id, CompartmentKind(k)) for id, k in _COMPARTMENTS.items()),
        members=tuple(plates),
    )
    gauged_mm = np.maximum(AS_BUILT_MM - np.hstack(losses_mm), 1.0).round(1).tolist()
    return ship, [
        Survey(ship.date_at(age), tuple(map(reading_of, plates, at_age)))
        for age, at_age in zip(ages_years, gauged_mm, strict=True)
    ]


def reading_of(member, gauged_mm, part=Part.PLATE, **more):
    return Reading(
        member.id, part, gauged_mm, member.thickness_mm, member.kind, member.side_a, **more
    )


def store_ship(database, ship, her_surveys):
    now = datetime.now(UTC)
    with database.write() as connection:
        if ships.register(connection, ship, now):
            ships.append_revision(connection, ship, "simulated", now)
        for survey in her_surveys:
            source = surveys.SourceFile("simulated", "")
            surveys.append_survey(connection, ship.imo, [(source, survey)], now)
