"""Joint draws of every piece of steel: its curve, its amplitude, and how its future departs."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.model.curves import ONSETS_YEARS, REFERENCE_YEARS
from hullwatch.corrosion.model.grid import DRAWS, LEVEL_WIDTH, LEVELS, STRATA, States, random_ranks
from hullwatch.corrosion.model.hierarchy import by_group, stream
from hullwatch.corrosion.model.posterior import Posterior
from hullwatch.corrosion.model.selection import picked_chances
from hullwatch.corrosion.model.upkeep import LIFE_COUNT

_NORMALS = np.array([NormalDist().inv_cdf(share) for share in STRATA], np.float32)

# Assumptions about the future, which no reading can show: the deviations of the logarithm of the
# rate, and the steady loss that may resume after a law levels off, as a share of the mean rate.
_SHIP_DRIFT, _LOCATION_DRIFT, _MEMBER_DRIFT_PER_WANDER = 0.12, 0.07, 1.2
_RESUMING_CHANCE, _MEAN_RESUMED_SHARE = 0.3, 0.2

_PIECES_AT_ONCE = 48

_LIKE_ITS_TWIN = 0.7
"""The chance that an ungauged web or flange wastes as the gauged half of its member does."""


@dataclass(frozen=True)
class Worlds:
    """Arrays are shaped (columns, draws).

    Column p is part p's steel while no reading is known of it; the gauged pieces follow. So the
    steel of a planned renewal is drawn already, and is what it will be once the work is recorded.
    """

    curve: Indices
    amplitude_mm: Floats
    drift: Floats
    """The factor on the loss after the anchor."""
    resumed_mm: Floats
    """The amplitude of a linear loss added after the anchor."""
    anchor: Floats
    """Per column: her age at its last gauging, or at her last if it has none."""
    life: Indices
    """Per draw: which of their lives the recoatings have."""
    column_of: dict[tuple[int, float], int]
    """By part and her age when the steel went in, for the steel that has a column of its own."""


def draw_worlds(posterior: Posterior, seed: int) -> Worlds:
    structure, pieces = posterior.structure, posterior.pieces
    parts = len(structure.group_of)
    of_groups = posterior.tree.draw_groups(posterior.groups, posterior.scatter, seed)
    twinned, twins = _ungauged_twins(posterior)
    part_of = np.concatenate([np.arange(parts), pieces.part, twinned])
    curve = np.empty((len(part_of), DRAWS), np.int16)
    amplitude = np.empty(curve.shape, np.float32)
    _draw_ungauged(posterior, of_groups, seed, curve, amplitude)
    _draw_gauged(posterior, of_groups, seed, curve[parts:], amplitude[parts:])

    is_alike = stream(seed, "twins").random((len(twinned), DRAWS)) < _LIKE_ITS_TWIN
    for values in (curve, amplitude):
        values[parts + len(pieces) :] = np.where(is_alike, values[parts + twins], values[twinned])
    amplitude *= posterior.tree.expectation.amplitude_mm[part_of, np.newaxis]

    last_ages = pieces.age[pieces.last]
    anchor = np.concatenate([np.full(parts, last_ages.max(initial=0)), last_ages, last_ages[twins]])
    drift, resumed_mm = _draw_futures(posterior, part_of, amplitude, seed)
    born = np.concatenate([pieces.born, pieces.born[twins]])
    steel = zip(part_of[parts:].tolist(), born.tolist(), strict=True)
    life = random_ranks(stream(seed, "life")) * LIFE_COUNT // DRAWS
    column_of = {key: column for column, key in enumerate(steel, parts)}
    return Worlds(curve, amplitude, drift, resumed_mm, anchor, life, column_of)


def _curve(states: States) -> Indices:
    return states.shape * len(ONSETS_YEARS) + states.onset


def _draw_ungauged(
    posterior: Posterior, of_groups: list[States], seed: int, curve: Indices, amplitude: Floats
) -> None:
    structure, kernel = posterior.structure, posterior.scatter.member_kernel
    picked = picked_chances(structure, posterior.pieces)
    doubt, depth = STRATA[random_ranks(stream(seed, "selection"), 2)]
    offset = np.log(posterior.tree.expectation.amplitude_mm / posterior.table_amplitude_mm)
    for node, (group, parent) in enumerate(zip(structure.groups, of_groups, strict=True)):
        parts = np.flatnonzero(structure.group_of == node)
        ranks = random_ranks(stream(seed, "ungauged", group), 4, len(parts))
        states = kernel.draw(parent, ranks[:3])
        above_table = np.maximum(LEVELS[parent.level] + offset[parts[0]], 0)
        discount = (doubt < picked[structure.location_of[node]]) * depth * above_table
        curve[parts] = _curve(states)
        amplitude[parts] = np.exp(
            LEVELS[states.level] + LEVEL_WIDTH * _NORMALS[ranks[3]] - discount
        )


def _draw_gauged(
    posterior: Posterior, of_groups: list[States], seed: int, curve: Indices, amplitude: Floats
) -> None:
    kernel, rng = posterior.scatter.member_kernel, stream(seed, "gauged")
    for group, own in by_group(posterior.pieces):
        for pieces in np.array_split(own, math.ceil(len(own) / _PIECES_AT_ONCE)):
            fits, ranks = posterior.fits.take(pieces), random_ranks(rng, 4, len(pieces))
            states = kernel.draw_given(fits.likelihood()[0], of_groups[group], ranks[:3])
            curve[pieces] = _curve(states)
            amplitude[pieces] = fits.amplitudes(states.level, _curve(states), _NORMALS[ranks[3]])


def _ungauged_twins(posterior: Posterior) -> tuple[Indices, Indices]:
    """Webs and flanges that were not gauged while the other was; and the piece of that other."""
    parts, pieces = posterior.structure.ship.parts, posterior.pieces
    gauged = list(zip(pieces.part.tolist(), pieces.born.tolist(), strict=True))
    known = set(gauged)
    found = [
        (other, piece)
        for piece, (part, born) in enumerate(gauged)
        for other in (part - 1, part + 1)
        if 0 <= other < len(parts)
        and parts[other].member is parts[part].member
        and (other, born) not in known
    ]
    twinned, twins = np.array(found, np.intp).reshape(-1, 2).T
    return twinned, twins


def _draw_futures(
    posterior: Posterior, part_of: Indices, amplitude_mm: Floats, seed: int
) -> tuple[Floats, Floats]:
    """With no readings the tables stand as they are: they already hold every kind of future."""
    structure, pieces = posterior.structure, posterior.pieces
    if not len(pieces):
        return np.ones_like(amplitude_mm), np.zeros_like(amplitude_mm)
    rng = stream(seed, "future")
    of_ship, resuming, surging = random_ranks(rng, 3)
    shared = _SHIP_DRIFT * _NORMALS[of_ship]
    shared = shared + _LOCATION_DRIFT * _NORMALS[random_ranks(rng, len(structure.locations))]
    log_drift = rng.standard_normal(amplitude_mm.shape, np.float32)
    log_drift *= _MEMBER_DRIFT_PER_WANDER * posterior.scatter.wander.typical
    log_drift += shared[structure.location_of[structure.group_of[part_of]]]
    share = -_MEAN_RESUMED_SHARE * np.log(np.minimum(STRATA[resuming] / _RESUMING_CHANCE, 1))
    resumed_mm = amplitude_mm * share
    gauged = slice(len(structure.group_of), len(structure.group_of) + len(pieces))
    resumed_mm[gauged] += np.outer(REFERENCE_YEARS * posterior.surge_mm_per_year, STRATA[surging])
    return np.exp(log_drift, out=log_drift), resumed_mm
