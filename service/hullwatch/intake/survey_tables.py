"""Hullwatch's own survey tables: gaugings, one reading a row, and coating."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

from hullwatch.fleet.compartment import AIR, SEA, UNASSIGNED, CompartmentKind
from hullwatch.fleet.member import Member, MemberKind, Part
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation, Reading, ReadingType
from hullwatch.intake.dates import date_order
from hullwatch.intake.findings import SheetAccount
from hullwatch.intake.numbers import GAUGED, PERCENT, THICKNESS
from hullwatch.intake.options import DateOrder
from hullwatch.intake.sheet import Cell, fold, is_nothing
from hullwatch.intake.survey_reading import SurveyReading, is_same_thickness, original_of
from hullwatch.intake.table import TOTAL, Layout, Row, Table, thickness_unit

_DATE = "(survey|gauging|inspection) date|date of (survey|gauging|inspection|measurement)"
GAUGINGS = Layout(
    "gaugings",
    {
        "member": "member (id|name)|id",
        "part": "",
        "gauged_mm": "(gauged|measured)( thickness| thk)?|reading",
        "type": "reading type",
        "allowable_mm": "allowable (loss|diminution)",
        "date": _DATE,
        "compartment": "tank",
        "kind": "member kind",
        "original_mm": "(original|as built)( thickness| thk)?",
        "compartment_kind": "",
        "frame": "frame (no|number)",
        "position": "",
    },
    required=("member",),
    one_of=("gauged_mm",),
    derived=frozenset({"mean", "loss", "minimum", "limit source", "status"}),
)
_SEEN = ("breakdown_pct", "hard_scale_pct", "edge_pct")
COATING = Layout(
    "coating",
    {
        "compartment": "compartment id|tank",
        "condition": "grade|coating( condition| grade)?",
        "breakdown_pct": "coating breakdown",
        "hard_scale_pct": "scale",
        "edge_pct": "edges",
        "date": _DATE,
    },
    required=("compartment",),
    one_of=("condition", *_SEEN),
)
LAYOUTS = (GAUGINGS, COATING)


class _Steel(NamedTuple):
    member: Member
    reading: Callable[..., Reading]
    """Takes `gauged_mm` and `place`."""


def read_table(table: Table, survey: SurveyReading, account: SheetAccount) -> None:
    order = date_order(table.cells("date"), survey.options)
    if table.layout is COATING:
        for row in table:
            _read_coating(row, order, survey, account)
        return
    unit = thickness_unit(table, "gauged_mm")
    gauged_rows = [row for row in table if not _is_skipped(row, survey, account)]
    if "original_mm" in table.columns:
        described: dict[object, float] = {}
        # Any row may be the one that describes a new member. Webs go before flanges.
        for row in sorted(gauged_rows, key=lambda row: row.choice("part", Part) is Part.FLANGE):
            _introduce(row, unit, described, survey)
    # A member has many rows that differ only in their reading, so the rest is checked once.
    checked: dict[tuple[Cell, ...], _Steel] = {}
    describing = [name for name in table.columns if name not in ("gauged_mm", "date")]
    for row in gauged_rows:
        day, key = _day(row, order, survey), tuple(map(row.cell, describing))
        steel = checked.get(key)
        if steel is None or survey.members[steel.member.id] is not steel.member:
            steel = _steel(row, unit, survey)
        gauged_mm = row.number("gauged_mm", GAUGED, unit)
        if steel and gauged_mm and row.is_sound:
            checked[key] = steel
            survey.add_reading(day, steel.reading(gauged_mm=gauged_mm, place=row.place))
            account.rows_read += 1
            account.readings += 1


def _is_skipped(row: Row, survey: SurveyReading, account: SheetAccount) -> bool:
    name = row.text("member") or ""
    is_known = survey.member_names.find(name)
    if not is_known and TOTAL.fullmatch(fold(name)) and is_nothing(row.cell("original_mm")):
        account.skip(row.index, "total")
    elif is_nothing(row.cell("gauged_mm")):
        account.skip(row.index, "not gauged")
        survey.findings.warn(
            row.place, f"'{name[:60]}' has no gauged thickness; skipped.", "rows were skipped"
        )
    else:
        return False
    return True


def _day(row: Row, order: DateOrder | None, survey: SurveyReading) -> date | None:
    day = row.read("date", lambda cell: survey.day(cell, order))
    if day and survey.options.date not in (None, day):
        survey.findings.warn("", f"rows dated {day} keep that date, not --date.", "dates differ")
    return day


def _introduce(row: Row, unit: str, described: dict[object, float], survey: SurveyReading) -> None:
    """`described` holds the original thickness first given to each part on each date."""
    name, original_mm = row.text("member"), row.number("original_mm", THICKNESS, unit)
    if not name or not original_mm:
        return
    part = row.choice("part", Part) or Part.PLATE
    member = survey.members.get(survey.member_names.find(name) or "")
    if member is None:
        kind, compartment = row.choice("kind", MemberKind), _compartment(row, survey)
        # Where there is a member list, a bare original thickness may only accompany a slip.
        if survey.filed.members and not (kind and compartment) and row.is_sound:
            return
        inside = compartment or survey.filed.mapped_compartment(name) or UNASSIGNED
        member = Member(name, kind or MemberKind.OTHER, inside, inside, original_mm)
        survey.introduce(member)
    if original_of(member, part) is None:
        survey.introduce(replace(member, flange_thickness_mm=original_mm))
    key = (member.id, part is Part.FLANGE, row.cell("date"))
    described_mm = described.setdefault(key, original_mm)
    if not (is_same_thickness(described_mm, original_mm) or member.id in survey.filed.member_by_id):
        row.fault(
            f"another row gives '{name}' an original thickness of {described_mm:g} mm, not "
            f"{original_mm:g}. Different steel needs different ids."
        )


def _compartment(row: Row, survey: SurveyReading) -> str | None:
    """Where the ship file lists compartments, a new one needs its kind, or it is a slip."""
    written, kind = row.text("compartment"), row.choice("compartment_kind", CompartmentKind)
    if written is None:
        return None
    if found := survey.tanks.find(written):
        return found
    if kind or not survey.tanks.are_listed:
        return survey.tanks.introduce(written, kind)
    hint = survey.tanks.hint(written) or " Add it to the ship file."
    row.fault(f"'{written}' is an unknown compartment.{hint}")
    return None


def _member(row: Row, survey: SurveyReading) -> Member | None:
    name = row.text("member")
    if name and (member_id := survey.member_names.find(name)):
        return survey.members[member_id]
    if name:
        row.fault(
            f"'{name}' is an unknown member."
            + (survey.member_names.hint(name) or " To add it, give compartment, kind, original_mm.")
        )
    elif row.is_sound:
        row.fault("the reading names no member.")
    return None


def _steel(row: Row, unit: str, survey: SurveyReading) -> _Steel | None:
    member, part = _member(row, survey), row.choice("part", Part)
    reading_type = row.choice("type", ReadingType) or ReadingType.GENERAL
    stated_mm, compartment = row.number("original_mm", THICKNESS, unit), _compartment(row, survey)
    if member is None:
        return None
    if part is not Part.FLANGE:
        part = member.main_part
    elif member.flange_thickness_mm is None:
        row.fault(f"'{member.id}' has no flange. Check the part, or give original_mm.")
    location = survey.location_of(member)
    if compartment not in (None, UNASSIGNED, location, member.side_a, member.side_b):
        location = _relocated(row, member, compartment or location, survey)
    original_mm = survey.original_mm(member, part, stated_mm, row.place)
    allowable_mm = row.allowable("allowable_mm", original_mm, unit)
    reading = partial(
        Reading,
        member=member.id,
        part=part,
        original_mm=original_mm,
        kind=member.kind,
        compartment=location,
        compartment_kind=survey.tanks.kind_to_record(location),
        type=reading_type,
        allowable_mm=allowable_mm,
        frame=row.text("frame"),
        position=row.text("position"),
    )
    return _Steel(member, reading)


def _relocated(row: Row, member: Member, stated: str, survey: SurveyReading) -> str:
    """The compartment to record when a row puts known steel somewhere else."""
    location = survey.location_of(member)
    if location == UNASSIGNED:
        return survey.introduce(replace(member, side_a=stated, side_b=stated)).side_a
    if member.id in survey.filed.member_by_id:
        survey.warn_of_other_compartment(member, stated, row.place)
    else:
        row.fault(
            f"'{member.id}' is in {location}, not {stated}. Different steel needs its own id."
        )
    return location


def _read_coating(
    row: Row, order: DateOrder | None, survey: SurveyReading, account: SheetAccount
) -> None:
    if all(is_nothing(row.cell(name)) for name in COATING.one_of):
        account.skip(row.index, "no coating condition")
        name = row.text("compartment") or ""
        survey.findings.warn(
            row.place, f"'{name[:60]}' has no coating condition; skipped.", "rows were skipped"
        )
        return
    compartment = _compartment(row, survey)
    if compartment in (None, SEA, AIR, UNASSIGNED) and row.is_sound:
        row.fault("the coating condition names no compartment.")
    seen = (row.number(name, PERCENT) for name in _SEEN)
    observation = CoatingObservation(
        compartment or "", row.choice("condition", CoatingGrade), *seen
    )
    day = _day(row, order, survey)
    if row.is_sound:
        survey.add_coating(day, observation)
        account.rows_read += 1
        account.coatings += 1
