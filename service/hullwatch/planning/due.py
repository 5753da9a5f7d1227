"""The last docking at which recoating a compartment still saves its steel.

The alert `recoating_due` reports these and the plan keeps to them, so the two agree.
"""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Flags
from hullwatch.fleet.survey import Repair
from hullwatch.planning.estimate import Estimator
from hullwatch.planning.girder_limits import GirderLimits
from hullwatch.planning.loss_table import LossTable
from hullwatch.planning.problem import Problem
from hullwatch.planning.renewals import needed_renewals
from hullwatch.planning.search import best_schedules
from hullwatch.planning.targets import Targets

_CLEARLY_TIMES_ITS_COST = 2.0
"""What a recoating must save where some of that steel may be renewed for the girder anyway."""


@dataclass(frozen=True, eq=False)
class DueRecoating:
    compartment: int
    stop: int
    saved: Flags
    """The members that are renewed less often than if it were never recoated."""


def due_recoatings(
    problem: Problem, targets: Targets, table: LossTable | None = None
) -> list[DueRecoating]:
    """The first recoatings, within the horizon, of the cheapest way to hold the wastage limits.

    A later docking would be cheaper by the discount, so it must lose steel. A `table` that has
    the members at risk saves working theirs out.
    """
    calendar = problem.calendar
    is_near = calendar.ages[:-1] <= problem.outlook.age + targets.horizon_years
    if not (is_near[calendar.first_docking :].any() and problem.at_risk.any()):
        return []
    table = table or LossTable.of(problem, np.flatnonzero(problem.at_risk))
    estimator = Estimator(problem, table.only(problem.at_risk[table.members]))
    schedule, *others = best_schedules(estimator, {})
    if others:
        schedule = min(schedule, *others, key=lambda each: _cost_on_draws(problem, targets, each))
    in_play = _girder_steel_in_play(problem, targets)
    costs = schedule @ problem.discount(calendar.stops) * problem.prices.recoating_cost
    due = []
    for place in np.flatnonzero((schedule & is_near).any(axis=1)).tolist():
        net, fewer_renewals = estimator.saving(schedule, place, slice(None))
        saved = fewer_renewals > 0
        is_clear = net + costs[place] >= _CLEARLY_TIMES_ITS_COST * costs[place]
        if saved.any() and (is_clear or not (saved & in_play).any()):
            due.append(DueRecoating(place, int(schedule[place].argmax()), saved))
    return due


def _cost_on_draws(problem: Problem, targets: Targets, schedule: Flags) -> float:
    """Of those recoatings, and of the steel that still reaches its own limit."""
    stops, prices = problem.calendar.stops, problem.prices
    recoatings = [
        Repair(stops[stop], recoated=(problem.ship.compartments[place].id,))
        for place, stop in np.argwhere(schedule).tolist()
    ]
    no_girder = GirderLimits(problem, (), np.empty(0, np.intp), np.empty((0, 2)), targets)
    renewed = np.array([each.for_wastage for each in needed_renewals(no_girder, recoatings)])
    by_stop = prices.recoating_cost @ schedule + renewed @ prices.renewal_cost
    return float(by_stop @ problem.discount(stops))


def _girder_steel_in_play(problem: Problem, targets: Targets) -> Flags:
    """The flanges of each section that may pass a limit before the end."""
    end = problem.calendar.ages[-1]
    sections = (trend for trend in problem.outlook.sections if targets.may_be_passed(trend, end))
    return problem.members_named(
        name for trend in sections for name in (*trend.deck_flange, *trend.bottom_flange)
    )
