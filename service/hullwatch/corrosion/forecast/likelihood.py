"""How well each curve and level explains the gaugings of each piece of steel.

A piece is one part between two renewals. Its loss is its amplitude times a curve, so that given
the curve its gaugings reduce to a weighted least-squares fit of the amplitude.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast.curves import CURVE_COUNT, Timeline
from hullwatch.corrosion.forecast.data import Observations, contradiction_mm2, starts_a_run
from hullwatch.corrosion.forecast.grid import GRID_SHAPE, LEVEL_WIDTH, LEVELS, scaled_likelihood
from hullwatch.corrosion.forecast.hyperparameters import Scatter
from hullwatch.corrosion.forecast.repairs import RepairHistory
from hullwatch.corrosion.forecast.structure import Structure

_CENTRES = np.exp(LEVELS).astype(np.float32)
_POWERS = np.vander(_CENTRES, 3, increasing=True).astype(np.float32)
_ERRATIC_FROM = 4.0
"""The χ² per gauging under its best curve, above which a piece follows no law."""


@dataclass(frozen=True)
class GaugingSeries:
    """The gauged pieces of steel. Each owns a run of the rows, which are its gaugings by age."""

    part: Indices
    group: Indices
    born: Floats
    counts: Indices
    """The number of rows of each piece. The fields above are per piece, and those below per row."""
    age: Floats
    loss_mm: Floats
    variance_mm2: Floats
    stray_mm2: Floats
    """The variance about the law for a process noise of 1. It is zero at the last gauging."""

    def __len__(self) -> int:
        return len(self.part)

    @cached_property
    def last(self) -> Indices:
        """Per piece: the row of its last gauging."""
        return np.cumsum(self.counts) - 1

    @cached_property
    def piece_of(self) -> Indices:
        return np.repeat(np.arange(len(self)), self.counts)

    def take(self, pieces: Indices) -> "GaugingSeries":
        """Return the pieces at these indices, with their rows."""
        counts = self.counts[pieces]
        rows = np.repeat(self.last[pieces] + 1 - np.cumsum(counts), counts) + np.arange(
            counts.sum()
        )
        by_row = (self.age, self.loss_mm, self.variance_mm2, self.stray_mm2)
        by_piece = (self.part[pieces], self.group[pieces], self.born[pieces], counts)
        return GaugingSeries(*by_piece, *(values[rows] for values in by_row))

    def variance_under_mm2(self, scatter: Scatter) -> Floats:
        """Return each row's variance from the typical gauge error and process noise."""
        noise, process_noise = scatter.noise.typical, scatter.process_noise.typical
        return noise**2 * self.variance_mm2 + process_noise**2 * self.stray_mm2

    def total(self, by_row: Floats) -> Floats:
        """Sum the rows of each piece. This is many times faster than np.add.reduceat on axis 0."""
        total = by_row[self.last]
        for back in range(1, self.counts.max(initial=0)):
            longer = np.flatnonzero(self.counts > back)
            total[longer] += by_row[self.last[longer] - back]
        return total

    def curves(self, structure: Structure, repair_history: RepairHistory) -> Floats:
        """Return the loss per unit of amplitude at each gauging, shaped (rows, curves).

        Up to the last gauging, all the lives of a recoating give the same loss.
        """
        rows_of: dict[Timeline, list[int]] = defaultdict(list)
        runs = np.flatnonzero(starts_a_run(self.group[self.piece_of], self.born[self.piece_of]))
        for start, stop in pairwise([*runs, len(self.age)]):
            piece = self.piece_of[start]
            timeline = repair_history.timeline(
                structure.groups[self.group[piece]], self.born[piece]
            )
            rows_of[timeline] += range(start, stop)
        curves = np.empty((len(self.age), CURVE_COUNT), np.float32)
        for timeline, rows in rows_of.items():
            ages, where = np.unique(self.age[rows], return_inverse=True)
            curves[rows] = timeline.curves(ages)[:, 0].reshape(len(ages), -1)[where]
        return curves


def gauging_series(
    gaugings: Observations, structure: Structure, repair_history: RepairHistory
) -> GaugingSeries:
    """Split each part's gaugings at its renewals, and return the pieces in order of group."""
    parts, age, loss_mm = structure.ship.parts, gaugings.age, gaugings.loss_mm
    rows = zip(gaugings.part.tolist(), age.tolist(), strict=True)
    born = np.array([repair_history.born(parts[part].member.id, at) for part, at in rows])
    is_first = starts_a_run(gaugings.part, born)
    piece_of = np.cumsum(is_first) - 1
    counts = np.bincount(piece_of)
    last = (np.cumsum(counts) - 1)[piece_of]
    group = structure.group_of[gaugings.part]
    variance_mm2 = gaugings.variance_mm2 + contradiction_mm2(gaugings, piece_of, group)

    # A Brownian bridge from new steel to the last gauging. Its steps are taken as independent,
    # so a long series is widened to count for no more than three gaugings.
    size_mm = np.maximum(loss_mm, 0.0) + np.sqrt(gaugings.variance_mm2)
    earlier = (age[last] - age) / np.maximum(age[last] - born, 1e-6)
    stray_mm2 = size_mm * size_mm[last] * earlier * np.maximum((counts[piece_of] - 1) / 2, 1)
    by_piece = (gaugings.part[is_first], group[is_first], born[is_first], counts)
    pieces = GaugingSeries(*by_piece, age, loss_mm, variance_mm2, stray_mm2)
    return pieces.take(np.lexsort((pieces.born, pieces.group)))


