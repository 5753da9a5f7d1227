"""Draws of each part's loss and rate, given those of its group (theory, section 10).

A cohort is the steel that was fitted to one group on one day. Its anchor is its last gauging.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.curves import LAW_NAMES, REFERENCE_YEARS, Timeline
from hullwatch.corrosion.forecast.group_draws import GroupDraws
from hullwatch.corrosion.forecast.model import Model
from hullwatch.corrosion.forecast.piece_posteriors import PiecePosteriors, piece_posteriors
from hullwatch.corrosion.forecast.sampling import normals, random_keys, stream, uniforms
from hullwatch.corrosion.forecast.summaries import Summaries

_LINEAR = LAW_NAMES.index("linear")
_EVEN_PER_YEAR = np.float32(1e-4)
"""A little of a loss is spread evenly over its past, for the draws whose law has none yet."""


class CohortCurves(NamedTuple):
    """What the parts of a cohort share at some ages. Each is shaped (ages, 1, draws)."""

    share: Floats
    """Of the loss at the anchor. It is 1 from then on."""
    further_mm: Floats
    """The group's loss since the anchor."""
    steady: Floats
    """The linear law since the anchor, for steel that has no first coating left."""


class PartDraws(NamedTuple):
    """Draws of some parts of one cohort. Each is shaped (parts, draws)."""

    loss_mm: Floats
    """At the anchor. It is negative for steel that is still thicker than nominal."""
    rate: Floats
    """The multiple of `CohortCurves.further_mm` that it loses."""
    steady_mm: Floats | None
    """The multiple of `CohortCurves.steady` that it loses besides."""


