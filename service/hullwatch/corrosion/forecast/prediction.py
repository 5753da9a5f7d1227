"""The loss of every part over age, under recorded and planned repairs (theory, section 10).

A cohort is the steel that was fitted to one group on one day. Up to the cohort's last gauging a
part's loss is its loss then, scaled back along the group's curve. After it, the part adds its own
multiple of the group's further loss.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.curves import LAW_NAMES, REFERENCE_YEARS, Timeline
from hullwatch.corrosion.forecast.group_draws import GroupDraws
from hullwatch.corrosion.forecast.member_draws import PiecePosteriors, piece_posteriors
from hullwatch.corrosion.forecast.model import Model
from hullwatch.corrosion.forecast.repairs import RepairHistory
from hullwatch.corrosion.forecast.sampling import normals, random_keys, stream, uniforms
from hullwatch.corrosion.forecast.summaries import Summaries

_LINEAR = LAW_NAMES.index("linear")
_VALUES_AT_ONCE = 100_000
_RAISED_DRAWS = math.ceil(0.55 * c.DRAWS)
"""A little over half, so that the median is among them."""
_LEAST_RATE = 0.05


class Known(NamedTuple):
    """What is on record of one piece of steel, beside the gaugings that are fitted."""

    start_mm: float = 0.0
    """How much thinner than as built it was fitted."""
    losses_mm: tuple[tuple[float, float], ...] = ()
    """Her ages, each with a loss from as-built that the piece is known to have reached by then."""


@dataclass(frozen=True)
class CohortDraws:
    """Draws of some parts of one cohort, shaped (parts, draws)."""

    parts: Indices
    loss_mm: Floats
    """At the cohort's last gauging."""
    rate: Floats
    """Its further loss, as a multiple of its group's."""
    steady_mm: Floats | None
    """The amplitude of a linear loss that it adds."""
    start_mm: Floats | None = None
    """Shaped (parts, 1), as is `raised_by_age`."""
    raised_mm: Floats | None = None
    """What is added, steadily until `raised_by_age`, to bring it to what was measured."""
    raised_by_age: Floats | None = None


class _Basis(NamedTuple):
    """A cohort's curves, shaped (ages, 1, draws)."""

    share: Floats
    """Of its loss at its last gauging."""
    further_mm: Floats
    steady: Floats


