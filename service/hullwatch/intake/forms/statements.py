"""What a report says of itself: whose it is, and when it was made."""

import re
from collections.abc import Sequence
from datetime import date

from hullwatch.intake.dates import date_order
from hullwatch.intake.forms.title import Field, Statement
from hullwatch.intake.imo import imo_number
from hullwatch.intake.numbers import CellError
from hullwatch.intake.sheet import fold
from hullwatch.intake.survey_reading import SurveyReading

_PREFIX = re.compile(r"^(m[./ ]{0,2}[vts]|s[./]?s)\b\.?")
_SEVEN_DIGITS = re.compile(r"(?<!\d)\d{7}(?!\d)")


def check_ship(statements: Sequence[Statement], survey: SurveyReading) -> None:
    """Ships are renamed, so another name is a warning. Another IMO number is another ship."""
    ship, findings = survey.filed, survey.findings
    for each in _first_of_each(statements, Field.SHIP):
        if _letters(each.value) != _letters(ship.name):
            findings.warn(each.place, f"the ship's name is '{each.value}', not '{ship.name}'.")
    for each in _first_of_each(statements, Field.IMO):
        found = _SEVEN_DIGITS.search(each.value)
        if found and found[0] == ship.imo:
            continue
        problem = f"the IMO number is {each.value}, but {ship.name} is {ship.imo}."
        if found and _is_valid_imo(found[0]) and not survey.options.ignore_imo:
            findings.fault(each.place, f"{problem} If the report is hers, give --ignore-imo.")
        else:
            findings.warn(each.place, problem)


def survey_dates(statements: Sequence[Statement], survey: SurveyReading) -> dict[str, date | None]:
    """The day of a page, by the date written on it; "" stands for pages that have none."""
    stated = _first_of_each(statements, Field.LAST_DATE, Field.DATE)
    order = date_order((each.value for each in stated), survey.options)
    last = [each for each in stated if each.field is Field.LAST_DATE]
    days: dict[str, date] = {}
    for each in last or stated:
        try:
            if day := survey.day(each.value, order):
                days[each.value] = day
        except CellError as error:
            if not survey.options.date:
                survey.findings.fault(each.place, f"the date {error} Or give --date.")
    written = ["", *(each.value for each in stated)]
    if given := survey.options.date:
        if days and given not in days.values():
            survey.findings.warn("", f"is dated {max(days.values())}, but --date {given} is used.")
        return dict.fromkeys(written, given)
    only = next(iter(days.values())) if len(set(days.values())) == 1 else None
    return {text: only or days.get(text) for text in written}


def _first_of_each(statements: Sequence[Statement], *fields: Field) -> list[Statement]:
    wanted = [each for each in statements if each.field in fields and each.value]
    return list({(each.field, each.value): each for each in reversed(wanted)}.values())[::-1]


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", _PREFIX.sub("", fold(name)))


def _is_valid_imo(digits: str) -> bool:
    try:
        return bool(imo_number(digits))
    except ValueError:
        return False
