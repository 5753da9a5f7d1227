"""The life-cycle cost of many recoating schedules at once, estimated from a table of losses.

What a member loses in an interval is taken to depend only on its last renewal and on the last
recoating of each face, and quantiles are added as if they were losses. That is exact for one
repair and close for several. It guides the search; no figure of a plan's strength rests on it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.fleet.repair import Repair
from hullwatch.planning.girder import MEASURES, PF, GirderConstraints, calibration
from hullwatch.planning.problem import PlanningProblem
from hullwatch.planning.renewals import cheapest_cover


@dataclass(frozen=True, eq=False)
class LossTable:
    """Each array leads with the loss at the plan's confidence and the mean loss.

    `since` numbers the last repair: 0 for none, else its docking plus one.
    """

    members: Indices
    today_mm: Floats
    """(2, members)."""
    growth_mm: Floats
    """(2, interval, since renewed, members), were the faces never recoated."""
    saved_mm: Floats
    """(2, face, interval, since recoated, members)."""

    @classmethod
    def of(cls, problem: PlanningProblem, members: Indices) -> "LossTable":
        ages, dockings = problem.calendar.ages, problem.calendar.dockings
        parts, faces = problem.governing_parts[members], problem.faces[:, members]
        ids = problem.member_ids(members)
        unrepaired_mm = problem.loss_mm(ages, (), parts)
        growth_mm = np.zeros((2, len(dockings), len(dockings) + 1, len(members)), np.float32)
        saved_mm = np.zeros((2, 2, *growth_mm.shape[1:]), np.float32)
        growth_mm[:, :, 0] = np.diff(unrepaired_mm, axis=1)
        groups = _groups_sharing_no_steel(faces)
        for docking, day in enumerate(dockings):
            later = ages[docking + 1 :]
            for group in groups if day in problem.calendar.scheduled else ():
                face, column = np.nonzero(np.isin(faces, group))
                names = tuple(problem.ship.compartments[place].id for place in group)
                recoated_mm = problem.loss_mm(later, [Repair(day, recoated=names)], parts[column])
                spared_mm = unrepaired_mm[:, docking + 1 :, column] - recoated_mm
                by_interval_mm = np.diff(spared_mm, axis=1, prepend=0)
                saved_mm[:, face, docking:, docking + 1, column] = by_interval_mm.transpose(2, 0, 1)
            renewed_mm = problem.loss_mm(later, [Repair(day, renewed=ids)], parts)
            # New steel comes with new coating, whose saving `growth` takes off again.
            coating_mm = saved_mm[:, :, docking:, docking + 1].sum(axis=1)
            growth_mm[:, docking:, docking + 1] = (
                np.diff(renewed_mm, axis=1, prepend=0) + coating_mm
            )
        return cls(members, unrepaired_mm[:, 0], growth_mm, saved_mm)

    def only(self, kept: Flags) -> "LossTable":
        arrays = (self.today_mm, self.growth_mm, self.saved_mm)
        return LossTable(self.members[kept], *(array.compress(kept, axis=-1) for array in arrays))

    def growth(self, interval: int, renewed: Indices, recoated: Indices) -> Floats:
        """(2, ..., members), for `since` numbers shaped (..., members) and (face, ..., members)."""
        growth_mm = _look_up(self.growth_mm[:, interval], renewed)
        for face, since in enumerate(np.maximum(recoated, renewed)):
            growth_mm -= _look_up(self.saved_mm[:, face, interval], since)
        return growth_mm.clip(min=0)

    def new_steel_mm(self, docking: int) -> Floats:
        """(2, members): the loss by the next docking of steel renewed at this one."""
        coating_mm = self.saved_mm[:, :, docking, docking + 1].sum(axis=1)
        return np.asarray(self.growth_mm[:, docking, docking + 1] - coating_mm)


def _look_up(table: Floats, since: Indices) -> Floats:
    """table[:, since[..., m], m], by one flat index, which is several times faster."""
    count = table.shape[-1]
    return np.asarray(table.reshape(2, -1).take(since * count + np.arange(count), axis=1))


def _groups_sharing_no_steel(faces: Indices) -> list[list[int]]:
    """Compartments whose recoatings one forecast can tell apart: a greedy graph colouring."""
    neighbours = set(zip(*faces.tolist(), strict=True))
    groups: list[list[int]] = []
    for place in np.unique(faces[faces >= 0]).tolist():
        for group in groups:
            if not any({(place, other), (other, place)} & neighbours for other in group):
                group.append(place)
                break
        else:
            groups.append([place])
    return groups


@dataclass(frozen=True, eq=False)
class LinearGirder:
    """Declines that are linear in the members' mean losses, and true under the work planned."""

    slopes_per_mm: Floats
    """(ages, the ship's members, sections × measures)."""
    room: Floats
    as_built_risk: Floats
    """(intervals, sections): the discounted expected failure cost, were she to stay as built."""

    @classmethod
    def of(cls, limits: GirderConstraints, planned: Sequence[Repair] = ()) -> "LinearGirder":
        problem = limits.problem
        ages, calendar = problem.calendar.ages, problem.calendar
        draws_mm = problem.assessment.fit.loss_draws_mm(ages.tolist(), planned, limits.parts)
        mean_mm = draws_mm.mean(axis=1)
        true = limits.decline(limits.values(draws_mm)).reshape(len(ages), -1)
        scale = calibration(true, mean_mm @ limits.slopes_per_mm)
        # The table holds one part of each member; the other is taken to keep in step with it.
        final_mm = problem.unrepaired_loss_mm + 1e-3
        in_step = final_mm / final_mm[problem.governing_parts][problem.member_of_part]
        slopes = scale[:, np.newaxis] * limits.member_declines(in_step[limits.parts])
        discount = problem.discount((*calendar.dockings, calendar.end))
        years = np.diff(ages) * np.sqrt(discount[1:] * discount[:-1])
        yearly = problem.settings.failure_cost * np.nan_to_num(limits.as_built[:, PF])
        return cls(slopes.astype(np.float32), limits.room.ravel(), np.outer(years, yearly))


