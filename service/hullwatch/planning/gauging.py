"""When and where the next survey should gauge. The numbers of members listed are assumptions."""

from datetime import date
from operator import attrgetter

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.fleet.repair import LocalWork
from hullwatch.planning.girder import MEASURES, PF, GirderConstraints
from hullwatch.planning.outstanding import all_suspect
from hullwatch.planning.problem import PlanningProblem
from hullwatch.planning.results import GaugingTarget
from hullwatch.text import percent

_FOR_WASTAGE = 40
"""The most members that are listed for their own wastage."""
_FOR_STRENGTH = 10
"""The most members that are listed for the hull girder's strength."""
_LEAST_PROBABILITY = 0.05


def gauge_by(problem: PlanningProblem) -> date:
    """Return the day by which the ship should next be gauged, from today to her end of service.

    It is her next gauging survey, or her next scheduled docking if that is sooner, so that the
    yard's list is right. If all her gaugings are suspect, it is today.
    """
    today, calendar = problem.assessment.today, problem.calendar
    if all_suspect(problem.assessment):
        return today
    due = problem.assessment.next_gauging.due
    return max(min([due, *calendar.scheduled[:1], calendar.end]), today)


def overdue_since(problem: PlanningProblem) -> date | None:
    """Return the due date of the gauging survey that she has missed, if any."""
    due = problem.assessment.next_gauging.due
    return due if due < problem.assessment.today else None


def gauging_targets(constraints: GirderConstraints, day: date) -> tuple[GaugingTarget, ...]:
    """Choose the members that the next survey should gauge.

    Steel already gauged below its limit is left out: it is to be renewed, not gauged again.

    Parameters
    ----------
    constraints
        The hull girder's constraints, with the planning problem.
    day
        The day of the survey.

    Returns
    -------
    targets
        The members most likely to be substantially corroded by then, those that add most
        uncertainty to her strength, and those with no gauging beside an insert.
    """
    problem = constraints.problem
    age = np.array([max(problem.ship.age_on(day), problem.assessment.age)])
    share, with_inserts = _strength_share(constraints, age), _with_inserts(problem)
    may_be_listed = share > 0
    may_be_listed[list(with_inserts)] = True
    probability = _probability_near_limit(problem, age, may_be_listed)
    member_of_part = problem.member_of_part.tolist()
    last_gauged = {
        member_of_part[gauging.part_index]: gauging.date
        for gauging in sorted(problem.assessment.screening.by_place, key=attrgetter("date"))
    }
    is_candidate = ~problem.gauged_below_limit
    near = sorted(
        np.flatnonzero(is_candidate & (probability >= _LEAST_PROBABILITY)).tolist(),
        key=lambda index: (
            -probability[index],
            last_gauged.get(index, date.min),
            -share[index],
        ),
    )[:_FOR_WASTAGE]
    is_candidate[near] = False
    others = np.flatnonzero(is_candidate & (share > 0)).tolist()
    for_strength = sorted(others, key=lambda index: -share[index])[:_FOR_STRENGTH]
    whys = {
        **{
            p: f"{percent(100 * probability[p], 0)} likely to be substantially corroded."
            for p in near
        },
        **{
            p: f"{percent(100 * share[p], 1)} of the uncertainty in her strength."
            for p in for_strength
        },
    }
    why = "It needed an insert, and the steel beside that has not been gauged."
    for index in sorted(with_inserts - last_gauged.keys()):
        if not problem.gauged_below_limit[index]:
            whys[index] = f"{whys.get(index, '')} {why}".lstrip()
    return tuple(
        GaugingTarget(
            member=problem.ship.members[index].id,
            compartment=problem.ship.location_of(problem.ship.members[index]),
            probability_near_limit=float(probability[index]),
            strength_share=float(share[index]),
            last_gauged=last_gauged.get(index),
            why=why,
        )
        for index, why in whys.items()
    )


def _with_inserts(problem: PlanningProblem) -> set[int]:
    """Return the indices of the members that have had an insert since they were last renewed."""
    history = problem.assessment.history
    return {
        problem.member_indices[each.member]
        for repair in history.repairs
        for each in repair.local_repairs
        if each.work is LocalWork.INSERT
        and each.member in problem.member_indices
        and not history.is_renewed_since(each.member, repair.date)
    }


def _probability_near_limit(problem: PlanningProblem, age: Floats, wanted: Flags) -> Floats:
    """Return each member's probability of substantial corrosion, which is its worse part's.

    It is left at zero where it is under `_LEAST_PROBABILITY` by the table, unless it is `wanted`.
    """
    substantial_mm = np.array([limit.substantial_mm for limit in problem.assessment.limits])
    probability = np.zeros(len(problem.ship.members))
    near = problem.may_lose(substantial_mm, age[0], 1 - _LEAST_PROBABILITY)
    for parts, draws_mm in problem.draws_mm(age, (), problem.parts_of(near | wanted)):
        of_parts = (draws_mm[0] > substantial_mm[parts]).mean(axis=0)
        np.maximum.at(probability, problem.member_of_part[parts], of_parts)
    return probability


def _strength_share(constraints: GirderConstraints, age: Floats) -> Floats:
    """Return each member's covariance with ln pf over the variance of ln pf. They sum to one."""
    problem = constraints.problem
    share = np.zeros(len(problem.ship.members))
    if constraints.girders:
        draws_mm = problem.assessment.fit.loss_draws_mm(age.tolist(), parts=constraints.parts)[0]
        slopes = constraints.whole_slopes_per_mm[:, PF :: len(MEASURES)].sum(axis=1)
        declines = (draws_mm - draws_mm.mean(axis=0)) * slopes
        whole = declines.sum(axis=1)
        if variance := whole @ whole:
            np.add.at(share, problem.member_of_part[constraints.parts], whole @ declines / variance)
    return share
