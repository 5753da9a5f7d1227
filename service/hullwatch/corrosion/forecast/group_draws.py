"""Joint posterior draws of the ship and of each of her groups (theory, section 10)."""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.campaigns import picked_probabilities
from hullwatch.corrosion.forecast.coating import Grades, graded_onsets, rate_factor
from hullwatch.corrosion.forecast.curves import REFERENCE_YEARS
from hullwatch.corrosion.forecast.hierarchy import LEVEL_WIDTH, LEVELS, States, choose
from hullwatch.corrosion.forecast.inference import Estimates, Posterior
from hullwatch.corrosion.forecast.model import Model
from hullwatch.corrosion.forecast.prior import new_steel
from hullwatch.corrosion.forecast.repairs import LIFE_COUNT
from hullwatch.corrosion.forecast.sampling import normals, random_keys, stream, uniforms
from hullwatch.corrosion.forecast.summaries import amplitudes_mm

LEAST_INTERVAL_YEARS = 2.0
"""A rate is never taken over less than this, where it would be mostly gauge error."""
_BOUND_AGE = 25.0


@dataclass(frozen=True)
class GroupDraws:
    """Every array has the draws as its last axis."""

    law: Indices
    life: Indices
    """Which of their lives the recoatings have."""
    rolled_mm: Floats
    """The ship's mean loss from rolling, which is negative for plates above nominal."""
    offsets_mm: Floats
    """Per fitted campaign: how much too thin it read."""
    onset: Indices
    """Per group, as are the next four."""
    amplitude_mm: Floats
    later_mm: Floats
    """The amplitude of its loss after its last gauging."""
    resumed_mm: Floats
    """The amplitude of a linear loss that it at least keeps up after its last gauging."""
    ungauged_scale: Floats
    """Below 1 in the draws in which its gauged members were picked for looking bad."""
    cell_mm: Floats
    """Per cell: the true mean loss of its steel."""
    surge_mm_per_year: Floats
    """Per cell: how much faster than its law its steel has wasted since the cell before."""


def draw_groups(posterior: Posterior, grades: Grades, seed: int) -> GroupDraws:
    """Draw the states down the tree, and then each group's loss and future."""
    model, estimates, likelihood = posterior.model, posterior.estimates, posterior.likelihood
    structure, cells, summaries = model.structure, model.data.cells, estimates.summaries
    rng, tree, (particles, particle) = stream(seed, "ship"), posterior.tree, posterior.sample
    particle = rng.permutation(particle)
    each = particles.take(particle)
    of_level, of_onset, of_life, of_grade, of_resuming, picking, depth = uniforms(rng, 7)
    rolled_mm = each.rolled_mm(normals(random_keys(rng, 1))[0]) * bool(len(cells))

    joint = np.exp(tree.of_ship - tree.of_ship.max(axis=(0, 1))).transpose(2, 0, 1)
    joint = joint * estimates.priors[-1][particles.law]
    level = choose(joint.sum(axis=1)[particle], of_level)
    ship = States(choose(joint[particle, :, level], of_onset)[np.newaxis], level[np.newaxis])
    onset, level = tree.draw_groups(ship, particle, seed)

    keys = random_keys(stream(seed, "groups"), len(structure.groups))
    multiple = np.exp(LEVELS[level] + LEVEL_WIDTH * normals(keys))
    rows, slots = summaries.mean_mm.shape
    normal = normals(random_keys(stream(seed, "cells"), rows, slots + 1))
    multiple[cells.groups], wander_mm = likelihood.draw(
        each.law, each.shifts_mm, onset[cells.groups], level[cells.groups], normal
    )
    wander_mm = wander_mm[cells.row, cells.slot]
    row, slot = cells.row[:, np.newaxis], cells.slot[:, np.newaxis]
    curve_mm = likelihood.curves_mm[row, slot, each.law, onset[cells.group]]
    cell_mm = multiple[cells.group] * curve_mm + wander_mm + rolled_mm

    onset = graded_onsets(model, grades, onset, of_grade)
    amplitude_mm = multiple * amplitudes_mm(model, summaries)[:, np.newaxis]
    amplitude_mm = _bounded_mm(model, amplitude_mm, each.law, onset)
    picked = picked_probabilities(structure, model.data)[structure.location_of, np.newaxis]
    above_table = np.maximum(amplitude_mm / model.prior.amplitude_mm[:, np.newaxis], 1)
    later_mm = amplitude_mm * [[rate_factor(group, grades)] for group in structure.groups]
    # With no gaugings the tables stand: they already hold every kind of future.
    resumed = c.RESUMED_RATE * (of_resuming < c.RESUMING)
    most_mm = np.maximum(REFERENCE_YEARS * model.prior.fastest_mm_per_year[:, np.newaxis], later_mm)
    resumed_mm = np.minimum(resumed * later_mm, most_mm) * bool(len(cells))
    return GroupDraws(
        law=each.law,
        life=(of_life * LIFE_COUNT).astype(np.intp),
        rolled_mm=rolled_mm.astype(np.float32),
        offsets_mm=each.shifts_mm.T - rolled_mm,
        onset=onset,
        amplitude_mm=amplitude_mm.astype(np.float32),
        later_mm=later_mm.astype(np.float32),
        resumed_mm=resumed_mm.astype(np.float32),
        ungauged_scale=(above_table ** -(depth * (picking < picked))).astype(np.float32),
        cell_mm=cell_mm.astype(np.float32),
        surge_mm_per_year=_surges_mm_per_year(model, estimates, wander_mm),
    )


def _bounded_mm(model: Model, amplitude_mm: Floats, law: Indices, onset: Indices) -> Floats:
    """Keep ungauged groups within what a whole group of members is known to be able to lose.

    The bound rises for steel that its table, or her gauged groups, show to waste faster.
    """
    structure, gauged = model.structure, model.data.cells.groups
    at = np.array([_BOUND_AGE])
    by_then = np.array([new_steel(group).curves(at)[0, 0] for group in structure.groups])
    by_then = by_then[np.arange(len(onset))[:, np.newaxis], law, onset].clip(1e-6)
    most_mm = np.maximum(
        _BOUND_AGE * model.prior.fastest_mm_per_year[:, np.newaxis],
        c.FASTEST_OVER_TABLE * (amplitude_mm * by_then)[gauged].max(axis=0, initial=0),
    )
    return np.asarray(np.minimum(amplitude_mm, most_mm / by_then))


def _surges_mm_per_year(model: Model, estimates: Estimates, wander_mm: Floats) -> Floats:
    cells = model.data.cells
    follows = np.diff(cells.cohort, prepend=-1) == 0
    is_erratic = follows & (estimates.summaries.wander_scale[cells.row] > 1)
    years = np.maximum(np.diff(cells.age, prepend=0), LEAST_INTERVAL_YEARS)
    return np.asarray(is_erratic * np.diff(wander_mm.mean(axis=1), prepend=0).clip(0) / years)
