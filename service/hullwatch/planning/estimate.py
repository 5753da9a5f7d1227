"""The life-cycle cost of many recoating schedules at once, estimated from the loss table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.fleet.survey import Repair
from hullwatch.planning.cover import cheapest_cover
from hullwatch.planning.girder_limits import MEASURES, PF, GirderLimits, calibration
from hullwatch.planning.loss_table import LossTable
from hullwatch.planning.problem import Problem


@dataclass(frozen=True, eq=False)
class LinearGirder:
    """Declines that are linear in the members' mean losses, and true under the work planned."""

    slopes_per_mm: Floats
    """(ages, the ship's members, sections × measures)."""
    room: Floats
    as_built_risk: Floats
    """(intervals, sections): the discounted expected failure cost, were she to stay as built."""

    @classmethod
    def of(cls, limits: GirderLimits, planned: Sequence[Repair] = ()) -> "LinearGirder":
        problem = limits.problem
        ages, calendar = problem.calendar.ages, problem.calendar
        draws_mm = problem.outlook.fit.loss_draws_mm(ages.tolist(), planned, limits.parts)
        mean_mm = draws_mm.mean(axis=1)
        true = limits.decline(limits.values(draws_mm)).reshape(len(ages), -1)
        scale = calibration(true, mean_mm @ limits.slopes_per_mm)
        # The table holds one part of each member; the other is taken to keep in step with it.
        final_mm = problem.unrepaired_loss_mm + 1e-3
        in_step = final_mm / final_mm[problem.governing_parts][problem.member_of_part]
        slopes = scale[:, np.newaxis] * limits.member_declines(in_step[limits.parts])
        discount = problem.discount((*calendar.stops, calendar.end))
        years = np.diff(ages) * np.sqrt(discount[1:] * discount[:-1])
        yearly = problem.settings.failure_cost * np.nan_to_num(limits.as_built[:, PF])
        return cls(slopes.astype(np.float32), limits.room.ravel(), np.outer(years, yearly))


@dataclass(frozen=True, eq=False)
class Estimator:
    """Without a girder it weighs only coating against steel that reaches its own limit."""

    problem: Problem
    table: LossTable
    girder: LinearGirder | None = None

    @classmethod
    def of(cls, limits: GirderLimits) -> "Estimator":
        table = LossTable.of(limits.problem, np.flatnonzero(limits.members_in_question))
        return cls(limits.problem, table, LinearGirder.of(limits) if limits.girders else None)

    @cached_property
    def compartments(self) -> Indices:
        """Those that its steel faces."""
        faces = self.problem.faces[:, self.table.members]
        return np.unique(faces[faces >= 0])

    def around(self, compartments: Sequence[int]) -> "Estimator":
        """Without the steel whose cost those compartments' coating cannot change."""
        members = self.table.members
        facing = np.asarray(np.isin(self.problem.faces[:, members], compartments).any(axis=0))
        if self.girder:
            in_girder = self.girder.slopes_per_mm[-1, members].any(axis=-1)
            if (facing & in_girder).any():
                return replace(self, table=self.table.only(facing | in_girder))
        return Estimator(self.problem, self.table.only(facing))

    def run(self, schedules: Flags) -> tuple[Floats, Indices]:
        """For (cases, compartments, stops): each case's cost, and each member's renewals.

        Steel is renewed at the last stop before it would pass its limit.
        """
        problem, table = self.problem, self.table
        discount = problem.discount(problem.calendar.stops)
        renewal_cost = problem.prices.renewal_cost[table.members]
        allowable_mm = problem.allowable_mm[problem.governing_parts[table.members]]
        cost = schedules @ discount @ problem.prices.recoating_cost
        renewed, renewals = np.zeros((2, len(schedules), len(table.members)), np.intp)
        loss_mm = table.today_mm[:, np.newaxis]
        for stop, recoated in enumerate(self.since_recoated(schedules)):
            kept_mm = loss_mm + table.growth(stop, renewed, recoated)
            new_mm = table.new_steel_mm(stop)[:, np.newaxis]
            renew = kept_mm[0] > allowable_mm
            if stop == 0:
                renew |= problem.gauged_below_limit[table.members]
            if self.girder:
                self._add_girder_renewals(self.girder, stop, renew, kept_mm[1], new_mm[1])
            start_mm, loss_mm = loss_mm[1] * ~renew, np.where(renew, new_mm, kept_mm)
            cost += discount[stop] * (renew @ renewal_cost)
            if self.girder:
                cost += self._risk(self.girder, stop, start_mm, loss_mm[1])
            renewed[renew] = stop + 1
            renewals += renew
        return cost, renewals

    def saving(self, schedule: Flags, compartment: int, stops: slice) -> tuple[float, Indices]:
        """What those recoatings save, net and discounted, and in renewals of each ship's member."""
        local, without = self.around([compartment]), schedule.copy()
        without[compartment, stops] = False
        cost, renewals = local.run(np.array([schedule, without]))
        fewer = np.zeros(len(self.problem.ship.members), np.intp)
        fewer[local.table.members] = renewals[1] - renewals[0]
        return float(cost[1] - cost[0]), fewer

    def since_recoated(self, schedules: Flags) -> list[Indices]:
        """For each stop, the table's `since` numbers shaped (face, cases, members)."""
        since = np.maximum.accumulate(schedules * np.arange(1, schedules.shape[-1] + 1), axis=-1)
        with_outside = np.pad(since, [(0, 0), (0, 1), (0, 0)]).transpose(2, 0, 1)
        faces = self.problem.faces[:, self.table.members]
        return [at_stop.take(faces, axis=1).swapaxes(0, 1) for at_stop in with_outside]

    def _add_girder_renewals(
        self, girder: LinearGirder, stop: int, renew: Flags, kept_mm: Floats, new_mm: Floats
    ) -> None:
        slopes = girder.slopes_per_mm[stop + 1, self.table.members]
        cost = self.problem.prices.renewal_cost[self.table.members].astype(np.float32)
        restorable_mm = (kept_mm - new_mm) * ~renew
        for slope, room in zip(slopes.T, girder.room, strict=True):
            shortfall = (new_mm + restorable_mm) @ slope - room
            if (short := shortfall > 0).any():
                renew[short] |= cheapest_cover(restorable_mm[short] * slope, cost, shortfall[short])
                restorable_mm[renew] = 0

    def _risk(self, girder: LinearGirder, stop: int, start_mm: Floats, end_mm: Floats) -> Floats:
        slopes = girder.slopes_per_mm[stop : stop + 2, self.table.members, PF :: len(MEASURES)]
        decline = (start_mm @ slopes[0] + end_mm @ slopes[1]) / 2
        return np.asarray(np.exp(decline.clip(max=80)) @ girder.as_built_risk[stop])
