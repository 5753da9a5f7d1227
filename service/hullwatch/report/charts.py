"""Charts over a ship's years, as inline SVG: a member's wastage, and a section's modulus and risk.

Users' text never enters these charts. Names stand in the caption, in HTML, where they can wrap.
"""

import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from markupsafe import Markup
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

from hullwatch.assessment.allowance import AllowanceUse
from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.measurements import Measurement
from hullwatch.assessment.member_record import repairs_of
from hullwatch.assessment.results import SectionResult
from hullwatch.fleet.place import Place
from hullwatch.planning.results import Plan, SectionState
from hullwatch.report.chart_style import BAND, LINES, calendar_year, chart_style
from hullwatch.strength.results import SectionTrend

_HALF_PAGE_INCHES = 3.5
_LEAST_PF_DRAWN = 1e-12


class Chart:
    """Takes ages, and shows calendar years."""

    def __init__(self, assessment: Assessment, unit: str, full_width: bool = False) -> None:
        self._ship = assessment.ship
        self._year_0 = calendar_year(self._ship.delivered)
        width = _HALF_PAGE_INCHES * (1 + full_width)
        self._figure = Figure(figsize=(width, 1.85))
        self.axes = self._figure.add_axes((0.6 / width, 0.13, 1 - 0.77 / width, 0.81))
        self.axes.set_xlim(self._year_0, self._year_0 + assessment.ages[-1])
        self.axes.set_ylabel(unit)
        self.axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=True))
        self.axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        self.axes.axvline(self._year_0 + assessment.age, **LINES["Today"])

    def plot(self, what: str, ages: ArrayLike, values: ArrayLike) -> None:
        if np.size(ages):
            self.axes.plot(np.add(ages, self._year_0), values, **LINES[what])

    def band(self, ages: ArrayLike, low: ArrayLike, median: ArrayLike, high: ArrayLike) -> None:
        self.axes.fill_between(np.add(ages, self._year_0), low, high, **BAND)
        self.plot("Forecast", ages, median)

    def level(self, what: str, value: float) -> None:
        self.axes.axhline(value, **LINES[what])

    def events(self, what: str, days: Iterable[date]) -> None:
        """Along the top, repairs under surveys, since one often follows the other."""
        if years := [self._year_0 + self._ship.age_on(day) for day in sorted(set(days))]:
            heights = [1.03 if what == "Survey" else 0.96] * len(years)
            along_top = self.axes.get_xaxis_transform()
            self.axes.plot(years, heights, transform=along_top, scaley=False, **LINES[what])

    def svg(self, name: str) -> Markup:
        return _inline(self._figure, name)


def key_svg(name: str, shown: Sequence[str]) -> Markup:
    """One legend for a group of charts."""
    handles: list[Artist] = [Patch(label="5 to 95 %", **BAND)]
    handles += [Line2D([], [], label=what, **LINES[what]) for what in shown]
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


@dataclass(frozen=True)
class GirderCharts:
    key: Markup
    deck: Markup
    bottom: Markup
    risk: Markup
    risk_note: str


def wastage_key() -> Markup:
    with chart_style():
        marks = ("Gauged", "Elsewhere", "Suspect")
        return key_svg(
            "wastage-key", ("Forecast", *marks, "Limit", "Substantial", "Repair", "Today")
        )


@dataclass(frozen=True)
class WastageChart:
    wear: AllowanceUse
    svg: Markup
    place: Place
    """The one that governs or, if none does, that was gauged last."""
    other_places: int


def wastage_chart(
    assessment: Assessment, wear: AllowanceUse, measured: Iterable[Measurement]
) -> WastageChart:
    """Of `measured`, which is oldest first, it shows that part's gaugings."""
    gaugings = [each for each in measured if each.gauging and each.gauging.part_index == wear.index]
    place = wear.gauging.place if wear.gauging else gaugings[-1].place if gaugings else Place()
    points: dict[str, list[tuple[float, float]]] = {"Elsewhere": [], "Gauged": [], "Suspect": []}
    for each in gaugings:
        what = (
            "Suspect" if each.suspect_reason else "Gauged" if each.place == place else "Elsewhere"
        )
        loss_mm = wear.part.original_mm - each.thickness_mm
        points[what].append((assessment.ship.age_on(each.date), loss_mm))
    with chart_style():
        chart = Chart(assessment, "Loss, mm")
        chart.band(assessment.ages, *assessment.wastage.loss_mm[:, :, wear.index].T)
        chart.level("Limit", wear.limit.allowable_mm)
        chart.level("Substantial", wear.limit.substantial_mm)
        for what, drawn in points.items():
            chart.plot(what, *np.reshape(drawn, (-1, 2)).T)
        highest_mm = max(chart.axes.dataLim.ymax, wear.limit.allowable_mm, 0.5)
        chart.axes.set_ylim(1.2 * min(chart.axes.dataLim.ymin, 0.0), 1.15 * highest_mm)
        chart.events("Repair", (r.date for r in repairs_of(assessment.history, wear.part.member)))
        svg = chart.svg(f"wastage{wear.index}")
    return WastageChart(wear, svg, place, len({each.place for each in gaugings} - {place}))


