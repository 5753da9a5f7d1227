"""Each compartment's coating as last seen."""

from dataclasses import dataclass
from datetime import date

from hullwatch.fleet.coating import coating_grade
from hullwatch.fleet.history import History
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation


@dataclass(frozen=True)
class Coating:
    grade: CoatingGrade
    date: date
    seen: CoatingObservation | None
    """None when the grade is GOOD because the compartment was recoated that day."""


def latest_coatings(history: History) -> dict[str, Coating]:
    """By compartment id, for those graded or recoated. Of one day's grades the worst counts."""
    compartments = history.ship.compartment_by_id
    graded = [
        (seen.compartment, Coating(grade, survey.date, seen))
        for survey in history.surveys
        for seen in survey.coatings
        for grade in [coating_grade(seen, compartments[seen.compartment].kind)]
    ]
    recoated = [
        (compartment_id, Coating(CoatingGrade.GOOD, repair.date, None))
        for repair in history.repairs
        for compartment_id in repair.recoated
        if compartment_id in compartments
    ]
    return dict(sorted(graded + recoated, key=lambda item: _precedence(item[1])))


def _precedence(coating: Coating) -> tuple[date, bool, int]:
    return coating.date, coating.seen is None, coating.grade.rank
