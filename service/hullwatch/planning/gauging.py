"""Where the next survey should gauge."""

from datetime import date

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.class_rules.survey_calendar import next_gauging_survey
from hullwatch.planning.girder import MEASURES, PF, GirderConstraints
from hullwatch.planning.problem import PlanningProblem
from hullwatch.planning.results import GaugingTarget
from hullwatch.text import percent

_FOR_WASTAGE = 40
_FOR_STRENGTH = 10
_LEAST_CHANCE = 0.05


def gauge_by(problem: PlanningProblem) -> date:
    """Her next gauging survey, or her next docking if sooner, so that the yard's list is right."""
    assessment = problem.assessment
    last = assessment.history.last_gauged
    due = next_gauging_survey(problem.ship, last or problem.ship.delivered).due
    return max(min([due, *problem.calendar.scheduled[:1]]), assessment.today)


def gauging_targets(limits: GirderConstraints, day: date) -> tuple[GaugingTarget, ...]:
    """Those most likely near their limit, then those that add most uncertainty to her strength.

    Steel already gauged below its limit is left out: it is to be renewed, not gauged again.
    """
    problem = limits.problem
    age = np.array([max(problem.ship.age_on(day), problem.assessment.age)])
    chance, share = _chance_near_limit(problem, age), _strength_share(limits, age)
    last_gauged = {
        int(problem.member_of_part[part]): gauging.date
        for part, gauging in sorted(problem.assessment.screening.latest.items(), reverse=True)
    }
    in_place = np.flatnonzero(~problem.gauged_below_limit).tolist()
    near = sorted(
        (place for place in in_place if chance[place] >= _LEAST_CHANCE),
        key=lambda place: (
            -chance[place],
            last_gauged.get(place, date.min),
            -share[place],
        ),
    )[:_FOR_WASTAGE]
    others = (place for place in in_place if share[place] > 0 and place not in near)
    strong = sorted(others, key=lambda place: -share[place])[:_FOR_STRENGTH]
    whys = {
        **{p: f"{percent(100 * chance[p], 0)} likely to be substantially corroded." for p in near},
        **{p: f"{percent(100 * share[p], 1)} of the doubt about her strength." for p in strong},
    }
    return tuple(
        GaugingTarget(
            member=problem.ship.members[place].id,
            compartment=problem.ship.location_of(problem.ship.members[place]),
            chance_near_limit=float(chance[place]),
            strength_share=float(share[place]),
            last_gauged=last_gauged.get(place),
            why=why,
        )
        for place, why in whys.items()
    )


def _chance_near_limit(problem: PlanningProblem, age: Floats) -> Floats:
    """By member: that of its worse part."""
    substantial_mm = np.array([limit.substantial_mm for limit in problem.assessment.limits])
    chance = np.zeros(len(problem.ship.members))
    for parts, draws_mm in problem.draws_mm(age, (), np.arange(len(substantial_mm))):
        of_parts = (draws_mm[0] > substantial_mm[parts]).mean(axis=0)
        np.maximum.at(chance, problem.member_of_part[parts], of_parts)
    return chance


def _strength_share(limits: GirderConstraints, age: Floats) -> Floats:
    """By member: its covariance with ln pf over the variance of ln pf, so that they sum to one."""
    problem = limits.problem
    share = np.zeros(len(problem.ship.members))
    if limits.girders:
        draws_mm = problem.assessment.fit.loss_draws_mm(age.tolist(), parts=limits.parts)[0]
        slopes = limits.slopes_per_mm[:, PF :: len(MEASURES)].sum(axis=1)
        declines = (draws_mm - draws_mm.mean(axis=0)) * slopes
        whole = declines.sum(axis=1)
        if variance := whole @ whole:
            np.add.at(share, problem.member_of_part[limits.parts], whole @ declines / variance)
    return share
