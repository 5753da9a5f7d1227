"""The table of coating conditions, one compartment a row."""

from collections.abc import Callable
from datetime import date

from hullwatch.fleet.compartment import AIR, SEA, UNASSIGNED, CompartmentKind
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation
from hullwatch.intake.options import DateOrder
from hullwatch.intake.sheet import is_nothing
from hullwatch.intake.simple_tables import SimpleRow, SimpleTable, TableSchema
from hullwatch.intake.surveys.draft import SurveyDraft
from hullwatch.intake.surveys.ledger import Ledger, NumberUse
from hullwatch.intake.values.numbers import PERCENT

_SEEN = ("breakdown_pct", "hard_scale_pct", "edge_pct")
COATING = TableSchema(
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
    table: SimpleTable, ledger: Ledger, page_day: Callable[[], date | None], survey: SurveyDraft
) -> None:
    """`page_day` gives the date of rows that have none of their own."""
    order = survey.date_order(table.cells("date"))
    described = {column.index: NumberUse.DESCRIPTIVE for column in table.columns.values()}
    ledger.recognise(COATING.name, table.indices, table.captions)
    ledger.whole_row(table.header, "header", NumberUse.DESCRIPTIVE)
    for row in table:
        ledger.row(row.index, "no coating condition", described)
        stated = [name for name in COATING.one_of if not is_nothing(row.cell(name))]
        if not stated:
            name = row.text("compartment") or ""
            survey.messages.warn(
                row.place, f"'{name[:60]}' has no coating condition; skipped.", "rows were skipped"
            )
            continue
        observation, day = _observation(row, survey), _day(row, order, survey)
        if row.is_valid:
            survey.add_coating(day or page_day(), observation)
            ledger.coatings += 1
            for name in stated:
                ledger.cell(row.index, table.columns[name].index, NumberUse.STORED)


def _day(row: SimpleRow, order: DateOrder | None, survey: SurveyDraft) -> date | None:
    return row.read("date", lambda cell: survey.own_day(cell, order))


def _observation(row: SimpleRow, survey: SurveyDraft) -> CoatingObservation:
    written, kind = row.text("compartment"), row.choice("compartment_kind", CompartmentKind)
    compartment = written and survey.compartment_named(written, kind, row.place)
    if row.is_valid and (not written or compartment in (SEA, AIR, UNASSIGNED)):
        row.fault("the coating condition names no compartment. Name it.")
    seen = (row.number(name, PERCENT) for name in _SEEN)
    return CoatingObservation(compartment or "", row.choice("condition", CoatingGrade), *seen)