@dataclass(frozen=True, eq=False)
class Estimator:
    """Without a girder it weighs only coating against steel that reaches its own limit."""

    problem: PlanningProblem
    table: LossTable
    girder: LinearGirder | None = None

    @classmethod
    def of(cls, limits: GirderConstraints) -> "Estimator":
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
        """For (cases, compartments, dockings): each case's cost, and each member's renewals.

        Steel is renewed at the last docking before it would pass its limit.
        """
        problem, table = self.problem, self.table
        discount = problem.discount(problem.calendar.dockings)
        renewal_cost = problem.prices.renewal_cost[table.members]
        allowable_mm = problem.allowable_mm[problem.governing_parts[table.members]]
        cost = schedules @ discount @ problem.prices.recoating_cost
        renewed, renewals = np.zeros((2, len(schedules), len(table.members)), np.intp)
        loss_mm = table.today_mm[:, np.newaxis]
        for docking, recoated in enumerate(self.since_recoated(schedules)):
            kept_mm = loss_mm + table.growth(docking, renewed, recoated)
            new_mm = table.new_steel_mm(docking)[:, np.newaxis]
            renew = kept_mm[0] > allowable_mm
            if docking == 0:
                renew |= problem.gauged_below_limit[table.members]
            if self.girder:
                self._add_girder_renewals(self.girder, docking, renew, kept_mm[1], new_mm[1])
            start_mm, loss_mm = loss_mm[1] * ~renew, np.where(renew, new_mm, kept_mm)
            cost += discount[docking] * (renew @ renewal_cost)
            if self.girder:
                cost += self._risk(self.girder, docking, start_mm, loss_mm[1])
            renewed[renew] = docking + 1
            renewals += renew
        return cost, renewals

    def saving(self, schedule: Flags, compartment: int, dockings: slice) -> tuple[float, Indices]:
        """What those recoatings save, net and discounted, and in renewals of each ship's member."""
        local, without = self.around([compartment]), schedule.copy()
        without[compartment, dockings] = False
        cost, renewals = local.run(np.array([schedule, without]))
        fewer = np.zeros(len(self.problem.ship.members), np.intp)
        fewer[local.table.members] = renewals[1] - renewals[0]
        return float(cost[1] - cost[0]), fewer

    def since_recoated(self, schedules: Flags) -> list[Indices]:
        """For each docking, the table's `since` numbers shaped (face, cases, members)."""
        since = np.maximum.accumulate(schedules * np.arange(1, schedules.shape[-1] + 1), axis=-1)
        with_outside = np.pad(since, [(0, 0), (0, 1), (0, 0)]).transpose(2, 0, 1)
        faces = self.problem.faces[:, self.table.members]
        return [at_docking.take(faces, axis=1).swapaxes(0, 1) for at_docking in with_outside]

    def _add_girder_renewals(
        self, girder: LinearGirder, docking: int, renew: Flags, kept_mm: Floats, new_mm: Floats
    ) -> None:
        slopes = girder.slopes_per_mm[docking + 1, self.table.members]
        cost = self.problem.prices.renewal_cost[self.table.members].astype(np.float32)
        restorable_mm = (kept_mm - new_mm) * ~renew
        for slope, room in zip(slopes.T, girder.room, strict=True):
            shortfall = (new_mm + restorable_mm) @ slope - room
            if (short := shortfall > 0).any():
                renew[short] |= cheapest_cover(restorable_mm[short] * slope, cost, shortfall[short])
                restorable_mm[renew] = 0

    def _risk(self, girder: LinearGirder, docking: int, start_mm: Floats, end_mm: Floats) -> Floats:
        slopes = girder.slopes_per_mm[
            docking : docking + 2, self.table.members, PF :: len(MEASURES)
        ]
        decline = (start_mm @ slopes[0] + end_mm @ slopes[1]) / 2
        return np.asarray(np.exp(decline.clip(max=80)) @ girder.as_built_risk[docking])
