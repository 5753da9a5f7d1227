"""A chart over calendar years, written directly as SVG. Lengths are in points.

matplotlib takes longer to import and to draw these than all the rest of a report takes.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, groupby

import numpy as np
from markupsafe import Markup
from numpy.typing import ArrayLike

from hullwatch.arrays import Floats
from hullwatch.report.chart_style import GREY, GRID, LINES, PALE

_HALF_PAGE_WIDTH, _HEIGHT = 252, 133
_LEFT, _RIGHT_MARGIN, _TOP, _BOTTOM = 43, 12, 8, 116
_MOST_YEAR_STEPS, _MOST_VALUE_STEPS, _MOST_DECADE_STEPS = 8, 5, 7
_EVENT_HEIGHTS = {"Survey": 4.5, "Repair": 12.5}
"""Repairs are under surveys, since one often follows the other."""

_MARKERS = {
    "o": "m-{r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0-{d} 0z",
    "s": "m-{r}-{r}h{d}v{d}h-{d}z",
    "x": "m-{r}-{r}l{d} {d}m0-{d}l-{d} {d}",
    "v": "m-{r}-{r}h{d}l-{r} {d}z",
    "D": "m0-{r}l{r} {r}l-{r} {r}l-{r}-{r}z",
}
"""SVG paths of radius r and diameter d around the current point, by the markers of `LINES`."""


@dataclass(frozen=True)
class Scale:
    """The values at the bottom and the top of a chart."""

    low: float
    high: float
    is_log: bool = False

    def heights(self, values: ArrayLike) -> Floats:
        """Return the SVG's y of each value, which grows downwards."""
        along = np.log10 if self.is_log else np.asarray
        share = (along(values) - along(self.low)) / (along(self.high) - along(self.low))
        return np.asarray(_BOTTOM + (_TOP - _BOTTOM) * share)

    def ticks(self) -> dict[str, float]:
        """Return round values within the scale, by their labels."""
        if self.is_log:
            low, high = math.log10(self.low), math.log10(self.high)
            powers = round_values(low, high, _MOST_DECADE_STEPS, least_step=1)
            return {f"{10**power:.0e}": 10**power for power in powers}
        values = round_values(self.low, self.high, _MOST_VALUE_STEPS)
        return {f"{value:g}": value for value in values}


def round_values(low: float, high: float, most_steps: int, least_step: float = 0) -> list[float]:
    """List the multiples, from `low` to `high`, of 1, 2 or 5 times a power of ten."""
    least = max((high - low) / most_steps, least_step)
    steps = (n * 10.0**power for power in count(math.floor(math.log10(least))) for n in (1, 2, 5))
    step = next(step for step in steps if step >= least)
    first, last = math.ceil(round(low / step, 9)), math.floor(round(high / step, 9))
    return [step * number for number in range(first, last + 1)]


