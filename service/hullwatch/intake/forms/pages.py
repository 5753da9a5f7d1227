"""Go down a sheet of forms, keeping what the title blocks say, and account for every row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from hullwatch.intake.findings import Findings, SheetAccount
from hullwatch.intake.forms.columns import Role, measure_of
from hullwatch.intake.forms.figures import Figures
from hullwatch.intake.forms.header import Header, is_header_like
from hullwatch.intake.forms.rows import FormRows, GaugedSteel
from hullwatch.intake.forms.title import (
    Field,
    Statement,
    form_named,
    form_titled,
    is_footer,
    statements_in,
)
from hullwatch.intake.numbers import CellError, Numbers, is_number
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.sheet import Cell, Sheet, fold, text_of
from hullwatch.intake.table import TOTAL

_DECIMAL_THICKNESS = re.compile(r"\d{1,2}[.,]\d+")
# A new value of a field ends what was said of the places inside it.
_INSIDE = {
    Field.TANK: (Field.HOLD, Field.LOCATION, Field.FRAME, Field.SIDE),
    Field.HOLD: (Field.TANK, Field.LOCATION, Field.FRAME, Field.SIDE),
    Field.LOCATION: (Field.FRAME,),
}


@dataclass
class FormContents:
    steel: list[GaugedSteel] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)


class SheetReader:
    """Adds what one sheet holds to `contents`. A cover sheet has fields, and no headers."""

    def __init__(
        self,
        sheet: Sheet,
        contents: FormContents,
        options: ReadOptions,
        findings: Findings,
        account: SheetAccount,
    ) -> None:
        self._sheet = sheet
        self._options = options
        self._findings = findings
        self._account = account
        self._numbers = Numbers(sheet, options.decimal)
        self._contents = contents
        self._fields: dict[Field, str] = {}
        self._fresh: set[Field] = set()
        """The fields stated since the last readings."""
        self._title = form_named(sheet.name)
        self._form = ""
        self._rows: FormRows | None = None

    def read(self, headers: Sequence[Header]) -> None:
        stops = [header.rows.start for header in headers] + [len(self._sheet.rows)]
        for index in range(stops[0]):
            self._read_row(index)
        for header, stop in zip(headers, stops[1:], strict=True):
            body = range(header.rows.stop, stop)
            self._start_table(header, body)
            for index in body:
                self._read_row(index)

    def _start_table(self, header: Header, body: range) -> None:
        place = self._sheet.place(header.rows.start)
        for index in header.rows:
            self._account.skip(index, "header")
        for problem in header.problems():
            self._findings.fault(place, problem)
        for column in header.having(Role.UNKNOWN):
            if column.index not in header.label_indices:
                self._findings.warn(
                    place, f"column '{column.header}' was not read.", "columns were not read"
                )
        form = self._title or header.form
        if self._form not in ("", header.form):
            kept = self._fresh | {Field.DATE}
            self._fields = {key: value for key, value in self._fields.items() if key in kept}
        self._account.recognise(f"{form} (CSR)" if header.having(Role.RENEWAL) else form)
        figures = Figures(self._sheet, self._numbers, self._unit(header, body), self._findings)
        earlier = self._rows if self._form == header.form else None
        self._rows = FormRows(self._sheet, header, form, figures, self._findings, earlier)
        self._form, self._title = header.form, None

    def _unit(self, header: Header, body: range) -> str:
        gauged = header.having(Role.GAUGED)
        stated = {c.unit for c in header.having(Role.GAUGED, Role.ORIGINAL) if c.unit}
        cells = (self._sheet.own(index, column.index) for index in body for column in gauged)
        try:
            return self._numbers.unit_of_thickness(stated, cells, self._options.unit)
        except CellError as error:
            self._findings.stop(self._sheet.place(header.rows.start), str(error))

    def _read_row(self, index: int) -> None:
        row = self._sheet.rows[index]
        first = next((text_of(cell) for cell in row if cell != ""), None)
        if first is None:
            self._account.skip(index, "blank")
        elif TOTAL.fullmatch(fold(first[:100])):
            self._account.skip(index, "total")
        elif self._rows and self._rows.has_figures(index):
            self._read_figures(self._rows, index)
        else:
            self._account.skip(index, self._read_text(index, row))

    def _read_figures(self, rows: FormRows, index: int) -> None:
        steel = list(rows.read(index, self._fields))
        self._contents.steel += steel
        self._fresh = set()
        if count := sum(len(each.gauged_mm) for each in steel):
            self._account.rows_read += 1
            self._account.readings += count
        else:
            self._account.skip(index, "not gauged")

    def _read_text(self, index: int, row: Sequence[Cell]) -> str:
        """Take in what a row without readings says, and tell what sort of row it is."""
        if is_footer(row):
            return "signature or footer"
        title, statements = form_titled(row), statements_in(self._sheet, index)
        if title:
            self._title = title
            self._rows = self._rows if self._rows and self._rows.form == title else None
        if title or statements:
            self._state(statements)
            return "title block"
        if is_header_like(row) and sum(bool(measure_of(text_of(cell))) for cell in row) > 1:
            self._rows = None
            return "header that is not understood"
        if self._rows is None and _has_thicknesses(row):
            self._report_stray_figures(self._sheet.place(index))
            return "figures under no known header"
        return self._rows.read_text(index) if self._rows else "text"

    def _report_stray_figures(self, place: str) -> None:
        if self._title or self._form:
            self._findings.fault(
                place,
                "has figures under no header that is understood. A form needs its columns headed "
                "Org. Thk. and Gauged, with P and S.",
            )
        else:
            self._findings.warn(
                place, "has figures under no known header, and was not read.", "rows were not read"
            )

    def _state(self, statements: Sequence[Statement]) -> None:
        self._contents.statements += statements
        for key, value, _ in statements:
            if value != self._fields.get(key):
                for inner in set(_INSIDE.get(key, ())) - self._fresh:
                    self._fields.pop(inner, None)
            self._fields[key] = value
            self._fresh.add(key)


def _has_thicknesses(row: Sequence[Cell]) -> bool:
    numbers = [fold(text_of(cell)) for cell in row if is_number(cell)]
    return len(numbers) > 1 and any(_DECIMAL_THICKNESS.fullmatch(text) for text in numbers)
