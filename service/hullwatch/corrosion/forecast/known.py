"""Keeping the draws no better than what is known of the steel (theory, section 10).

The fit may doubt a thin gauging, but class goes by it. So the worse half of a part's draws is
raised to it. The median is then never better, and the band still shows the doubt.
"""

from collections.abc import Iterable
from dataclasses import dataclass, fields

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.model import Model
from hullwatch.fleet.history import History, KnownThickness

_LEAST_RAISED, _MOST_RAISED = 0.505, 0.94
"""Shares of the draws: enough to hold the median, and few enough to leave the 5 % point."""


@dataclass(frozen=True)
class KnownLosses:
    """Losses from as-built that pieces of steel are known to have had. Ages are the ship's."""

    part: Indices
    born: Floats
    age: Floats
    loss_mm: Floats

    @classmethod
    def of(cls, model: Model, thicknesses: Iterable[KnownThickness]) -> "KnownLosses":
        """Return the losses that these thicknesses show."""
        ship, known = model.structure.ship, list(thicknesses)
        age_on = {day: ship.age_on(day) for day in {each.day for each in known}}
        part = np.array([each.part_index for each in known], np.intp)
        age = np.array([age_on[each.day] for each in known])
        loss_mm = model.structure.original_mm[part] - [each.thickness_mm for each in known]
        return cls(part, model.repairs.borns(part, age), age, loss_mm)

    @classmethod
    def of_new_thicknesses(cls, history: History) -> "KnownLosses":
        """Return what renewed steel began with, where it was thinner or thicker than as built."""
        ship = history.ship
        changed = {new.member for repair in history.repairs for new in repair.new_thicknesses}
        rows = [
            (index, max(ship.age_on(repair.date), 0.0), part.original_mm - repair.fitted_mm(part))
            for index, part in enumerate(ship.parts if changed else ())
            if part.member.id in changed
            for repair in history.repairs
            if part.member.id in repair.renewed
        ]
        index, born, loss_mm = np.reshape(rows, (-1, 3)).T
        return cls(index.astype(np.intp), born, born, loss_mm)

    @classmethod
    def of_renewed_steel(cls, model: Model) -> "KnownLosses":
        """Return the last gauging of each piece that has been renewed since."""
        pieces = model.data.pieces
        now = model.repairs.borns(pieces.part, np.full(len(pieces.part), np.inf))
        gone = np.flatnonzero(now > pieces.born)
        last = gone, pieces.is_gauged[gone].sum(axis=1) - 1
        age = model.data.cells.age[pieces.cell[last]]
        return cls(pieces.part[gone], pieces.born[gone], age, pieces.loss_mm[last])

    def plus(self, more: "KnownLosses") -> "KnownLosses":
        """Return these losses together with more."""
        return KnownLosses(
            *(np.append(getattr(self, f.name), getattr(more, f.name)) for f in fields(self))
        )

    def by_age(self, parts: Indices, born: float) -> tuple[Floats, Floats]:
        """Return the ages at which any of these rising parts has a loss, and those losses.

        The losses are shaped (ages, parts, 1), and are minus infinity where none is known.
        """
        own = np.flatnonzero((self.born == born) & np.isin(self.part, parts, kind="table"))
        ages, row = np.unique(self.age[own], return_inverse=True)
        loss_mm = np.full((len(ages), len(parts)), -np.inf, np.float32)
        np.maximum.at(loss_mm, (row, np.searchsorted(parts, self.part[own])), self.loss_mm[own])
        return ages, loss_mm[..., np.newaxis]


def shortfall_mm(
    draws_mm: Floats, known_mm: Floats, original_mm: Floats, error_mm: Floats
) -> tuple[Floats, Floats]:
    """Return what to add to each draw for it to reach a gauged loss, and how much of that lasts.

    A heavy loss that was closely gauged goes on from the gauging at its usual rate. Otherwise the
    median waits at the gauging until the fit catches up. `draws_mm` is shaped (parts, draws), and
    the others (parts, 1).
    """
    is_close = (2 - error_mm / c.CLOSE_MM).clip(0, 1)
    is_heavy = (2 * known_mm / (c.HEAVY_SHARE * original_mm) - 1).clip(0, 1)
    share = _LEAST_RAISED + (_MOST_RAISED - _LEAST_RAISED) * is_close * is_heavy
    ordered_mm = np.sort(draws_mm)
    least_mm = np.take_along_axis(ordered_mm, ((1 - share) * c.DRAWS).astype(np.intp), 1)
    # What no draw reaches, even with a rough gauging's error, is real and goes to them all.
    rough_mm = (c.OUTLIER_DEVIATIONS * error_mm * (1 - is_close)).astype(np.float32)
    for_all_mm = np.maximum(known_mm - rough_mm - ordered_mm[:, -1:], 0)
    short_mm = np.maximum((known_mm - draws_mm) * (draws_mm >= least_mm), for_all_mm)
    return short_mm, short_mm - (1 - is_close).astype(np.float32) * (short_mm - for_all_mm)
