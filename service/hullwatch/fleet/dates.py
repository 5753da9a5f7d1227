"""Calendar dates and ages in years."""

import calendar
from datetime import date, timedelta

DAYS_PER_YEAR = 365.25


def date_at(delivered: date, age_years: float) -> date:
    """Return the date `age_years` after `delivered`, to the nearest day. A year has 365.25 days."""
    return delivered + timedelta(days=round(age_years * DAYS_PER_YEAR))


def add_months(day: date, months: int) -> date:
    """Return the date so many calendar months after `day`, or before it if `months` is negative.

    If that month is too short, its last day is taken.
    """
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def years_between(start: date, end: date) -> float:
    """Return the time from `start` to `end` in years of 365.25 days, negative if `end` is first."""
    return (end - start).days / DAYS_PER_YEAR
