"""What a report says of itself: whose it is."""

import re
from collections.abc import Sequence

from hullwatch.intake.forms.title import Field, Statement
from hullwatch.intake.imo import imo_number
from hullwatch.intake.sheet import fold
from hullwatch.intake.survey_reading import SurveyReading

_PREFIX = re.compile(r"^(m[./ ]{0,2}[vts]|s[./]?s)\b\.?")
_SEVEN_DIGITS = re.compile(r"(?<!\d)\d{7}(?!\d)")


def check_ship(statements: Sequence[Statement], survey: SurveyReading) -> None:
    """Ships are renamed, so another name is a warning. Another IMO number is another ship."""
    ship, findings = survey.filed, survey.findings
    for each in first_of_each(statements, Field.SHIP):
        if _letters(each.value) != _letters(ship.name):
            findings.warn(each.place, f"the ship's name is '{each.value}', not '{ship.name}'.")
    for each in first_of_each(statements, Field.IMO):
        found = _SEVEN_DIGITS.search(each.value)
        if found and found[0] == ship.imo:
            continue
        problem = f"the IMO number is {each.value}, but {ship.name} is {ship.imo}."
        if found and _is_valid_imo(found[0]) and not survey.options.ignore_imo:
            findings.fault(each.place, f"{problem} If the report is hers, give --ignore-imo.")
        else:
            findings.warn(each.place, problem)


def first_of_each(statements: Sequence[Statement], *fields: Field) -> list[Statement]:
    wanted = [each for each in statements if each.field in fields and each.value]
    return list({(each.field, each.value): each for each in reversed(wanted)}.values())[::-1]


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", _PREFIX.sub("", fold(name)))


def _is_valid_imo(digits: str) -> bool:
    try:
        return bool(imo_number(digits))
    except ValueError:
        return False
