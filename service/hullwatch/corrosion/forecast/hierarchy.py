"""The states of the hierarchy, and exact inference on its tree (theory, sections 2 and 7).

A state is an onset and a level. Evidence is a log likelihood shaped (nodes, onsets, levels,
particles). It is summed upwards from the groups, and joint draws are then made downwards.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.curves import ONSETS
from hullwatch.corrosion.forecast.sampling import stream, uniforms
from hullwatch.corrosion.forecast.structure import Structure

LEVELS = np.arange(-2.2, 4.3, c.LEVEL_STEP)
"""The logarithm of an amplitude, as a multiple of what the fleet table expects."""
LEVEL_WIDTH = c.LEVEL_STEP / 2
"""The CoV of an amplitude about its level, which fills the gaps between levels."""

_LEAST_PROBABILITY = 1e-7
"""No state is impossible, so that readings can always overrule the prior."""
_LEAST_LOG = -45.0
"""Far below the least product of two steps, and far enough above float32's underflow."""
_STATES_AT_ONCE = 400_000


def normal_on(nodes: Floats, centres: Floats | float, deviation: Floats | float) -> Floats:
    """Return a normal distribution on evenly spaced nodes, which are the last axis."""
    distance = (nodes - np.expand_dims(centres, -1)) / np.expand_dims(deviation, -1)
    density = np.exp(-0.5 * np.minimum(distance**2, 200)) + _LEAST_PROBABILITY
    return np.asarray(density / density.sum(axis=-1, keepdims=True))


def _step_on(nodes: Floats, deviation: Floats) -> Floats:
    """A heavy-tailed step from each node, shaped (*deviation, parent, child)."""
    usual, wide = deviation[..., np.newaxis], np.hypot(deviation, c.TAIL)[..., np.newaxis]
    steps, apart = normal_on(nodes, nodes, usual), np.abs(np.subtract.outer(nodes, nodes))
    # A step much smaller than the grid's would be lost, so its variance goes to the next nodes.
    middle = len(nodes) // 2
    lost = np.maximum(usual**2 - (steps * apart**2).sum(axis=-1)[..., [middle]], 0)
    is_next = np.isclose(apart, apart[0, 1])
    spread = (is_next - np.diag(is_next.sum(axis=1))) / (2 * apart[0, 1] ** 2)
    steps += lost[..., np.newaxis] * spread
    return np.asarray(steps + c.TAIL_SHARE * (normal_on(nodes, nodes, wide) - steps), np.float32)


class States(NamedTuple):
    """Indices in `ONSETS` and `LEVELS`, shaped (nodes, draws)."""

    onset: Indices
    level: Indices

    def take(self, nodes: Indices) -> "States":
        """Return the draws of these nodes."""
        return States(self.onset[nodes], self.level[nodes])


class Step(NamedTuple):
    """The probability of a child's state given its parent's. Each matrix is (parent, child)."""

    onset: Floats
    level: Floats
    """Shaped (children, parent, child). The first axis has length 1 if all children step alike."""

    @classmethod
    def of(cls, onset: float, level: Floats | float) -> "Step":
        """Return the step with these deviations."""
        return cls(
            _step_on(ONSETS, np.array(onset)),
            _step_on(LEVELS, np.atleast_1d(level)),
        )

    def take(self, children: Indices) -> "Step":
        """Return the step of these children."""
        return self if len(self.level) == 1 else Step(self.onset, self.level[children])

    def pull(self, evidence: Floats) -> Floats:
        """Return the evidence that each child gives on its parent's state."""
        likelihood, scale = _scaled(evidence)
        by_level = self.level[:, np.newaxis] @ likelihood
        pulled = (self.onset @ by_level.reshape(len(evidence), len(ONSETS), -1)).reshape(
            evidence.shape
        )
        np.log(pulled, out=pulled)
        pulled += scale
        return np.asarray(pulled)

    def push(self, probabilities: Floats) -> Floats:
        """Return a child's probabilities from its parent's, both shaped (..., onsets, levels)."""
        return np.asarray(self.onset.T @ probabilities @ self.level[0])

    def draw(
        self, parent: States, uniform: Floats, evidence: Floats | None, particle: Indices
    ) -> States:
        """Draw each child's onset and then its level. `uniform` is shaped (children, 2, draws)."""
        child = np.arange(len(uniform))[:, np.newaxis]
        onsets, levels = self.onset[parent.onset], self.level[child % len(self.level), parent.level]
        if evidence is None:
            return States(choose(onsets, uniform[:, 0]), choose(levels, uniform[:, 1]))
        likelihood, _ = _scaled(evidence)
        by_level = self.level[:, np.newaxis] @ likelihood
        onset = choose(onsets * by_level[child, :, parent.level, particle], uniform[:, 0])
        return States(onset, choose(levels * likelihood[child, onset, :, particle], uniform[:, 1]))


