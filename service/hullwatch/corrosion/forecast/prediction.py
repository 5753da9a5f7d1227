"""The loss of every part over age, under recorded and planned repairs (theory, section 10).

Up to its cohort's anchor, a part's loss is its loss then, scaled back along the group's curve.
After the anchor, the part adds its own multiple of the group's further loss.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast.cohorts import CohortCurves, Cohorts, PartDraws
from hullwatch.corrosion.forecast.constants import DRAWS
from hullwatch.corrosion.forecast.known import KnownLosses, shortfall_mm
from hullwatch.corrosion.forecast.repairs import RepairHistory

_VALUES_AT_ONCE = 150_000
"""Few enough to stay in the processor's cache."""


class _Floor(NamedTuple):
    """The least loss of some rows of a cohort from one age on, shaped (rows, draws)."""

    age: float
    rows: Indices
    loss_mm: Floats


class _Steel(NamedTuple):
    """The draws of some parts of a cohort, with what is known of them."""

    parts: Indices
    draws: PartDraws
    born: float
    anchor: float
    original_mm: Floats
    start_mm: Floats | None = None
    """How much thinner than as built each was fitted, shaped (parts, 1) like the next."""
    raised_by_age: Floats | None = None
    raised_mm: Floats | None = None
    """What brings each draw to the known loss. It grows steadily until `raised_by_age`."""
    floors: tuple[_Floor, ...] = ()


@dataclass(frozen=True)
class Prediction:
    """One set of posterior draws of all her steel. A cohort is drawn when it is first needed."""

    cohorts: Cohorts
    repairs: RepairHistory
    """Those on record."""
    starts: KnownLosses
    measured: KnownLosses
    _drawn: dict[tuple[int, float], _Steel] = field(default_factory=dict)

    def loss_mm(self, repairs: RepairHistory, ages: Floats, parts: Indices) -> Floats:
        """Return the loss of `parts` at her rising `ages` in years, shaped (ages, parts, draws)."""
        structure = self.cohorts.model.structure
        loss_mm = np.empty((len(ages), len(parts), DRAWS), np.float32)
        # The parts of one group with the same renewals are in the same cohort at every age.
        alike: dict[tuple[int, tuple[float, ...]], list[int]] = defaultdict(list)
        renewals = (repairs.renewals.get(name, ()) for name in structure.member_ids[parts].tolist())
        for column, key in enumerate(
            zip(structure.group_of[parts].tolist(), renewals, strict=True)
        ):
            alike[key].append(column)
        for (group, renewed), columns in alike.items():
            edges = [0, *np.searchsorted(ages, renewed, side="right").tolist(), len(ages)]
            for born, start, stop in zip((0.0, *renewed), edges, edges[1:], strict=False):
                if start < stop:
                    at, timeline = ages[start:stop], repairs.timeline(structure.groups[group], born)
                    steel = self._steel(group, born, parts[columns])
                    curves = self.cohorts.curves(group, timeline, at)
                    rows = np.searchsorted(steel.parts, parts[columns])
                    _fill(loss_mm[start:stop], np.array(columns), steel, rows, curves, at)
        return loss_mm

    def _steel(self, group: int, born: float, parts: Indices) -> _Steel:
        """The whole cohort on record, or else just these parts, whose renewal is only planned."""
        if born:
            own = self.cohorts.model.structure.parts_of[group]
            own = own[
                self.repairs.borns(own, np.full(len(own), np.nextafter(born, np.inf))) == born
            ]
            if not np.isin(parts, own).all():
                return self._draw(group, born, np.union1d(own, parts))
        if (group, born) not in self._drawn:
            own = own if born else self.cohorts.model.structure.parts_of[group]
            self._drawn[group, born] = self._draw(group, born, own)
        return self._drawn[group, born]

    def _draw(self, group: int, born: float, parts: Indices) -> _Steel:
        cohorts, model = self.cohorts, self.cohorts.model
        timeline = self.repairs.timeline(model.structure.groups[group], born)
        original_mm = model.structure.original_mm[parts, np.newaxis].astype(np.float32)
        anchor, draws = cohorts.anchor(group, born), cohorts.draw(group, timeline, parts)
        steel = _Steel(parts, draws, born, anchor, original_mm)
        if len(start_mm := self.starts.by_age(parts, born)[1]):
            steel = steel._replace(start_mm=np.nan_to_num(start_mm[0], neginf=0))
        ages, known_mm = self.measured.by_age(parts, born)
        if not len(ages):
            return steel

        # Steel that has been found thinner than nominal has nothing left to spare.
        is_thin = (known_mm > 0).any(axis=0)
        np.maximum(draws.loss_mm, 0, out=draws.loss_mm, where=is_thin)
        readings = model.data.pieces.readings(parts, born)[:, np.newaxis]
        curves = cohorts.curves(group, timeline, ages)
        raised_mm, floors = np.zeros_like(draws.rate), []
        for row, of_age_mm in enumerate(known_mm):
            own = np.flatnonzero(of_age_mm > 0)
            then_mm = np.empty((1, len(own), DRAWS), np.float32)
            at = CohortCurves(*(each[row : row + 1] for each in curves))
            _project(then_mm, steel, own, at, ages[row : row + 1], is_bounded=False)
            error_mm2 = cohorts.summaries.scatter.reading_mm2(of_age_mm[own]) / readings[own]
            short_mm, kept_mm = shortfall_mm(
                then_mm[0], of_age_mm[own], original_mm[own], np.sqrt(error_mm2)
            )
            raised_mm[own] = np.maximum(raised_mm[own], kept_mm)
            if (is_rough := (short_mm > kept_mm).any(axis=1)).any():
                least_mm = ((then_mm[0] + short_mm) * (short_mm > 0))[is_rough]
                floors.append(_Floor(float(ages[row]), own[is_rough], least_mm))
        first_age = np.minimum(ages[(known_mm > 0).argmax(axis=0)], anchor)
        return steel._replace(raised_by_age=first_age, raised_mm=raised_mm, floors=tuple(floors))


