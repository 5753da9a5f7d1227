"""Phrases that the rules' messages share."""

import math
from datetime import date

from hullwatch.assessment.assessment import Assessment
from hullwatch.class_rules.wastage_limits import Limit
from hullwatch.text import counted

_MEMBERS_NAMED = 2


def named(members: tuple[str, ...], location: str) -> str:
    """For actions, which are also read without their observation."""
    which = " and ".join(members) if len(members) <= _MEMBERS_NAMED else counted(len(members))
    return f"{which} in {location}"


def limit_source(limit: Limit) -> str:
    return f"{limit.source}; a default" if limit.is_default else limit.source


def month(day: date) -> str:
    return f"{day:%Y-%m}"


def when(assessment: Assessment, age: float) -> str:
    if math.isinf(age):
        return f"after {assessment.ship.date_at(assessment.ages[-1]).year}"
    return "now" if age <= assessment.age else month(assessment.ship.date_at(age))


def date_range(assessment: Assessment, early_age: float, late_age: float) -> str:
    early, late = when(assessment, early_age), when(assessment, late_age)
    return "over 95 % likely" if late == "now" else f"90 % range: {early} to {late}"


def forecast_due(assessment: Assessment, age: float) -> date | None:
    """The first of the month, since a forecast knows no better; None if that has come."""
    due = assessment.ship.date_at(age).replace(day=1)
    return due if due > assessment.today else None


def by(due: date | None) -> str:
    return f"by {due}" if due else "now"
