"""Which places each survey and repair says something about."""

from collections.abc import Iterable

from hullwatch.condition.outlook import Outlook
from hullwatch.fleet.member import Member
from hullwatch.fleet.ship import Ship


def evidence(outlook: Outlook) -> dict[str, frozenset[str]]:
    """By record: the compartments and sections that it covers and is not doubted in."""
    ship = outlook.ship
    covered = {}
    for survey in outlook.history.surveys:
        gauged = (ship.member_by_id[name] for name in {r.member for r in survey.readings})
        graded = {seen.compartment for seen in survey.coatings}
        doubted = (
            ship.parts[suspicion.gauging.part_index].member
            for suspicion in outlook.screening.suspicions
            if suspicion.gauging.date == survey.date
        )
        covered[f"survey {survey.id}"] = (_places(ship, gauged) | graded) - _places(ship, doubted)
    for repair in outlook.history.repairs:
        renewed, recoated = set(repair.renewed), set(repair.recoated)
        worked_on = (m for m in ship.members if m.id in renewed or recoated & {m.side_a, m.side_b})
        covered[f"repair {repair.id}"] = _places(ship, worked_on) | recoated
    return covered


def _places(ship: Ship, members: Iterable[Member]) -> frozenset[str]:
    places = set()
    for member in members:
        places.add(ship.location_of(member))
        if member.strip:
            places.add(member.strip.section)
    return frozenset(places)
