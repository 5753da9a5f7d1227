"""A small chart over a ship's years, as inline SVG.

Users' text never enters a chart: matplotlib would read `$` as mathematics and lacks most scripts.
Names stand in the caption, in HTML.
"""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

import matplotlib.style
import numpy as np
from markupsafe import Markup
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from hullwatch.condition.outlook import Outlook
from hullwatch.fleet.ship import DAYS_PER_YEAR

_INK, _GREY, _BLUE, _RED = "#17242e", "#55646f", "#1d5d87", "#a3122f"
_BAND: dict[str, Any] = {"facecolor": "#c9dcea", "linewidth": 0}
_POINT: dict[str, Any] = {"linestyle": "", "clip_on": False, "zorder": 4}
_LINES: dict[str, dict[str, Any]] = {
    "Forecast": {"color": _BLUE, "linewidth": 1.5},
    "With the plan": {"color": "#1c7549", "linewidth": 1.5, "linestyle": (0, (4, 1, 1, 1))},
    "Limit": {"color": _RED, "linewidth": 1.2, "linestyle": (0, (5, 2))},
    "Substantial": {"color": "#a86a00", "linewidth": 1.1, "linestyle": (0, (1, 1.5))},
    "Today": {"color": _GREY, "linewidth": 0.7},
    "Gauged": {**_POINT, "color": _INK, "marker": "o", "markersize": 4},
    "Doubted": {**_POINT, "color": _RED, "marker": "x", "markersize": 5.5},
    "Survey": {**_POINT, "color": _GREY, "marker": "v", "markersize": 4.5},
    "Repair": {**_POINT, "color": _INK, "marker": "D", "markersize": 4.5, "markerfacecolor": "w"},
}
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "hullwatch",
    "font.size": 7.5,
    "text.color": _INK,
    "axes.edgecolor": _GREY,
    "axes.labelcolor": _GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e3e8ec",
    "grid.linewidth": 0.6,
    "xtick.color": _GREY,
    "ytick.color": _GREY,
    "ytick.major.size": 0,
}
_HALF_PAGE_INCHES = 3.5


@contextmanager
def chart_style() -> Iterator[None]:
    """Draw inside this, so that the user's own matplotlib settings have no say."""
    with matplotlib.style.context(_STYLE, after_reset=True):
        yield


class Chart:
    """Takes ages, and shows calendar years."""

    def __init__(self, outlook: Outlook, unit: str, full_width: bool = False) -> None:
        self._ship = outlook.ship
        delivered = self._ship.delivered
        self._year_0 = delivered.year + (delivered.timetuple().tm_yday - 1) / DAYS_PER_YEAR
        width = _HALF_PAGE_INCHES * (1 + full_width)
        self._figure = Figure(figsize=(width, 1.85))
        self.axes = self._figure.add_axes((0.6 / width, 0.13, 1 - 0.77 / width, 0.81))
        self.axes.set_xlim(self._year_0, self._year_0 + outlook.ages[-1])
        self.axes.set_ylabel(unit)
        self.axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=True))
        self.axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        self.axes.axvline(self._year_0 + outlook.age, **_LINES["Today"])

    def plot(self, what: str, ages: ArrayLike, values: ArrayLike) -> None:
        if np.size(ages):
            self.axes.plot(np.add(ages, self._year_0), values, **_LINES[what])

    def band(self, ages: ArrayLike, low: ArrayLike, median: ArrayLike, high: ArrayLike) -> None:
        self.axes.fill_between(np.add(ages, self._year_0), low, high, **_BAND)
        self.plot("Forecast", ages, median)

    def level(self, what: str, value: float) -> None:
        self.axes.axhline(value, **_LINES[what])

    def events(self, what: str, days: Iterable[date]) -> None:
        """Along the top, repairs under surveys, since one often follows the other."""
        if years := [self._year_0 + self._ship.age_on(day) for day in sorted(set(days))]:
            heights = [1.03 if what == "Survey" else 0.96] * len(years)
            along_top = self.axes.get_xaxis_transform()
            self.axes.plot(years, heights, transform=along_top, scaley=False, **_LINES[what])

    def svg(self, name: str) -> Markup:
        return _inline(self._figure, name)


def key_svg(name: str, shown: Sequence[str]) -> Markup:
    """One legend for a group of charts."""
    handles: list[Artist] = [Patch(label="5 to 95 %", **_BAND)]
    handles += [Line2D([], [], label=what, **_LINES[what]) for what in shown]
    figure = Figure(figsize=(2 * _HALF_PAGE_INCHES, 0.25))
    figure.legend(
        handles=handles,
        loc="center left",
        ncols=len(handles),
        frameon=False,
        borderaxespad=0,
        columnspacing=1.0,
        handletextpad=0.5,
    )
    return _inline(figure, name)


def _inline(figure: Figure, name: str) -> Markup:
    """Ids and style sheets hold for the whole page, so `name` must be unique in it."""
    buffer = io.StringIO()
    no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
    figure.savefig(buffer, format="svg", transparent=True, metadata=no_metadata)
    svg = buffer.getvalue()
    svg = re.sub(r'<style.*?</style>| xmlns(:xlink)?="[^"]*"', "", svg[svg.index("<svg") :])
    svg = re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{name}-", svg)
    return Markup(re.sub(r"\s+", " ", re.sub(r"(\.\d\d)\d{3,}", r"\1", svg)))
