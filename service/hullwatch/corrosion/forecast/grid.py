"""The states of the hierarchy, and how a child's state departs from its parent's.

A state is a level, a shape and an onset. Arrays over states are shaped (levels, nodes, shapes,
onsets), so that summing a child out is three matrix products.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast.curves import ONSETS_YEARS, SHAPES

DRAWS = 400
STRATA = ((np.arange(DRAWS) + 0.5) / DRAWS).astype(np.float32)
_ORDERS = 256

LEVEL_STEP = 0.17
LEVELS = LEVEL_STEP * np.arange(-17, 25)
"""The logarithm of the amplitude, as a multiple of what the fleet table expects."""
LEVEL_WIDTH = LEVEL_STEP / 2
"""The CoV of an amplitude about its level, which fills the gaps between levels."""
GRID_SHAPE = (len(LEVELS), 1, len(SHAPES), len(ONSETS_YEARS))

_LEAST_LOG = -45.0
"""Far below any kernel's smallest product, and far enough above float32's underflow."""


def onset_scale(years: Floats | float) -> Floats:
    """Return ln(years + 2), the scale on which onsets scatter.

    Late onsets then scatter in proportion to their size, and early ones by a number of years.
    """
    return np.asarray(np.log(years + 2.0))


class MixtureComponent(NamedTuple):
    """One normal component of a mixture."""

    weight: float
    deviation: float
    shift: float = 0.0


class States(NamedTuple):
    """Indices on the grid, with the draws on the last axis."""

    level: Indices
    shape: Indices
    onset: Indices

    def of(self, node: int) -> "States":
        """Return the draws of one node, by its index on the first axis."""
        return States(*(axis[node] for axis in self))


def level_probabilities(components: Sequence[MixtureComponent], parents: Floats = LEVELS) -> Floats:
    """Return the probability of each level about each parent's, shaped (parents, levels)."""
    return _mixture(components, parents, LEVELS, least=1e-5)


def onset_probabilities(
    components: Sequence[MixtureComponent], parents_years: Floats = ONSETS_YEARS
) -> Floats:
    """Return the probability of each onset about each parent's, shaped (parents, onsets)."""
    return _mixture(components, onset_scale(parents_years), onset_scale(ONSETS_YEARS), least=2e-4)


def _mixture(
    components: Sequence[MixtureComponent], parents: Floats, nodes: Floats, least: float
) -> Floats:
    probabilities = np.full((len(parents), len(nodes)), least)
    for weight, deviation, shift in components:
        distance = (nodes - parents[:, np.newaxis] - shift) / deviation
        mass = np.exp(-0.5 * np.minimum(distance**2, 200.0)) * np.gradient(nodes)
        probabilities += weight * mass / mass.sum(axis=1, keepdims=True)
    return np.asarray(probabilities / probabilities.sum(axis=1, keepdims=True), np.float32)


def random_ranks(rng: np.random.Generator, *shape: int) -> Indices:
    """Return a Latin hypercube sample as indices into STRATA, shaped (*shape, DRAWS)."""
    orders, turns = rng.integers(_ORDERS, size=shape), rng.integers(DRAWS, size=shape)
    return _shuffles()[orders, turns].astype(np.intp)


@cache
def _shuffles() -> Indices:
    """Every rotation of a few shuffles: picking one is ten times faster than shuffling anew."""
    ranks = np.tile(np.arange(DRAWS, dtype=np.int16), (_ORDERS, 1))
    shuffled = np.random.default_rng(0).permuted(ranks, axis=1)
    return sliding_window_view(np.tile(shuffled, 2), DRAWS, axis=1)


@dataclass(frozen=True, eq=False)
class Kernel:
    """The probability of a child's state given its parent's. Each matrix is (parent, child)."""

    level: Floats
    shape: Floats
    onset: Floats

    def pull(self, evidence: Floats) -> Floats:
        """Return the log likelihood of the parent's state, from each child's scaled likelihood."""
        pulled = self.shape @ self._over_onsets(_over_levels(self.level, evidence))
        return np.asarray(np.log(pulled, out=pulled))

    def push(self, probabilities: Floats) -> Floats:
        """Return the probabilities of a child's state, from those of its parent's."""
        return np.asarray(self.shape.T @ np.tensordot(self.level.T, probabilities, 1) @ self.onset)

    def draw(self, parent: States, ranks: Indices) -> States:
        """Draw children that have no readings. `ranks` is shaped (3, children, DRAWS)."""
        axes = zip(self._quantiles, parent, ranks, strict=True)
        return States(*(table.take(row * DRAWS + rank) for table, row, rank in axes))

    def draw_given(self, evidence: Floats, parent: States, ranks: Indices) -> States:
        """Draw children that have a scaled likelihood: first shape, then onset, then level."""
        levels, count, shapes, onsets = evidence.shape
        child = np.arange(count)[:, np.newaxis]
        lowest = parent.level.min()
        by_onset = _over_levels(self.level[lowest : parent.level.max() + 1], evidence)
        by_shape = self._over_onsets(by_onset)[parent.level - lowest, child, :, parent.onset]
        shape = _choose(by_shape.transpose(2, 0, 1), self.shape[parent.shape], ranks[1])
        row = ((parent.level - lowest) * count + child) * shapes + shape
        by_onset = by_onset.reshape(-1, onsets).take(row, axis=0)
        onset = _choose(by_onset.transpose(2, 0, 1), self.onset[parent.onset], ranks[2])
        column = (child * shapes + shape) * onsets + onset
        by_level = evidence.reshape(levels, -1).take(column, axis=1)
        return States(_choose(by_level, self.level[parent.level], ranks[0]), shape, onset)

    def _over_onsets(self, evidence: Floats) -> Floats:
        return (evidence.reshape(-1, evidence.shape[-1]) @ self.onset.T).reshape(evidence.shape)

    @cached_property
    def _quantiles(self) -> list[Indices]:
        return [
            np.array([np.searchsorted(row, STRATA) for row in probabilities.cumsum(axis=1)])
            for probabilities in (self.level, self.shape, self.onset)
        ]


def scaled_likelihood(logs: Floats) -> Floats:
    """Exponentiate in place log likelihoods whose greatest is about zero, avoiding underflow."""
    return np.asarray(np.exp(np.maximum(logs, _LEAST_LOG, out=logs), out=logs))


def _over_levels(probabilities: Floats, evidence: Floats) -> Floats:
    return (probabilities @ evidence.reshape(len(evidence), -1)).reshape(-1, *evidence.shape[1:])


def _choose(likelihood: Floats, probabilities: Floats, ranks: Indices) -> Indices:
    """Invert the distribution. The shapes are (options, children, draws) and (draws, options)."""
    running = np.ascontiguousarray(likelihood)
    running *= np.ascontiguousarray(probabilities.T)[:, np.newaxis]
    for option in range(1, len(running)):  # Several times faster than np.cumsum.
        running[option] += running[option - 1]
    below = running < running[-1] * STRATA[ranks]
    return np.asarray(below.view(np.uint8).sum(axis=0, dtype=np.uint8), np.intp)
