"""The loss of each drawn world over age, under recorded and planned repairs."""

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.model.curves import CURVE_COUNT, Timeline
from hullwatch.corrosion.model.grid import DRAWS
from hullwatch.corrosion.model.sampling import Worlds
from hullwatch.corrosion.model.structure import Structure
from hullwatch.corrosion.model.upkeep import Upkeep

_PARTS_AT_ONCE = 128


def project_mm(
    worlds: Worlds, structure: Structure, upkeep: Upkeep, ages: Floats, parts: Indices
) -> Floats:
    """Shaped (ages, draws, parts)."""
    loss_mm = np.empty((len(ages), DRAWS, len(parts)), np.float32)
    tables = _Tables(structure, upkeep, np.concatenate([ages, np.unique(worlds.anchor)]), len(ages))
    for start in range(0, len(parts), _PARTS_AT_ONCE):
        block = slice(start, start + _PARTS_AT_ONCE)
        members = [structure.ship.parts[part].member.id for part in parts[block]]
        renewals = sorted({age for member in members for age in upkeep.renewals.get(member, ())})
        epoch_of = np.searchsorted(renewals, ages)
        for epoch in np.unique(epoch_of):
            rows = np.flatnonzero(epoch_of == epoch)
            born = [upkeep.born(member, ages[rows[0]]) for member in members]
            _fill(loss_mm[:, :, block], rows, worlds, tables, parts[block].tolist(), born)
    return loss_mm


class _Tables:
    """Each timeline's curves at the ages asked for and then at the anchors, worked out once."""

    def __init__(self, structure: Structure, upkeep: Upkeep, ages: Floats, asked: int) -> None:
        self.structure, self.upkeep, self.ages, self.asked = structure, upkeep, ages, asked
        self._timelines: dict[tuple[int, float], Timeline] = {}
        self._curves: dict[Timeline, Floats] = {}

    def timeline(self, part: int, born: float) -> Timeline:
        key = (int(self.structure.group_of[part]), born)
        if key not in self._timelines:
            self._timelines[key] = self.upkeep.timeline(self.structure.groups[key[0]], born)
        return self._timelines[key]

    def curves(self, timeline: Timeline) -> Floats:
        """Shaped (2, ages, lives × curves): the laws, and the linear law beside each."""
        if timeline not in self._curves:
            both = np.broadcast_arrays(
                timeline.curves(self.ages), timeline.steady_curves(self.ages)
            )
            self._curves[timeline] = np.array(both, np.float32).reshape(2, len(self.ages), -1)
        return self._curves[timeline]


def _fill(
    loss_mm: Floats,
    rows: Indices,
    worlds: Worlds,
    tables: _Tables,
    parts: list[int],
    born: list[float],
) -> None:
    """Write the given rows of ages, between which none of the parts is renewed."""
    steel = list(zip(parts, born, strict=True))
    columns = [worlds.column_of.get(key, key[0]) for key in steel]
    numbers: dict[Timeline, int] = {}
    number = [numbers.setdefault(tables.timeline(*key), len(numbers)) for key in steel]
    curves = [tables.curves(timeline) for timeline in numbers]
    widths = np.array([each.shape[2] for each in curves])
    law, steady = np.concatenate(curves, axis=2)
    place = np.outer(worlds.life * CURVE_COUNT, widths[number] > CURVE_COUNT)
    place += (np.cumsum(widths) - widths)[number] + worlds.curve[columns].T

    anchor_row = tables.asked + np.searchsorted(tables.ages[tables.asked :], worlds.anchor[columns])
    law_then, steady_then = (t.take(anchor_row * t.shape[1] + place) for t in (law, steady))
    amplitude_mm, drift, resumed_mm = (
        np.ascontiguousarray(values[columns].T)
        for values in (worlds.amplitude_mm, worlds.drift, worlds.resumed_mm)
    )
    later_mm = amplitude_mm * drift
    first_anchor = worlds.anchor[columns].min()
    for row in rows:
        now = law[row].take(place)
        if tables.ages[row] <= first_anchor:
            np.multiply(amplitude_mm, now, out=loss_mm[row])
            continue
        before = np.minimum(now, law_then)
        now -= before
        now *= later_mm
        before *= amplitude_mm
        now += before
        resumed = np.maximum(steady[row].take(place), steady_then, out=before)
        resumed -= steady_then
        resumed *= resumed_mm
        np.add(now, resumed, out=loss_mm[row])
