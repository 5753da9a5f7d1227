"""A survey file, in our own tables or on the IACS forms, read against the ship it is for."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import Survey
from hullwatch.intake.findings import Findings, SheetAccount
from hullwatch.intake.forms.header import find_headers
from hullwatch.intake.forms.pages import FormContents, SheetReader
from hullwatch.intake.forms.recording import record_forms
from hullwatch.intake.forms.statements import check_ship
from hullwatch.intake.forms.title import statements_in
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.sheet import Sheet
from hullwatch.intake.source import read_source
from hullwatch.intake.survey_reading import SurveyReading
from hullwatch.intake.survey_tables import LAYOUTS, read_table
from hullwatch.intake.table import find_tables, header_rows, missing_columns

_NO_HEADER = " It needs a header such as member,part,gauged_mm, or that of an IACS TM form."


@dataclass(frozen=True)
class SurveyFile:
    name: str
    sha256: str
    surveys: tuple[Survey, ...]
    """One for each date, oldest first."""
    warnings: tuple[str, ...]
    sheets: tuple[SheetAccount, ...]
    new_members: tuple[str, ...] = ()
    new_compartments: tuple[str, ...] = ()


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Reading makes a million small objects and no cycles; searching them took a third of it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_garbage_collection()
def read_survey_file(
    path: Path, ship: Ship, today: date, options: ReadOptions, earlier: Sequence[Survey] = ()
) -> SurveyFile:
    """`ship` is as her file has her; `earlier` surveys may have added steel to her."""
    findings = Findings(str(path))
    source = read_source(path, options, findings)
    survey = SurveyReading(ship, earlier, today, options, findings)
    forms = FormContents()
    accounts = tuple(_read_sheet(sheet, forms, survey) for sheet in source.sheets)
    check_ship(forms.statements, survey)
    if forms.steel:
        record_forms(forms, survey)
    surveys = survey.surveys()
    findings.raise_faults()
    if not surveys:
        is_recognised = any(account.layouts for account in accounts)
        hint = "" if is_recognised else missing_columns(source.sheets, LAYOUTS) or _NO_HEADER
        findings.stop("", f"holds no readings.{hint}")
    return SurveyFile(
        path.name,
        source.sha256,
        surveys,
        findings.warnings,
        accounts,
        tuple(survey.introduced),
        tuple(survey.tanks.introduced),
    )


def _read_sheet(sheet: Sheet, forms: FormContents, survey: SurveyReading) -> SheetAccount:
    account = SheetAccount(sheet.name, len(sheet.rows))
    findings, options = survey.findings, survey.options
    headers = find_headers(sheet)
    in_forms = {index for header in headers if header.has_sides for index in header.rows}
    own_header = min(header_rows(sheet, LAYOUTS).keys() - in_forms, default=None)
    if own_header is None:
        SheetReader(sheet, forms, options, findings, account).read(headers)
    elif in_forms:
        findings.fault(
            sheet.place(own_header), "starts a table among forms. Give it its own sheet."
        )
    else:
        for index in range(own_header):
            forms.statements += statements_in(sheet, index)
        for table in find_tables(sheet, LAYOUTS, options, findings, account):
            read_table(table, survey, account)
    account.skipped.sort(key=lambda skipped: skipped.row)
    return account
