"""Charts over a ship's years, as inline SVG: a member's wastage, and a section's modulus and risk.

Users' text never enters these charts. Names stand in the caption, in HTML, where they can wrap.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from hullwatch.assessment.allowance import AllowanceUse
from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.measurements import Measurement
from hullwatch.assessment.member_record import repairs_of
from hullwatch.assessment.results import SectionResult
from hullwatch.fleet.place import Place
from hullwatch.planning.results import Plan, SectionState
from hullwatch.report.chart_style import calendar_year
from hullwatch.report.svg_chart import Chart, Scale, key
from hullwatch.strength.results import SectionTrend

_LEAST_PF_DRAWN = 1e-12


@dataclass(frozen=True)
class GirderCharts:
    key: Markup
    deck: Markup
    bottom: Markup
    risk: Markup
    risk_note: str


def wastage_key() -> Markup:
    marks = ("Gauged", "Elsewhere", "Suspect")
    return key(("Forecast", *marks, "Limit", "Substantial", "Repair", "Today"))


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
    chart = _chart(assessment, "Loss, mm")
    chart.band(assessment.ages, *assessment.wastage.loss_mm[:, :, wear.index].T)
    chart.level("Limit", wear.limit.allowable_mm)
    chart.level("Substantial", wear.limit.substantial_mm)
    for what, drawn in points.items():
        chart.plot(what, *np.reshape(drawn, (-1, 2)).T)
    repairs = repairs_of(assessment.history, wear.part.member)
    chart.events("Repair", (assessment.ship.age_on(repair.date) for repair in repairs))
    lowest_mm, highest_mm = chart.extent()
    svg = chart.svg(Scale(1.2 * min(lowest_mm, 0.0), 1.15 * max(highest_mm, 0.5)))
    return WastageChart(wear, svg, place, len({each.place for each in gaugings} - {place}))


def girder_charts(assessment: Assessment, section: SectionResult, plan: Plan) -> GirderCharts:
    """From the assessment's own trend, which has both sides of each renewal."""
    trend = next(each for each in assessment.sections if each.name == section.trend.name)
    planned = _planned_states(assessment, plan, trend.name)
    shown = ("Forecast", "Mean probability", *["With the plan"] * bool(planned), "Limit")
    return GirderCharts(
        key=key((*shown, "Survey", "Repair", "Today")),
        deck=_modulus(assessment, trend, planned, "z_deck_m3", section.z_deck_limit_m3),
        bottom=_modulus(assessment, trend, planned, "z_bottom_m3", section.z_bottom_limit_m3),
        risk=_risk(assessment, trend, planned, section.annual_pf_limit),
        risk_note=_risk_note(trend, planned),
    )


def _chart(assessment: Assessment, unit: str, full_width: bool = False) -> Chart:
    year_0 = calendar_year(assessment.ship.delivered)
    return Chart(year_0, assessment.age, assessment.ages[-1], unit, full_width)


def _girder_chart(assessment: Assessment, unit: str, full_width: bool = False) -> Chart:
    """With her surveys and the repairs of her hull."""
    chart, history = _chart(assessment, unit, full_width), assessment.history
    hull_repairs = (each for each in history.repairs if each.members or each.recoated)
    chart.events("Survey", (history.ship.age_on(survey.date) for survey in history.surveys))
    chart.events("Repair", (history.ship.age_on(repair.date) for repair in hull_repairs))
    return chart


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
    name: str,
    limit: float,
) -> Markup:
    bands = [getattr(year, name) for year in trend.years]
    chart = _girder_chart(assessment, "m³")
    chart.band(assessment.ages, *np.array([band.points for band in bands]).T)
    chart.plot("With the plan", [s.age for s in planned], [getattr(s, name).p50 for s in planned])
    chart.level("Limit", limit)
    low, high = chart.extent()
    room = 0.12 * max(high - low, 0.01 * high)
    return chart.svg(Scale(low - room, high + room))


def _risk(
    assessment: Assessment, trend: SectionTrend, planned: Sequence[SectionState], limit: float
) -> Markup:
    forecast = [_drawn(year.at_median.pf) for year in trend.years]
    with_plan = [_drawn(state.annual_pf_at_median) for state in planned]
    chart = _girder_chart(assessment, "A year, nominal", full_width=True)
    chart.plot("Forecast", assessment.ages, forecast)
    chart.plot("Mean probability", assessment.ages, [_drawn(y.annual.pf) for y in trend.years])
    chart.plot("With the plan", [state.age for state in planned], with_plan)
    chart.level("Limit", limit)
    least, most = chart.extent()
    low, high = math.floor(math.log10(least / 1.1)), math.ceil(math.log10(most * 1.5))
    return chart.svg(Scale(10.0**low, 10.0**high, is_log=True))


def _risk_note(trend: SectionTrend, planned: Sequence[SectionState]) -> str:
    pfs = [pf for year in trend.years for pf in (year.annual.pf, year.at_median.pf)]
    pfs += [state.annual_pf_at_median for state in planned]
    notes = []
    if None in pfs:
        notes.append("The line is broken where the calculation did not converge.")
    if any(pf is not None and pf < _LEAST_PF_DRAWN for pf in pfs):
        notes.append(f"Probabilities under {_LEAST_PF_DRAWN:.0e} are drawn at that level.")
    return " ".join(notes)


def _drawn(pf: float | None) -> float:
    return math.nan if pf is None else max(pf, _LEAST_PF_DRAWN)
