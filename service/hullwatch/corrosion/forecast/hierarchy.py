"""Exact inference on the tree: ship, kinds of space, compartments, groups, pieces of steel.

Evidence is summed upwards over the grid of states, and joint draws are then made downwards.
"""

import math
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast.data import starts_a_run
from hullwatch.corrosion.forecast.grid import (
    GRID_SHAPE,
    STRATA,
    Kernel,
    States,
    random_ranks,
    scaled_likelihood,
)
from hullwatch.corrosion.forecast.hyperparameters import Scatter, group_kernel
from hullwatch.corrosion.forecast.likelihood import CurveFits, GaugingSeries
from hullwatch.corrosion.forecast.prior import Expectation
from hullwatch.corrosion.forecast.structure import Structure

Evidence: TypeAlias = dict[int, Floats]
"""By node of one tier: the log likelihood over the grid. Nodes without evidence are left out."""

INDEPENDENT_PIECES = 12
"""Neighbours share errors that the model lacks: n pieces beyond this count as √(12 n)."""
_SAMPLED_PIECES = 16


def stream(seed: int, *names: object) -> np.random.Generator:
    """Return a generator that belongs to one node, so that a change elsewhere does not affect it.

    The seed includes the `repr` of the names, so renaming a class or field in them changes the
    draws.
    """
    return np.random.default_rng([seed, zlib.crc32(repr(names).encode())])


def by_group(pieces: GaugingSeries) -> Iterator[tuple[int, Indices]]:
    """Yield each group that has gauged pieces, with the indices of those pieces."""
    for start, stop in pairwise([*np.flatnonzero(starts_a_run(pieces.group)), len(pieces)]):
        yield int(pieces.group[start]), np.arange(start, stop)


class GroupSample(NamedTuple):
    """The scaled likelihood of a sample of a group's pieces, and the weight of each piece."""

    group: int
    weight: float
    likelihood: Floats
    log_scale: float


def group_samples(pieces: GaugingSeries, fits: CurveFits) -> Iterator[GroupSample]:
    """Yield a sample of each group's pieces, spread evenly over its dates and losses.

    A small group is taken whole.
    """
    for group, own in by_group(pieces):
        last = pieces.last[own]
        in_order = own[np.lexsort((pieces.loss_mm[last], pieces.counts[own], pieces.age[last]))]
        size = min(len(own), _SAMPLED_PIECES)
        sample = in_order[((np.arange(size) + 0.5) * len(own) / size).astype(int)]
        weight = min(len(own), math.sqrt(INDEPENDENT_PIECES * len(own))) / size
        yield GroupSample(group, weight, *fits.take(sample).likelihood())


def group_evidence(samples: Iterable[GroupSample], scatter: Scatter) -> Evidence:
    """Return the log likelihood of each group's state, with its pieces' states summed out."""
    kernel = scatter.member_kernel
    return {
        group: weight * (kernel.pull(likelihood).sum(axis=1, keepdims=True) + log_scale)
        for group, weight, likelihood, log_scale in samples
    }


@dataclass(frozen=True)
class Tree:
    """The hierarchy of one ship, with its prior and the evidence of her coating grades."""

    structure: Structure
    expectation: Expectation
    graded: Evidence
    """By location: what its coating grades say."""

    def location_evidence(self, groups: Evidence) -> Evidence:
        """Return the evidence on each location, from its groups and its coating grades."""
        return _lift(groups, self.structure.location_of, self._group_kernel, self.graded)

    def log_likelihood(self, locations: Evidence, scatter: Scatter) -> float:
        """Return the log marginal likelihood of the locations' evidence under `scatter`."""
        _, ship = self._above(locations, scatter)
        return float(ship.max()) + math.log(scaled_likelihood(ship - ship.max()).sum())

    def draw_groups(self, groups: Evidence, scatter: Scatter, seed: int) -> list[States]:
        """Draw the state of every group jointly from the posterior, from the ship downwards."""
        structure = self.structure
        locations = self.location_evidence(groups)
        spaces, ship = self._above(locations, scatter)
        running = np.cumsum(np.exp(ship - ship.max()), dtype=float)
        drawn = np.searchsorted(running, running[-1] * STRATA[random_ranks(stream(seed, "ship"))])
        level, _, shape, onset = np.unravel_index(drawn, GRID_SHAPE)
        of_ship = States(level, shape, onset)
        of_spaces = {
            space: _draw(
                self.expectation.fleet.space_kernel, spaces.get(space), of_ship, stream(seed, space)
            )
            for space in set(structure.space_of.tolist())
        }
        of_locations = [
            _draw(
                scatter.compartment_kernel,
                locations.get(node),
                of_spaces[structure.space_of[node]],
                stream(seed, "location", name),
            )
            for node, name in enumerate(structure.locations)
        ]
        # One family's groups share their random numbers: a deck wastes alike across compartments.
        return [
            _draw(
                self._group_kernel(node),
                groups.get(node),
                of_locations[structure.location_of[node]],
                stream(seed, group.family),
            )
            for node, group in enumerate(structure.groups)
        ]

    def _group_kernel(self, group: int) -> Kernel:
        return group_kernel(self.expectation.family_deviations[self.structure.family_of[group]])

    def _above(self, locations: Evidence, scatter: Scatter) -> tuple[Evidence, Floats]:
        """The evidence on each kind of space, and the log of the ship's unscaled posterior."""
        spaces = _lift(locations, self.structure.space_of, lambda _: scatter.compartment_kernel, {})
        pulled = (_pull(self.expectation.fleet.space_kernel, each) for each in spaces.values())
        return spaces, sum(pulled, np.log(self.expectation.ship_probabilities))


def _lift(
    children: Evidence, parent_of: Indices, kernel_of: Callable[[int], Kernel], own: Evidence
) -> Evidence:
    parents = dict(own)
    for child, evidence in children.items():
        parent = int(parent_of[child])
        parents[parent] = parents.get(parent, 0) + _pull(kernel_of(child), evidence)
    return parents


def _pull(kernel: Kernel, evidence: Floats) -> Floats:
    top = evidence.max()
    return np.asarray(kernel.pull(scaled_likelihood(evidence - top)) + top)


def _draw(
    kernel: Kernel, evidence: Floats | None, parent: States, rng: np.random.Generator
) -> States:
    ranks = random_ranks(rng, 3, 1)
    if evidence is None:
        return kernel.draw(parent, ranks).of(0)
    return kernel.draw_given(scaled_likelihood(evidence - evidence.max()), parent, ranks).of(0)
