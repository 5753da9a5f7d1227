"""Locations in words. Steel that bounds no compartment is named for the structure it is part of."""

from collections.abc import Iterable

from hullwatch.fleet.compartment import AIR, SEA, UNASSIGNED
from hullwatch.fleet.member import SHELL_KINDS, Member, MemberKind
from hullwatch.fleet.ship import Ship
from hullwatch.text import listed

WHOLE_SHIP = "ship"
"""The location of what belongs to no compartment or section."""

_STRUCTURES = {
    MemberKind.DECK: "weather deck",
    MemberKind.HATCH_COVER: "hatch covers",
    MemberKind.COAMING: "hatch coamings",
    MemberKind.SIDE: "side shell",
    MemberKind.BILGE: "bottom shell",
    MemberKind.BOTTOM: "bottom shell",
}
_OTHER_STRUCTURE = {AIR: "weather deck", SEA: "outer shell"}
_USUAL_FACE = {
    **{name: SEA if kind in SHELL_KINDS else AIR for kind, name in _STRUCTURES.items()},
    **{name: face for face, name in _OTHER_STRUCTURE.items()},
}


def general_name(location: str) -> str:
    """Return a location in words where its members are not known: "air" is "weather deck"."""
    return _OTHER_STRUCTURE.get(location, location)


def location_name(ship: Ship, location: str, members: Iterable[str] | None = None) -> str:
    """Return a location as people say it: "WBT4P" as it is, but "air" as "weather deck".

    It is named for the structures of `members`, given by id; without them, for those of all the
    steel that counts there.
    """
    if location not in _OTHER_STRUCTURE:
        return location
    if members is None:
        steel = [member for member in ship.members if ship.location_of(member) == location]
    else:
        steel = [ship.member_by_id[name] for name in members if name in ship.member_by_id]
    names = {_structure(ship, member, location) for member in steel}
    return " and ".join(sorted(names)) or general_name(location)


def in_location(ship: Ship, location: str, members: Iterable[str] | None = None) -> str:
    """Return a phrase such as "in WBT4P" or "on the weather deck"."""
    if location in _OTHER_STRUCTURE:
        return f"on the {location_name(ship, location, members)}"
    return "in no named compartment" if location == UNASSIGNED else f"in {location}"


def in_locations(ship: Ship, locations: Iterable[str], members: Iterable[str] | None = None) -> str:
    """Return a phrase such as "in WBT1, WBT2 and on the weather deck"."""
    names = dict.fromkeys(locations)
    steel = None if members is None else [ship.member_by_id[name] for name in members]
    outside = [name for name in (AIR, SEA, UNASSIGNED) if name in names]
    inside = [name for name in names if name not in outside]
    phrases = [f"in {listed(inside)}"] * bool(inside)
    for name in outside:
        there = None if steel is None else [m.id for m in steel if ship.location_of(m) == name]
        phrases.append(in_location(ship, name, there))
    return " and ".join(phrases)


def structures_in(words: str) -> list[str]:
    """Return the structures that a name such as "the hatch covers and weather deck" lists.

    The list is empty if it is not such a name.
    """
    names = " ".join(words.casefold().split()).removeprefix("the ").split(" and ")
    return names if all(name in _USUAL_FACE for name in names) else []


def location_called(ship: Ship, words: str, member: Member | None = None) -> str | None:
    """Return AIR or SEA for a name that `location_name` gives; None for other words.

    Side shell may face either, so the faces of `member` decide, or else those of her steel.
    """
    names = structures_in(words)
    steel = [member] if member else ship.members
    usual = dict.fromkeys(_USUAL_FACE[name] for name in names)
    for face in (*usual, *_OTHER_STRUCTURE) if names else ():
        there = {_structure(ship, m, face) for m in steel if face in (m.side_a, m.side_b)}
        if there.issuperset(names):
            return face
    return next(iter(usual)) if len(usual) == 1 else None


def _structure(ship: Ship, member: Member, face: str) -> str:
    """A stiffener goes by the plate that it stands on."""
    plate = ship.member_by_id.get(member.on or "", member)
    return _STRUCTURES.get(plate.kind, _OTHER_STRUCTURE[face])
