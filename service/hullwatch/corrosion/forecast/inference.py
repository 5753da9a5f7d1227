"""The second stage of the fit, which weighs laws and shifts on the tree (theory, section 7)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.hierarchy import Tree, group_step
from hullwatch.corrosion.forecast.likelihood import GroupLikelihood
from hullwatch.corrosion.forecast.model import Model
from hullwatch.corrosion.forecast.other_ships import (
    OtherShips,
    ShipEvidence,
    class_log_likelihood,
)
from hullwatch.corrosion.forecast.particles import Particles, adapt, normalised
from hullwatch.corrosion.forecast.summaries import Summaries, likelihood_of, summarise

_TREE_BUDGET = 4000
"""The gauged groups times the particles for which the whole tree is solved."""
_LEAST_PARTICLES, _MOST_PARTICLES = 50, 100


@dataclass(frozen=True)
class Estimates:
    """The result of the fit. With the model it gives the draws, so it is what gets stored."""

    summaries: Summaries
    particles: Particles
    weights: Floats
    priors: Floats
    """Those of `OtherShips.priors`. The last is the one in force."""
    ships: tuple[int, int]
    """How many sisters, and how many other ships, informed her."""


def infer(model: Model, others: OtherShips) -> tuple[Estimates, ShipEvidence | None]:
    """Fit the model. Also return what her own gaugings tell other ships, if she has any."""
    structure, cells, summaries = model.structure, model.data.cells, summarise(model)
    of_table = model.prior.ship.doubted(excess_over_table(model)).probabilities
    priors, own = others.priors(of_table), summaries.families
    gauged = np.unique(structure.family_of[cells.groups]).tolist()
    if gauged:
        pilot = _pilot_rows(model)
        likelihood = likelihood_of(model, summaries).take(pilot)
        tree_under = partial(_tree, model, summaries, likelihood, cells.groups[pilot])
        particles, of_ship = adapt(len(model.campaigns), lambda p: tree_under(p).of_ship, of_table)
        weights = normalised(particles.log_weights(of_ship, priors[-1]))
        # A family that was gauged alone cannot be told from the ship.
        levels = {
            structure.families[family]: (float(own.level[family]), float(own.deviation[family]))
            for family in (gauged if len(gauged) > 1 else ())
        }
        evidence = ShipEvidence(class_log_likelihood(particles, of_ship), levels)
    else:
        weights, evidence = priors[-1].sum(axis=(1, 2)), None
        law = np.arange(len(weights))
        particles = Particles(law, 0 * law, np.zeros((len(law), 0)), np.zeros(len(law)))
    summaries = replace(summaries, families=others.families(structure.families, own, gauged))
    ships = len(others.sisters), len(others.others)
    return Estimates(summaries, particles, weights, priors, ships), evidence


@dataclass(frozen=True)
class Posterior:
    """The whole tree, solved under a systematic sample of the particles. All draws come from it."""

    model: Model
    estimates: Estimates

    @cached_property
    def likelihood(self) -> GroupLikelihood:
        return likelihood_of(self.model, self.estimates.summaries)

    @cached_property
    def sample(self) -> tuple[Particles, Indices]:
        """The particles that are taken, and the position among them of each of `DRAWS` draws."""
        particles, groups = self.estimates.particles, len(self.model.data.cells.groups)
        count = int(np.clip(_TREE_BUDGET // max(groups, 1), _LEAST_PARTICLES, _MOST_PARTICLES))
        order = np.lexsort((*particles.shifts_mm.T, particles.law))
        running = np.cumsum(self.estimates.weights[order])
        taken = np.searchsorted(running[:-1], (np.arange(count) + 0.5) / count)
        taken, position = np.unique(taken, return_inverse=True)
        return particles.take(order[taken]), position[np.arange(c.DRAWS) * count // c.DRAWS]

    @cached_property
    def tree(self) -> Tree:
        model, summaries = self.model, self.estimates.summaries
        return _tree(model, summaries, self.likelihood, model.data.cells.groups, self.sample[0])


def _tree(
    model: Model,
    summaries: Summaries,
    likelihood: GroupLikelihood,
    groups: Indices,
    particles: Particles,
) -> Tree:
    """The tree in which `groups` have the rows of `likelihood`."""
    evidence = partial(likelihood.evidence, particles.law, particles.shifts_mm)
    step = group_step(summaries.families.deviation)
    return Tree(model.structure, step, groups, evidence, len(particles.law))


def excess_over_table(model: Model) -> float:
    """Return the logarithm of her mean loss over the table's, if her firms read too thick."""
    if not len(model.data.cells):
        return 0.0
    weight = np.sqrt(model.data.cells.pieces) * (1 - model.doubt).clip(0)
    seen_mm, expected_mm = (
        max(float(weight @ mm / weight.sum()), 0.0) + c.LEAST_SIZE_MM
        for mm in (model.medians_mm, model.expected_mm)
    )
    return math.log((seen_mm + c.OFFSET_MM) / expected_mm)


def _pilot_rows(model: Model) -> Indices:
    """The best-gauged groups, taken from each compartment in turn and regardless of their loss."""
    cells = model.data.cells
    worth = np.bincount(cells.row, np.sqrt(cells.pieces) / (1 + model.doubt))
    best = np.argsort(-worth, kind="stable")
    location = model.structure.location_of[cells.groups[best]]
    by_location = np.argsort(location, kind="stable")
    turn = np.empty(len(best))
    turn[by_location] = np.arange(len(best)) - np.searchsorted(np.sort(location), np.sort(location))
    return np.sort(best[np.argsort(-worth[best] / (1 + turn / 2), kind="stable")[: c.PILOT_GROUPS]])
