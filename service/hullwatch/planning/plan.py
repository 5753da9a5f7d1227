"""A ship's plan, beside its alternatives."""

from collections.abc import Sequence

from hullwatch.condition.outlook import Outlook
from hullwatch.fleet.survey import Repair
from hullwatch.planning.results import Plan
from hullwatch.planning.settings import PlanSettings
from hullwatch.planning.targets import GirderTargets


def plan_repairs(
    outlook: Outlook, settings: PlanSettings, targets: GirderTargets, what_if: Sequence[Repair] = ()
) -> Plan:
    raise NotImplementedError
