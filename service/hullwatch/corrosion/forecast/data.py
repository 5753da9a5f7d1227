"""The gaugings as losses, arranged by piece of steel and by cell (theory, section 4).

A piece is one part between two renewals. A cell is what one campaign gauged of the pieces that
were fitted to one group on one day.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.repairs import RepairHistory
from hullwatch.corrosion.forecast.structure import Structure
from hullwatch.fleet.campaign import campaigns
from hullwatch.fleet.gaugings import Gauging

_LONGEST_CAMPAIGN = timedelta(days=120)
"""A riding crew may gauge all year, which is more than one campaign."""


@dataclass(frozen=True)
class Losses:
    """Each gauging as an observed loss."""

    mean_mm: Floats
    count: Indices
    squares_mm2: Floats
    """The sum of its readings' squared differences from their mean."""
    has_wild: Flags
    """Whether a lone reading far from the others was left out of its mean."""


def losses_of(gaugings: Sequence[Gauging], gauge_error_mm: float) -> Losses:
    """Return the mean loss of each gauging, and the scatter of its readings."""
    count = np.array([each.count for each in gaugings], np.intp)
    first, gauging = np.cumsum(count) - count, np.repeat(np.arange(len(count)), count)
    loss_mm = np.array([each.steel.fitted_mm for each in gaugings])[gauging]
    loss_mm -= [reading.gauged_mm for each in gaugings for reading in each.readings]
    loss_mm = loss_mm[np.lexsort((loss_mm, gauging))]
    middle_mm = (loss_mm[first + count // 2] + loss_mm[first + (count - 1) // 2]) / 2

    def moments(kept: Flags) -> tuple[Floats, Indices, Floats]:
        taken = np.bincount(gauging[kept], minlength=len(count))
        mean_mm = np.bincount(gauging, kept * loss_mm) / taken
        squares_mm2 = np.bincount(gauging, kept * (loss_mm - mean_mm[gauging]) ** 2)
        return mean_mm, taken, np.asarray(squares_mm2, float)

    usual_mm, repeated = np.hypot(gauge_error_mm, c.SPOT_SHARE * middle_mm), count > 1
    if repeated.sum() >= c.HANDFUL:
        seen_mm2 = moments(np.ones(len(gauging), bool))[2][repeated] / (count[repeated] - 1)
        usual_mm *= max(float(np.median(np.sqrt(seen_mm2) / usual_mm[repeated])), 1.0)
    is_far = np.abs(loss_mm - middle_mm[gauging]) > c.WILD_DEVIATIONS * usual_mm[gauging]
    far = np.bincount(gauging[is_far], minlength=len(count))
    has_wild = (count >= 3) & (far > 0) & (far <= np.maximum(count // 10, 1))
    return Losses(*moments(~(is_far & has_wild[gauging])), has_wild)


@dataclass(frozen=True)
class Pieces:
    """The gauged pieces, in order of part and then of age.

    The last four fields are shaped (pieces, gaugings), oldest first, and padded with a count of 0.
    """

    part: Indices
    born: Floats
    """The ship's age in years when the steel was fitted."""
    cell: Indices
    loss_mm: Floats
    count: Indices
    squares_mm2: Floats

    @cached_property
    def is_gauged(self) -> Flags:
        return self.count > 0

    def find(self, parts: Indices, born: float) -> Indices:
        """Return the piece of each part's steel that was fitted at `born`, or -1 if it has none."""
        own = np.flatnonzero(self.born == born)
        place = np.searchsorted(self.part[own], parts)
        is_found = np.append(self.part[own], -1)[place] == parts
        return np.where(is_found, np.append(own, -1)[place], -1)

    def readings(self, parts: Indices, born: float) -> Floats:
        """Return the most readings in one gauging of that steel. Infinity stands for no gauging."""
        found, readings = self.find(parts, born), np.full(len(parts), np.inf)
        readings[found >= 0] = self.count[found[found >= 0]].max(axis=1)
        return readings

    def take(self, pieces: Indices) -> "Pieces":
        """Return the pieces at these indices."""
        return Pieces(*(getattr(self, each.name)[pieces] for each in fields(self)))


@dataclass(frozen=True)
class Cells:
    """The cells, in order of group, then of the age at fitting, then of campaign."""

    group: Indices
    born: Floats
    campaign: Indices
    age: Floats
    pieces: Indices
    """How many gaugings it holds."""

    def __len__(self) -> int:
        return len(self.group)

    @cached_property
    def cohort(self) -> Indices:
        """The cells of the same steel have the same number."""
        return np.cumsum(_starts_a_run(self.group, self.born)) - 1

    @cached_property
    def last(self) -> Indices:
        """Per cell: the latest cell of its cohort."""
        return np.searchsorted(self.cohort, self.cohort, side="right") - 1

    @cached_property
    def last_of(self) -> dict[tuple[int, float], int]:
        """The latest cell of each cohort, by its group and her age when it was fitted."""
        cohorts = zip(self.group.tolist(), self.born.tolist(), strict=True)
        return {cohort: cell for cell, cohort in enumerate(cohorts)}

    @cached_property
    def groups(self) -> Indices:
        """The groups that were gauged. A row is a position in this array."""
        return np.unique(self.group)

    @cached_property
    def row(self) -> Indices:
        return np.searchsorted(self.groups, self.group)

    @cached_property
    def slot(self) -> Indices:
        """Per cell: its position among the cells of its group."""
        return np.arange(len(self)) - np.searchsorted(self.group, self.group)

    def by_row(self, values: Floats) -> Floats:
        """Lay values of the cells out as (rows, slots, ...), padded with zeros."""
        shape = (len(self.groups), self.slot.max(initial=0) + 1, *values.shape[1:])
        padded = np.zeros(shape, values.dtype)
        padded[self.row, self.slot] = values
        return padded

    def running_max(self, values: Floats) -> Floats:
        """Return the greatest of the values so far in each cohort. None may be negative."""
        floor = self.cohort * (values.max(initial=0) + 1)
        return np.asarray(np.maximum.accumulate(values + floor) - floor)


@dataclass(frozen=True)
class Data:
    """All that a ship's gaugings give the fit."""

    pieces: Pieces
    cells: Cells
    campaign_dates: tuple[date, ...]
    """The last day of each campaign."""
    wild_parts: Indices


def data_of(
    gaugings: Sequence[Gauging], structure: Structure, repairs: RepairHistory, gauge_error_mm: float
) -> Data:
    """Arrange gaugings that are in order of part and then of date. A piece keeps its last few."""
    ship, losses = structure.ship, losses_of(gaugings, gauge_error_mm)
    days = [each.date for each in gaugings]
    campaign_of, age_on = _campaign_numbers(days), {day: ship.age_on(day) for day in set(days)}
    part = np.array([each.part_index for each in gaugings], np.intp)
    campaign = np.array([campaign_of[day] for day in days], np.intp)
    age = np.array([age_on[day] for day in days])
    born = repairs.borns(part, age)

    is_first = _starts_a_run(part, born)
    piece = np.cumsum(is_first) - 1
    later = np.searchsorted(piece, piece, side="right") - np.arange(len(piece))
    kept = np.flatnonzero(later <= c.FITTED_GAUGINGS)
    piece = piece[kept]
    position = np.arange(len(kept)) - np.searchsorted(piece, piece)
    borns, fitting = np.unique(born[kept], return_inverse=True)
    shape = (max(len(structure.groups), 1), max(len(borns), 1), campaign.max(initial=0) + 1)
    key = np.ravel_multi_index((structure.group_of[part[kept]], fitting, campaign[kept]), shape)
    keys, cell, sizes = np.unique(key, return_inverse=True, return_counts=True)
    group, fitting, of_cell = np.unravel_index(keys, shape)
    cells = Cells(group, borns[fitting], of_cell, np.bincount(cell, age[kept]) / sizes, sizes)

    by_gauging = (cell, losses.mean_mm[kept], losses.count[kept], losses.squares_mm2[kept])
    padded = [np.zeros((is_first.sum(), position.max(initial=0) + 1), x.dtype) for x in by_gauging]
    for table, values in zip(padded, by_gauging, strict=True):
        table[piece, position] = values
    last_days = {number: day for day, number in sorted(campaign_of.items())}
    pieces = Pieces(part[is_first], born[is_first], *padded)
    return Data(pieces, cells, tuple(last_days.values()), part[losses.has_wild])


def _campaign_numbers(days: Sequence[date]) -> dict[date, int]:
    starts = {
        day: (each[0], (day - each[0]) // _LONGEST_CAMPAIGN)
        for each in campaigns(days)
        for day in each
    }
    numbers = {start: number for number, start in enumerate(dict.fromkeys(starts.values()))}
    return {day: numbers[start] for day, start in starts.items()}


def _starts_a_run(*keys: Indices | Floats) -> Flags:
    """True at the first row, and wherever any of the sorted keys changes."""
    return np.asarray(np.any([np.diff(key, prepend=-np.inf) != 0 for key in keys], axis=0))
