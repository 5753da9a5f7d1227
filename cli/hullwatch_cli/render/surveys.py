"""Survey files as they were read, the surveys on record, and their readings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from hullwatch.errors import by_cause, on_one_screen
from hullwatch.fleet.locations import general_name
from hullwatch.intake.surveys.survey_file import near_miss_lines, summary
from hullwatch.text import number_ranges, plural, some_of
from hullwatch_cli.render.terminal import is_verbose, print_table, say, say_command, warn

if TYPE_CHECKING:
    from hullwatch.app.surveys import AddedSurvey
    from hullwatch.intake.surveys.ledger import SheetAccount
    from hullwatch.intake.surveys.survey_file import SurveyFile
    from hullwatch.report.readings_export import ExportedReading
    from hullwatch.store.surveys import SurveyEntry

_READINGS_SHOWN = 500


def print_warnings(files: Sequence[SurveyFile], others: Sequence[str]) -> list[str]:
    """Print what fits on a screen, and return one warning for each cause."""
    every = [warning for file in files for warning in file.every_warning]
    for text in (*(map(str, every) if is_verbose() else on_one_screen(every)), *others):
        warn(text)
    return [*(map(str, every) if is_verbose() else by_cause(every)), *others]


def print_survey_files(files: Sequence[SurveyFile], imo: str, dry_run: bool) -> None:
    """A dry run also shows each sheet, and every row that is left out."""
    for file in files:
        if dry_run:
            _print_sheets(file)
        _print_account(file, imo)
    if dry_run:
        say("Dry run: nothing was stored.")


def _print_account(file: SurveyFile, imo: str) -> None:
    say(summary(file))
    for number, line in enumerate(near_miss_lines(file, imo, in_full=is_verbose())):
        (say_command if number else say)(line)


def _print_sheets(file: SurveyFile) -> None:
    say(file.name, "bold")
    for sheet in file.sheets:
        _print_sheet(sheet)
    for what, names in (("members", file.new_members), ("compartments", file.new_compartments)):
        if names:
            say(f"New {what} ({len(names)}): {some_of(names)}", indent=2)
    for each in file.surveys:
        counts = f"{len(each.readings)} readings, {len(each.coatings)} coating grades"
        say(f"Survey of {each.date}: {counts}.", indent=2)


def _print_sheet(sheet: SheetAccount) -> None:
    name = f"Sheet '{sheet.name}'" if sheet.name else "Text"
    say(f"{name}: {', '.join(sheet.layouts) or 'no table'}", indent=2)
    say(f"{sheet.rows} rows = {sheet.rows_read} read + {len(sheet.skipped)} skipped", indent=4)
    if sheet.rows_read:
        say(f"{sheet.readings} readings, {sheet.coatings} coating grades", indent=4)
    by_reason: dict[str, list[int]] = defaultdict(list)
    for skipped in sheet.skipped:
        by_reason[skipped.reason].append(skipped.row)
    for reason, rows in by_reason.items():
        say(
            f"skipped, {reason}: {plural(len(rows), 'row')} {', '.join(number_ranges(rows))}",
            indent=4,
        )


def added_surveys_text(added: Sequence[AddedSurvey], replaced: Sequence[int]) -> str:
    withdrawn = (f"Survey {survey_id} is replaced, and no longer counts." for survey_id in replaced)
    return "\n".join([*map(str, added), *withdrawn])


def print_readings(readings: Sequence[ExportedReading], output: Path | None) -> None:
    if output:
        say(f"Wrote {len(readings)} readings to {output}.")
    elif readings:
        print_table(
            ["Date", "Member", "Part", "Tank", ">Built", ">Gauged", ">Min.", "Status"],
            (
                [
                    *(str(each.date), each.member, each.part, general_name(each.compartment)),
                    *(f"{mm:.1f}" for mm in (each.original_mm, each.gauged_mm, each.minimum_mm)),
                    each.status,
                ]
                for each in readings[-_READINGS_SHOWN:]
            ),
        )
        shown = f"The last {_READINGS_SHOWN} of " if len(readings) > _READINGS_SHOWN else ""
        say(f"{shown}{len(readings)} readings, in mm. --output FILE.xlsx or FILE.csv writes all.")
    else:
        say("No readings are on record.")


def print_surveys(entries: Sequence[SurveyEntry], withdrawn: bool) -> None:
    if entries:
        print_table(
            [">ID", "Date", ">Readings", ">Coatings", "By", "Files"],
            (
                [
                    str(entry.id),
                    str(entry.date),
                    str(entry.readings),
                    str(entry.coatings),
                    (entry.withdrawn_by if withdrawn else entry.added_by) or "",
                    ", ".join(file.name for file in entry.files)
                    + (f" ({entry.withdrawn_reason})" if entry.withdrawn_reason else ""),
                ]
                for entry in entries
            ),
        )
    else:
        say("None are withdrawn." if withdrawn else "No surveys are on record.")
