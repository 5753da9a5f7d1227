"""The [equipment] table of a ship file, checked against the ship."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from hullwatch.fleet.compartment import SEA
from hullwatch.fleet.dates import DAYS_PER_YEAR
from hullwatch.fleet.equipment import Berth, Equipment, FittedPart, OverhaulRecord, SternPanel
from hullwatch.fleet.ship import Ship
from hullwatch.intake.messages import FileMessages
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.sheet import fold, tidy
from hullwatch.intake.ships.overhaul_records import Warnings, structure_with_records
from hullwatch.intake.values.identifiers import Names
from hullwatch.text import some_of

MAX_ITEMS = {"stern_panels": 500, "berths": 50, "parts": 2000}
_OLDEST_FENDER_YEARS = 100
_FURTHEST_OVERHAUL_YEARS = 30


def read_equipment(
    written: object, ship: Ship, path: Path, today: date, options: ReadOptions
) -> tuple[Equipment, Warnings]:
    """The equipment, with the ship's own spelling of names, and warnings. Raises InputError."""
    messages = FileMessages(str(path))
    equipment, warnings = structure_with_records(written, Equipment, path, "equipment", options)
    for key, most in MAX_ITEMS.items():
        if len(getattr(equipment, key)) > most:
            messages.stop(f"equipment.{key}", f"has over the limit of {most:,} entries.")
    if equipment.stern_panels and equipment.propeller is None:
        messages.fault("equipment.propeller", "is missing. Stern panels are checked against it.")
    checked = replace(
        equipment,
        stern_panels=tuple(_stern_panels(equipment.stern_panels, ship, messages)),
        berths=tuple(_berths(equipment.berths, ship, today, messages)),
        parts=tuple(_parts(equipment.parts, equipment.overhaul_records, ship, today, messages)),
    )
    messages.raise_faults()
    return checked, warnings


def _stern_panels(
    panels: Sequence[SternPanel], ship: Ship, messages: FileMessages
) -> Iterator[SternPanel]:
    members = Names(ship.member_by_id)
    for number, panel in enumerate(panels, start=1):
        key = f"equipment.stern_panels[{number}].member"
        if (member_id := members.find(panel.member)) is None:
            hint = members.hint(panel.member) or " Add it to the members table."
            messages.fault(key, f"'{panel.member}' is not one of her members.{hint}")
            continue
        member = ship.member_by_id[member_id]
        if member.is_stiffener or SEA not in (member.side_a, member.side_b):
            messages.fault(key, f"'{member_id}' is not shell plating. Name a plate facing the sea.")
        yield replace(panel, member=member_id)


def _berths(
    berths: Sequence[Berth], ship: Ship, today: date, messages: FileMessages
) -> Iterator[Berth]:
    for key, berth in zip(_keys("berths", berths, messages), berths, strict=True):
        if berth.installed > today:
            messages.fault(f"{key}.installed", f"{berth.installed} is in the future.")
        elif today.year - berth.installed.year > _OLDEST_FENDER_YEARS:
            problem = f"{berth.installed} is over {_OLDEST_FENDER_YEARS} years ago. Check the year."
            messages.fault(f"{key}.installed", problem)
        if not berth.traffic and ship.deadweight_t is None:
            messages.fault(f"{key}.traffic", "is missing. Add it, or the ship's deadweight_t.")
        yield replace(berth, id=tidy(berth.id))


def _parts(
    parts: Sequence[FittedPart],
    records: Sequence[OverhaulRecord],
    ship: Ship,
    today: date,
    messages: FileMessages,
) -> Iterator[FittedPart]:
    kinds = Names(record.part for record in records)
    on_record = dict.fromkeys((record.part, record.load_group) for record in records)
    for key, part in zip(_keys("parts", parts, messages), parts, strict=True):
        for name, problem in _part_date_problems(part, ship, today):
            messages.fault(f"{key}.{name}", problem)
        if (kind := kinds.find(part.part)) is None:
            hint = kinds.hint(part.part) or " Add its records to equipment.overhaul_records."
            messages.fault(f"{key}.part", f"'{part.part}' has no overhaul records.{hint}")
            continue
        groups = [group for each, group in on_record if each == kind and group]
        group = part.load_group and Names(groups).find(part.load_group)
        if part.load_group and not group:
            hint = f"Its groups are {some_of(groups)}." if groups else "Leave load_group out."
            problem = f"'{kind}' has no records in group '{part.load_group}'. {hint}"
            messages.fault(f"{key}.load_group", problem)
        yield replace(part, id=tidy(part.id), part=kind, load_group=group)


def _part_date_problems(part: FittedPart, ship: Ship, today: date) -> Iterator[tuple[str, str]]:
    read_on, overhaul = part.hours_read_on, part.next_overhaul
    if read_on > today:
        yield "hours_read_on", f"{read_on} is in the future."
    elif read_on < ship.delivered:
        yield "hours_read_on", f"{read_on} is before her delivery on {ship.delivered}."
    if (overhaul - today).days > _FURTHEST_OVERHAUL_YEARS * DAYS_PER_YEAR:
        yield "next_overhaul", f"{overhaul} is over {_FURTHEST_OVERHAUL_YEARS} years ahead."


def _keys(table: str, items: Sequence[Berth | FittedPart], messages: FileMessages) -> Iterator[str]:
    """Each entry's place in the file. Ids must differ, because they locate the alerts."""
    seen = set()
    for number, item in enumerate(items, start=1):
        key = f"equipment.{table}[{number}]"
        if fold(item.id) in seen:
            messages.fault(f"{key}.id", f"'{item.id}' is a duplicate. Give each its own id.")
        seen.add(fold(item.id))
        yield key
