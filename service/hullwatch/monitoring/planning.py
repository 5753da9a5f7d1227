"""Plans for one ship, and the fleet's budget. Nothing is stored."""

from collections.abc import Sequence

from hullwatch.assessment.rules.hull_girder import pf_limit
from hullwatch.assessment.settings import AssessmentSettings
from hullwatch.condition.outlook import Outlook
from hullwatch.fleet.survey import Repair
from hullwatch.planning.plan import plan_repairs
from hullwatch.planning.results import Plan
from hullwatch.planning.targets import GirderTargets


def plan_for(
    outlook: Outlook, settings: AssessmentSettings, what_if: Sequence[Repair] = ()
) -> Plan:
    """The plan that holds the limits of the alerts."""
    thresholds = settings.thresholds
    pf_limits = {trend.name: pf_limit(trend, thresholds) for trend in outlook.sections}
    targets = GirderTargets(thresholds.modulus_pct, thresholds.flange_loss_pct, pf_limits)
    return plan_repairs(outlook, settings.plan, targets, what_if)
