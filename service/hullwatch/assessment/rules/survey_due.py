"""The rule `survey_due`: gaugings for the whole ship, and tanks on annual examination."""

from collections.abc import Iterator

from hullwatch.assessment.finding import WHOLE_SHIP, Finding, Rule, Severity
from hullwatch.assessment.rules.annual_examination import examination_reason, next_examination
from hullwatch.assessment.settings import Thresholds
from hullwatch.condition.outlook import Outlook
from hullwatch.condition.survey_cycle import SurveyWindow, add_months, next_gauging_survey


def survey_due(outlook: Outlook, thresholds: Thresholds) -> Iterator[Finding]:
    ship = outlook.ship
    last = max((s.date for s in outlook.history.surveys if s.readings), default=None)
    window = next_gauging_survey(ship, last or ship.delivered)
    # Of several that were missed, the latest is the one to make good.
    while (following := next_gauging_survey(ship, window.opens)).due < outlook.today:
        window = following
    if outlook.today >= add_months(window.due, -thresholds.survey_notice_months):
        on_record = f"The last gaugings on record are of {last}" if last else "None are on record"
        yield _finding(
            outlook,
            WHOLE_SHIP,
            window,
            f"Gaugings are needed for the {window.name} due by {window.due} (IACS UR Z7, Z10). "
            f"{on_record}.",
            "Have her gauged",
        )
    for compartment in ship.compartments:
        if reason := examination_reason(outlook, compartment.id):
            window = next_examination(outlook, compartment.id)
            if outlook.today >= window.opens:
                yield _finding(
                    outlook,
                    compartment.id,
                    window,
                    f"The tank is on annual examination because {reason} (IACS UR Z7, Z10), and "
                    f"none is on record for the survey due by {window.due}.",
                    f"Have {compartment.id} examined",
                )


def _finding(
    outlook: Outlook, location: str, window: SurveyWindow, observation: str, action: str
) -> Finding:
    overdue = outlook.today > window.due
    return Finding(
        Rule.SURVEY_DUE,
        location,
        Severity.WARNING if overdue else Severity.INFO,
        observation,
        f"{action} {'now' if overdue else f'by {window.due}'}, or add the report if there is one.",
        window.due,
    )
