"""The colours, lines and marks that every chart shares."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

import matplotlib.style

from hullwatch.fleet.dates import DAYS_PER_YEAR

INK, GREY, BLUE, RED, AMBER = "#17242e", "#55646f", "#1d5d87", "#a3122f", "#a86a00"
GREEN, PALE = "#1c7549", "#c9dcea"
BAND: dict[str, Any] = {"facecolor": PALE, "linewidth": 0}
POINT: dict[str, Any] = {"linestyle": "", "clip_on": False, "zorder": 4}
LINES: dict[str, dict[str, Any]] = {
    "Forecast": {"color": BLUE, "linewidth": 1.5},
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
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "hullwatch",
    "font.size": 7.5,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": GREY,
    "axes.labelcolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e3e8ec",
    "grid.linewidth": 0.6,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "ytick.major.size": 0,
}


@contextmanager
def chart_style() -> Iterator[None]:
    """Draw inside this, so that the user's own matplotlib settings have no say."""
    with matplotlib.style.context(_STYLE, after_reset=True):
        yield


def calendar_year(day: date) -> float:
    """Such as 2024.5, for an axis of years."""
    return day.year + (day.timetuple().tm_yday - 1) / DAYS_PER_YEAR
