"""Everything on record about one ship, made consistent."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from hullwatch.fleet.compartment import AIR, SEA, UNASSIGNED, Compartment, CompartmentKind
from hullwatch.fleet.member import SHELL_KINDS, Member, MemberKind, Part
from hullwatch.fleet.position import Position
from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import Reading, Repair, Survey


@dataclass(frozen=True)
class History:
    """Build it with `assemble_history`.

    Surveys and repairs are in date order; several surveys may share a date. `ship` holds every
    part and compartment that a survey names. A repair may name ids that she no longer has.
    """

    ship: Ship
    surveys: tuple[Survey, ...] = ()
    repairs: tuple[Repair, ...] = ()


def assemble_history(
    ship: Ship, surveys: Iterable[Survey] = (), repairs: Iterable[Repair] = ()
) -> History:
    """Order the records, and add to the ship the steel that only her surveys describe."""
    in_order = tuple(sorted(surveys, key=lambda survey: survey.date))
    members = dict(ship.member_by_id)
    compartments = dict(ship.compartment_by_id)
    for (member_id, is_flange), reading in _last_description(in_order).items():
        if member_id not in members:
            members[member_id] = member = member_from(reading, ship)
            if member.side_a not in (SEA, AIR):
                kind = reading.compartment_kind or CompartmentKind.OTHER
                compartments.setdefault(member.side_a, Compartment(member.side_a, kind))
        if is_flange and members[member_id].flange_thickness_mm is None:
            members[member_id] = replace(
                members[member_id], flange_thickness_mm=reading.original_mm
            )
    for seen in (seen for survey in in_order for seen in survey.coatings):
        compartments.setdefault(
            seen.compartment, Compartment(seen.compartment, CompartmentKind.OTHER)
        )
    whole = replace(
        ship, members=tuple(members.values()), compartments=tuple(compartments.values())
    )
    return History(whole, in_order, tuple(sorted(repairs, key=lambda repair: repair.date)))


def _last_description(surveys: Iterable[Survey]) -> dict[tuple[str, bool], Reading]:
    """The latest reading of each part, webs and plates before flanges."""
    latest = {
        (reading.member, reading.part is Part.FLANGE): reading
        for survey in surveys
        for reading in survey.readings
    }
    return dict(sorted(latest.items(), key=lambda item: item[0][::-1]))


def member_from(reading: Reading, ship: Ship) -> Member:
    """A report names one face only: the other is the weather, the sea or the same space."""
    inside = reading.compartment
    if inside == UNASSIGNED:
        position = Position.parse(reading.position) if ship.compartment_map else None
        described = position.descriptions if position else ()
        inside = ship.mapped_compartment(reading.member, *described) or inside
    elif inside not in ship.compartment_by_id:
        side = reading.member[-2:] if reading.member.endswith(("-P", "-S")) else ""
        inside = ship.mapped_compartment(inside + side, inside) or inside
    if reading.kind in SHELL_KINDS:
        outside = SEA
    elif reading.kind in (MemberKind.DECK, MemberKind.COAMING, MemberKind.HATCH_COVER):
        outside = AIR
    else:
        outside = inside
    return Member(reading.member, reading.kind, inside, outside, reading.original_mm)
