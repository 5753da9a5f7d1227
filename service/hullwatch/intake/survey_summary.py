"""What became of a survey file, in the sentences that the command and the inbox both give."""

from shlex import join

from hullwatch.errors import some_of
from hullwatch.intake.survey_file import SurveyFile

_NEAR_MISSES_SHOWN = 3


def summary(file: SurveyFile) -> str:
    numbers = file.numbers
    helpers = dict.fromkeys(column for sheet in file.sheets for column in sheet.helper_columns)
    uses = {
        "stored": numbers.stored,
        "descriptive (items, frames, originals, limits)": numbers.descriptive,
        "derived": numbers.derived,
        f"helpers (in {some_of(helpers)})": numbers.helper,
        "left out": numbers.left_out,
    }
    counted = ", ".join(f"{n:,} {use}" for use, n in uses.items() if n or use == "left out")
    firm = f", read with the options of {file.firm}," * bool(file.firm)
    text = f"{file.name}{firm} has {numbers.total:,} number{'s' * (numbers.total != 1)}: {counted}."
    if file.matched_members or file.new_members:
        text += f" Members: {file.matched_members:,} matched, {len(file.new_members):,} new."
    return text


def near_miss_lines(file: SurveyFile, imo: str, *, in_full: bool = False) -> list[str]:
    """A sentence, and then a command for each pair."""
    if not file.near_misses:
        return []
    pairs = list(file.near_misses.items())
    shown = pairs if in_full else pairs[:_NEAR_MISSES_SHOWN]
    rest = " (--verbose lists all)" * (len(shown) < len(pairs))
    return [
        f"Near misses: {len(pairs):,} of the new members may be steel on record{rest}. "
        "For each pair that is one piece of steel:",
        *(join(["hullwatch", "member", "merge", imo, known, new]) for new, known in shown),
    ]
