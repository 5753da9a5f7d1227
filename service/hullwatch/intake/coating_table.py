"""The table of coating conditions, one compartment a row."""

from collections.abc import Callable
from datetime import date

from hullwatch.fleet.compartment import AIR, SEA, UNASSIGNED, CompartmentKind
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation
from hullwatch.intake.ledger import Fate, Ledger
from hullwatch.intake.numbers import PERCENT
from hullwatch.intake.options import DateOrder
from hullwatch.intake.sheet import is_nothing
from hullwatch.intake.survey_reading import SurveyReading
from hullwatch.intake.table import Layout, Row, Table

_SEEN = ("breakdown_pct", "hard_scale_pct", "edge_pct")
COATING = Layout(
    "coating",
    {
        "compartment": "compartment id|tank",
        "condition": "grade|coating( condition| grade)?",
        "breakdown_pct": "coating breakdown",
        "hard_scale_pct": "scale",
        "edge_pct": "edges",
        "date": "(survey|gauging|inspection) date|date of (survey|gauging|inspection|measurement)",
    },
    required=("compartment",),
    one_of=("condition", *_SEEN),
)


def record_coating(
    table: Table, ledger: Ledger, page_day: Callable[[], date | None], survey: SurveyReading
) -> None:
    """`page_day` gives the date of rows that have none of their own."""
    order = survey.date_order(table.cells("date"))
    described = {column.index: Fate.DESCRIPTIVE for column in table.columns.values()}
    ledger.recognise(COATING.name, table.indices, table.captions)
    ledger.whole_row(table.header, "header", Fate.DESCRIPTIVE)
    for row in table:
        ledger.row(row.index, "no coating condition", described)
        stated = [name for name in COATING.one_of if not is_nothing(row.cell(name))]
        if not stated:
            name = row.text("compartment") or ""
            survey.findings.warn(
                row.place, f"'{name[:60]}' has no coating condition; skipped.", "rows were skipped"
            )
            continue
        observation, day = _observation(row, survey), _day(row, order, survey)
        if row.is_sound:
            survey.add_coating(day or page_day(), observation)
            ledger.coatings += 1
            for name in stated:
                ledger.cell(row.index, table.columns[name].index, Fate.STORED)


def _day(row: Row, order: DateOrder | None, survey: SurveyReading) -> date | None:
    return row.read("date", lambda cell: survey.own_day(cell, order))


def _observation(row: Row, survey: SurveyReading) -> CoatingObservation:
    written, kind = row.text("compartment"), row.choice("compartment_kind", CompartmentKind)
    compartment = written and survey.compartment_named(written, kind, row.place)
    if row.is_sound and (not written or compartment in (SEA, AIR, UNASSIGNED)):
        row.fault("the coating condition names no compartment. Name it.")
    seen = (row.number(name, PERCENT) for name in _SEEN)
    return CoatingObservation(compartment or "", row.choice("condition", CoatingGrade), *seen)
