"""Which ballast tanks class examines every year."""

from hullwatch.condition.outlook import Outlook
from hullwatch.condition.survey_cycle import SurveyWindow, next_annual_survey
from hullwatch.corrosion.limits import Condition
from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.ship import BULK_CARRIERS, TANKERS
from hullwatch.fleet.survey import CoatingGrade


def coating_reason(outlook: Outlook, location: str) -> str | None:
    """IACS UR Z7, Z10.1, Z10.2 and Z10.4, on the protection of ballast tanks."""
    if not _is_ballast(outlook, location):
        return None
    coating = outlook.coatings.get(location)
    recoated = any(location in repair.recoated for repair in outlook.history.repairs)
    if not (outlook.ship.compartment_by_id[location].coated or recoated):
        return "it is uncoated"
    is_enhanced = outlook.ship.type in TANKERS | BULK_CARRIERS
    least = CoatingGrade.FAIR if is_enhanced else CoatingGrade.POOR
    if coating and coating.grade.rank >= least.rank:
        return f"its coating is {coating.grade}"
    return None


def examination_reason(outlook: Outlook, location: str) -> str | None:
    """Why the tank is on annual examination, if it is. On tankers wastage does it too."""
    wasted = any(
        outlook.conditions.get(index, Condition.SOUND) is not Condition.SOUND
        for index in outlook.parts_by_location[location]
    )
    if wasted and outlook.ship.type in TANKERS and _is_ballast(outlook, location):
        return coating_reason(outlook, location) or "it has substantial corrosion"
    return coating_reason(outlook, location)


def next_examination(outlook: Outlook, location: str) -> SurveyWindow:
    """The annual survey after the last one that graded or gauged the compartment."""
    inside = set(outlook.parts_by_location[location])
    looked = [g.date for g in outlook.screening.gaugings if g.part_index in inside]
    if location in outlook.coatings:
        looked.append(outlook.coatings[location].date)
    return next_annual_survey(outlook.ship, max(looked, default=outlook.ship.delivered))


def _is_ballast(outlook: Outlook, location: str) -> bool:
    compartment = outlook.ship.compartment_by_id.get(location)
    return compartment is not None and compartment.kind is CompartmentKind.BALLAST
