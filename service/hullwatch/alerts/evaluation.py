"""Every rule applied to an assessment, and the evidence that lets an alert resolve."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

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
from hullwatch.assessment.results import Detail, Summary
from hullwatch.assessment.summary import describe, summarise
from hullwatch.fleet.member import Member
from hullwatch.fleet.ship import Ship

AlertRule: TypeAlias = Callable[[Assessment], Iterable[Finding]]

MEASURED_RULES = (renewal, substantial_corrosion, local_corrosion, suspect_survey)
"""The rules that rest on gaugings alone."""
RULES = (*MEASURED_RULES, coating, wastage_forecast, hull_girder, recoating_due, survey_due)
"""The rules about the hull."""


@dataclass(frozen=True)
class Evaluation:
    """What one reassessment stores."""

    summary: Summary
    detail: Detail
    findings: tuple[Finding, ...]
    """Worst and soonest first."""
    evidence: dict[str, frozenset[str]]


def evaluate(assessment: Assessment) -> Evaluation:
    """Apply every rule to the assessment, and put its figures in the form that is stored."""
    detail = describe(assessment)
    findings = [*findings_of(assessment, RULES), *equipment(assessment, detail.equipment)]
    return Evaluation(
        summary=summarise(assessment, detail),
        detail=detail,
        findings=tuple(sorted(findings, key=lambda finding: finding.urgency)),
        evidence=evidence(assessment),
    )


def findings_of(assessment: Assessment, rules: Iterable[AlertRule]) -> list[Finding]:
    """What the given rules find, in the order of the rules."""
    return [finding for rule in rules for finding in rule(assessment)]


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
