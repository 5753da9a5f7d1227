"""A members table expanded into every piece of steel, and checked as a whole.

A row of stiffeners becomes evenly spaced stiffeners, and a port half becomes the whole ship.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from hullwatch.fleet.compartment import AIR, SEA
from hullwatch.fleet.member import Member, MemberKind, Strip
from hullwatch.intake.messages import FileMessages
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.sheet import fold
from hullwatch.intake.ships.member_table import (
    CENTRE_LINE_TOLERANCE_M,
    MemberEntry,
    MemberTable,
    StiffenerRow,
    WebDirection,
    read_member_table,
)
from hullwatch.intake.ships.section_checks import HullOutline, check_sections, check_strips
from hullwatch.intake.values.identifiers import Names

MAX_MEMBERS = 50_000

_INTO_THE_HULL = {
    MemberKind.DECK: WebDirection.DOWN,
    MemberKind.BOTTOM: WebDirection.UP,
    MemberKind.INNER_BOTTOM: WebDirection.DOWN,
    MemberKind.SIDE: WebDirection.INBOARD,
    MemberKind.BILGE: WebDirection.UP,
}
_OVERRUN_TOLERANCE_M = 0.001

_PORT = re.compile(r"(port|p)(\W*)$", re.IGNORECASE)
_STARBOARD_SPELLINGS = ("S", "SB", "stbd", "starboard")


def read_members(
    path: Path, particulars: Mapping[str, Any], options: ReadOptions, messages: FileMessages
) -> tuple[Member, ...]:
    """`particulars` lacks the keys that had faults, and the checks that need those are left."""
    faces = Names([SEA, AIR, *(each.id for each in particulars.get("compartments", ()))])
    checked_faces = faces if "compartments" in particulars else None
    table = read_member_table(path, checked_faces, options, messages)
    if sum((e.stiffeners and e.stiffeners.count) or 1 for e in table.entries) > MAX_MEMBERS:
        messages.stop("", f"is over the limit of {MAX_MEMBERS:,} members.")
    entries = list(_placed(table, messages))
    if particulars.get("mirror"):
        entries = list(_mirrored(entries, faces, messages))
    _check_ids(entries, messages)
    if "breadth_m" in particulars and "depth_m" in particulars:
        hull = HullOutline(particulars["breadth_m"], particulars["depth_m"])
        check_strips(entries, hull, messages)
        # A row that was left out for its fault would make the section look broken too.
        if not messages.faults:
            check_sections(entries, hull, messages)
    if not entries:
        messages.warn("", "lists no members.")
    return tuple(entry.member for entry in entries)


def _placed(table: MemberTable, messages: FileMessages) -> Iterator[MemberEntry]:
    """With `on` and section names in one spelling, and rows of stiffeners expanded."""
    sections = Names(())
    plates = {}
    for entry in table.entries:
        if strip := entry.member.strip:
            strip = replace(strip, section=sections.add(strip.section))
        plates[entry.place] = replace(entry.member, strip=strip)
    by_id = {member.id: member for member in plates.values()}
    for entry in table.entries:
        member = plates[entry.place]
        if member.on:
            on = table.ids.find(member.on)
            if on is None or on == member.id:
                hint = table.ids.hint(member.on) if on is None else ""
                messages.fault(entry.place, f"on '{member.on}' names no other member.{hint}")
                continue
            member = replace(member, on=on)
        if entry.stiffeners is None:
            yield replace(entry, member=member)
        elif plate := by_id.get(member.on or ""):
            try:
                for stiffener in _stand_on_plate(member, entry.stiffeners, plate):
                    yield replace(entry, member=stiffener)
            except ValueError as error:
                messages.fault(entry.place, str(error))


def _check_ids(entries: Sequence[MemberEntry], messages: FileMessages) -> None:
    first: dict[str, MemberEntry] = {}
    for entry in entries:
        earlier = first.setdefault(fold(entry.member.id), entry)
        if earlier is not entry:
            messages.fault(
                entry.place, f"id '{entry.member.id}' is a duplicate of {earlier.place}."
            )


def _stand_on_plate(pattern: Member, row: StiffenerRow, plate: Member) -> Iterator[Member]:
    """With a count they are numbered from the plate's point 1: L7.1, L7.2, ...

    Raises ValueError with the remedy when they cannot be placed.
    """
    count = row.count or 1
    ids = [f"{pattern.id}.{n}" for n in range(1, count + 1)] if row.count else [pattern.id]
    strips = _strips(plate, plate.strip, row, count) if plate.strip else [None] * count
    if plate.strip and pattern.yield_mpa is None:
        raise ValueError("yield_mpa is missing. A member of a section needs its yield stress.")
    for member_id, strip in zip(ids, strips, strict=True):
        yield replace(pattern, id=member_id, strip=strip, span_m=pattern.span_m or plate.span_m)


def _strips(plate: Member, base: Strip, row: StiffenerRow, count: int) -> list[Strip]:
    spacing_m = row.spacing_m or (base.width_m - (row.offset_m or 0)) / (
        count + (row.offset_m is None)
    )
    offset_m = spacing_m if row.offset_m is None else row.offset_m
    last_m = offset_m + spacing_m * (count - 1)
    if max(offset_m, last_m) > base.width_m + _OVERRUN_TOLERANCE_M:
        raise ValueError(
            f"the stiffeners run {max(offset_m, last_m):.2f} m along '{plate.id}', which is "
            f"{base.width_m:.2f} m wide. Lessen count, spacing_m or offset_m."
        )
    along = ((base.y2_m - base.y1_m) / base.width_m, (base.z2_m - base.z1_m) / base.width_m)
    strips = []
    for number in range(count):
        distance_m = offset_m + number * spacing_m
        y, z = base.y1_m + along[0] * distance_m, base.z1_m + along[1] * distance_m
        out_y, out_z = _normal(plate, along, y, row.direction)
        points = (y, z, y + out_y * row.height_m, z + out_z * row.height_m)
        strips.append(Strip(base.section, *(round(value, 6) + 0.0 for value in points)))
    return strips


def _normal(
    plate: Member, along: tuple[float, float], y_m: float, direction: WebDirection | None
) -> tuple[float, float]:
    """The unit vector square to the plate, on the side that `direction` names."""
    direction = direction or _INTO_THE_HULL.get(plate.kind)
    outboard = -1 if y_m < 0 else 1
    left = (-along[1], along[0])
    leaning = {
        WebDirection.UP: left[1],
        WebDirection.DOWN: -left[1],
        WebDirection.OUTBOARD: left[0] * outboard,
        WebDirection.INBOARD: -left[0] * outboard,
        None: 0.0,
    }[direction]
    if abs(leaning) < 0.01:
        choices = "up or down" if abs(left[1]) > abs(left[0]) else "inboard or outboard"
        raise ValueError(f"say which side of '{plate.id}' it is on: set direction to {choices}.")
    return left if leaning > 0 else (-left[0], -left[1])


def _mirrored(
    entries: Sequence[MemberEntry], faces: Names, messages: FileMessages
) -> Iterator[MemberEntry]:
    """X gives X-P and X-S. Steel on the centre line, and what stands on it, stays single."""
    by_id = {entry.member.id: entry for entry in entries}
    paired = {entry.member.id for entry in entries if _has_twin(entry, by_id)}
    for entry in entries:
        member = entry.member
        if member.id not in paired:
            side = "S" if member.strip and member.strip.y1_m < 0 else "P"
            yield replace(entry, member=replace(member, on=_plate(member, side, paired)))
            continue
        if member.strip and min(member.strip.y1_m, member.strip.y2_m) < -CENTRE_LINE_TOLERANCE_M:
            messages.fault(
                entry.place,
                f"'{member.id}' reaches to starboard, but the ship is mirrored. "
                "Give the port half (y from 0 up), or put no in its mirror column.",
            )
        port = replace(member, id=_sided(member.id, "P"), on=_plate(member, "P", paired))
        starboard = replace(
            member,
            id=_sided(member.id, "S"),
            on=_plate(member, "S", paired),
            side_a=_starboard_face(member.side_a, faces),
            side_b=_starboard_face(member.side_b, faces),
            strip=(strip := member.strip)
            and replace(strip, y1_m=0.0 - strip.y1_m, y2_m=0.0 - strip.y2_m),
        )
        yield from (replace(entry, member=port), replace(entry, member=starboard))


def _has_twin(entry: MemberEntry, by_id: dict[str, MemberEntry]) -> bool:
    if entry.mirror is not None:
        return entry.mirror
    plate = by_id.get(entry.member.on or "")
    if plate and (plate.mirror is False or _is_own_image(plate.member)):
        return False
    return not _is_own_image(entry.member)


def _is_own_image(member: Member) -> bool:
    """On the centre line, or level and reaching equally to both sides."""
    if (strip := member.strip) is None:
        return False
    off_centre_m = max(abs(strip.y1_m), abs(strip.y2_m))
    off_balance_m = max(abs(strip.y1_m + strip.y2_m), abs(strip.z1_m - strip.z2_m))
    return min(off_centre_m, off_balance_m) < CENTRE_LINE_TOLERANCE_M


def _sided(member_id: str, side: str) -> str:
    return f"{member_id.removesuffix('-P')}-{side}"


def _plate(member: Member, side: str, paired: set[str]) -> str | None:
    return _sided(member.on, side) if member.on in paired else member.on


def _starboard_face(face: str, faces: Names) -> str:
    """WBT4S for WBT4P. A space with no such twin, like a hold, spans the ship."""
    twins = (faces.find(_PORT.sub(rf"{word}\2", face)) for word in _STARBOARD_SPELLINGS)
    return next(filter(None, twins), face)
