"""How well each law and state explains the mean losses of a group's cells (theory, section 7)."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.curves import LAW_NAMES, ONSETS, Timeline
from hullwatch.corrosion.forecast.data import Cells
from hullwatch.corrosion.forecast.hierarchy import LEVEL_WIDTH, LEVELS
from hullwatch.corrosion.forecast.repairs import RepairHistory
from hullwatch.corrosion.forecast.structure import Structure

_MULTIPLES = np.exp(LEVELS)
_VARIANCES = (LEVEL_WIDTH * _MULTIPLES) ** 2


def cell_curves(
    structure: Structure, repairs: RepairHistory, cells: Cells, only: Indices | None = None
) -> Floats:
    """Return the loss per unit of amplitude, shaped (cells, laws, onsets).

    It is zero for a cell that is not in `only`, if that is given. Up to the last gauging, all the
    lives of a recoating give the same loss.
    """
    cells_of: dict[Timeline, list[int]] = defaultdict(list)
    timelines: dict[int, Timeline] = {}
    for cell in range(len(cells)) if only is None else only.tolist():
        if (cohort := int(cells.cohort[cell])) not in timelines:
            group = structure.groups[cells.group[cell]]
            timelines[cohort] = repairs.timeline(group, float(cells.born[cell]))
        cells_of[timelines[cohort]].append(cell)
    curves = np.zeros((len(cells), len(LAW_NAMES), len(ONSETS)))
    for timeline, own in cells_of.items():
        ages, where = np.unique(cells.age[own].round(6), return_inverse=True)
        curves[own] = timeline.curves(ages)[where, 0]
    return curves


def group_wander_mm2(cells: Cells, size_mm: Floats) -> Floats:
    """Return the covariance of the groups' random walks about their laws: (rows, slots, slots)."""
    size, cohort = cells.by_row(size_mm), cells.by_row(cells.cohort + 1.0)
    walked = np.minimum(size[:, :, np.newaxis], size[:, np.newaxis])
    is_same_steel = cohort[:, :, np.newaxis] == cohort[:, np.newaxis]
    return np.asarray(c.GROUP_WANDER_MM**2 * walked * is_same_steel)


@dataclass(frozen=True)
class GroupLikelihood:
    """The cells' mean losses, which are normal about amplitude × curve + campaign shift.

    Every array has the gauged groups as its first axis, and their cells as its second.
    """

    mean_mm: Floats
    error_mm2: Floats
    """The covariance of what is not the group's true loss."""
    wander_mm2: Floats
    """The covariance of its true loss about its law."""
    curves_mm: Floats
    """At level zero, shaped (rows, slots, laws, onsets)."""
    design: Floats
    """1 where a cell is of a campaign whose offset is fitted, shaped (rows, slots, campaigns)."""

    def take(self, rows: Indices) -> "GroupLikelihood":
        """Return the likelihood of these groups."""
        arrays = (self.mean_mm, self.error_mm2, self.wander_mm2, self.curves_mm, self.design)
        return GroupLikelihood(*(array[rows] for array in arrays))

    def misfit(self, slack_mm2: float) -> Floats:
        """Return each group's χ² under its best curve, if every cell may be off by the slack."""
        slack = slack_mm2 * np.eye(self.mean_mm.shape[1])
        loose = replace(self, error_mm2=self.error_mm2 + slack)
        mean_mm = self.mean_mm[..., np.newaxis]
        projection = (loose._weighted * mean_mm[..., np.newaxis]).sum(axis=1).clip(0)
        explained = (projection**2 / np.maximum(loose._precision, 1e-9)).max(axis=(1, 2))
        return np.asarray((mean_mm * (loose._weight @ mean_mm)).sum(axis=(1, 2)) - explained)

    def evidence(self, law: Indices, shifts_mm: Floats, rows: Indices) -> Floats:
        """Return the log likelihood, shaped (rows, onsets, levels, particles).

        The particles are in order of law. The amplitude about each level is integrated out.
        """
        residual_mm = self.mean_mm[rows, :, np.newaxis] - self.design[rows] @ shifts_mm.T
        total = (residual_mm * (self._weight[rows] @ residual_mm)).sum(axis=1)
        coefficients = self._coefficients[rows]
        logs = np.empty((len(rows), len(ONSETS), len(LEVELS), len(law)), np.float32)
        for start, stop in pairwise([*np.flatnonzero(np.diff(law, prepend=-1)), len(law)]):
            own = slice(start, stop)
            projection = self._weighted[rows, :, law[start]].swapaxes(1, 2) @ residual_mm[..., own]
            terms = np.ones((len(rows), len(ONSETS), 4, stop - start))
            terms[:, :, 0], terms[:, :, 1] = projection**2, projection
            terms[:, :, 2] = total[:, np.newaxis, own]
            logs[..., own] = coefficients[:, law[start]] @ terms
        return logs

    def draw(
        self, law: Indices, shifts_mm: Floats, onset: Indices, level: Indices, normal: Floats
    ) -> tuple[Floats, Floats]:
        """Draw each group's amplitude and random walk, given its state.

        `law` and `shifts_mm` are per draw, the state is (rows, draws), and `normal` holds standard
        normal values shaped (rows, slots + 1, draws).

        Returns
        -------
        multiple, wander_mm
            The amplitude over that at level zero, (rows, draws); and (rows, slots, draws).
        """
        row = np.arange(len(onset))[:, np.newaxis]
        curve_mm = self.curves_mm[row, :, law, onset].swapaxes(1, 2)
        residual_mm = self.mean_mm[..., np.newaxis] - self.design @ shifts_mm.T
        projection = (curve_mm * (self._weight @ residual_mm)).sum(axis=1)
        variance = 1 / (self._precision[row, law, onset] + 1 / _VARIANCES[level])
        mean = variance * (projection + (_MULTIPLES / _VARIANCES)[level])
        multiple = np.maximum(mean + np.sqrt(variance) * normal[:, 0], 0)
        gain = self.wander_mm2 @ self._weight
        left_mm2 = self.wander_mm2 - gain @ self.wander_mm2
        factor = np.linalg.cholesky(left_mm2 + 1e-8 * np.eye(gain.shape[1]))
        residual_mm -= multiple[:, np.newaxis] * curve_mm
        return multiple, gain @ residual_mm + factor @ normal[:, 1:]

    @cached_property
    def _coefficients(self) -> Floats:
        precision = self._precision
        widening = 1 + precision[..., np.newaxis] * _VARIANCES
        coefficients = np.full((*widening.shape, 4), -0.5)
        coefficients[..., 0] = _VARIANCES / widening / 2
        coefficients[..., 1] = _MULTIPLES / widening
        coefficients[..., 3] *= precision[..., np.newaxis] * _MULTIPLES**2 / widening
        coefficients[..., 3] -= np.log(widening) / 2
        return coefficients

    @cached_property
    def _weight(self) -> Floats:
        return np.linalg.inv(self.error_mm2 + self.wander_mm2)

    @cached_property
    def _weighted(self) -> Floats:
        flat_mm = self.curves_mm.reshape(*self.mean_mm.shape, len(LAW_NAMES) * len(ONSETS))
        return np.asarray((self._weight @ flat_mm).reshape(self.curves_mm.shape))

    @cached_property
    def _precision(self) -> Floats:
        return np.asarray((self._weighted * self.curves_mm).sum(axis=1))
