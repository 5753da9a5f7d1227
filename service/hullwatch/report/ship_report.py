"""One ship's report."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from hullwatch.assessment.assess import Assessment
from hullwatch.assessment.life_cycle import Alert
from hullwatch.assessment.settings import AssessmentSettings
from hullwatch.condition.outlook import Outlook
from hullwatch.condition.survey_cycle import special_surveys
from hullwatch.planning.results import Plan
from hullwatch.report.assumptions import limit_sources, settings_used
from hullwatch.report.compartments import compartment_rows
from hullwatch.report.page import render
from hullwatch.report.section_drawing import draw_section
from hullwatch.report.ship_charts import girder_charts, wastage_chart, wastage_key
from hullwatch.report.verdict import next_actions, verdict_of
from hullwatch.report.wear import limit_reached, wear_of

_MOST_CHARTS = 8
_MOST_MEMBERS = 12


@dataclass(frozen=True)
class SurveyOnRecord:
    id: int
    date: date
    readings: int
    coatings: int
    files: tuple[tuple[str, str], ...]
    """Each one's name and SHA-256."""
    withdrawn: bool
    withdrawn_reason: str | None


@dataclass(frozen=True)
class ShipReport:
    """The figures are worked out for the report; only the alerts are as they were stored."""

    outlook: Outlook
    assessment: Assessment
    plan: Plan
    settings: AssessmentSettings
    alerts: Sequence[Alert] = ()
    stale: str | None = None
    """Why the alerts are not current."""
    surveys: Sequence[SurveyOnRecord] = ()


def ship_page(report: ShipReport) -> str:
    outlook, detail, plan = report.outlook, report.assessment.detail, report.plan
    ship = outlook.ship
    special_survey = next(special_surveys(ship, outlook.today))
    wear = wear_of(outlook, special_survey)
    actions = next_actions(report.assessment.findings, report.alerts)
    compartments = compartment_rows(detail.compartments, wear, actions)
    charted = [row.shown for row in compartments if row.wear][:_MOST_CHARTS]
    return render(
        "ship.html",
        report=report,
        ship=ship,
        today=outlook.today,
        summary=report.assessment.summary,
        detail=detail,
        plan=plan,
        verdict=verdict_of(outlook, actions, plan),
        actions=actions,
        special_survey=special_survey,
        drawings=[draw_section(ship, name, wear) for name in ship.section_names],
        compartments=compartments,
        worst_parts=wear[:_MOST_MEMBERS],
        limit_reached=partial(limit_reached, outlook),
        wastage_key=wastage_key(),
        wastage_charts=[(each, wastage_chart(outlook, each)) for each in charted],
        girders=[(each, girder_charts(outlook, each, plan)) for each in detail.sections],
        doubted=Counter(suspicion.gauging.date for suspicion in outlook.screening.suspicions),
        limit_sources=limit_sources(outlook.limits),
        settings=settings_used(report.settings, plan.placeholders),
    )