@dataclass(frozen=True)
class Cohorts:
    """The draws of a ship's groups, and the means to draw their parts."""

    model: Model
    summaries: Summaries
    groups: GroupDraws
    seed: int

    @cached_property
    def posteriors(self) -> PiecePosteriors:
        return piece_posteriors(self.model, self.summaries, self.groups)

    def anchor(self, group: int, born: float) -> float:
        """Return her age at the anchor. Ungauged steel as built takes the ship's last gauging."""
        cell, ages = self.model.data.cells.last_of.get((group, born)), self.model.data.cells.age
        return float(ages[cell] if cell is not None else born or ages.max(initial=0))

    def curves(self, group: int, timeline: Timeline, ages: Floats) -> CohortCurves:
        """Return a cohort's curves at her `ages` in years."""
        groups, born, anchor = self.groups, timeline.born, self.anchor(group, timeline.born)
        table = timeline.curves(np.append(ages, anchor))
        law, linear = (self._of_draws(table, group, each) for each in (groups.law, _LINEAR))
        years = (np.minimum(ages, anchor) - born).clip(0).astype(np.float32)[:, np.newaxis]
        share = np.minimum(law[:-1], law[-1]) + _EVEN_PER_YEAR * years
        share /= np.maximum(law[-1] + _EVEN_PER_YEAR * np.float32(anchor - born), 1e-12)
        further_mm = np.maximum(law[:-1] - law[-1], 0) * groups.later_mm[group]
        further_mm = np.maximum(further_mm, (linear[:-1] - linear[-1]) * groups.resumed_mm[group])
        steady = np.maximum(table[:-1, :, _LINEAR, 0] - table[-1, :, _LINEAR, 0], 0)
        steady = steady[:, groups.life % steady.shape[1]]
        return CohortCurves(*(x[:, np.newaxis] for x in (share, further_mm, steady)))

    def draw(self, group: int, timeline: Timeline, parts: Indices) -> PartDraws:
        """Draw the parts as ungauged, and then those with gaugings from their posteriors."""
        groups, scatter, born = self.groups, self.summaries.scatter, timeline.born
        cell, anchor = self.model.data.cells.last_of.get((group, born)), self.anchor(group, born)
        if cell is None:
            law = self._of_draws(timeline.curves(np.array([anchor])), group, groups.law)[0]
            group_mm = law * groups.amplitude_mm[group]
        else:
            group_mm = groups.cell_mm[cell] - groups.rolled_mm
        # The tables give a group's median, and gaugings give its mean.
        is_fitted, variance = bool(len(self.model.data.cells)), math.log1p(scatter.level**2)
        normal = normals(self._keys[parts, :2])
        rate = np.exp(math.sqrt(variance) * normal[:, 0] - variance / 2 * is_fitted)
        rate *= self.model.prior.part_scale[parts, np.newaxis].astype(np.float32)
        rate *= groups.ungauged_scale[group]
        rest_mm = np.sqrt(scatter.rolled_mm**2 + scatter.wander_mm**2 * group_mm.clip(0))
        loss_mm = rate * group_mm + normal[:, 1] * rest_mm + groups.rolled_mm
        draws = PartDraws(loss_mm * np.float32(anchor > born), rate, None)
        if cell is not None:
            draws = self._given_gaugings(draws, parts, born, cell, normal)
        if is_fitted:
            rate *= np.exp(scatter.wander_mm * normals(self._keys[parts, 2]))
        return draws

    def _given_gaugings(
        self, draws: PartDraws, parts: Indices, born: float, cell: int, normal: Floats
    ) -> PartDraws:
        posteriors, found = self.posteriors, self.model.data.pieces.find(parts, born)
        rows, pieces = np.flatnonzero(found >= 0), found[found >= 0]
        of_excess, of_renewal, of_twin = self._uniform
        errors_mm = posteriors.cell_errors_mm[self.model.data.pieces.cell[pieces]]
        own = posteriors.factor[pieces] @ normal[rows]
        own -= posteriors.gain[pieces] @ errors_mm
        own += posteriors.mean[pieces, :, np.newaxis]
        draws.loss_mm[rows] = own[:, 0] + self.groups.cell_mm[cell]
        draws.rate[rows] = np.maximum(1 + own[:, 1], 0)

        # The old steel keeps the top of the band, since the thicker reading may be wrong.
        renewed = np.minimum(posteriors.renewed[pieces], c.MOST_RENEWED)
        maybe = np.flatnonzero(renewed > 1 / c.DRAWS)
        new_mm = self.summaries.scatter.error_mm * normal[rows[maybe], 0]
        new_mm += posteriors.new_mm[pieces[maybe], np.newaxis]
        is_new = of_renewal < renewed[maybe, np.newaxis]
        draws.loss_mm[rows[maybe]] = np.where(is_new, new_mm, draws.loss_mm[rows[maybe]])

        low, high = posteriors.excess_mm_per_year[pieces].T[..., np.newaxis]
        if (surge := float(self.groups.surge_mm_per_year[cell])) or high.any():
            excess_mm = low + (high - low) * of_excess
            excess_mm[maybe] *= ~is_new
            steady_mm = np.tile(surge * (1 + of_excess) / 2, (len(parts), 1))
            steady_mm[rows] += excess_mm
            draws = draws._replace(steady_mm=REFERENCE_YEARS * steady_mm)

        # An ungauged web or flange mostly wastes as the gauged half of its member does.
        member_ids = self.model.structure.member_ids[parts]
        is_one_member = member_ids[1:] == member_ids[:-1]
        first = np.flatnonzero(is_one_member & np.diff(found >= 0))
        gauged, twin = first + (found[first] < 0), first + (found[first] >= 0)
        for values in (each for each in draws if each is not None):
            values[twin] = np.where(of_twin < c.LIKE_ITS_TWIN, values[gauged], values[twin])
        return draws

    def _of_draws(self, table: Floats, group: int, law: Indices | int) -> Floats:
        """From `Timeline.curves` to the curve of each draw, shaped (ages, draws)."""
        ages, lives, laws, onsets = table.shape
        place = (self.groups.life % lives * laws + law) * onsets + self.groups.onset[group]
        return np.asarray(table.reshape(ages, -1).take(place, axis=1))

    @cached_property
    def _keys(self) -> Indices:
        return random_keys(stream(self.seed, "parts"), len(self.model.structure.group_of), 3)

    @cached_property
    def _uniform(self) -> Floats:
        return uniforms(stream(self.seed, "pieces"), 3).astype(np.float32)
