"""Plans for a ship. Nothing is stored."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from hullwatch.assessment.finding import Severity
from hullwatch.assessment.rules.hull_girder import hull_girder
from hullwatch.assessment.rules.measured_wastage import local_corrosion
from hullwatch.assessment.rules.recoating_due import plan_targets
from hullwatch.assessment.settings import AssessmentSettings
from hullwatch.condition.outlook import Outlook
from hullwatch.errors import HullwatchError
from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import Repair
from hullwatch.intake.repair import checked_repair
from hullwatch.monitoring.reassessing import load_outlook
from hullwatch.monitoring.service import Service
from hullwatch.planning.calendar import Calendar
from hullwatch.planning.plan import plan_repairs
from hullwatch.planning.results import Plan


@dataclass(frozen=True)
class WhatIf:
    """Compartments and members as the user names them. No date means the next docking."""

    recoat: Sequence[tuple[str, date | None]] = ()
    renew: Sequence[tuple[str, date | None]] = ()


def plan_ship(service: Service, imo: str, what_if: WhatIf | None = None) -> tuple[Plan, Ship]:
    outlook, _ = load_outlook(service, imo)
    repairs = _repairs(what_if or WhatIf(), outlook, service.config)
    return plan_for(outlook, service.config, repairs), outlook.ship


def plan_for(
    outlook: Outlook, settings: AssessmentSettings, what_if: Sequence[Repair] = ()
) -> Plan:
    """The plan that holds the limits of the alerts, and repeats those that are crossed now."""
    crossed = [
        f"The `{finding.rule}` limit is crossed now in {finding.location}. {after}"
        for findings, after in (
            (hull_girder(outlook, settings.thresholds), "Agree the remedy with class."),
            (local_corrosion(outlook), "Repair it as class agrees; that is not priced here."),
        )
        for finding in findings
        if finding.severity is Severity.CRITICAL
    ]
    targets = plan_targets(outlook, settings.thresholds)
    return plan_repairs(outlook, settings.plan, targets, crossed, what_if)


def _repairs(what_if: WhatIf, outlook: Outlook, settings: AssessmentSettings) -> list[Repair]:
    """One for each date."""
    next_docking = min(Calendar.of(outlook, settings.plan).dockings, default=None)
    by_day: dict[date, tuple[list[str], list[str]]] = {}
    for kind, named in enumerate((what_if.recoat, what_if.renew)):
        for name, stated in named:
            if (day := stated or next_docking) is None:
                raise HullwatchError(f"She has no docking left. Give a date: {name}@YYYY-MM-DD.")
            by_day.setdefault(day, ([], []))[kind].append(name)
    return [
        checked_repair(Repair(day, tuple(recoated), tuple(renewed)), outlook.ship, date.max)
        for day, (recoated, renewed) in sorted(by_day.items())
    ]
