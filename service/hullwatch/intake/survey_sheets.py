"""Part each sheet of a survey file into its tables, and hand each to its reader."""

from itertools import pairwise

from hullwatch.errors import some_of
from hullwatch.intake.coating_table import COATING
from hullwatch.intake.forms.context import Context
from hullwatch.intake.forms.header_reading import Declarations
from hullwatch.intake.forms.header_search import find_headers
from hullwatch.intake.forms.pages import FormContents, SheetReader
from hullwatch.intake.ledger import Fate, Ledger
from hullwatch.intake.numbers import is_number
from hullwatch.intake.options import Hidden, fits
from hullwatch.intake.remedies import remedy_for
from hullwatch.intake.sheet import Sheet, text_of
from hullwatch.intake.survey_reading import SurveyReading
from hullwatch.intake.table import Table, header_rows, table_at


class SurveySheets:
    def __init__(self, ledgers: list[Ledger], survey: SurveyReading) -> None:
        self.ledgers = ledgers
        self.coating_tables: list[tuple[Table, Ledger, str]] = []
        """With the date in the title block above each."""
        self._survey = survey
        self._options = survey.options
        self._contents = FormContents()
        self._used: set[str] = set()

    def read(self) -> FormContents:
        for ledger in self.ledgers:
            if reason := self._reason_to_skip(ledger.sheet):
                for index in range(len(ledger.sheet.rows)):
                    ledger.whole_row(index, reason, Fate.LEFT_OUT)
            else:
                self._read_sheet(ledger)
        self._tell_of_idle_options()
        return self._contents

    def _reason_to_skip(self, sheet: Sheet) -> str | None:
        """A hidden sheet is most often an earlier revision, or a template."""
        if sheet.name and self._options.skips_sheet(sheet.name):
            return "sheet left out"
        if not sheet.is_hidden or self._options.hidden is Hidden.READ:
            return None
        numbers = [text_of(cell) for row in sheet.rows for cell in row if is_number(cell)]
        if self._options.hidden is None and any(sheet.rows):
            self._survey.findings.warn_first(
                sheet.name,
                "the sheet is hidden, and was not read. Its numbers are "
                f"{some_of(numbers, 3) or 'none'}. Give --hidden read if it holds, or --hidden "
                "skip if it does not.",
                "sheets are hidden",
            )
        return "hidden sheet"

    def _read_sheet(self, ledger: Ledger) -> None:
        sheet, survey = ledger.sheet, self._survey
        declarations = Declarations(sheet, self._options, self._used)
        found = find_headers(sheet, declarations, survey.member_names)
        headers = {header.rows.start: header for header in found}
        in_headers = {index for header in found for index in header.rows}
        starts = sorted({*headers, *header_rows(sheet, [COATING]).keys() - in_headers})
        context = Context(sheet.name, [each.sheet.name for each in self.ledgers], survey.tanks)
        reader = SheetReader(ledger, context, self._contents, survey)
        bounds = [*starts, len(sheet.rows)]
        reader.read_loose(range(bounds[0]))
        for start, stop in pairwise(bounds):
            if header := headers.get(start):
                reader.read_table(header, range(header.rows.stop, stop))
                continue
            table = table_at(sheet, COATING, range(start, stop), self._options, survey.findings)
            self.coating_tables.append((table, ledger, context.where.date))
            self._contents.page_dates.add(context.where.date)
            reader.read_loose(sorted({*range(start + 1, stop)}.difference(table.indices)))

    def _tell_of_idle_options(self) -> None:
        options, sheets = self._options, [ledger.sheet for ledger in self.ledgers]
        names = [sheet.name for sheet in sheets]
        names += [f"page {n + 1}" for sheet in sheets for n in range(len(sheet.page_starts))]
        idle = [
            each for each in (*options.columns, *options.skip_columns) if each not in self._used
        ]
        idle += [each for each in options.skip_sheets if not any(fits(n, each) for n in names)]
        if idle := [each for each in idle if each not in options.saved]:
            self._survey.findings.warn_first(
                "",
                f"has no column or sheet {some_of(map(repr, idle))}, so that option did nothing. "
                "Name a column by its letter or its whole caption.",
                "options did nothing",
            )

    def remedy(self) -> str:
        """For a file of which nothing was read: what the likeliest header lacks."""
        if self._contents.has_tables or self.coating_tables:
            return "Fill in its rows, or name the column of readings, as in --column C=gauged."
        return remedy_for([ledger.sheet for ledger in self.ledgers], self._options)
