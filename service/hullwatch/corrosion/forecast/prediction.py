"""Posterior draws of every part, and their loss over age under recorded and planned repairs.

Where few members were gauged, they may have been picked because they looked bad. No reading can
show whether they were, so this is an assumption: in some draws the ungauged steel keeps only part
of its excess over the fleet table. The other draws are unchanged, and so keep the top of the band.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast.curves import CURVE_COUNT, ONSETS_YEARS, REFERENCE_YEARS, Timeline
from hullwatch.corrosion.forecast.grid import (
    DRAWS,
    LEVEL_WIDTH,
    LEVELS,
    STRATA,
    States,
    random_ranks,
)
from hullwatch.corrosion.forecast.hierarchy import by_group, stream
from hullwatch.corrosion.forecast.inference import Posterior
from hullwatch.corrosion.forecast.likelihood import GaugingSeries
from hullwatch.corrosion.forecast.repairs import LIFE_COUNT, RepairHistory
from hullwatch.corrosion.forecast.structure import Structure

# Assumptions about members that were picked for gauging because they looked bad.
_MOST_PROBABILITY = 0.7
_REPRESENTATIVE_SHARE = 0.25
_HANDFUL = 10

_NORMALS = np.array([NormalDist().inv_cdf(share) for share in STRATA], np.float32)

# Assumptions about the future, which no reading can show: the deviations of the logarithm of the
# rate, and the steady loss that may resume after a law levels off, as a share of the mean rate.
_SHIP_DRIFT, _LOCATION_DRIFT, _MEMBER_DRIFT_PER_PROCESS_NOISE = 0.12, 0.07, 1.2
_RESUMING_PROBABILITY, _MEAN_RESUMED_SHARE = 0.3, 0.2

_LIKE_ITS_TWIN = 0.7
"""The probability that an ungauged web or flange wastes as the gauged half of its member does."""

_PIECES_AT_ONCE = 48
_PARTS_AT_ONCE = 128


def picked_probabilities(structure: Structure, pieces: GaugingSeries) -> Floats:
    """Return, per location, the probability that its gauged members were picked for looking bad.

    A location with no readings takes the gauged share of those that have some.
    """
    location = structure.location_of[structure.group_of]
    parts = np.bincount(location)
    gauged = np.bincount(location[np.unique(pieces.part)], minlength=len(parts))
    if not gauged.any():
        return np.zeros(len(parts))
    share = np.where(gauged > 0, gauged / parts, gauged.sum() / parts[gauged > 0].sum())
    sparseness = np.maximum(1 - share / _REPRESENTATIVE_SHARE, 0)
    return np.asarray(_MOST_PROBABILITY * sparseness * min(_HANDFUL / gauged.sum(), 1))


@dataclass(frozen=True)
class PosteriorDraws:
    """Joint draws of the curve and amplitude of all the steel, shaped (columns, draws).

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


def draw_posterior(posterior: Posterior, seed: int) -> PosteriorDraws:
    """Draw the curve, amplitude and future drift of all the steel. A seed fixes the draws."""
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
    return PosteriorDraws(curve, amplitude, drift, resumed_mm, anchor, life, column_of)


def _curve(states: States) -> Indices:
    return states.shape * len(ONSETS_YEARS) + states.onset


def _draw_ungauged(
    posterior: Posterior, of_groups: list[States], seed: int, curve: Indices, amplitude: Floats
) -> None:
    structure, kernel = posterior.structure, posterior.scatter.member_kernel
    picked = picked_probabilities(structure, posterior.pieces)
    selection, depth = STRATA[random_ranks(stream(seed, "selection"), 2)]
    offset = np.log(posterior.tree.expectation.amplitude_mm / posterior.table_amplitude_mm)
    for node, (group, parent) in enumerate(zip(structure.groups, of_groups, strict=True)):
        parts = np.flatnonzero(structure.group_of == node)
        ranks = random_ranks(stream(seed, "ungauged", group), 4, len(parts))
        states = kernel.draw(parent, ranks[:3])
        above_table = np.maximum(LEVELS[parent.level] + offset[parts[0]], 0)
        discount = (selection < picked[structure.location_of[node]]) * depth * above_table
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
    log_drift *= _MEMBER_DRIFT_PER_PROCESS_NOISE * posterior.scatter.process_noise.typical
    log_drift += shared[structure.location_of[structure.group_of[part_of]]]
    share = -_MEAN_RESUMED_SHARE * np.log(np.minimum(STRATA[resuming] / _RESUMING_PROBABILITY, 1))
    resumed_mm = amplitude_mm * share
    gauged = slice(len(structure.group_of), len(structure.group_of) + len(pieces))
    resumed_mm[gauged] += np.outer(REFERENCE_YEARS * posterior.surge_mm_per_year, STRATA[surging])
    return np.exp(log_drift, out=log_drift), resumed_mm


