"""The rule `wastage_forecast`."""

from collections.abc import Iterator

from hullwatch.assessment.finding import Finding, Rule, Severity
from hullwatch.assessment.rules.wording import (
    by,
    counted,
    date_range,
    forecast_due,
    limit_source,
    member_ids,
    mm,
    named,
    part_name,
    when,
)
from hullwatch.assessment.settings import Thresholds
from hullwatch.condition.outlook import Outlook
from hullwatch.corrosion.limits import Condition


def wastage_forecast(outlook: Outlook, thresholds: Thresholds) -> Iterator[Finding]:
    """Steel more likely than not to reach its limit within the horizon, and not yet gauged so."""
    early, likely, late = outlook.limit_ages
    loss_mm = outlook.wastage.at(outlook.age)[1]
    for location, located in outlook.parts_by_location.items():
        parts = [
            index
            for index in located
            if likely[index] <= outlook.age + thresholds.horizon_years
            and outlook.conditions.get(index) is not Condition.RENEWAL
        ]
        if not parts:
            continue
        first = min(parts, key=lambda i: (likely[i], outlook.allowable_mm[i] - loss_mm[i]))
        members = member_ids(outlook, parts)
        limit = outlook.limits[first]
        ungauged = " It has not been gauged." * (first not in outlook.screening.latest)
        due = forecast_due(outlook, min(early[index] for index in parts))
        yield Finding(
            Rule.WASTAGE_FORECAST,
            location,
            Severity.WARNING,
            f"{counted(members)} forecast to reach the renewal thickness within "
            f"{thresholds.horizon_years:g} years. First: {part_name(outlook.ship.parts[first])}, "
            f"{when(outlook, likely[first])} ({date_range(outlook, early[first], late[first])}), "
            f"with about {loss_mm[first]:.1f} mm lost of {mm(limit.allowable_mm)} allowed "
            f"({limit_source(limit)}).{ungauged}",
            f"Gauge {named(members, location)} {by(due)}, and plan to recoat or renew.",
            due,
            members,
        )
