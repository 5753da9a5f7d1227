"""Two surveys: every place that both gauged, those newly past the limit, and the worst losses."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hullwatch.assessment.comparison import Difference, PlaceChange, SpotChange, SurveyComparison
from hullwatch.fleet.survey import ReadingType
from hullwatch.report.chart_style import BLUE, GREEN, GREY, LINES, POINT, RED
from hullwatch.report.plots.picture import label, titled_figure
from hullwatch.text import mm

_MOST_BARS = 15
_LEAST_ROWS = 4
_OUTSIDE_PCT = -6.0
"""Where a place stands on the axis of a survey that did not gauge it."""
_MARKS: dict[str, dict[str, Any]] = {
    "Same place": {"marker": "o", "color": BLUE, "markersize": 2.6, "alpha": 0.6},
    "Place not certain": {"marker": "o", "color": BLUE, "markersize": 4, "markerfacecolor": "w"},
    "Renewed between": {"marker": "D", "color": GREEN, "markersize": 4, "markerfacecolor": "w"},
    "In one survey only": {"marker": "s", "color": GREY, "markersize": 2.6, "alpha": 0.6},
    "Suspect": {"marker": "x", "color": RED, "markersize": 4},
}


def comparison_figure(comparison: SurveyComparison) -> Figure:
    newly = comparison.newly_past_limit
    figure = titled_figure(
        comparison.ship.title,
        f"Measured change from {comparison.earlier} to {comparison.later}",
        4.8 + (0.9 + 0.12 * min(len(newly), _MOST_BARS)) * bool(newly),
    )
    losses = comparison.of(Difference.LOSS)[:_MOST_BARS]
    rows = {"newly": min(len(newly), _MOST_BARS)} if newly else {}
    rows["losses"] = len(losses)
    axes = figure.subplot_mosaic(
        [["every", name] for name in rows],
        width_ratios=(1.35, 1),
        height_ratios=[max(count, _LEAST_ROWS) for count in rows.values()],
    )
    _draw_every_place(axes["every"], comparison)
    if newly:
        _draw_newly_past_limit(axes["newly"], newly)
    _draw_greatest_losses(axes["losses"], losses)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure


def _draw_every_place(axes: Axes, comparison: SurveyComparison) -> None:
    points: dict[str, list[list[float]]] = {name: [] for name in _MARKS}
    for each in comparison.places:
        both = (each.earlier, each.later)
        points[_mark(each)].append([each.used_pct(m) if m else _OUTSIDE_PCT for m in both])
    for name, drawn in points.items():
        if drawn:
            axes.plot(*zip(*drawn, strict=True), label=name, **(POINT | _MARKS[name]))
    most_pct = 1.08 * max([100, *(max(point) for drawn in points.values() for point in drawn)])
    axes.plot([0, most_pct], [0, most_pct], label="No change", **LINES["Today"])
    axes.axhline(100, label="Limit", **LINES["Limit"])
    axes.axvline(100, **LINES["Limit"])
    axes.set(xlim=(2 * _OUTSIDE_PCT, most_pct), ylim=(2 * _OUTSIDE_PCT, most_pct))
    axes.set_xlabel(f"Allowance used, %, {comparison.earlier.days}")
    axes.set_ylabel(f"Allowance used, %, {comparison.later.days}")
    axes.set_title("Every place. Above the diagonal it is thinner", loc="left")


def _mark(change: PlaceChange) -> str:
    if change.is_suspect:
        return "Suspect"
    if change.difference is Difference.RENEWED:
        return "Renewed between"
    if change.loss_mm is None:
        return "In one survey only"
    return "Place not certain" if change.is_place_uncertain else "Same place"


def _draw_newly_past_limit(axes: Axes, changes: Sequence[PlaceChange | SpotChange]) -> None:
    shown = [each.last for each in changes[:_MOST_BARS]]
    some = f": {len(shown)} of {len(changes):,}" * (len(changes) > len(shown))
    axes.set_title(f"Newly past the limit{some}", loc="left")
    under_mm = [(each.minimum_mm or 0.0) - each.thickness_mm for each in shown]
    bars = axes.barh(range(len(shown)), under_mm, 0.66, color=RED)
    axes.bar_label(bars, [f"{mm(each.thickness_mm)} left" for each in shown], padding=2)
    names = (label(m.name, 32) + f", {m.type}" * (m.type is not ReadingType.GENERAL) for m in shown)
    _finish_bars(axes, list(names), max(under_mm), "Under the limit, mm")


def _draw_greatest_losses(axes: Axes, changes: Sequence[PlaceChange]) -> None:
    axes.set_title("The greatest losses", loc="left")
    if not changes:
        axes.set_axis_off()
        axes.text(0, 0.9, "No steel that both gauged is thinner.", transform=axes.transAxes)
        return
    for row, each in enumerate(changes):
        is_past = each.last.is_past_limit
        bar = axes.barh(row, each.loss_mm or 0.0, 0.66, color=RED if is_past else BLUE)
        flags = {
            "past limit": is_past,
            "suspect": each.is_suspect,
            "place?": each.is_place_uncertain,
        }
        axes.bar_label(bar, [", ".join(word for word in flags if flags[word])], padding=2)
    names = [label(each.last.name, 32) for each in changes]
    _finish_bars(axes, names, changes[0].loss_mm or 0.0, "Loss between the two, mm")


def _finish_bars(axes: Axes, names: Sequence[str], longest_mm: float, quantity: str) -> None:
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(max(len(names), _LEAST_ROWS) - 0.4, -0.6)
    axes.set_xlim(0, 1.7 * max(longest_mm, 0.1))
    axes.set_xlabel(quantity)
    axes.grid(axis="x")
    axes.grid(False, axis="y")
