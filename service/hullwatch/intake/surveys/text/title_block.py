"""The rows around a form's table: its title, its labelled fields and its footer.

The ship that those fields name is checked here against the ship that the file is read for.
"""

import re
from collections.abc import Sequence
from enum import StrEnum, auto
from functools import lru_cache
from typing import NamedTuple

from hullwatch.fleet.identity import is_imo_number
from hullwatch.intake.sheet import Cell, Sheet, fold, is_nothing, plain, text_of
from hullwatch.intake.surveys.draft import SurveyDraft
from hullwatch.intake.values.identifiers import imo_number, is_placeholder

_PREFIX = re.compile(r"^(m[./ ]{0,2}[vts]|s[./]?s)\b\.?")
_SEVEN_DIGITS = re.compile(r"(?<!\d)\d{7}(?!\d)")


class TitleField(StrEnum):
    SHIP = auto()
    IMO = auto()
    LAST_DATE = auto()
    DATE = auto()
    BARE_DATE = auto()
    """Labelled only "Date"."""
    TANK = auto()
    HOLD = auto()
    LOCATION = auto()
    STRAKE = auto()
    STRUCTURE = auto()
    FRAME = auto()
    SIDE = auto()
    OTHER = auto()


class TitleEntry(NamedTuple):
    """One labelled value of a title block, such as "Tank: No. 4 WBT"."""

    field: TitleField
    value: str
    place: str


_NUMBER = r"(?:number|no|nr)\b"
_ALONE = r"(?= ?(?::|\t|$))"
_SURVEY = r"(?:thickness )?(?:measurements?|survey|gauging|inspection)"
_DONE = r"(?:measured|gauged|surveyed)"
_NOT_THE_SURVEY = (
    r"(?:calibrat\w*|cert\w*|previous|prev|last|next|due|expiry|issued?|print\w*|build)"
)
_LABELS = {
    TitleField.SHIP: rf"(?:ship|vessel)(?:'?s)? name|name of (?:ship|vessel)"
    rf"|(?:ship|vessel){_ALONE}",
    TitleField.IMO: rf"i\.?m\.?o(?![a-z])\.?(?: ?{_NUMBER})?",
    TitleField.LAST_DATE: rf"last date of {_SURVEY}",
    TitleField.DATE: rf"(?:first )?(?:dates?|period) of {_SURVEY}|{_SURVEY} (?:date|period)"
    rf"|date {_DONE}|{_DONE} on",
    TitleField.BARE_DATE: rf"dated?{_ALONE}",
    TitleField.TANK: r"(?:tank|hold|compartment|space)(?: ?/ ?(?:hold|tank))?"
    rf"(?: (?:descr?\w*|name)|{_ALONE})",
    TitleField.HOLD: rf"(?:cargo )?hold {_NUMBER}|cargo hold{_ALONE}",
    TitleField.LOCATION: rf"loc\w*\.? of str\w*|location{_ALONE}",
    TitleField.STRAKE: rf"strake pos\w*|strake{_ALONE}",
    TitleField.STRUCTURE: rf"struct\w*\.? member{_ALONE}",
    TitleField.FRAME: rf"fr(?:ame)?\.? ?{_NUMBER}|frame{_ALONE}",
    TitleField.SIDE: r"side(?= ?:)",
    TitleField.OTHER: rf"class(?: id\w*)?\.? {_NUMBER}|class id\w*|report {_NUMBER}|sketch{_ALONE}"
    rf"|{_NOT_THE_SURVEY}\.? (?:{_SURVEY} )?date|date of {_NOT_THE_SURVEY}(?: {_SURVEY})?",
}
_LABEL = re.compile(
    "|".join(rf"\b(?P<{field}>{label})" for field, label in _LABELS.items()), re.IGNORECASE
)
# These also occur in values: "Location of structure: aft of cargo hold No. 4".
_ORDINARY_WORDS = (
    TitleField.TANK,
    TitleField.HOLD,
    TitleField.FRAME,
    TitleField.STRAKE,
    TitleField.LOCATION,
    TitleField.SHIP,
)
_PADDING = re.compile(r"^(?:[ .:_…]|-(?!\d))+|[ _…]+$|\.{2,}$|\(?\bcont(?:'?d|inued|\.)\)?$", re.I)
_FORM = re.compile(r"(?<![a-z])tm[ _-]?([1-7])(?!\d)")
_FOOTER = re.compile(
    r"(\w+'?s?'? )?(signature|signed|stamp)\b|(name of )?(operator|surveyor)s?\b|notes?\b ?([-:]|$)"
    r"|(page|sheet)( no\.?)?[ :]*(\d+( ?(of|/) ?\d+)?)?$|(checked|approved|prepared|verified) by"
)
_OTHER_DOCUMENT = re.compile(
    r"calibrat|certificate|\bcert\b|approval|qualification|valid (un)?til|expir|serial n"
    r"|\bform no\b|\bedition\b"
)
_ROWS_OF_A_NOTE = 3
MAX_TEXT = 150


