"""A members table expanded into every piece of steel, and checked as a whole."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from hullwatch.fleet.compartment import AIR, SEA
from hullwatch.fleet.member import Member
from hullwatch.intake.findings import Findings
from hullwatch.intake.names import Names
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.sheet import fold
from hullwatch.intake.ships.member_table import Entry, MemberTable, read_member_table
from hullwatch.intake.ships.mirror import mirrored
from hullwatch.intake.ships.section_checks import Outline, check_sections, check_strips
from hullwatch.intake.ships.stiffener_rows import stand_on_plate

MAX_MEMBERS = 50_000


def read_members(
    path: Path, particulars: Mapping[str, Any], options: ReadOptions, findings: Findings
) -> tuple[Member, ...]:
    """`particulars` lacks the keys that had faults, and the checks that need those are left."""
    faces = Names([SEA, AIR, *(each.id for each in particulars.get("compartments", ()))])
    checked_faces = faces if "compartments" in particulars else None
    table = read_member_table(path, checked_faces, options, findings)
    if sum((e.stiffeners and e.stiffeners.count) or 1 for e in table.entries) > MAX_MEMBERS:
        findings.stop("", f"is over the limit of {MAX_MEMBERS:,} members.")
    entries = list(_placed(table, findings))
    if particulars.get("mirror"):
        entries = list(mirrored(entries, faces, findings))
    _check_ids(entries, findings)
    if "breadth_m" in particulars and "depth_m" in particulars:
        hull = Outline(particulars["breadth_m"], particulars["depth_m"])
        check_strips(entries, hull, findings)
        # A row that was left out for its fault would make the section look broken too.
        if not findings.faults:
            check_sections(entries, hull, findings)
    if not entries:
        findings.warn("", "lists no members.")
    return tuple(entry.member for entry in entries)


def _placed(table: MemberTable, findings: Findings) -> Iterator[Entry]:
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
                findings.fault(entry.place, f"on '{member.on}' names no other member.{hint}")
                continue
            member = replace(member, on=on)
        if entry.stiffeners is None:
            yield replace(entry, member=member)
        elif plate := by_id.get(member.on or ""):
            try:
                for stiffener in stand_on_plate(member, entry.stiffeners, plate):
                    yield replace(entry, member=stiffener)
            except ValueError as error:
                findings.fault(entry.place, str(error))


def _check_ids(entries: Sequence[Entry], findings: Findings) -> None:
    first: dict[str, Entry] = {}
    for entry in entries:
        earlier = first.setdefault(fold(entry.member.id), entry)
        if earlier is not entry:
            findings.fault(
                entry.place, f"id '{entry.member.id}' is a duplicate of {earlier.place}."
            )