def _fill(
    loss_mm: Floats,
    columns: Indices,
    steel: _Steel,
    rows: Indices,
    curves: CohortCurves,
    ages: Floats,
) -> None:
    """Write the steel's `rows` to `columns`, a block at a time and in place where they adjoin."""
    size = max(_VALUES_AT_ONCE // (len(ages) * DRAWS), 1)
    for start in range(0, len(columns), size):
        some, own = columns[start : start + size], rows[start : start + size]
        if some[-1] - some[0] < len(some):
            _project(loss_mm[:, some[0] : some[-1] + 1], steel, own, curves, ages)
        else:
            block_mm = np.empty((len(ages), len(some), DRAWS), np.float32)
            _project(block_mm, steel, own, curves, ages)
            loss_mm[:, some] = block_mm


def _project(
    loss_mm: Floats,
    steel: _Steel,
    rows: Indices,
    curves: CohortCurves,
    ages: Floats,
    *,
    is_bounded: bool = True,
) -> None:
    """Write the loss of the steel's `rows`, at her rising `ages`."""
    past = int(np.searchsorted(ages, steel.anchor, side="right"))
    before_mm, after_mm = loss_mm[:past], loss_mm[past:]
    then_mm, steady_mm = steel.draws.loss_mm[rows], steel.draws.steady_mm
    np.multiply(curves.share[:past], then_mm, out=before_mm)
    np.multiply(curves.further_mm[past:], steel.draws.rate[rows], out=after_mm)
    if steady_mm is not None and len(own := np.flatnonzero(steady_mm[rows].any(axis=1))):
        after_mm[:, own] += curves.steady[past:] * steady_mm[rows[own]]
    if steel.raised_mm is not None and steel.raised_by_age is not None:
        raised_mm, by_years = steel.raised_mm[rows], steel.raised_by_age[rows] - steel.born
        years = ages[:past, np.newaxis, np.newaxis] - steel.born
        ramp = np.minimum(years / np.maximum(by_years, 1e-9), 1)
        before_mm += ramp.astype(np.float32) * raised_mm
        then_mm += raised_mm
    after_mm += then_mm
    if steel.start_mm is not None:
        loss_mm += steel.start_mm[rows]
    for floor in steel.floors:
        own = np.flatnonzero(np.isin(rows, floor.rows))
        reached = np.minimum((ages - steel.born) / max(floor.age - steel.born, 1e-9), 1)
        least_mm = floor.loss_mm[np.searchsorted(floor.rows, rows[own])]
        least_mm = np.multiply.outer(reached.astype(np.float32), least_mm)
        loss_mm[:, own] = np.maximum(loss_mm[:, own], least_mm)
    if not is_bounded:
        return
    # No credit is taken for steel above as-built, and none can lose more than all of it.
    if steel.start_mm is not None or (steel.draws.loss_mm[rows] < 0).any():
        np.maximum(loss_mm, 0, out=loss_mm)
    if (loss_mm[-1] > steel.original_mm[rows]).any():
        np.minimum(loss_mm, steel.original_mm[rows], out=loss_mm)
