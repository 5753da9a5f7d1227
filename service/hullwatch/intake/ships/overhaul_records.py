"""Overhaul records: a table of parts, their running hours, and whether they were exchanged."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import TypeAlias, TypeVar

from hullwatch.errors import near_match
from hullwatch.fleet.equipment import (
    MAX_PARTS_PER_RECORD,
    MAX_RUNNING_HOURS,
    Equipment,
    MachineryCase,
    OverhaulRecord,
    PartStatus,
)
from hullwatch.intake.formats.files import open_file
from hullwatch.intake.messages import FileMessages
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.sheet import Cell, fold, text_of, tidy
from hullwatch.intake.simple_tables import (
    MAX_NAME_LENGTH,
    TOTAL,
    SimpleRow,
    SimpleTable,
    TableSchema,
    find_tables,
    missing_columns,
)
from hullwatch.intake.toml_file import load_toml, structure
from hullwatch.intake.values.identifiers import Names
from hullwatch.intake.values.numbers import CellError, Quantity, refuse_error

Holder = TypeVar("Holder", Equipment, MachineryCase)
Warnings: TypeAlias = tuple[str, ...]

MAX_RECORDS = 50_000
MAX_PART_KINDS = 500
MAX_LOAD_GROUPS = 20

OVERHAULS = TableSchema(
    "overhaul records",
    {
        "part": "(part|component) (name|type)|component",
        "running_hours": "((running|run|operating|service) )?(hours|hrs)( (h|hr|hrs))?",
        "status": "state|outcome",
        "exchanged": "replaced",
        "load_group": "group",
        "count": "quantity|qty|number of parts",
        "last_sound_hours": "last sound( at)?( (h|hr|hrs|hours))*",
    },
    required=("part", "running_hours"),
    one_of=("status", "exchanged"),
)

_KEY = "overhaul_records"
_HOURS = Quantity("", 0, MAX_RUNNING_HOURS)
_COUNT = Quantity("", 1, MAX_PARTS_PER_RECORD)
_HOUR_UNIT = re.compile(r" ?(h|hrs?|hours?)\.?$")
_POINT_AND_THREE_DIGITS = re.compile(r"[1-9]\d{0,2}\.\d{3}")

_STATUS_WORDS = dict.fromkeys(
    ("exchanged", "replaced", "renewed", "failed"), PartStatus.EXCHANGED
) | dict.fromkeys(("in service", "still in service", "running"), PartStatus.IN_SERVICE)
_WORDS = {
    "status": _STATUS_WORDS,
    "exchanged": _STATUS_WORDS
    | dict.fromkeys(("yes", "y", "true", "1"), PartStatus.EXCHANGED)
    | dict.fromkeys(("no", "n", "false", "0"), PartStatus.IN_SERVICE),
}


def read_machinery_case(path: Path, options: ReadOptions) -> tuple[MachineryCase, Warnings]:
    """A TOML case, or a bare table to be studied with the default target."""
    if path.suffix.casefold() == ".toml":
        return structure_with_records(load_toml(path), MachineryCase, path, "", options)
    records, warnings = read_overhaul_table(path, options)
    return MachineryCase(records), warnings


def structure_with_records(
    written: object, shape: type[Holder], toml: Path, key: str, options: ReadOptions
) -> tuple[Holder, Warnings]:
    """A TOML table whose `overhaul_records` names a file beside it, or lists the records."""
    if isinstance(written, dict) and isinstance(name := written.get(_KEY), str):
        holder = structure(written | {_KEY: []}, shape, str(toml), key)
        records, warnings = read_overhaul_table(toml.parent / name.replace("\\", "/"), options)
        return replace(holder, overhaul_records=records), warnings
    holder = structure(written, shape, str(toml), key)
    if isinstance(written, dict) and _KEY in written:
        messages, place = FileMessages(str(toml)), f"{key}.{_KEY}" if key else _KEY
        records = _consistent(holder.overhaul_records, messages, place)
        return replace(holder, overhaul_records=records), messages.warnings
    return holder, ()


def read_overhaul_table(
    path: Path, options: ReadOptions
) -> tuple[tuple[OverhaulRecord, ...], Warnings]:
    messages = FileMessages(str(path))
    sheets = open_file(path, options, messages).sheets
    tables = find_tables(sheets, OVERHAULS, options, messages)
    if not tables:
        messages.stop("", f"has no overhaul records.{missing_columns(sheets, [OVERHAULS])}")
    _check_count(sum(len(table.indices) for table in tables), messages, "")
    records = [record for table in tables for row in table if (record := _record(row))]
    messages.raise_faults()
    return _consistent(records, messages, ""), messages.warnings


def _check_count(rows: int, messages: FileMessages, place: str) -> None:
    if rows > MAX_RECORDS:
        messages.stop(place, f"has over {MAX_RECORDS:,} records. Join like rows with a count.")


def _record(row: SimpleRow) -> OverhaulRecord | None:
    part, group = _name(row, "part"), _name(row, "load_group")
    status = _status(row)
    if status is None and row.is_valid and TOTAL.fullmatch(fold(part or "")):
        row.table.messages.warn(row.place, f"'{part}' was passed over as a total.", "totals")
        return None
    hours, last_sound_hours = (
        row.read(name, partial(_hours, table=row.table))
        for name in ("running_hours", "last_sound_hours")
    )
    count = row.number("count", _COUNT) or 1.0
    if not count.is_integer():
        row.fault(f"count {count:g} is not a whole number.")
    if not row.is_valid:
        return None
    if part is None or hours is None or status is None:
        needed = {"part": part, "running_hours": hours, "status": status}
        blank = ", ".join(name for name, value in needed.items() if value is None)
        row.fault(f"{blank} left blank. Every record needs {', '.join(needed)}.")
        return None
    try:
        return OverhaulRecord(part, hours, status, group, int(count), last_sound_hours)
    except ValueError as error:
        row.fault(str(error))
        return None


def _name(row: SimpleRow, column: str) -> str | None:
    name = row.text(column)
    if name and len(name) > MAX_NAME_LENGTH:
        row.fault(f"{column} is longer than {MAX_NAME_LENGTH} characters.")
    return name


def _status(row: SimpleRow) -> PartStatus | None:
    said = {row.read(name, partial(_word, words=words)) for name, words in _WORDS.items()} - {None}
    if len(said) > 1:
        row.fault("status and exchanged disagree. Correct one.")
    return said.pop() if said else None


def _word(cell: Cell, words: Mapping[str, PartStatus]) -> PartStatus:
    refuse_error(cell)
    written = fold(text_of(cell)).replace("_", " ").replace("-", " ")[:40]
    if written not in words:
        hint = near_match(written, words) or f" Use one of {', '.join(words)}."
        raise CellError(f"'{text_of(cell)[:40]}' is not known.{hint}")
    return words[written]


def _hours(cell: Cell, table: SimpleTable) -> float | None:
    if isinstance(cell, str):
        refuse_error(cell)
        cell = _HOUR_UNIT.sub("", fold(cell))
        # Unlike a thickness, hours are more likely to be 12,500 than 12.5.
        if table.options.decimal is None and _POINT_AND_THREE_DIGITS.fullmatch(cell):
            raise CellError(
                f"'{cell}' may have a decimal point or a thousands separator. "
                "Write whole hours plainly, or say which with --decimal point or --decimal comma."
            )
    return table.numbers.read(cell, _HOURS, None)


def _consistent(
    records: Sequence[OverhaulRecord], messages: FileMessages, place: str
) -> tuple[OverhaulRecord, ...]:
    """With one spelling of each name, so that a capital letter does not split a part's records."""
    _check_count(len(records), messages, place)
    if not records:
        messages.stop(place, "holds no records. Add a row for each part exchanged or in service.")
    parts, groups = Names(()), Names(())
    records = tuple(
        replace(
            record,
            part=parts.add(tidy(record.part)),
            load_group=record.load_group and groups.add(tidy(record.load_group)),
        )
        for record in records
    )
    groups_of: dict[str, set[str | None]] = {}
    for record in records:
        groups_of.setdefault(record.part, set()).add(record.load_group)
    if len(groups_of) > MAX_PART_KINDS:
        messages.stop(place, f"names over {MAX_PART_KINDS} parts. Name the kind, not each piece.")
    for part, its_groups in groups_of.items():
        if len(its_groups) > MAX_LOAD_GROUPS:
            messages.fault(place, f"'{part}' has over {MAX_LOAD_GROUPS} load groups. Join some.")
        elif None in its_groups and len(its_groups) > 1:
            messages.fault(place, f"only some records of '{part}' have a load_group. Fill it in.")
    messages.raise_faults()
    _warn_of_misspellings(list(groups_of), messages, place)
    return records


def _warn_of_misspellings(parts: Sequence[str], messages: FileMessages, place: str) -> None:
    for index, part in enumerate(parts):
        for other in get_close_matches(part, parts[:index], n=1, cutoff=0.9):
            text = f"'{other}' and '{part}' are studied apart. If they are one, spell them alike."
            messages.warn(place, text, "parts have similar names")
