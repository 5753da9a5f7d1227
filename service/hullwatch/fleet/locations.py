"""Locations in words. Steel that bounds no compartment is named for the structure it is part of."""

from hullwatch.fleet.compartment import AIR, SEA, UNASSIGNED
from hullwatch.fleet.member import MemberKind
from hullwatch.fleet.ship import Ship

_STRUCTURES = {
    MemberKind.DECK: "weather deck",
    MemberKind.HATCH_COVER: "hatch covers",
    MemberKind.COAMING: "hatch coamings",
    MemberKind.SIDE: "side shell",
    MemberKind.BILGE: "bottom shell",
    MemberKind.BOTTOM: "bottom shell",
}
_OTHER_STRUCTURE = {AIR: "weather deck", SEA: "outer shell"}


def location_name(ship: Ship, location: str) -> str:
    """Return a location as people say it: "WBT4P" as it is, but "air" as "weather deck".

    A stiffener goes by the plate that it stands on.
    """
    if location not in _OTHER_STRUCTURE:
        return location
    plates = (
        ship.member_by_id.get(member.on or "", member)
        for member in ship.members
        if ship.location_of(member) == location
    )
    names = {_STRUCTURES.get(plate.kind, _OTHER_STRUCTURE[location]) for plate in plates}
    return " and ".join(sorted(names)) or _OTHER_STRUCTURE[location]


def in_location(ship: Ship, location: str) -> str:
    """Return a phrase such as "in WBT4P" or "on the weather deck"."""
    if location in _OTHER_STRUCTURE:
        return f"on the {location_name(ship, location)}"
    return "in no named compartment" if location == UNASSIGNED else f"in {location}"
