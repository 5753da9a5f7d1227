"""The last docking at which recoating a compartment still saves its steel.

The alert `recoating_due` reports these and the plan keeps to them, so the two agree.
"""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Flags
from hullwatch.planning.estimate import Estimator
from hullwatch.planning.problem import Problem
from hullwatch.planning.search import best_schedules, renewals_avoided


@dataclass(frozen=True, eq=False)
class DueRecoating:
    compartment: int
    stop: int
    saved: Flags
    """The members that are renewed less often than if it were never recoated."""


def due_recoatings(problem: Problem, within_years: float) -> list[DueRecoating]:
    """The first recoatings, within that time, of the cheapest way to hold the wastage limits.

    A later docking would be cheaper by the discount, so it must lose steel.
    """
    calendar = problem.calendar
    is_near = calendar.ages[:-1] <= problem.outlook.age + within_years
    if not (is_near[calendar.first_docking :].any() and problem.at_risk.any()):
        return []
    estimator = Estimator.of(problem)
    schedule = best_schedules(estimator, {})[0]
    due = [
        DueRecoating(
            place,
            int(schedule[place].argmax()),
            renewals_avoided(estimator, schedule, place, slice(None)),
        )
        for place in np.flatnonzero((schedule & is_near).any(axis=1)).tolist()
    ]
    return [each for each in due if each.saved.any()]
