"""Every rule applied to an assessment, and the evidence that lets an alert resolve."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TypeAlias

from hullwatch.alerts.finding import Finding
from hullwatch.alerts.rules.coating import coating, recoating_due
from hullwatch.alerts.rules.defects import defect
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
from hullwatch.fleet.locations import location_name
from hullwatch.fleet.member import Member
from hullwatch.fleet.ship import Ship

AlertRule: TypeAlias = Callable[[Assessment], Iterable[Finding]]
"""A function that gives the findings of one or more rules."""

MEASURED_RULES = (renewal, substantial_corrosion, local_corrosion, suspect_survey)
"""The rules that rest on gaugings alone."""
_RULES = (
    *MEASURED_RULES,
    coating,
    wastage_forecast,
    hull_girder,
    recoating_due,
    survey_due,
    defect,
)
"""The rules about the hull."""


@dataclass(frozen=True)
class Evaluation:
    """What one reassessment stores."""

    summary: Summary
    detail: Detail
    findings: tuple[Finding, ...]
    """Worst and soonest first."""
    evidence: dict[str, frozenset[str]]
    """The locations of which each survey and repair gives trusted evidence."""


def evaluate(assessment: Assessment) -> Evaluation:
    """Apply every rule to the assessment, and return the findings and figures that are stored."""
    detail = describe(assessment)
    findings = [*findings_of(assessment, _RULES), *equipment(assessment, detail.equipment)]
    findings = [_named(assessment.ship, finding) for finding in findings]
    return Evaluation(
        summary=summarise(assessment, detail),
        detail=detail,
        findings=tuple(sorted(findings, key=lambda finding: finding.urgency)),
        evidence=evidence(assessment),
    )


def _named(ship: Ship, finding: Finding) -> Finding:
    name = location_name(ship, finding.location)
    return finding if name == finding.location else replace(finding, location_name=name)


def findings_of(assessment: Assessment, rules: Iterable[AlertRule]) -> list[Finding]:
    """Return what the given rules find in the assessment, in the order of the rules."""
    return [finding for rule in rules for finding in rule(assessment)]


def evidence(assessment: Assessment) -> dict[str, frozenset[str]]:
    """Return the compartments and sections of which each record gives trusted evidence.

    The keys are such as "survey 12" and "repair 3". A survey covers what it gauged or graded,
    except where a gauging of its day is suspect. A repair covers what it renewed or recoated.
    """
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
        covered[f"survey {survey.id}"] = (_locations(ship, gauged) | graded) - _locations(
            ship, suspect
        )
    for repair in assessment.history.repairs:
        renewed, recoated = set(repair.renewed), set(repair.recoated)
        worked_on = (m for m in ship.members if m.id in renewed or recoated & {m.side_a, m.side_b})
        covered[f"repair {repair.id}"] = _locations(ship, worked_on) | recoated
    return covered


def _locations(ship: Ship, members: Iterable[Member]) -> frozenset[str]:
    """Return the compartments and the sections of these members."""
    locations = set()
    for member in members:
        locations.add(ship.location_of(member))
        if member.strip:
            locations.add(member.strip.section)
    return frozenset(locations)
