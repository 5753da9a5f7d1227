"""A survey file, in our own tables or on the IACS forms, read against the ship it is for."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import Survey
from hullwatch.intake.findings import Findings, SheetAccount
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.source import read_source
from hullwatch.intake.survey_reading import SurveyReading
from hullwatch.intake.survey_tables import LAYOUTS, read_table
from hullwatch.intake.table import find_tables, missing_columns


@dataclass(frozen=True)
class SurveyFile:
    name: str
    sha256: str
    surveys: tuple[Survey, ...]
    """One for each date, oldest first."""
    warnings: tuple[str, ...]
    sheets: tuple[SheetAccount, ...]


def read_survey_file(
    path: Path, ship: Ship, today: date, options: ReadOptions, earlier: Sequence[Survey] = ()
) -> SurveyFile:
    findings = Findings(str(path))
    source = read_source(path, options.encoding, findings)
    survey = SurveyReading(ship, earlier, today, options, findings)
    accounts = [SheetAccount(sheet.name, len(sheet.rows)) for sheet in source.sheets]
    for sheet, account in zip(source.sheets, accounts, strict=True):
        for table in find_tables(sheet, LAYOUTS, options, findings, account):
            read_table(table, survey, account)
    surveys = survey.surveys()
    findings.raise_faults()
    if not surveys:
        findings.stop("", f"holds no readings.{missing_columns(source.sheets, LAYOUTS)}")
    return SurveyFile(path.name, source.sha256, surveys, findings.warnings, tuple(accounts))
