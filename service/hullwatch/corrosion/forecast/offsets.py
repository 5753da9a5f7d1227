"""Fixed amounts that are added to every posterior draw of a part's loss.

There are two kinds. Steel that was renewed at another thickness starts with a loss from as-built,
or with some to spare. And a part's median loss is raised to what was gauged, because the fit may
doubt a thin reading, but class goes by it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.fleet.history import History
from hullwatch.fleet.member import Part
from hullwatch.fleet.repair import Repair
from hullwatch.fleet.ship import Ship


class Offset(NamedTuple):
    """An amount that holds for one piece of steel. The ages are the ship's, in years."""

    part_index: int
    loss_mm: float
    fitted: float
    whole: float
    """The offset grows steadily from `fitted` until this age."""
    renewed: float = np.inf


@dataclass(frozen=True)
class Offsets:
    """A ship's offsets."""

    ship: Ship
    rows: Floats
    """One `Offset` in each row."""

    @classmethod
    def of_new_thicknesses(cls, history: History) -> "Offsets":
        """Return the offsets of the steel that was renewed thicker or thinner than as built."""
        ship = history.ship
        offsets: list[Offset] = []
        changed = {new.member for repair in history.repairs for new in repair.new_thicknesses}
        for index, part in enumerate(ship.parts if changed else ()):
            if part.member.id in changed:
                renewals = [r for r in history.repairs if part.member.id in r.renewed]
                ages = [*(ship.age_on(repair.date) for repair in renewals), np.inf]
                offsets += (
                    Offset(index, part.original_mm - repair.fitted_mm(part), age, age, until)
                    for repair, age, until in zip(renewals, ages, ages[1:], strict=False)
                )
        return cls(ship, np.empty((0, len(Offset._fields)))).plus(offsets)

    def plus(self, offsets: Iterable[Offset]) -> "Offsets":
        """Return these offsets together with more."""
        more = np.reshape(list(offsets), (-1, len(Offset._fields)))
        return Offsets(self.ship, np.concatenate([self.rows, more]))

    def add_to(
        self, draws_mm: Floats, ages: Floats, planned: Sequence[Repair], parts: Indices
    ) -> None:
        """Add the offsets in place. No credit is taken for steel above as-built.

        Parameters
        ----------
        draws_mm
            The loss in mm, shaped (ages, draws, parts).
        ages
            The ship's ages in years, shaped (ages,).
        planned
            The repairs to come. A planned renewal is as built, and ends a part's offsets.
        parts
            Indices in `ship.parts`.
        """
        rows = self.rows[np.isin(self.rows[:, 0], parts)]
        if not len(rows):
            return
        part, loss_mm, fitted, whole, renewed = rows.T
        part = part.astype(np.intp)
        age = ages[:, np.newaxis]
        is_in_ship = (fitted < age) & (age <= np.minimum(renewed, self._ends(planned)[part]))
        share = np.clip((age - fitted) / np.maximum(whole - fitted, 1e-9), 0, 1)
        offset_mm = np.zeros((len(ages), len(self.ship.parts)), np.float32)
        np.add.at(offset_mm.T, part, (is_in_ship * share * loss_mm).T)
        draws_mm += offset_mm[:, np.newaxis, parts]
        if (loss_mm < 0).any():
            np.maximum(draws_mm, 0, out=draws_mm)

    def _ends(self, planned: Sequence[Repair]) -> Floats:
        ship = self.ship
        ends = np.full(len(ship.parts), np.inf)
        for repair in planned:
            members = (ship.member_by_id[name] for name in repair.renewed)
            renewed = [
                ship.part_index(member.id, part)
                for member in members
                for part in (Part.WEB, Part.FLANGE)[: 1 + bool(member.flange_thickness_mm)]
            ]
            ends[renewed] = np.minimum(ends[renewed], ship.age_on(repair.date))
        return ends
