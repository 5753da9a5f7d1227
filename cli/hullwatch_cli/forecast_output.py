"""Phrases for forecast ages, shared by `status` and `forecast`."""

from hullwatch.assessment.results import LimitAge
from hullwatch.fleet.ship import date_at
from hullwatch.monitoring.status import ShipStatus


def limit_years(status: ShipStatus, reached: LimitAge) -> str:
    """Such as "2031 (2029-later)", where "later" is beyond the forecast."""

    def year(age: float | None) -> str:
        if age is None:
            return "later"
        day = date_at(status.ship.delivered, age)
        return "now" if status.summary and age <= status.summary.age + 0.01 else str(day.year)

    early, likely, late = year(reached.p05), year(reached.p50), year(reached.p95)
    return likely if early == late else f"{likely} ({early}-{late})"


def later_means(status: ShipStatus) -> str:
    if status.summary is None:
        return ""
    return f"Later: after {date_at(status.ship.delivered, status.summary.forecast_to_age).year}."