@dataclass(frozen=True)
class CurveFits:
    """The weighted least-squares fit of each curve to each piece.

    Arrays are shaped (pieces, curves). Amplitudes are multiples of the one expected at level zero.
    """

    amplitude: Floats
    precision: Floats
    chi_square: Floats

    def take(self, pieces: slice | Indices) -> "CurveFits":
        """Return the fits of these pieces."""
        return CurveFits(self.amplitude[pieces], self.precision[pieces], self.chi_square[pieces])

    def likelihood(self) -> tuple[Floats, float]:
        """Return the likelihood over the grid, scaled piece by piece, and the summed log scales.

        Each fit is widened by a level's width, or a precise one would fall between two levels.
        """
        amplitude, nearest = self.amplitude, np.clip(self.amplitude, _CENTRES[0], _CENTRES[-1])
        blur = 1 + self.precision * (LEVEL_WIDTH * np.maximum(amplitude, nearest)) ** 2
        curvature = self.precision / blur / 2
        peak = -(self.chi_square + np.log(blur)) / 2
        best = (peak - curvature * (nearest - amplitude) ** 2).max(axis=1, keepdims=True)
        terms = [peak - best - curvature * amplitude**2, 2 * curvature * amplitude, -curvature]
        logs = _POWERS @ np.reshape(terms, (3, -1))
        return scaled_likelihood(logs).reshape(len(LEVELS), -1, *GRID_SHAPE[2:]), float(best.sum())

    def amplitudes(self, level: Indices, curve: Indices, normal: Floats) -> Floats:
        """Draw the amplitude given the state, from standard normal values.

        The arguments and the result are shaped (pieces, draws).
        """
        own, precision = (np.take_along_axis(x, curve, 1) for x in (self.amplitude, self.precision))
        centre = _CENTRES[level]
        # At the top of the grid, the level gives way to readings that ask for more.
        beyond = np.clip(own - centre, 0, centre) * (centre >= _CENTRES[-3])
        of_level = 1 / ((LEVEL_WIDTH * centre) ** 2 + beyond**2)
        variance = 1 / (precision + of_level)
        mean = variance * (own * precision + centre * of_level)
        return np.asarray(np.maximum(mean + np.sqrt(variance) * normal, 0))


def fit_curves(pieces: GaugingSeries, curves_mm: Floats, scatter: Scatter) -> CurveFits:
    """Fit the amplitude of every curve to every piece, by weighted least squares.

    `curves_mm` is the loss at level zero, shaped (rows, curves).
    """
    weight = (pieces.variance_under_mm2(scatter) ** -0.5).astype(np.float32)[:, np.newaxis]
    x, y = curves_mm * weight, pieces.loss_mm.astype(np.float32)[:, np.newaxis] * weight
    precision = pieces.total(x * x)
    amplitude = pieces.total(x * y) / np.maximum(precision, 1e-9)
    x *= amplitude[pieces.piece_of]
    x -= y
    return CurveFits(amplitude, precision, pieces.total(x * x))


def allow_for_erratic(pieces: GaugingSeries, curves_mm: Floats) -> tuple[GaugingSeries, Floats]:
    """Raise the process noise of pieces that no curve fits, so that their last gauging decides.

    Also return how much faster each such piece wasted lately than over its life, in mm a year.
    """
    misfit = fit_curves(pieces, curves_mm, Scatter()).chi_square.min(axis=1) / pieces.counts
    is_erratic = (misfit > _ERRATIC_FROM) & (pieces.counts > 1)
    widening = np.where(is_erratic, 4 * misfit, 1.0)
    last = pieces.last[is_erratic]
    age, loss_mm = pieces.age, pieces.loss_mm
    lately = (loss_mm[last] - loss_mm[last - 1]) / np.maximum(age[last] - age[last - 1], 2.0)
    surge = np.zeros(len(pieces))
    surge[is_erratic] = lately - np.maximum(loss_mm[last], 0) / (
        age[last] - pieces.born[is_erratic]
    )
    widened = replace(pieces, stray_mm2=pieces.stray_mm2 * widening[pieces.piece_of])
    return widened, np.maximum(surge, 0.0)
