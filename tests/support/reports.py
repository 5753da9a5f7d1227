"""Simulated reports of one day, honest and made up. Nothing here uses the screening."""

from dataclasses import replace

from hullwatch.fleet.compartment import Compartment, CompartmentKind
from hullwatch.fleet.member import Member, MemberKind, Part
from hullwatch.fleet.survey import Reading, Survey
from tests.support.records import DELIVERED
from tests.support.sections import ship_of

MADE_UP = {
    "0.1, 0.2 or 0.3 mm, as 1:2:1": lambda rng, built_mm: rng.choice([0.1, 0.2, 0.2, 0.3]),
    "0.2 to 0.5 mm": lambda rng, built_mm: rng.uniform(0.2, 0.5),
    "0.2, 0.3, 0.4 or 0.5 mm": lambda rng, built_mm: rng.choice([0.2, 0.3, 0.4, 0.5]),
    "0.1 to 0.6 mm": lambda rng, built_mm: rng.uniform(0.1, 0.6),
    "1 to 3 % of as-built": lambda rng, built_mm: built_mm * rng.uniform(0.01, 0.03),
}


def plated_ship(plates_per_tank, **changes):
    """Plates of 10 to 28 mm, named T0-0, T0-1 and so on. Each is renewed at 80 %."""
    tanks = [Compartment(f"T{n}", CompartmentKind.BALLAST) for n in range(len(plates_per_tank))]
    members = [
        Member(f"{tank.id}-{n}", MemberKind.SIDE, tank.id, "sea", (20.0, 10, 14, 28, 12, 16)[n % 6])
        for tank, count in zip(tanks, plates_per_tank, strict=True)
        for n in range(count)
    ]
    return replace(ship_of(members, delivered=DELIVERED, compartments=tuple(tanks)), **changes)


def report(ship, age_years, loss_mm, spots=lambda member: 1):
    """`loss_mm(member)` gives one reading's loss, which is written to 0.1 mm."""
    readings = (
        Reading(m.id, Part.PLATE, gauged_mm, m.thickness_mm, m.kind, m.side_a)
        for m in ship.members
        for _ in range(spots(m))
        for gauged_mm in [round(m.thickness_mm - loss_mm(m), 1)]
    )
    return Survey(ship.date_at(age_years), tuple(readings))


def made_up(rng, ship, pattern, age_years=14.75, **more):
    return report(ship, age_years, lambda m: MADE_UP[pattern](rng, m.thickness_mm), **more)


def honest(rng, ship, median_mm, error_mm, age_years=14.75, scatter=0.3):
    """Tanks differ by `scatter` in the logarithm of their loss, and so do the plates of a tank."""
    of_tank = {tank.id: rng.lognormvariate(0, scatter) for tank in ship.compartments}

    def loss_mm(member):
        true_mm = median_mm * of_tank[member.side_a] * rng.lognormvariate(0, scatter)
        return rng.gauss(true_mm, error_mm)

    return report(ship, age_years, loss_mm)
