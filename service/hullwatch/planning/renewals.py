"""The renewals that hold the limits, given the other work: worked out on the forecast's draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.fleet.survey import Repair
from hullwatch.planning.cover import cheapest_cover
from hullwatch.planning.girder_limits import GirderLimits, calibration
from hullwatch.planning.problem import Problem

_MANY_MEMBERS = 10
_FIRST_SHARE = 0.8


@dataclass(frozen=True, eq=False)
class Needed:
    """The renewals at one stop; the flags are by member."""

    day: date
    until: date
    loss_mm: Floats
    """By part: at `until` and at the plan's confidence, were it not renewed."""
    for_wastage: Flags
    for_girder: Flags
    at_stake: Flags
    """(sections, measures): the limits that would be passed without the latter."""


def needed_renewals(
    limits: GirderLimits, given: Sequence[Repair], timed: Flags | None = None
) -> tuple[Needed, ...]:
    """Each as late as it can be, but for those `timed` for the girder: (stops, members)."""
    problem, planned, needed = limits.problem, list(given), []
    calendar, every_part = problem.calendar, np.arange(len(problem.ship.parts))
    if timed is None:
        timed = np.zeros((len(calendar.stops), len(problem.ship.members)), bool)
    for day, until, sooner in zip(calendar.stops, calendar.interval_ends, timed, strict=True):
        ages = _peak_ages(problem, given, day, until)
        loss_mm = problem.loss_mm(ages, planned, every_part)[0].max(axis=0)
        worn = problem.members_of(loss_mm > problem.allowable_mm)
        if day == problem.outlook.today:
            worn |= problem.gauged_below_limit
        worn &= ~problem.members_named(n for r in given if r.date == day for n in r.renewed)
        planned.append(Repair(day, renewed=problem.member_ids(worn)))
        for_girder, at_stake = _girder_renewals(limits, planned, ages[-1], sooner & ~worn)
        needed.append(Needed(day, until, loss_mm, worn, for_girder, at_stake))
        planned[-1] = Repair(day, renewed=problem.member_ids(worn | for_girder))
    return tuple(needed)


def _peak_ages(problem: Problem, given: Sequence[Repair], day: date, until: date) -> Floats:
    """Loss peaks at the end of an interval, and just before any renewal within it."""
    within = {repair.date for repair in given if repair.renewed and day < repair.date < until}
    return np.array([problem.ship.age_on(each) for each in sorted({*within, until})])


def _girder_renewals(
    limits: GirderLimits, planned: Sequence[Repair], age: float, first: Flags
) -> tuple[Flags, Flags]:
    """`first`, and more by the slopes, until the girder itself is within its limits at `age`.

    The work is on the day of the last of `planned`. Also gives the limits that were at stake.
    """
    problem, fit = limits.problem, limits.problem.outlook.fit
    if not limits.girders:
        return first, np.zeros(limits.room.shape, bool)
    kept_mm = fit.loss_draws_mm([age], planned, limits.parts)[0]
    at_stake = limits.decline(limits.values(kept_mm)) > limits.room
    if not (at_stake.any() or first.any()):
        return first, at_stake
    members = problem.member_of_part[limits.parts]
    renew_all = Repair(planned[-1].date, renewed=problem.member_ids(np.unique(members)))
    new_mm = fit.loss_draws_mm([age], [*planned, renew_all], limits.parts)[0]
    at_stake &= limits.decline(limits.values(new_mm)) <= limits.room
    chosen, to_hold = first.copy(), at_stake.flatten()
    while True:
        draws_mm = np.where(chosen[members], new_mm, kept_mm)
        decline = limits.decline(limits.values(draws_mm)).ravel()
        shortfall = to_hold * (decline - limits.room.ravel())
        if not (shortfall > 0).any():
            return chosen, at_stake
        measure, mean_mm = (shortfall > 0).argmax(), draws_mm.mean(axis=0)
        scale = calibration(decline, mean_mm @ limits.slopes_per_mm)[measure]
        gain = scale * limits.member_declines(mean_mm - new_mm.mean(axis=0))[:, measure] * ~chosen
        more = _next_renewals(gain, problem.prices.renewal_cost, shortfall[measure]) & ~chosen
        to_hold[measure] = more.any()
        chosen |= more


def _next_renewals(gain: Floats, cost: Floats, shortfall: float) -> Flags:
    """The slopes are approximate, so a long way is gone in steps, which do not overshoot."""

    def cover(share: float) -> Flags:
        aim = min(shortfall, _FIRST_SHARE * gain.clip(min=0).sum()) * share
        return np.asarray(cheapest_cover(gain[np.newaxis], cost, np.array([aim]))[0])

    whole = cover(1.0)
    return cover(_FIRST_SHARE) if whole.sum() > _MANY_MEMBERS else whole