SPACE_STEP = Step.of(c.OTHER_ONSET, c.SPACE_LEVEL)
COMPARTMENT_STEP = Step.of(c.COMPARTMENT_ONSET, c.COMPARTMENT_LEVEL)


def group_step(family_deviation: Floats | float) -> Step:
    """Return the step from a compartment to groups whose family's level is so uncertain."""
    return Step.of(c.OTHER_ONSET, np.hypot(c.GROUP_LEVEL, family_deviation))


def choose(weights: Floats, uniform: Floats) -> Indices:
    """Invert the distribution whose weights are on the last axis."""
    options = weights.shape[-1]
    running = weights.reshape(-1, options) @ np.triu(np.ones((options, options), weights.dtype))
    below = running[:, :-1] < running[:, -1:] * uniform.reshape(-1, 1).astype(running.dtype)
    return np.asarray(np.count_nonzero(below, axis=1).reshape(uniform.shape))


def _scaled(evidence: Floats) -> tuple[Floats, Floats]:
    """The likelihood with a greatest value of 1 for each node and particle, and that log scale."""
    scale = evidence.max(axis=(1, 2), keepdims=True)
    logs = evidence - scale
    return np.exp(np.maximum(logs, _LEAST_LOG, out=logs), out=logs), scale


@dataclass(frozen=True)
class Tree:
    """The hierarchy of one ship, with the evidence of her gauged groups under some particles."""

    structure: Structure
    family_step: Step
    """From a compartment to a group, for each family."""
    gauged: Indices
    """The groups that have evidence."""
    evidence: Callable[[Indices], Floats]
    """That of some of `gauged`, by position. That of all would be too large to keep."""
    particles: int

    @cached_property
    def of_ship(self) -> Floats:
        """The evidence on the ship's state, shaped (onsets, levels, particles)."""
        return np.asarray(SPACE_STEP.pull(self._of_spaces).sum(axis=0))

    def draw_groups(self, ship: States, particle: Indices, seed: int) -> States:
        """Draw the state of every group, given the ship's state and the particle of each draw."""
        structure = self.structure

        def named(names: list[str]) -> Floats:
            return np.reshape([uniforms(stream(seed, n), 2) for n in names], (-1, 2, c.DRAWS))

        spaces = ship.take(np.zeros(len(self._of_spaces), np.intp))
        uniform = uniforms(stream(seed, "spaces"), len(self._of_spaces), 2)
        spaces = SPACE_STEP.draw(spaces, uniform, self._of_spaces, particle)
        locations = COMPARTMENT_STEP.draw(
            spaces.take(structure.space_of),
            named(structure.locations),
            self._of_locations,
            particle,
        )
        # One family's groups share their random numbers: a deck wastes alike across compartments.
        of_families, groups = named(structure.families), locations.take(structure.location_of)

        def draw(nodes: Indices, evidence: Floats | None) -> None:
            family = structure.family_of[nodes]
            groups.onset[nodes], groups.level[nodes] = self.family_step.take(family).draw(
                groups.take(nodes), of_families[family], evidence, particle
            )

        for rows in self._batches(np.arange(len(self.gauged))):
            draw(self.gauged[rows], self.evidence(rows))
        for nodes in self._batches(np.setdiff1d(np.arange(len(structure.groups)), self.gauged)):
            draw(nodes, None)
        return groups

    @cached_property
    def _of_locations(self) -> Floats:
        structure = self.structure
        total = self._no_evidence(len(structure.locations))
        for rows in self._batches(np.arange(len(self.gauged))):
            nodes = self.gauged[rows]
            pulled = self.family_step.take(structure.family_of[nodes]).pull(self.evidence(rows))
            for location, each in zip(structure.location_of[nodes], pulled, strict=True):
                total[location] += each
        return total

    @cached_property
    def _of_spaces(self) -> Floats:
        structure = self.structure
        total = self._no_evidence(structure.space_of.max(initial=0) + 1)
        for location in np.unique(structure.location_of[self.gauged]):
            pulled = COMPARTMENT_STEP.pull(self._of_locations[location : location + 1])
            total[structure.space_of[location]] += pulled[0]
        return total

    def _no_evidence(self, nodes: int) -> Floats:
        return np.zeros((nodes, len(ONSETS), len(LEVELS), self.particles), np.float32)

    def _batches(self, nodes: Indices) -> Iterator[Indices]:
        """A few at a time, so that their states stay in the processor's cache."""
        size = max(_STATES_AT_ONCE // (len(ONSETS) * len(LEVELS) * max(self.particles, 50)), 1)
        return (nodes[start : start + size] for start in range(0, len(nodes), size))
