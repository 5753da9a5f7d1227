"""What `survey add` says of a file. A dry run also shows each sheet, and every row left out."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from hullwatch.errors import by_cause, on_one_screen, some_of
from hullwatch.intake.ledger import SheetAccount
from hullwatch.intake.survey_file import SurveyFile
from hullwatch.intake.survey_summary import near_miss_lines, summary
from hullwatch_cli.output import is_verbose, say, say_command, warn


def print_warnings(files: Sequence[SurveyFile], others: Sequence[str]) -> list[str]:
    """Print what fits on a screen, and return one warning for each cause."""
    every = [warning for file in files for warning in file.every_warning]
    for text in (*(map(str, every) if is_verbose() else on_one_screen(every)), *others):
        warn(text)
    return [*(map(str, every) if is_verbose() else by_cause(every)), *others]


def print_account(file: SurveyFile, imo: str) -> None:
    say(summary(file))
    for number, line in enumerate(near_miss_lines(file, imo, in_full=is_verbose())):
        (say_command if number else say)(line)


def print_sheets(file: SurveyFile) -> None:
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
        say(f"skipped, {reason}: {'row' if len(rows) == 1 else 'rows'} {_ranges(rows)}", indent=4)


def _ranges(numbers: Sequence[int]) -> str:
    runs = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in run] for _, run in runs)
    return ", ".join(f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]) for span in spans)
