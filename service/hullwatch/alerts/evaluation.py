"""Every rule applied to an assessment, and the evidence that lets an alert resolve."""

from collections.abc import Iterable
from dataclasses import dataclass

from hullwatch.alerts.finding import Finding
from hullwatch.alerts.rules.coating import coating, recoating_due
from hullwatch.alerts.rules.equipment import equipment
from hullwatch.alerts.rules.hull_girder import hull_girder
from hullwatch.alerts.rules.surveys import survey_due, suspect_survey
from hullwatch.alerts.rules.wastage import (
    local_corrosion,
    renewal,
    substantial_corrosion,
    wastage_forecast,
)
from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.equipment import assess_equipment
from hullwatch.assessment.results import Detail, Summary
from hullwatch.assessment.summary import describe, summarise
from hullwatch.assessment.wastage import WastageTable
from hullwatch.fleet.member import Member
from hullwatch.fleet.ship import Ship
from hullwatch.settings import AssessmentSettings


@dataclass(frozen=True)
class Evaluation:
    summary: Summary
    detail: Detail
    wastage: WastageTable
    findings: tuple[Finding, ...]
    """Worst and soonest first."""
    evidence: dict[str, frozenset[str]]


def measured_findings(assessment: Assessment) -> list[Finding]:
    """Those that rest on gaugings alone."""
    rules = (renewal, substantial_corrosion, local_corrosion, suspect_survey)
    return [finding for rule in rules for finding in rule(assessment)]


def evaluate(assessment: Assessment, settings: AssessmentSettings) -> Evaluation:
    thresholds = settings.thresholds
    fitted = assess_equipment(assessment, settings.plan)
    findings = [
        *coating(assessment, settings.plan),
        *measured_findings(assessment),
        *wastage_forecast(assessment, thresholds),
        *hull_girder(assessment, thresholds),
        *recoating_due(assessment, settings),
        *equipment(assessment, fitted, thresholds),
        *survey_due(assessment, thresholds),
    ]
    detail = describe(assessment, fitted, thresholds)
    return Evaluation(
        summary=summarise(assessment, detail),
        detail=detail,
        wastage=assessment.wastage,
        findings=tuple(sorted(findings, key=lambda finding: finding.urgency)),
        evidence=evidence(assessment),
    )


def evidence(assessment: Assessment) -> dict[str, frozenset[str]]:
    """By record: the compartments and sections that it covers and is not suspect in."""
    ship = assessment.ship
    covered = {}
    for survey in assessment.history.surveys:
        gauged = (ship.member_by_id[name] for name in {r.member for r in survey.readings})
        graded = {seen.compartment for seen in survey.coatings}
        suspect = (
            ship.parts[suspicion.gauging.part_index].member
            for suspicion in assessment.screening.suspicions
            if suspicion.gauging.date == survey.date
        )
        covered[f"survey {survey.id}"] = (_places(ship, gauged) | graded) - _places(ship, suspect)
    for repair in assessment.history.repairs:
        renewed, recoated = set(repair.renewed), set(repair.recoated)
        worked_on = (m for m in ship.members if m.id in renewed or recoated & {m.side_a, m.side_b})
        covered[f"repair {repair.id}"] = _places(ship, worked_on) | recoated
    return covered


def _places(ship: Ship, members: Iterable[Member]) -> frozenset[str]:
    places = set()
    for member in members:
        places.add(ship.location_of(member))
        if member.strip:
            places.add(member.strip.section)
    return frozenset(places)
