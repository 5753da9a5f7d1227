"""The fleet's worst compartments, as bars of allowance used."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from hullwatch.alerts.finding import Finding, Severity
from hullwatch.assessment.results import CompartmentResult
from hullwatch.report.chart_style import AMBER, BLUE, GREY, LINES, PALE, RED
from hullwatch.report.plots.picture import label, titled_figure

MOST_BARS = 50
_BARS: dict[str, dict[str, Any]] = {
    "Measured": {"facecolor": BLUE},
    "Forecast for today": {"facecolor": PALE},
    "Unknown: not gauged, forecast only": {
        "facecolor": "w",
        "edgecolor": GREY,
        "hatch": "////",
        "linewidth": 0.5,
    },
}
_COLOURS = {Severity.CRITICAL: RED, Severity.WARNING: AMBER, Severity.INFO: BLUE}


class CompartmentBar(NamedTuple):
    ship: str
    name: str
    result: CompartmentResult
    findings: Sequence[Finding]
    """Worst first."""
    is_stale: bool


def compartments_figure(bars: Sequence[CompartmentBar], total: int, today: date) -> Figure:
    bars = bars[:MOST_BARS]
    figure = titled_figure(
        "The fleet's worst compartments",
        f"{len(bars):,} of {total:,} on {today}, by worst alert and then by allowance used",
        1.7 + 0.24 * max(len(bars), 2),
    )
    axes = figure.add_subplot()
    measured, forecast, unknown = _BARS.values()
    for row, bar in enumerate(bars):
        result = bar.result
        style = forecast if result.members_gauged else unknown
        axes.barh(row, result.allowance_used_pct or 0.0, 0.66, **style)
        if result.gauged_used_pct is not None:
            axes.barh(row, result.gauged_used_pct, 0.66, **measured)
        notes = [f"{each.severity}: {each.rule.replace('_', ' ')}" for each in bar.findings[:1]]
        notes += ["no steel on record"] * (not result.members) + ["NOT CURRENT"] * bar.is_stale
        colour = _COLOURS[bar.findings[0].severity] if bar.findings else GREY
        beside = axes.get_yaxis_transform()
        axes.text(1.01, row, ", ".join(notes), color=colour, va="center", transform=beside)
    names = [f"{label(bar.ship, 24)}, {label(bar.name, 24)}" for bar in bars]
    axes.set_yticks(range(len(bars)), names)
    axes.set_ylim(max(len(bars), 1) - 0.4, -0.6)
    axes.set_xlim(0, 1.05 * max([100, *(bar.result.allowance_used_pct or 0 for bar in bars)]))
    axes.axvline(100, **LINES["Limit"])
    axes.set_xlabel("Allowance used by the worst member, %")
    axes.grid(axis="x")
    axes.grid(False, axis="y")
    key = [Patch(label=name, **style) for name, style in _BARS.items()]
    limit = Line2D([], [], label="Limit", **LINES["Limit"])
    figure.legend(handles=[*key, limit], loc="outside lower center", ncols=4, frameon=False)
    return figure