def title_entries_in(sheet: Sheet, index: int) -> list[TitleEntry]:
    fields = _fields_in(sheet.rows[index])
    if TitleField.BARE_DATE in fields and _is_of_other_document(sheet, index):
        fields[TitleField.OTHER] = fields.pop(TitleField.BARE_DATE)
    return [TitleEntry(field, value, sheet.place(index)) for field, value in fields.items()]


def _is_of_other_document(sheet: Sheet, index: int) -> bool:
    """A "Date" beside or just below the mention of a certificate or blank form is that one's."""
    for at in range(index, max(index - _ROWS_OF_A_NOTE, 0) - 1, -1):
        row = sheet.rows[at]
        if any(_OTHER_DOCUMENT.search(fold(text_of(cell)[:500])) for cell in row):
            return True
        if form_titled(row) or _fields_in(row).keys() - {TitleField.BARE_DATE, TitleField.OTHER}:
            break
    return bool(_OTHER_DOCUMENT.search(fold(sheet.name)))


@lru_cache(maxsize=4096)
def is_label(text: str) -> bool:
    """Whether the next cell is this one's value."""
    return bool(text) and ("" in _fields_in([text]).values() or is_footer([text]))


def _fields_in(row: Sequence[Cell]) -> dict[TitleField, str]:
    """A value follows its label in the same cell or the next. A blank value is kept as blank."""
    line = "\t".join(plain(text_of(cell)[:500]) for cell in row if cell != "")
    labels: list[re.Match[str]] = []
    for found in _LABEL.finditer(line):
        if _starts_field(found, line, labels[-1] if labels else None):
            labels.append(found)
    fields = {}
    for found, following in zip(labels, [*labels[1:], None], strict=False):
        cells = line[found.end() : following.start() if following else None].split("\t")
        value = next(filter(None, (_PADDING.sub("", cell).strip() for cell in cells)), "")
        fields[TitleField(found.lastgroup or "")] = "" if is_nothing(value) else value[:MAX_TEXT]
    return fields


def _starts_field(found: re.Match[str], line: str, last: re.Match[str] | None) -> bool:
    before = line[: found.start()]
    has_colon = line[found.end() :].lstrip(". ").startswith(":")
    if found.lastgroup in _ORDINARY_WORDS and last and not has_colon:
        is_value = not _PADDING.sub("", before[last.end() :].strip())
        is_bare = not line[found.end() :].split("\t")[0].strip(". ")
        return before.endswith("\t") and (is_bare or not is_value)
    return not before or before.endswith("\t") or bool(last and "\t" not in before[last.end() :])


def form_named(text: str) -> str | None:
    found = _FORM.search(fold(text[:300]))
    return f"TM{found[1]}" if found else None


def form_titled(row: Sequence[Cell]) -> str | None:
    """A note may mention a form too; a title starts with it, or says "Report on"."""
    for text in (fold(cell) for cell in row if isinstance(cell, str) and cell):
        is_title = _FORM.match(text.removeprefix("form ")) or "report on" in text
        if is_title and (form := form_named(text)):
            return form
    return None


def is_footer(row: Sequence[Cell]) -> bool:
    first = next((text_of(cell) for cell in row if cell != ""), "")
    return bool(_FOOTER.match(fold(first[:100])))


def check_ship(title_entries: Sequence[TitleEntry], survey: SurveyDraft) -> None:
    """Ships are renamed, so another name is a warning. Another IMO number is another ship."""
    ship, messages = survey.ship, survey.messages
    for each in first_of_each(title_entries, TitleField.SHIP):
        if _letters(each.value) != _letters(ship.name):
            messages.warn(each.place, f"the ship's name is '{each.value}', not '{ship.name}'.")
    for each in first_of_each(title_entries, TitleField.IMO):
        found = _SEVEN_DIGITS.search(each.value)
        if found and found[0] == ship.imo:
            continue
        has_number = is_imo_number(ship.imo)
        if not has_number and (is_placeholder(each.value) or fold(each.value) == fold(ship.imo)):
            continue
        hers = f"is {ship.imo}" if has_number else "has none on record"
        problem = f"the IMO number is {each.value}, but {ship.name} {hers}."
        if found and _is_valid_imo(found[0]) and not survey.options.ignore_imo:
            messages.fault(each.place, f"{problem} If the report is hers, give --ignore-imo.")
        else:
            messages.warn(each.place, problem)


def first_of_each(title_entries: Sequence[TitleEntry], *fields: TitleField) -> list[TitleEntry]:
    wanted = [each for each in title_entries if each.field in fields and each.value]
    return list({(each.field, each.value): each for each in reversed(wanted)}.values())[::-1]


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", _PREFIX.sub("", fold(name)))


def _is_valid_imo(digits: str) -> bool:
    try:
        return bool(imo_number(digits))
    except ValueError:
        return False
