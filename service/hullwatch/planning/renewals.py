"""The renewals that hold the limits, given the other work: worked out on the forecast's draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.fleet.repair import Repair
from hullwatch.planning.girder import GirderConstraints, calibration

_MANY_MEMBERS = 10
_FIRST_SHARE = 0.8


@dataclass(frozen=True, eq=False)
class NeededRenewals:
    """The renewals at one docking; the flags are by member."""

    day: date
    until: date
    loss_mm: Floats
    """By part: at `until` and at the plan's confidence, were it not renewed."""
    for_wastage: Flags
    for_girder: Flags
    at_stake: Flags
    """(sections, measures): the limits that would be passed without the latter."""


def needed_renewals(
    limits: GirderConstraints, given: Sequence[Repair], timed: Flags | None = None
) -> tuple[NeededRenewals, ...]:
    """Each as late as it can be, but for those `timed` for the girder: (dockings, members)."""
    problem, planned, needed = limits.problem, list(given), []
    calendar = problem.calendar
    if timed is None:
        timed = np.zeros((len(calendar.dockings), len(problem.ship.members)), bool)
    for docking, (day, until) in enumerate(
        zip(calendar.dockings, calendar.interval_ends, strict=True)
    ):
        # Loss peaks at the end of an interval, and just before any renewal within it.
        peaks = {until, *(r.date for r in given if r.renewed and day < r.date < until)}
        ages = np.array([problem.ship.age_on(peak) for peak in sorted(peaks)])
        loss_mm, girder_mm = _if_left(limits, ages, planned)
        named = problem.members_named(n for r in given if r.date == day for n in r.renewed)
        worn = problem.members_of(loss_mm > problem.allowable_mm)
        worn = (worn | (problem.gauged_below_limit & (docking == 0))) & ~named
        for_girder, at_stake = timed[docking], np.zeros(limits.room.shape, bool)
        if limits.girders:
            coats = (Repair(r.date, r.recoated) for r in given if day <= r.date < until)
            new = limits.new_steel(docking, tuple(r for r in coats if r.recoated))
            for_girder, at_stake = _girder_renewals(limits, girder_mm, new, worn, timed[docking])
        needed.append(NeededRenewals(day, until, loss_mm, worn, for_girder, at_stake))
        planned.append(Repair(day, renewed=problem.member_ids(worn | for_girder)))
    return tuple(needed)


def _if_left(
    limits: GirderConstraints, ages: Floats, planned: Sequence[Repair]
) -> tuple[Floats, Floats]:
    """The greatest loss of each part at risk, and the girder's draws at the last age."""
    problem = limits.problem
    at_risk = problem.at_risk[problem.member_of_part]
    in_question = np.flatnonzero(limits.members_in_question[problem.member_of_part])
    loss_mm, girder_mm = np.zeros(len(at_risk), np.float32), []
    for parts, draws_mm in problem.draws_mm(ages, planned, in_question):
        at_risk_mm = draws_mm.compress(at_risk[parts], axis=-1)
        loss_mm[parts[at_risk[parts]]] = problem.summarise(at_risk_mm)[0].max(axis=0)
        girder_mm.append(draws_mm[-1].compress(np.isin(parts, limits.parts), axis=-1))
    return loss_mm, np.hstack(girder_mm or [loss_mm])


def _girder_renewals(
    limits: GirderConstraints,
    left_mm: Floats,
    new_steel: tuple[Floats, Flags],
    renewed: Flags,
    timed: Flags,
) -> tuple[Flags, Flags]:
    """Those `timed`, and more by the slopes, until the girder itself is within its limits.

    Also gives the limits that were at stake. One that even new steel would pass is let go.
    """
    problem, chosen = limits.problem, timed & ~renewed
    new_mm, can_hold = new_steel

    def after(members: Flags) -> tuple[Floats, Floats]:
        is_new = members[problem.member_of_part[limits.parts]]
        draws_mm = np.where(is_new, new_mm, left_mm)
        return limits.decline(limits.values(draws_mm)), draws_mm.mean(axis=0)

    decline, mean_mm = after(renewed)
    at_stake = can_hold & (decline > limits.room)
    if chosen.any():
        decline, mean_mm = after(renewed | chosen)
    to_hold = at_stake.flatten()
    while (short := to_hold & (decline > limits.room).ravel()).any():
        measure = short.argmax()
        scale = calibration(decline.ravel(), mean_mm @ limits.slopes_per_mm)[measure]
        gain = scale * limits.member_declines(mean_mm - new_mm.mean(axis=0))[:, measure]
        gain[renewed | chosen] = 0
        shortfall = (decline - limits.room).flat[measure]
        more = _next_renewals(gain, problem.prices.renewal_cost, shortfall)
        to_hold[measure] = more.any()
        chosen |= more
        decline, mean_mm = after(renewed | chosen)
    return chosen, at_stake


def _next_renewals(gain: Floats, cost: Floats, shortfall: float) -> Flags:
    """The slopes are approximate, so a long way is gone in steps, which do not overshoot."""

    def cover(share: float) -> Flags:
        aim = min(shortfall, _FIRST_SHARE * gain.clip(min=0).sum()) * share
        return np.asarray(cheapest_cover(gain[np.newaxis], cost, np.array([aim]))[0])

    whole = cover(1.0)
    return cover(_FIRST_SHARE) if whole.sum() > _MANY_MEMBERS else whole


def cheapest_cover(gain: Floats, cost: Floats, shortfall: Floats) -> Flags:
    """For gains (cases, items), costs (items,) and shortfalls (cases,): the items to take.

    Best gain for the money first until one more would do, then the cheapest single item that
    finishes the job. Takes nothing where all of them together would not be enough.
    """
    order = np.argsort(-gain / cost, axis=-1)
    gains, costs = np.take_along_axis(np.maximum(gain, 0), order, axis=-1), cost[order]
    reached = gains.cumsum(axis=-1)
    taken = reached < shortfall[:, np.newaxis]
    left = shortfall - np.where(taken, reached, 0).max(axis=-1)
    can_finish = ~taken & (gains >= left[:, np.newaxis] * (1 - 1e-6))
    cases = np.arange(len(gain))
    taken[cases, np.where(can_finish, costs, np.inf).argmin(axis=-1)] = True
    taken &= ((shortfall > 0) & (reached[:, -1] >= shortfall))[:, np.newaxis]
    chosen = np.empty_like(taken)
    np.put_along_axis(chosen, order, taken, axis=-1)
    return chosen