def project_mm(
    draws: PosteriorDraws,
    structure: Structure,
    repair_history: RepairHistory,
    ages: Floats,
    parts: Indices,
) -> Floats:
    """Return the loss of `parts` at the ship's `ages` in years, shaped (ages, draws, parts)."""
    loss_mm = np.empty((len(ages), DRAWS, len(parts)), np.float32)
    tables = _Tables(
        structure, repair_history, np.concatenate([ages, np.unique(draws.anchor)]), len(ages)
    )
    for start in range(0, len(parts), _PARTS_AT_ONCE):
        block = slice(start, start + _PARTS_AT_ONCE)
        members = [structure.ship.parts[part].member.id for part in parts[block]]
        renewals = sorted(
            {age for member in members for age in repair_history.renewals.get(member, ())}
        )
        epoch_of = np.searchsorted(renewals, ages)
        for epoch in np.unique(epoch_of):
            rows = np.flatnonzero(epoch_of == epoch)
            born = [repair_history.born(member, ages[rows[0]]) for member in members]
            _fill(loss_mm[:, :, block], rows, draws, tables, parts[block].tolist(), born)
    return loss_mm


class _Tables:
    """Each timeline's curves at the ages asked for and then at the anchors, worked out once."""

    def __init__(
        self, structure: Structure, repair_history: RepairHistory, ages: Floats, asked: int
    ) -> None:
        self.structure, self.repair_history, self.ages, self.asked = (
            structure,
            repair_history,
            ages,
            asked,
        )
        self._timelines: dict[tuple[int, float], Timeline] = {}
        self._curves: dict[Timeline, Floats] = {}

    def timeline(self, part: int, born: float) -> Timeline:
        key = (int(self.structure.group_of[part]), born)
        if key not in self._timelines:
            self._timelines[key] = self.repair_history.timeline(self.structure.groups[key[0]], born)
        return self._timelines[key]

    def curves(self, timeline: Timeline) -> Floats:
        """Shaped (2, ages, lives × curves): the laws, and the linear law beside each."""
        if timeline not in self._curves:
            both = np.broadcast_arrays(
                timeline.curves(self.ages), timeline.steady_curves(self.ages)
            )
            self._curves[timeline] = np.array(both, np.float32).reshape(2, len(self.ages), -1)
        return self._curves[timeline]


def _fill(
    loss_mm: Floats,
    rows: Indices,
    draws: PosteriorDraws,
    tables: _Tables,
    parts: list[int],
    born: list[float],
) -> None:
    """Write the given rows of ages, between which none of the parts is renewed."""
    steel = list(zip(parts, born, strict=True))
    columns = [draws.column_of.get(key, key[0]) for key in steel]
    numbers: dict[Timeline, int] = {}
    number = [numbers.setdefault(tables.timeline(*key), len(numbers)) for key in steel]
    curves = [tables.curves(timeline) for timeline in numbers]
    widths = np.array([each.shape[2] for each in curves])
    law, steady = np.concatenate(curves, axis=2)
    place = np.outer(draws.life * CURVE_COUNT, widths[number] > CURVE_COUNT)
    place += (np.cumsum(widths) - widths)[number] + draws.curve[columns].T

    anchor_row = tables.asked + np.searchsorted(tables.ages[tables.asked :], draws.anchor[columns])
    law_then, steady_then = (t.take(anchor_row * t.shape[1] + place) for t in (law, steady))
    amplitude_mm, drift, resumed_mm = (
        np.ascontiguousarray(values[columns].T)
        for values in (draws.amplitude_mm, draws.drift, draws.resumed_mm)
    )
    later_mm = amplitude_mm * drift
    first_anchor = draws.anchor[columns].min()
    for row in rows:
        now = law[row].take(place)
        if tables.ages[row] <= first_anchor:
            np.multiply(amplitude_mm, now, out=loss_mm[row])
            continue
        before = np.minimum(now, law_then)
        now -= before
        now *= later_mm
        before *= amplitude_mm
        now += before
        resumed = np.maximum(steady[row].take(place), steady_then, out=before)
        resumed -= steady_then
        resumed *= resumed_mm
        np.add(now, resumed, out=loss_mm[row])