def girder_charts(assessment: Assessment, section: SectionResult, plan: Plan) -> GirderCharts:
    """From the assessment's own trend, which has both sides of each renewal."""
    number = [trend.name for trend in assessment.sections].index(section.trend.name)
    trend = assessment.sections[number]
    planned = _planned_states(assessment, plan, trend.name)
    shown = ("Forecast", *["With the plan"] * bool(planned), "Limit", "Survey", "Repair", "Today")
    hull_repairs = [each for each in assessment.history.repairs if each.members or each.recoated]
    with chart_style():
        deck = _modulus(assessment, trend, planned, "z_deck_m3", section.z_deck_limit_m3)
        bottom = _modulus(assessment, trend, planned, "z_bottom_m3", section.z_bottom_limit_m3)
        risk = _risk(assessment, trend, planned, section.annual_pf_limit)
        for chart in (deck, bottom, risk):
            chart.events("Survey", (survey.date for survey in assessment.history.surveys))
            chart.events("Repair", (repair.date for repair in hull_repairs))
        return GirderCharts(
            key=key_svg(f"girder-key{number}", shown),
            deck=deck.svg(f"deck{number}"),
            bottom=bottom.svg(f"bottom{number}"),
            risk=risk.svg(f"risk{number}"),
            risk_note=_risk_note(trend, planned),
        )


def _planned_states(assessment: Assessment, plan: Plan, section: str) -> list[SectionState]:
    """Empty for a plan without work, whose line would lie on the forecast."""
    if not any(docking.recoatings or docking.renewals for docking in plan.recommended.dockings):
        return []
    courses = (course for course in plan.recommended.sections if course.name == section)
    return [state for c in courses for state in c.states if state.age <= assessment.ages[-1]]


def _modulus(
    assessment: Assessment,
    trend: SectionTrend,
    planned: Sequence[SectionState],
    key: str,
    limit: float,
) -> Chart:
    bands = [getattr(year, key) for year in trend.years]
    chart = Chart(assessment, "m³")
    chart.band(assessment.ages, *np.array([band.points for band in bands]).T)
    chart.plot("With the plan", [s.age for s in planned], [getattr(s, key).p50 for s in planned])
    chart.level("Limit", limit)
    low, high = min(chart.axes.dataLim.ymin, limit), max(chart.axes.dataLim.ymax, limit)
    room = 0.12 * max(high - low, 0.01 * high)
    chart.axes.set_ylim(low - room, high + room)
    return chart


def _risk(
    assessment: Assessment, trend: SectionTrend, planned: Sequence[SectionState], limit: float
) -> Chart:
    forecast = [_drawn(year.annual.pf) for year in trend.years]
    with_plan = [_drawn(state.annual_pf) for state in planned]
    known = [pf for pf in (limit, *forecast, *with_plan) if not math.isnan(pf)]
    chart = Chart(assessment, "A year, nominal", full_width=True)
    chart.axes.set_yscale("log")
    chart.axes.set_ylim(
        10 ** math.floor(math.log10(min(known) / 1.1)),
        10 ** math.ceil(math.log10(max(known) * 1.5)),
    )
    chart.axes.yaxis.set_major_locator(LogLocator(numticks=7))
    chart.axes.yaxis.set_minor_locator(NullLocator())
    chart.axes.yaxis.set_major_formatter("{x:.0e}")
    chart.plot("Forecast", assessment.ages, forecast)
    chart.plot("With the plan", [state.age for state in planned], with_plan)
    chart.level("Limit", limit)
    return chart


def _risk_note(trend: SectionTrend, planned: Sequence[SectionState]) -> str:
    pfs = [*(year.annual.pf for year in trend.years), *(state.annual_pf for state in planned)]
    notes = []
    if None in pfs:
        notes.append("The line is broken where the calculation did not converge.")
    if any(pf is not None and pf < _LEAST_PF_DRAWN for pf in pfs):
        notes.append(f"Probabilities under {_LEAST_PF_DRAWN:.0e} are drawn at that level.")
    return " ".join(notes)


def _drawn(pf: float | None) -> float:
    return math.nan if pf is None else max(pf, _LEAST_PF_DRAWN)
