"""A member's gaugings over its forecast, and a section's modulus and risk against their limits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup
from matplotlib.ticker import LogLocator, NullLocator

from hullwatch.assessment.results import SectionResult
from hullwatch.condition.outlook import Outlook
from hullwatch.girder.results import SectionTrend
from hullwatch.planning.results import Plan, SectionState
from hullwatch.report.chart import Chart, chart_style, key_svg
from hullwatch.report.wear import Wear

_LEAST_PF_DRAWN = 1e-12


@dataclass(frozen=True)
class GirderCharts:
    key: Markup
    deck: Markup
    bottom: Markup
    risk: Markup
    risk_note: str


def wastage_key() -> Markup:
    with chart_style():
        shown = ("Forecast", "Gauged", "Doubted", "Limit", "Substantial", "Repair", "Today")
        return key_svg("wastage-key", shown)


def wastage_chart(outlook: Outlook, wear: Wear) -> Markup:
    member, screening = wear.part.member, outlook.screening
    gaugings = [gauging for gauging in screening.gaugings if gauging.part_index == wear.index]
    doubted = {suspicion.gauging for suspicion in screening.suspicions}
    repaired_on = [
        repair.date
        for repair in outlook.history.repairs
        if member.id in repair.renewed or {member.side_a, member.side_b} & set(repair.recoated)
    ]
    with chart_style():
        chart = Chart(outlook, "Loss, mm")
        chart.band(outlook.ages, *outlook.wastage.loss_mm[:, :, wear.index].T)
        chart.level("Limit", wear.limit.allowable_mm)
        chart.level("Substantial", wear.limit.substantial_mm)
        for what, is_doubted in (("Gauged", False), ("Doubted", True)):
            points = [gauging for gauging in gaugings if (gauging in doubted) is is_doubted]
            ages = [outlook.ship.age_on(gauging.date) for gauging in points]
            chart.plot(what, ages, [wear.part.original_mm - gauging.mean_mm for gauging in points])
        losses_mm = [wear.part.original_mm - gauging.mean_mm for gauging in gaugings]
        highest_mm = max(chart.axes.dataLim.ymax, wear.limit.allowable_mm, 0.5)
        chart.axes.set_ylim(1.2 * min([0.0, *losses_mm]), 1.15 * highest_mm)
        chart.events("Repair", repaired_on)
        return chart.svg(f"wastage{wear.index}")


def girder_charts(outlook: Outlook, section: SectionResult, plan: Plan) -> GirderCharts:
    """From the outlook's own trend, which unlike the stored one has both sides of each renewal."""
    number = [trend.name for trend in outlook.sections].index(section.trend.name)
    trend = outlook.sections[number]
    planned = _planned_states(outlook, plan, trend.name)
    shown = ("Forecast", *["With the plan"] * bool(planned), "Limit", "Survey", "Repair", "Today")
    with chart_style():
        deck = _modulus(outlook, trend, planned, "z_deck_m3", section.z_deck_limit_m3)
        bottom = _modulus(outlook, trend, planned, "z_bottom_m3", section.z_bottom_limit_m3)
        risk = _risk(outlook, trend, planned, section.annual_pf_limit)
        for chart in (deck, bottom, risk):
            chart.events("Survey", (survey.date for survey in outlook.history.surveys))
            chart.events("Repair", (repair.date for repair in outlook.history.repairs))
        return GirderCharts(
            key=key_svg(f"girder-key{number}", shown),
            deck=deck.svg(f"deck{number}"),
            bottom=bottom.svg(f"bottom{number}"),
            risk=risk.svg(f"risk{number}"),
            risk_note=_risk_note(trend, planned),
        )


def _planned_states(outlook: Outlook, plan: Plan, section: str) -> list[SectionState]:
    """Empty for a plan without work, whose line would lie on the forecast."""
    if not any(stop.recoatings or stop.renewals for stop in plan.recommended.stops):
        return []
    courses = (course for course in plan.recommended.sections if course.name == section)
    return [state for c in courses for state in c.states if state.age <= outlook.ages[-1]]


def _modulus(
    outlook: Outlook, trend: SectionTrend, planned: Sequence[SectionState], key: str, limit: float
) -> Chart:
    bands = [getattr(year, key) for year in trend.years]
    chart = Chart(outlook, "m³")
    chart.band(outlook.ages, *np.array([(band.p05, band.p50, band.p95) for band in bands]).T)
    chart.plot("With the plan", [s.age for s in planned], [getattr(s, key).p50 for s in planned])
    chart.level("Limit", limit)
    low, high = min(chart.axes.dataLim.ymin, limit), max(chart.axes.dataLim.ymax, limit)
    room = 0.12 * max(high - low, 0.01 * high)
    chart.axes.set_ylim(low - room, high + room)
    return chart


def _risk(
    outlook: Outlook, trend: SectionTrend, planned: Sequence[SectionState], limit: float
) -> Chart:
    forecast = [_drawn(year.annual.pf) for year in trend.years]
    with_plan = [_drawn(state.annual_pf) for state in planned]
    known = [pf for pf in (limit, *forecast, *with_plan) if not math.isnan(pf)]
    chart = Chart(outlook, "A year, nominal", full_width=True)
    chart.axes.set_yscale("log")
    chart.axes.set_ylim(
        10 ** math.floor(math.log10(min(known) / 1.1)),
        10 ** math.ceil(math.log10(max(known) * 1.5)),
    )
    chart.axes.yaxis.set_major_locator(LogLocator(numticks=7))
    chart.axes.yaxis.set_minor_locator(NullLocator())
    chart.axes.yaxis.set_major_formatter("{x:.0e}")
    chart.plot("Forecast", outlook.ages, forecast)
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
