"""The colours, lines and marks that every chart shares, in matplotlib's keywords."""

from datetime import date
from typing import Any

from hullwatch.fleet.dates import DAYS_PER_YEAR

INK, GREY, BLUE, RED, AMBER = "#17242e", "#55646f", "#1d5d87", "#a3122f", "#a86a00"
GREEN, PALE, GRID = "#1c7549", "#c9dcea", "#e3e8ec"
BAND: dict[str, Any] = {"facecolor": PALE, "linewidth": 0}
POINT: dict[str, Any] = {"linestyle": "", "clip_on": False, "zorder": 4}
LINES: dict[str, dict[str, Any]] = {
    "Forecast": {"color": BLUE, "linewidth": 1.5},
    "Mean probability": {"color": BLUE, "linewidth": 1.1, "linestyle": (0, (1, 1.5))},
    "With the plan": {"color": GREEN, "linewidth": 1.5, "linestyle": (0, (4, 1, 1, 1))},
    "Limit": {"color": RED, "linewidth": 1.2, "linestyle": (0, (5, 2))},
    "Substantial": {"color": AMBER, "linewidth": 1.1, "linestyle": (0, (1, 1.5))},
    "Today": {"color": GREY, "linewidth": 0.7},
    "Gauged": {**POINT, "color": INK, "marker": "o", "markersize": 4},
    "Elsewhere": {**POINT, "color": GREY, "marker": "s", "markersize": 3.5, "markerfacecolor": "w"},
    "Suspect": {**POINT, "color": RED, "marker": "x", "markersize": 5.5},
    "Survey": {**POINT, "color": GREY, "marker": "v", "markersize": 4.5},
    "Repair": {**POINT, "color": INK, "marker": "D", "markersize": 4.5, "markerfacecolor": "w"},
}


def calendar_year(day: date) -> float:
    """Such as 2024.5, for an axis of years."""
    return day.year + (day.timetuple().tm_yday - 1) / DAYS_PER_YEAR
