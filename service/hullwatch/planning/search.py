"""The cheapest recoating schedule, shaped (compartments, stops), one compartment at a time."""

from collections.abc import Mapping
from functools import cache
from itertools import combinations

import numpy as np

from hullwatch.arrays import Flags
from hullwatch.planning.estimate import Estimator
from hullwatch.planning.problem import Problem

_MOST_TRIALS = 140
"""Per compartment and step: every schedule of up to 7 dockings, and two changes to any other."""
_MOST_SWEEPS = 8
_WORTH_CHANGING = 1e-7


def least_schedule(problem: Problem, deadlines: Mapping[int, int]) -> Flags:
    """Only the recoatings that are demanded: each compartment at its deadline, a stop."""
    schedule = np.zeros((len(problem.ship.compartments), len(problem.calendar.stops)), bool)
    schedule[list(deadlines), list(deadlines.values())] = True
    return schedule


def best_schedules(estimator: Estimator, deadlines: Mapping[int, int]) -> list[Flags]:
    """The ends of two descents, cheapest first: from no recoating, and from recoating always.

    The second finds the plates that are saved only if the tanks on both sides are recoated.
    """
    problem = estimator.problem
    faces = problem.faces[:, estimator.table.members]
    local = {place: estimator.around(place) for place in np.unique(faces[faces >= 0]).tolist()}
    least = least_schedule(problem, deadlines)
    most = least.copy()
    most[list(local), problem.calendar.first_docking :] = True
    tried: dict[tuple[int, bytes], Flags] = {}
    ends = [_descend(local, start, deadlines, tried) for start in (least, most)]
    return [ends[index] for index in estimator.run(np.array(ends))[0].argsort(kind="stable")]


def _descend(
    local: Mapping[int, Estimator],
    start: Flags,
    deadlines: Mapping[int, int],
    tried: dict[tuple[int, bytes], Flags],
) -> Flags:
    schedule = start.copy()
    for _ in range(_MOST_SWEEPS):
        before = schedule.copy()
        for place, estimator in local.items():
            bearing = np.unique(estimator.problem.faces[:, estimator.table.members])
            key = place, schedule[bearing[bearing >= 0]].tobytes()
            if key not in tried:
                tried[key] = _best_row(estimator, schedule, place, deadlines.get(place))
            schedule[place] = tried[key]
        if (schedule == before).all():
            break
    return schedule


def _best_row(estimator: Estimator, schedule: Flags, place: int, deadline: int | None) -> Flags:
    """One compartment's best dockings while the others keep theirs."""
    stops, first = schedule.shape[1], estimator.problem.calendar.first_docking
    rows = schedule[place] ^ stop_sets(stops, first, _MOST_TRIALS)
    if deadline is not None:
        rows = rows[rows[:, : deadline + 1].any(axis=1)]
    trials = np.repeat(schedule[np.newaxis], len(rows), axis=0)
    trials[:, place] = rows
    cost = estimator.run(trials)[0]
    # Of equal costs the later recoating wins, so that the docking found is the last that will do.
    earliness = rows @ np.arange(stops, 0, -1)
    as_cheap = cost <= cost.min() * (1 + _WORTH_CHANGING)
    return np.asarray(rows[np.where(as_cheap, earliness, np.inf).argmin()])


@cache
def stop_sets(stops: int, first: int, most: int) -> Flags:
    """(sets, stops): none, then any one from `first` on, any two, and so on, while all fit."""
    sets: list[tuple[int, ...]] = []
    for size in range(stops - first + 1):
        more = list(combinations(range(first, stops), size))
        if len(sets) + len(more) > most:
            break
        sets += more
    return np.array([[stop in each for stop in range(stops)] for each in sets])


def renewals_avoided(estimator: Estimator, schedule: Flags, place: int, stops: slice) -> Flags:
    """The ship's members that would be renewed more often without those recoatings."""
    local, without = estimator.around(place), schedule.copy()
    without[place, stops] = False
    with_them, without_them = local.run(np.array([schedule, without]))[1]
    avoided = np.zeros(len(estimator.problem.ship.members), bool)
    avoided[local.table.members] = without_them > with_them
    return avoided
