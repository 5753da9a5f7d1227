"""Which ballast tanks class examines every year."""

from hullwatch.assessment.assessment import Assessment
from hullwatch.class_rules.survey_calendar import SurveyWindow, next_annual_survey
from hullwatch.class_rules.wastage_limits import Condition
from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.ship import BULK_CARRIERS, TANKERS
from hullwatch.fleet.survey import CoatingGrade


def coating_reason(assessment: Assessment, location: str) -> str | None:
    """IACS UR Z7, Z10.1, Z10.2 and Z10.4, on the protection of ballast tanks."""
    if not _is_ballast(assessment, location):
        return None
    coating = assessment.coatings.get(location)
    recoated = any(location in repair.recoated for repair in assessment.history.repairs)
    if not (assessment.ship.compartment_by_id[location].coated or recoated):
        return "it is uncoated"
    is_enhanced = assessment.ship.type in TANKERS | BULK_CARRIERS
    least = CoatingGrade.FAIR if is_enhanced else CoatingGrade.POOR
    if coating and coating.grade.rank >= least.rank:
        return f"its coating is {coating.grade}"
    return None


def examination_reason(assessment: Assessment, location: str) -> str | None:
    """Why the tank is on annual examination, if it is. On tankers wastage does it too."""
    wasted = any(
        assessment.conditions.get(index, Condition.SOUND) is not Condition.SOUND
        for index in assessment.parts_by_location[location]
    )
    if wasted and assessment.ship.type in TANKERS and _is_ballast(assessment, location):
        return coating_reason(assessment, location) or "it has substantial corrosion"
    return coating_reason(assessment, location)


def next_examination(assessment: Assessment, location: str) -> SurveyWindow:
    """The annual survey after the last one that graded or gauged the compartment."""
    inside = set(assessment.parts_by_location[location])
    looked = [g.date for g in assessment.screening.gaugings if g.part_index in inside]
    if location in assessment.coatings:
        looked.append(assessment.coatings[location].date)
    return next_annual_survey(assessment.ship, max(looked, default=assessment.ship.delivered))


def _is_ballast(assessment: Assessment, location: str) -> bool:
    compartment = assessment.ship.compartment_by_id.get(location)
    return compartment is not None and compartment.kind is CompartmentKind.BALLAST
