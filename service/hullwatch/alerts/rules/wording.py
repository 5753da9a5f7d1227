"""Phrases and due dates that the rules share. Ages are the ship's, in years."""

import math
from datetime import date

from hullwatch.assessment.assessment import Assessment
from hullwatch.class_rules.wastage_limits import Limit
from hullwatch.fleet.locations import in_location
from hullwatch.text import counted

_MEMBERS_NAMED = 2


def named(assessment: Assessment, members: tuple[str, ...], location: str) -> str:
    """Name one or two members, or count more, and add their location.

    An action needs both, because it is also read without its observation.
    """
    which = " and ".join(members) if len(members) <= _MEMBERS_NAMED else counted(len(members))
    return f"{which} {in_location(assessment.ship, location, members)}"


def limit_source(limit: Limit) -> str:
    """Return the source of a wastage limit, and say so if it is a default."""
    return f"{limit.source}; a default" if limit.is_default else limit.source


def month(day: date) -> str:
    """Return the year and month of a day, such as "2031-06"."""
    return f"{day:%Y-%m}"


def when(assessment: Assessment, age: float) -> str:
    """Return the month in which the ship reaches an age, or "now" if she has reached it.

    An infinite age gives "after" and the last year of the forecast.
    """
    if math.isinf(age):
        return f"after {assessment.ship.date_at(assessment.ages[-1]).year}"
    return "now" if age <= assessment.age else month(assessment.ship.date_at(age))


def date_range(assessment: Assessment, early_age: float, late_age: float) -> str:
    """Describe the 90 % range between the 5 and 95 % ages at which a limit is reached.

    If both ages have come, the phrase says instead that it is over 95 % likely.
    """
    early, late = when(assessment, early_age), when(assessment, late_age)
    return "over 95 % likely" if late == "now" else f"90 % range: {early} to {late}"


def forecast_due(assessment: Assessment, age: float) -> date | None:
    """Return the first of the month in which the ship reaches an age; None if that has come.

    A forecast is not precise enough to name a day.
    """
    due = assessment.ship.date_at(age).replace(day=1)
    return due if due > assessment.today else None


def by(due: date | None) -> str:
    """Return "by" and the due date, or "now" if there is none."""
    return f"by {due}" if due else "now"


def by_or_overdue(assessment: Assessment, due: date) -> str:
    """Return "by" and a date that class sets, or say that it is overdue."""
    return f"by {due}" if due >= assessment.today else f"now: it is overdue since {due}"
