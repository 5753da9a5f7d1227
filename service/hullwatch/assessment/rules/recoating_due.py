"""The rule `recoating_due`."""

from collections.abc import Iterator

from hullwatch.assessment.finding import Finding, Rule, Severity
from hullwatch.assessment.rules.hull_girder import pf_limit
from hullwatch.assessment.rules.wording import counted, limit_source, mm, part_name
from hullwatch.assessment.settings import AssessmentSettings, Thresholds
from hullwatch.condition.outlook import Outlook
from hullwatch.planning.due import due_recoatings
from hullwatch.planning.problem import Problem
from hullwatch.planning.targets import Targets


def plan_targets(outlook: Outlook, thresholds: Thresholds) -> Targets:
    return Targets(
        thresholds.horizon_years,
        thresholds.modulus_pct,
        thresholds.flange_loss_pct,
        {trend.name: pf_limit(trend, thresholds) for trend in outlook.sections},
    )


def recoating_due(outlook: Outlook, settings: AssessmentSettings) -> Iterator[Finding]:
    """Compartments where recoating costs less than the steel it saves, and time is running out."""
    problem = Problem(outlook, settings.plan)
    for due in due_recoatings(problem, plan_targets(outlook, settings.thresholds)):
        location = outlook.ship.compartments[due.compartment].id
        docking = problem.calendar.stops[due.stop]
        members = tuple(sorted(problem.member_ids(due.saved)))
        loss_mm = problem.unrepaired_loss_mm
        worst = max(
            problem.governing_parts[due.saved].tolist(),
            key=lambda part: loss_mm[part] - outlook.allowable_mm[part],
        )
        limit = outlook.limits[worst]
        ungauged = " It has not been gauged." * (worst not in outlook.screening.latest)
        yield Finding(
            Rule.RECOATING_DUE,
            location,
            Severity.WARNING,
            f"Recoating saves renewing {counted(members)}, "
            f"{problem.prices.member_tonnes[due.saved].sum():.1f} t, before "
            f"{problem.calendar.end}. Worst if left: {part_name(outlook.ship.parts[worst])}, up to "
            f"{loss_mm[worst]:.1f} mm lost ({100 * settings.plan.confidence:g} % confidence) of "
            f"{mm(limit.allowable_mm)} allowed ({limit_source(limit)}).{ungauged}",
            f"Recoat {location} by the docking of {docking}, the last at which that still avoids "
            "the renewal. `hullwatch plan` gives the costs.",
            docking,
            members,
        )
