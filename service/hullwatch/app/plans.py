"""Plans for a ship. Nothing is stored."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from hullwatch.alerts.finding import Severity
from hullwatch.alerts.rules.hull_girder import hull_girder
from hullwatch.alerts.rules.wastage import local_corrosion
from hullwatch.app.assessments import load_assessment
from hullwatch.app.service import Service
from hullwatch.assessment.assessment import Assessment
from hullwatch.errors import HullwatchError
from hullwatch.fleet.repair import Repair
from hullwatch.fleet.ship import Ship
from hullwatch.intake.repair import checked_repair
from hullwatch.planning.plan import plan_repairs
from hullwatch.planning.problem import Calendar
from hullwatch.planning.results import Plan


@dataclass(frozen=True)
class WhatIf:
    """Compartments and members as the user names them. No date means the next docking."""

    recoat: Sequence[tuple[str, date | None]] = ()
    renew: Sequence[tuple[str, date | None]] = ()


def plan_ship(service: Service, imo: str, what_if: WhatIf | None = None) -> tuple[Plan, Ship]:
    assessment, _ = load_assessment(service, imo)
    repairs = _repairs(what_if or WhatIf(), assessment)
    return plan_for(assessment, repairs), assessment.ship


def plan_for(assessment: Assessment, what_if: Sequence[Repair] = ()) -> Plan:
    """The plan that holds the limits of the alerts, and repeats those that are crossed now."""
    crossed = [
        f"The `{finding.rule}` limit is crossed now in {finding.location}. {after}"
        for findings, after in (
            (hull_girder(assessment), "Agree the remedy with class."),
            (local_corrosion(assessment), "Repair it as class agrees; that is not priced here."),
        )
        for finding in findings
        if finding.severity is Severity.CRITICAL
    ]
    return plan_repairs(assessment, crossed, what_if)


def _repairs(what_if: WhatIf, assessment: Assessment) -> list[Repair]:
    """One for each date."""
    next_docking = min(Calendar.of(assessment).scheduled, default=None)
    by_day: dict[date, tuple[list[str], list[str]]] = {}
    for kind, named in enumerate((what_if.recoat, what_if.renew)):
        for name, stated in named:
            if (day := stated or next_docking) is None:
                raise HullwatchError(f"She has no docking left. Give a date: {name}@YYYY-MM-DD.")
            by_day.setdefault(day, ([], []))[kind].append(name)
    return [
        checked_repair(Repair(day, tuple(recoated), tuple(renewed)), assessment.ship, date.max)
        for day, (recoated, renewed) in sorted(by_day.items())
    ]
