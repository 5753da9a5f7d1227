"""A ship's history in; results and findings out."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from hullwatch.assessment.describing import describe, summarise
from hullwatch.assessment.evidence import evidence
from hullwatch.assessment.finding import Finding
from hullwatch.assessment.results import Detail, Summary
from hullwatch.assessment.rules.coating import coating
from hullwatch.assessment.rules.equipment import equipment
from hullwatch.assessment.rules.hull_girder import hull_girder
from hullwatch.assessment.rules.measured_wastage import (
    local_corrosion,
    renewal,
    substantial_corrosion,
)
from hullwatch.assessment.rules.recoating_due import recoating_due
from hullwatch.assessment.rules.survey_due import survey_due
from hullwatch.assessment.rules.suspect_survey import suspect_survey
from hullwatch.assessment.rules.wastage_forecast import wastage_forecast
from hullwatch.assessment.settings import AssessmentSettings
from hullwatch.condition.copies import Copy
from hullwatch.condition.outlook import Outlook
from hullwatch.condition.screening import screen
from hullwatch.condition.wastage import WastageTable
from hullwatch.corrosion.fit import fit_corrosion
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.limits import wastage_limits
from hullwatch.equipment.assess import assess_equipment
from hullwatch.fleet.history import History


@dataclass(frozen=True)
class Assessment:
    summary: Summary
    detail: Detail
    wastage: WastageTable
    findings: tuple[Finding, ...]
    """Worst and soonest first."""
    evidence: dict[str, frozenset[str]]


def outlook_of(
    history: History,
    today: date,
    settings: AssessmentSettings,
    prior: FleetPrior | None = None,
    copies: Sequence[Copy] = (),
) -> Outlook:
    limits = wastage_limits(history, settings.limits)
    screening = screen(history, settings.screening, limits, copies)
    fit = fit_corrosion(screening.trusted, settings.corrosion, prior)
    return Outlook(history, today, screening, fit, limits, settings.reliability)


def measured_findings(outlook: Outlook) -> list[Finding]:
    """Those that rest on gaugings alone."""
    rules = (renewal, substantial_corrosion, local_corrosion, suspect_survey)
    return [finding for rule in rules for finding in rule(outlook)]


def assess(outlook: Outlook, settings: AssessmentSettings) -> Assessment:
    thresholds = settings.thresholds
    fitted = assess_equipment(outlook, settings.plan)
    findings = [
        *coating(outlook, settings.plan),
        *measured_findings(outlook),
        *wastage_forecast(outlook, thresholds),
        *hull_girder(outlook, thresholds),
        *recoating_due(outlook, settings),
        *equipment(outlook, fitted, thresholds),
        *survey_due(outlook, thresholds),
    ]
    detail = describe(outlook, fitted, thresholds)
    return Assessment(
        summary=summarise(outlook, detail),
        detail=detail,
        wastage=outlook.wastage,
        findings=tuple(sorted(findings, key=lambda finding: finding.urgency)),
        evidence=evidence(outlook),
    )