@dataclass(frozen=True)
class Prediction:
    """One set of posterior draws of all her steel. A cohort is drawn when it is first needed."""

    model: Model
    summaries: Summaries
    groups: GroupDraws
    repairs: RepairHistory
    known: Mapping[tuple[int, float], Known]
    """By part, and her age when the steel was fitted."""
    seed: int
    _cohorts: dict[tuple[int, float], CohortDraws] = field(default_factory=dict)

    @cached_property
    def pieces(self) -> PiecePosteriors:
        return piece_posteriors(self.model, self.summaries, self.groups)

    def loss_mm(self, repairs: RepairHistory, ages: Floats, parts: Indices) -> Floats:
        """Return the loss of `parts` at her `ages` in years, shaped (ages, parts, draws)."""
        structure = self.model.structure
        loss_mm = np.empty((len(ages), len(parts), c.DRAWS), np.float32)
        # The parts of one group with the same renewals are in the same cohort at every age.
        alike: dict[tuple[int, tuple[float, ...]], list[int]] = defaultdict(list)
        ship_parts, groups = structure.ship.parts, structure.group_of[parts].tolist()
        for column, (part, group) in enumerate(zip(parts.tolist(), groups, strict=True)):
            alike[group, repairs.renewals.get(ship_parts[part].member.id, ())].append(column)
        for (group, renewals), columns in alike.items():
            epoch = np.searchsorted(renewals, ages)
            for number in np.unique(epoch).tolist():
                rows, born = np.flatnonzero(epoch == number), (0.0, *renewals)[number]
                timeline = repairs.timeline(structure.groups[group], born)
                basis = self._basis(group, timeline, ages[rows])
                size = max(_VALUES_AT_ONCE // (len(rows) * c.DRAWS), 1)
                for start in range(0, len(columns), size):
                    some = columns[start : start + size]
                    draws = self.cohort(group, born, parts[some])
                    block_mm = _project_mm(draws, basis, born, ages[rows])
                    np.clip(block_mm, 0, self._thickness_mm[parts[some]], out=block_mm)
                    loss_mm[rows[:, np.newaxis], some] = block_mm
        return loss_mm

    def cohort(self, group: int, born: float, parts: Indices) -> CohortDraws:
        """Return the draws of some parts of a group, for the steel that was fitted at `born`."""
        if (group, born) not in self._cohorts:
            own, ship = self.model.structure.parts_of[group], self.model.structure.ship
            if born:
                renewals = self.repairs.renewals
                own = own[[born in renewals.get(ship.parts[p].member.id, ()) for p in own]]
            if not len(own):
                return self._draw(group, born, parts)
            self._cohorts[group, born] = self._with_known(self._draw(group, born, own), group, born)
        draws = self._cohorts[group, born]
        rows = np.searchsorted(draws.parts, parts).clip(max=len(draws.parts) - 1)
        if (draws.parts[rows] != parts).any():  # More is planned for the day of a recorded repair.
            return self._with_known(self._draw(group, born, parts), group, born)
        return replace(draws, **{name: x[rows] for name, x in vars(draws).items() if x is not None})

    def _last_cell(self, group: int, born: float) -> int | None:
        return self._last_cells.get((group, born))

    def _anchor(self, group: int, born: float) -> float:
        """The cohort's last gauging. Ungauged steel as built takes the ship's last."""
        cell, ages = self._last_cell(group, born), self.model.data.cells.age
        return float(ages[cell] if cell is not None else born or ages.max(initial=0))

    def _curves(self, group: int, timeline: Timeline, ages: Floats) -> tuple[Floats, Floats]:
        """The group's law and the linear law in each draw, both shaped (ages, draws)."""
        groups, curves = self.groups, timeline.curves(ages)
        _, lives, laws, onsets = curves.shape
        curves, first = curves.reshape(len(ages), -1), groups.life % lives * laws
        return (
            curves.take((first + groups.law) * onsets + groups.onset[group], axis=1),
            curves.take((first + _LINEAR) * onsets + groups.onset[group], axis=1),
        )

    def _basis(self, group: int, timeline: Timeline, ages: Floats) -> _Basis:
        groups, born, anchor = self.groups, timeline.born, self._anchor(group, timeline.born)
        law, steady = self._curves(group, timeline, ages)
        law_then, steady_then = self._curves(group, timeline, np.array([anchor]))
        # A little of the loss is spread evenly, for the draws in which the law has none yet.
        years = (np.minimum(ages, anchor) - born).clip(0).astype(np.float32)[:, np.newaxis]
        share = np.minimum(law, law_then) + np.float32(1e-4) * years
        share /= np.maximum(law_then + np.float32(1e-4) * np.float32(anchor - born), 1e-12)
        further_mm = (law - law_then).clip(0) * groups.later_mm[group].astype(np.float32)
        further_mm += (steady - steady_then).clip(0) * groups.resumed_mm[group].astype(np.float32)
        # Steel that wastes beyond the ordinary has lost its first coating, whatever its group has.
        exposed = timeline.curves(np.append(ages, anchor))[:, :, _LINEAR, 0]
        exposed = (exposed[:-1] - exposed[-1]).clip(0)[:, groups.life % exposed.shape[1]]
        return _Basis(*(x[:, np.newaxis] for x in (share, further_mm, exposed)))

    def _draw(self, group: int, born: float, parts: Indices) -> CohortDraws:
        """Draw the parts as ungauged, and then those with gaugings from their posteriors."""
        groups, scatter, cell = self.groups, self.summaries.scatter, self._last_cell(group, born)
        is_fitted, anchor = bool(len(self.model.data.cells)), self._anchor(group, born)
        of_level, of_rest, of_future = normals(self._keys[:, parts])
        # A random walk that adds a third to the loss moves the rate by √3 times its deviation.
        of_future *= math.sqrt(3) * scatter.wander_mm * is_fitted
        scale = self.model.prior.part_scale[parts, np.newaxis] * groups.ungauged_scale[group]
        spread = math.sqrt(math.log1p(scatter.level**2))
        multiple = np.exp(spread * of_level - spread**2 / 2 * is_fitted) * scale.astype(np.float32)
        if cell is not None:
            group_mm = groups.cell_mm[cell] - groups.rolled_mm
        else:
            timeline = self.repairs.timeline(self.model.structure.groups[group], born)
            group_mm = self._curves(group, timeline, np.array([anchor]))[0][0]
            group_mm = group_mm * groups.amplitude_mm[group]
        rest_mm = np.sqrt(scatter.rolled_mm**2 + scatter.wander_mm**2 * group_mm.clip(0))
        loss_mm = multiple * group_mm.astype(np.float32) + of_rest * rest_mm.astype(np.float32)
        loss_mm += groups.rolled_mm.astype(np.float32)
        loss_mm *= anchor > born
        draws = CohortDraws(parts, loss_mm, multiple, None)
        if cell is not None:
            draws = self._given_gaugings(draws, born, cell, np.stack([of_level, of_rest], axis=1))
        draws.rate[...] *= np.exp(of_future)
        return draws

    def _given_gaugings(
        self, draws: CohortDraws, born: float, cell: int, normal: Floats
    ) -> CohortDraws:
        posteriors, parts = self.pieces, draws.parts
        found = np.array([self._piece_of.get((part, born), -1) for part in parts.tolist()])
        rows, pieces = np.flatnonzero(found >= 0), found[found >= 0]
        errors_mm = posteriors.cell_errors_mm[self.model.data.pieces.cell[pieces]]
        own = posteriors.factor[pieces] @ normal[rows] - posteriors.gain[pieces] @ errors_mm
        own += posteriors.mean[pieces, :, np.newaxis]
        draws.loss_mm[rows] = own[:, 0] + self.groups.cell_mm[cell].astype(np.float32)
        draws.rate[rows] = np.maximum(1 + own[:, 1], _LEAST_RATE)

        low, high = posteriors.excess_mm_per_year[pieces].T[..., np.newaxis]
        surge = float(self.groups.surge_mm_per_year[cell])
        steady_mm = None
        if surge or high.any():
            steady_mm = np.tile(surge * self._uniform[0], (len(parts), 1))
            steady_mm[rows] += low + (high - low) * self._uniform[0]
            steady_mm *= REFERENCE_YEARS

        maybe = np.flatnonzero(posteriors.renewed[pieces] > 1 / c.DRAWS)
        if len(maybe):
            # The old steel keeps the top of the band, since the thicker reading may be wrong.
            is_new = self._uniform[1] < 0.85 * posteriors.renewed[pieces[maybe], np.newaxis]
            noise_mm = self.summaries.scatter.error_mm * normal[rows[maybe], 0]
            new_mm = posteriors.new_mm[pieces[maybe], np.newaxis] + noise_mm
            draws.loss_mm[rows[maybe]] = np.where(is_new, new_mm, draws.loss_mm[rows[maybe]])

        # An ungauged web or flange mostly wastes as the gauged half of its member does.
        member = self._member_of[parts]
        pairs = np.flatnonzero((np.diff(member) == 0) & (np.diff(found >= 0) != 0))
        source, twin = pairs + (found[pairs] < 0), pairs + (found[pairs] >= 0)
        is_alike = self._uniform[2] < c.LIKE_ITS_TWIN
        for values in (draws.loss_mm, draws.rate, steady_mm):
            if values is not None:
                values[twin] = np.where(is_alike, values[source], values[twin])
        return replace(draws, steady_mm=steady_mm)

    def _with_known(self, draws: CohortDraws, group: int, born: float) -> CohortDraws:
        """Raise the worse half of each part's draws to any loss that it is known to have reached.

        Its median is then never better than what class goes by, and the band still shows that the
        reading may have been too thin.
        """
        known = [self.known.get((part, born), Known()) for part in draws.parts.tolist()]
        if any(each.start_mm for each in known):
            start_mm = np.array([[each.start_mm] for each in known], np.float32)
            draws = replace(draws, start_mm=start_mm)
        ages = np.array(sorted({age for each in known for age, _ in each.losses_mm}))
        if not len(ages):
            return draws
        least_mm = np.full((len(ages), len(known), 1), -np.inf, np.float32)
        by_age, row_of = np.full((len(known), 1), np.inf), {age: n for n, age in enumerate(ages)}
        for column, each in enumerate(known):
            for age, loss_mm in each.losses_mm:
                least_mm[row_of[age], column] = loss_mm
                by_age[column] = min(by_age[column, 0], age)
        timeline = self.repairs.timeline(self.model.structure.groups[group], born)
        then_mm = _project_mm(draws, self._basis(group, timeline, ages), born, ages)
        middle_mm = np.sort(then_mm)[..., -_RAISED_DRAWS, np.newaxis]
        raised_mm = ((least_mm - then_mm).clip(0) * (then_mm >= middle_mm)).max(axis=0)
        return replace(draws, raised_mm=raised_mm, raised_by_age=by_age)

    @cached_property
    def _keys(self) -> Indices:
        return random_keys(stream(self.seed, "parts"), len(self._member_of), 3).T

    @cached_property
    def _uniform(self) -> Floats:
        return uniforms(stream(self.seed, "pieces"), 3).astype(np.float32)

    @cached_property
    def _last_cells(self) -> dict[tuple[int, float], int]:
        cells = self.model.data.cells
        cohorts = zip(cells.group.tolist(), cells.born.tolist(), strict=True)
        return {cohort: cell for cell, cohort in enumerate(cohorts)}

    @cached_property
    def _piece_of(self) -> dict[tuple[int, float], int]:
        pieces = self.model.data.pieces
        steel = zip(pieces.part.tolist(), pieces.born.tolist(), strict=True)
        return {key: piece for piece, key in enumerate(steel)}

    @cached_property
    def _member_of(self) -> Indices:
        parts = self.model.structure.ship.parts
        return np.array([id(part.member) for part in parts], np.intp)

    @cached_property
    def _thickness_mm(self) -> Floats:
        parts = self.model.structure.ship.parts
        return np.array([[part.original_mm] for part in parts], np.float32)


def _project_mm(draws: CohortDraws, basis: _Basis, born: float, ages: Floats) -> Floats:
    loss_mm = basis.share * draws.loss_mm
    loss_mm += basis.further_mm * draws.rate
    if draws.steady_mm is not None:
        loss_mm += basis.steady * draws.steady_mm
    if draws.start_mm is not None:
        loss_mm += draws.start_mm
    if draws.raised_mm is not None and draws.raised_by_age is not None:
        years = (ages - born)[:, np.newaxis, np.newaxis] + 1e-9
        share = np.minimum(years / (draws.raised_by_age - born + 1e-9), 1).clip(0)
        loss_mm += share.astype(np.float32) * draws.raised_mm
    return np.asarray(loss_mm)
