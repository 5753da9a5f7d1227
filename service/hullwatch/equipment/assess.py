"""The equipment on a ship's file, assessed."""

from hullwatch.condition.outlook import Outlook
from hullwatch.equipment.results import EquipmentResults
from hullwatch.planning.settings import PlanSettings


def assess_equipment(outlook: Outlook, plan: PlanSettings) -> EquipmentResults:
    return EquipmentResults()
