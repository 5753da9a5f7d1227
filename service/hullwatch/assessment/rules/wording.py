"""Phrases that the rules' messages share."""

import math
from collections.abc import Iterable
from datetime import date

from hullwatch.condition.outlook import Outlook
from hullwatch.corrosion.limits import Limit
from hullwatch.fleet.member import MemberPart, Part

_MEMBERS_NAMED = 2


def part_name(part: MemberPart) -> str:
    return part.member.id if part.part is Part.PLATE else f"{part.member.id} {part.part}"


def member_ids(outlook: Outlook, part_indices: Iterable[int]) -> tuple[str, ...]:
    return tuple(sorted({outlook.ship.parts[index].member.id for index in part_indices}))


def counted(members: tuple[str, ...]) -> str:
    return "1 member" if len(members) == 1 else f"{len(members)} members"


def named(members: tuple[str, ...], location: str) -> str:
    """For actions, which are also read without their observation."""
    which = " and ".join(members) if len(members) <= _MEMBERS_NAMED else counted(members)
    return f"{which} in {location}"


def mm(thickness_mm: float) -> str:
    """To 0.01 mm, so that a mean just under its limit does not print as the limit."""
    return f"{thickness_mm:.2f}".removesuffix("0") + " mm"


def limit_source(limit: Limit) -> str:
    return f"{limit.source}; a default" if limit.is_default else limit.source


def month(day: date) -> str:
    return f"{day:%Y-%m}"


def when(outlook: Outlook, age: float) -> str:
    if math.isinf(age):
        return f"after {outlook.ship.date_at(outlook.ages[-1]).year}"
    return "now" if age <= outlook.age else month(outlook.ship.date_at(age))


def date_range(outlook: Outlook, early_age: float, late_age: float) -> str:
    early, late = when(outlook, early_age), when(outlook, late_age)
    return "over 95 % likely" if late == "now" else f"90 % range: {early} to {late}"


def forecast_due(outlook: Outlook, age: float) -> date | None:
    """The first of the month, since a forecast knows no better; None if that has come."""
    due = outlook.ship.date_at(age).replace(day=1)
    return due if due > outlook.today else None


def by(due: date | None) -> str:
    return f"by {due}" if due else "now"