class Chart:
    """Takes ages, and shows calendar years. `what` is a key of `LINES`.

    A line is broken at a value that is not a number. No text of the user's may enter a chart.
    """

    def __init__(
        self, year_0: float, today_age: float, final_age: float, unit: str, full_width: bool
    ) -> None:
        self._year_0, self._today_age, self._final_age = year_0, today_age, final_age
        self._unit, self._width = unit, _HALF_PAGE_WIDTH * (1 + full_width)
        self._bands: list[Floats] = []
        self._lines: list[tuple[str, Floats]] = []
        self._events: list[tuple[str, list[float]]] = []

    def plot(self, what: str, ages: ArrayLike, values: ArrayLike) -> None:
        if np.size(ages):
            self._lines.append((what, np.array([ages, values], float)))

    def band(self, ages: ArrayLike, low: ArrayLike, median: ArrayLike, high: ArrayLike) -> None:
        self._bands.append(np.array([ages, low, high], float))
        self.plot("Forecast", ages, median)

    def level(self, what: str, value: float) -> None:
        self.plot(what, [0, self._final_age], [value, value])

    def events(self, what: str, ages: Iterable[float]) -> None:
        """Mark surveys or repairs along the top."""
        if in_order := sorted(set(ages)):
            self._events.append((what, in_order))

    def extent(self) -> tuple[float, float]:
        """Return the least and the greatest value that is drawn so far."""
        drawn = (*self._bands, *(rows for _, rows in self._lines))
        values = np.concatenate([rows[1:].ravel() for rows in drawn])
        return float(np.nanmin(values)), float(np.nanmax(values))

    def svg(self, scale: Scale) -> Markup:
        """Draw the chart. The scale must take in its `extent`, since nothing is clipped."""
        shapes = [*self._axes(scale)]
        for ages, low, high in (run for rows in self._bands for run in _unbroken(rows)):
            x, y = self._x(np.r_[ages, ages[::-1]]), scale.heights(np.r_[low, high[::-1]])
            shapes.append(f'<path d="M{" ".join(_points(x, y))}z" fill="{PALE}"/>')
        shapes.append(_path("Today", self._x([self._today_age] * 2), [_TOP, _BOTTOM]))
        shapes += (
            _path(what, self._x(ages), scale.heights(values))
            for what, rows in self._lines
            for ages, values in _unbroken(rows)
        )
        shapes += (
            _path(what, self._x(ages), [_EVENT_HEIGHTS[what]] * len(ages))
            for what, ages in self._events
        )
        size = f'viewBox="0 0 {self._width} {_HEIGHT}" font-size="7.5"'
        return Markup(f'<svg {size} fill="{GREY}">{"".join(shapes)}</svg>')

    def _x(self, ages: ArrayLike) -> Floats:
        length = self._width - _RIGHT_MARGIN - _LEFT
        return np.asarray(_LEFT + length * np.asarray(ages) / self._final_age)

    def _axes(self, scale: Scale) -> Iterator[str]:
        right = self._width - _RIGHT_MARGIN
        grid, frame = "", f"M{_LEFT} {_TOP}V{_BOTTOM}H{right}"
        for label, value in scale.ticks().items():
            y = scale.heights(value)
            grid += f"M{_LEFT} {y:.2f}H{right}"
            yield f'<text x="{_LEFT - 3.5}" y="{y:.2f}" dy="2.7" text-anchor="end">{label}</text>'
        last_year = self._year_0 + self._final_age
        for year in round_values(self._year_0, last_year, _MOST_YEAR_STEPS, least_step=1):
            x = self._x(year - self._year_0)
            frame += f"M{x:.2f} {_BOTTOM}v3.5"
            yield f'<text x="{x:.2f}" y="{_BOTTOM + 13}" text-anchor="middle">{year:.0f}</text>'
        upright = f"translate(13 {(_TOP + _BOTTOM) / 2}) rotate(-90)"
        yield f'<text transform="{upright}" text-anchor="middle">{self._unit}</text>'
        for path, colour in ((grid, GRID), (frame, GREY)):
            yield f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="0.6"/>'


def key(shown: Sequence[str]) -> Markup:
    """Return the HTML of one legend for a group of charts: the band, then these keys of `LINES`."""
    samples = {"5 to 95 %": f'<path d="M0 2h16v6H0z" fill="{PALE}"/>'}
    for what in shown:
        x = [8] if "marker" in LINES[what] else [0, 16]
        samples[what] = _path(what, x, [5] * len(x))
    return Markup(
        " ".join(
            f'<span><svg viewBox="0 0 16 10" aria-hidden="true">{sample}</svg>{label}</span>'
            for label, sample in samples.items()
        )
    )


def _unbroken(rows: Floats) -> Iterator[Floats]:
    """Yield each run of columns that hold only numbers."""
    for is_known, run in groupby(rows.T.tolist(), lambda column: all(map(math.isfinite, column))):
        if is_known:
            yield np.array(list(run)).T


def _points(x: ArrayLike, y: ArrayLike) -> list[str]:
    return [f"{a:.2f} {b:.2f}" for a, b in np.transpose([x, y]).tolist()]


def _path(what: str, x: ArrayLike, y: ArrayLike) -> str:
    """Return a line through the points, or a marker at each."""
    style, points = LINES[what], _points(x, y)
    if "marker" in style:
        size = style["markersize"] * (math.sqrt(2) if style["marker"] == "D" else 1)
        marker = _MARKERS[style["marker"]].format(r=round(size / 2, 2), d=2 * round(size / 2, 2))
        path = "".join(f"M{point}{marker}" for point in points)
        look = f'fill="{"#fff" if "markerfacecolor" in style else style["color"]}"'
    else:
        path, width = "M" + " ".join(points), style["linewidth"]
        look = f'fill="none" stroke-width="{width}" stroke-linejoin="round"'
        if "linestyle" in style:
            dashes = " ".join(f"{width * length:g}" for length in style["linestyle"][1])
            look += f' stroke-dasharray="{dashes}"'
    return f'<path data-line="{what}" d="{path}" stroke="{style["color"]}" {look}/>'
