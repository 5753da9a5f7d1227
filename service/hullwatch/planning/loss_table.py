"""Each member's loss between stops under any repairs, from the forecasts of single repairs.

What a member loses in an interval is taken to depend only on its last renewal and on the last
recoating of each face, and quantiles are added as if they were losses. That is exact for one
repair and close for several. It guides the search; no figure of a plan's strength rests on it.
"""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.fleet.survey import Repair
from hullwatch.planning.problem import Problem


@dataclass(frozen=True, eq=False)
class LossTable:
    """Each array leads with the loss at the plan's confidence and the mean loss.

    `since` numbers the last repair: 0 for none, else its stop plus one.
    """

    members: Indices
    today_mm: Floats
    """(2, members)."""
    growth_mm: Floats
    """(2, interval, since renewed, members), were the faces never recoated."""
    saved_mm: Floats
    """(2, face, interval, since recoated, members)."""

    @classmethod
    def of(cls, problem: Problem, members: Indices) -> "LossTable":
        ages, stops = problem.calendar.ages, problem.calendar.stops
        parts, faces = problem.governing_parts[members], problem.faces[:, members]
        ids = problem.member_ids(members)
        unrepaired_mm = problem.loss_mm(ages, (), parts)
        growth_mm = np.zeros((2, len(stops), len(stops) + 1, len(members)), np.float32)
        saved_mm = np.zeros((2, 2, *growth_mm.shape[1:]), np.float32)
        growth_mm[:, :, 0] = np.diff(unrepaired_mm, axis=1)
        groups = _groups_sharing_no_steel(faces)
        for stop, day in enumerate(stops):
            later = ages[stop + 1 :]
            for group in groups if day in problem.calendar.dockings else ():
                face, column = np.nonzero(np.isin(faces, group))
                names = tuple(problem.ship.compartments[place].id for place in group)
                recoated_mm = problem.loss_mm(later, [Repair(day, recoated=names)], parts[column])
                spared_mm = unrepaired_mm[:, stop + 1 :, column] - recoated_mm
                by_interval_mm = np.diff(spared_mm, axis=1, prepend=0)
                saved_mm[:, face, stop:, stop + 1, column] = by_interval_mm.transpose(2, 0, 1)
            renewed_mm = problem.loss_mm(later, [Repair(day, renewed=ids)], parts)
            # New steel comes with new coating, whose saving `growth` takes off again.
            coating_mm = saved_mm[:, :, stop:, stop + 1].sum(axis=1)
            growth_mm[:, stop:, stop + 1] = np.diff(renewed_mm, axis=1, prepend=0) + coating_mm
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

    def new_steel_mm(self, stop: int) -> Floats:
        """(2, members): the loss by the next stop of steel renewed at this one."""
        coating_mm = self.saved_mm[:, :, stop, stop + 1].sum(axis=1)
        return np.asarray(self.growth_mm[:, stop, stop + 1] - coating_mm)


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
