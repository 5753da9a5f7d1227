"""Go down a sheet, keeping what its titles and subheadings say, and account for every row."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from hullwatch.intake.forms.cells import mentions_thickness, says_holed
from hullwatch.intake.forms.columns import Role, measure_of
from hullwatch.intake.forms.context import Context
from hullwatch.intake.forms.figures import Figures
from hullwatch.intake.forms.form_rows import FormRows
from hullwatch.intake.forms.header import TABLE, Header
from hullwatch.intake.forms.header_problems import header_problems
from hullwatch.intake.forms.header_search import is_header_like
from hullwatch.intake.forms.margins import Margins
from hullwatch.intake.forms.repeats import Repeats
from hullwatch.intake.forms.rows import Page, Rows
from hullwatch.intake.forms.steel import GaugedSteel
from hullwatch.intake.forms.table_rows import TableRows
from hullwatch.intake.forms.title import (
    Statement,
    form_named,
    form_titled,
    is_footer,
    statements_in,
)
from hullwatch.intake.forms.totals import is_total
from hullwatch.intake.ledger import Fate, Ledger
from hullwatch.intake.marks import tell_of_hidden_columns
from hullwatch.intake.numbers import CellError, Numbers, is_number
from hullwatch.intake.sheet import Cell, fold, text_of
from hullwatch.intake.survey_reading import SurveyReading
from hullwatch.intake.table import is_comment

_DECIMAL_THICKNESS = re.compile(r"\d{1,2}[.,]\d+")
_THICKNESS = re.compile(r"\d{1,2}([.,]\d+)?( ?mm)?")
_MOST_HEADING_CELLS = 3


@dataclass
class FormContents:
    steel: list[GaugedSteel] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    has_present: bool = False
    """Whether any column or row is not headed as that of a previous survey."""
    has_tables: bool = False
    page_dates: set[str] = field(default_factory=set)
    """The dates in title blocks that stand above readings, as they are written."""


class SheetReader:
    """Adds what one sheet holds to `contents`. A cover sheet has fields, and no headers."""

    def __init__(
        self, ledger: Ledger, context: Context, contents: FormContents, survey: SurveyReading
    ) -> None:
        self._ledger = ledger
        self._sheet = ledger.sheet
        self._context = context
        self._contents = contents
        self._survey = survey
        self._findings = survey.findings
        self._numbers = Numbers(self._sheet, survey.options.decimal)
        self._title = form_named(self._sheet.name)
        self._form = ""
        self._rows: Rows | None = None
        self._gauged_rows: list[int] = []

    def read_loose(self, rows: Iterable[int]) -> None:
        """Rows that stand under no header of gaugings."""
        self._rows = None
        for index in rows:
            self._read_row(index)

    def read_table(self, header: Header, body: range) -> None:
        form = TABLE if header.member_column else self._title or header.form
        is_same_form = self._form == header.form
        self._context.start_table(is_other_form=bool(self._form) and not is_same_form)
        for index in header.rows:
            self._ledger.whole_row(index, "header", Fate.DESCRIPTIVE)
        for problem in header_problems(header, self._sheet.hidden_columns):
            self._findings.fault(self._sheet.place(header.rows.start), problem)
        is_csr = form != TABLE and header.having(Role.RENEWAL)
        captions = {column.index: column.header for column in header.columns}
        self._ledger.recognise(f"{form} (CSR)" if is_csr else form, body, captions)
        self._warn_if_unchecked(header)
        if not self._form and self._context.contradicts_sheet_name():
            self._findings.warn_first(
                self._sheet.place(header.rows.start),
                f"the title block says '{self._context.where.tank}', which is used, but the "
                "sheet's name is of another tank. Mend the one that is wrong.",
                "sheets are named for another tank",
            )
        self._contents.has_tables = True
        used = header.having(Role.ORIGINAL, Role.ALLOWABLE, Role.RENEWAL, Role.ITEM, Role.DATE)
        tell_of_hidden_columns(self._sheet, header.rows.start, used, self._findings)
        options, findings = self._survey.options, self._findings
        figures = Figures(
            self._ledger, self._numbers, self._unit(header, body), options.hidden, findings
        )
        margins = Margins(self._sheet, header, body, findings)
        page = Page(self._ledger, header, body, form, self._context, figures, margins, self._survey)
        repeats = None
        if header.member_column:
            self._rows = table = TableRows(page, header.member_column)
            repeats = table.repeats()
        else:
            self._rows = FormRows(page, self._rows if is_same_form else None)
        if not is_same_form:
            self._gauged_rows = []
        self._form, self._title = header.form, None
        if repeats:
            self._read_repeating(body, repeats, margins)
            return
        for index in body:
            self._read_row(index)

    def _read_repeating(self, body: range, repeats: Repeats, margins: Margins) -> None:
        steel, findings = self._contents.steel, self._findings
        for index in body:
            if repeated := repeats.recall(index):
                steel.append(repeated)
                self._note_gauged(index, margins)
                continue
            before = len(steel), findings.count
            self._read_row(index)
            if (len(steel) - 1, findings.count) == before:
                repeats.remember(index, steel[-1])
            elif len(steel) == before[0]:
                repeats.forget()  # A subheading may change what the same row means.

    def _note_gauged(self, index: int, margins: Margins) -> None:
        self._gauged_rows.append(index)
        self._ledger.row(index, "left out", margins.fates)

    def _warn_if_unchecked(self, header: Header) -> None:
        if self._sheet.page_starts and not any(b.gauged and b.checks for b in header.blocks):
            self._findings.warn(
                self._sheet.place(header.rows.start),
                "has no diminution to check the readings of this PDF against. Compare a few with "
                "`hullwatch survey export`.",
                "tables could not be checked",
            )

    def _unit(self, header: Header, body: range) -> str:
        stated = {column.unit for column in header.thicknesses if column.unit}
        columns = header.having(Role.GAUGED) or header.having(Role.ORIGINAL)
        cells = (self._sheet.own(index, column.index) for index in body for column in columns)
        try:
            return self._numbers.unit_of_thickness(stated, cells, self._survey.options.unit)
        except CellError as error:
            self._findings.stop(self._sheet.place(header.rows.start), str(error))

    def _read_row(self, index: int) -> None:
        row, rows = self._sheet.rows[index], self._rows
        first = next((text_of(cell) for cell in row if cell != ""), None)
        if first is None:
            return
        is_member = self._survey.member_named(first) is not None
        header = rows.header if rows else None
        if not is_member and is_total(self._sheet, index, header, self._gauged_rows):
            self._ledger.whole_row(index, "total", Fate.DERIVED)
        elif rows and rows.has_figures(index):
            self._read_figures(rows, index)
        else:
            reason = self._read_text(index, row)
            self._ledger.row(index, reason, self._text_fates(index, reason))

    def _read_figures(self, rows: Rows, index: int) -> None:
        faults = self._findings.fault_count
        steel, margins = rows.read(index), rows.page.margins
        self._contents.steel += steel
        self._context.note_readings()
        self._contents.page_dates.add(self._context.where.date)
        if not self._contents.has_present and not self._context.where.occasion.is_previous:
            self._contents.has_present = rows.header.has_present
        if any(each.spots for each in steel):
            self._note_gauged(index, margins)
            return
        if self._findings.fault_count == faults:
            rows.warn_not_gauged(index)
        self._ledger.row(index, "not gauged", self._without_readings(rows, index))

    def _without_readings(self, rows: Rows, index: int) -> dict[int, Fate]:
        """A mean of no readings is not derived from any, unless it is a formula's 0."""
        means = (column.index for column in rows.header.having(Role.MEAN))
        lone = {at for at in means if text_of(self._sheet.own(index, at)).strip("0.,")}
        return {at: fate for at, fate in rows.page.margins.fates.items() if at not in lone}

    def _read_text(self, index: int, row: Sequence[Cell]) -> str:
        """Take in what a row without readings says, and tell what sort of row it is."""
        texts = [text_of(cell) for cell in row if cell != "" and not is_number(cell)]
        title, statements = form_titled(row), statements_in(self._sheet, index)
        if not (title or statements):
            self._check_words(index, texts)
        if is_footer(row):
            return "signature or footer"
        if is_comment(row):
            return "comment"
        if title:
            self._title = title
            self._rows = self._rows if self._rows and self._rows.page.form == title else None
        if title or statements:
            self._contents.statements += statements
            self._context.state(statements)
            return "title block"
        if is_header_like(row) and sum(bool(measure_of(text)) for text in texts) > 1:
            self._rows = None
            return "header that is not understood"
        if self._rows:
            return self._rows.read_text(index)
        if _has_thicknesses(row):
            self._refuse_among_forms(index)
            return "figures under no known header"
        cells = [text_of(cell) for cell in row if cell != ""]
        is_short = len(cells) <= _MOST_HEADING_CELLS
        return "subheading" if is_short and self._context.read_heading(" ".join(cells)) else "text"

    def _check_words(self, index: int, texts: Sequence[str]) -> None:
        is_note = len(texts) == 1 or is_footer(texts)
        for text in texts:
            if says_holed(text) or (is_note and " " in text and mentions_thickness(text)):
                self._findings.warn_first(
                    self._sheet.place(index),
                    f"says '{text[:80]}', which was not read. If it is a finding, give it a row "
                    "with its original thickness.",
                    "notes may hold findings",
                )

    def _text_fates(self, index: int, reason: str) -> dict[int, Fate]:
        """A number in a row of words describes the report, unless it may be a thickness."""
        row = self._sheet.rows[index]
        fates = self._without_readings(self._rows, index) if self._rows else {}
        is_title = reason in ("title block", "signature or footer", "comment")
        for at, cell in enumerate(row):
            text = fold(text_of(cell)) if at not in fates and is_number(cell) else ""
            is_labelled = is_title or (at > 0 and text_of(row[at - 1]).endswith((":", ":-")))
            may_be = _DECIMAL_THICKNESS if is_labelled else _THICKNESS
            if text and (is_labelled or not self._rows) and not may_be.fullmatch(text):
                fates[at] = Fate.DESCRIPTIVE
        return fates

    def _refuse_among_forms(self, index: int) -> None:
        if self._title or self._form:
            self._findings.fault(
                self._sheet.place(index),
                "has figures under no header that is understood. Head its columns Item, Org. Thk. "
                "and Gauged, or say which is which, as in --column Ist=gauged.",
            )


def _has_thicknesses(row: Sequence[Cell]) -> bool:
    numbers = [fold(text_of(cell)) for cell in row if is_number(cell)]
    return len(numbers) > 1 and any(_DECIMAL_THICKNESS.fullmatch(text) for text in numbers)
