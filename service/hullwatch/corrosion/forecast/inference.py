"""The posterior of a ship, with the offsets of her families, her recoating lives and her scatter.

Families cross compartments, so the hierarchy cannot hold them. Their offsets are estimated first,
by a linear mixed model on the logarithm of each group's mean loss. Each unknown of `Scatter` is
then weighed in turn by its marginal likelihood, given those before it.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.forecast.curves import RecoatingLives
from hullwatch.corrosion.forecast.data import Observations, observations_of
from hullwatch.corrosion.forecast.grid import GRID_SHAPE, MixtureComponent, level_probabilities
from hullwatch.corrosion.forecast.hierarchy import (
    INDEPENDENT_PIECES,
    Evidence,
    GroupSample,
    Tree,
    group_evidence,
    group_samples,
)
from hullwatch.corrosion.forecast.hyperparameters import Options, Scatter
from hullwatch.corrosion.forecast.likelihood import (
    CurveFits,
    GaugingSeries,
    allow_for_erratic,
    fit_curves,
    gauging_series,
)
from hullwatch.corrosion.forecast.prior import Expectation, expect
from hullwatch.corrosion.forecast.repairs import (
    LIFE_COUNT,
    Grades,
    RepairHistory,
    coating_grades,
    life_bounds_years,
    onset_log_evidence,
)
from hullwatch.corrosion.forecast.structure import Structure, structure_of
from hullwatch.fleet.history import History
from hullwatch.settings import CorrosionSettings

_YEAR_DEVIATION, _LOCATION_DEVIATION = 1.0, 0.3
_GROUP_DEVIATION, _MEMBER_DEVIATION, _UNCLEAR_MM = 0.12, 0.3, 0.04

_CONTRADICTED_FROM = 2.0
"""The rise in mean χ² at which the readings rule a life out."""
_PIECES_ASKED = 60

_PILOT_PIECES, _PILOT_GROUPS = 84, 24
_OF_MEMBERS = ("noise", "process_noise", "member_level", "member_onset", "member_switch")
_OF_COMPARTMENTS = ("compartment_level", "compartment_onset", "compartment_switch")


def with_family_offsets(
    expectation: Expectation, structure: Structure, pieces: GaugingSeries, curves: Floats
) -> Expectation:
    """Return the prior with each family's amplitude moved towards its pieces' last gaugings.

    `curves` is the loss per unit of amplitude, shaped (rows, curves).
    """
    usual = expectation.ship_probabilities.sum(axis=0).ravel()
    expected_mm = expectation.amplitude_mm[pieces.part] * (curves[pieces.last] @ usual)
    year = np.unique(np.round(pieces.age[pieces.last]), return_inverse=True)[1]
    cells, cell_of, counts = np.unique(
        np.stack([pieces.group, year]), axis=1, return_inverse=True, return_counts=True
    )
    seen_mm, expected_mm = (
        np.maximum(np.bincount(cell_of, values) / counts, 0) + _UNCLEAR_MM
        for values in (pieces.loss_mm[pieces.last], expected_mm)
    )
    variance = _GROUP_DEVIATION**2 + _MEMBER_DEVIATION**2 / counts
    variance += (_UNCLEAR_MM / np.minimum(seen_mm, expected_mm)) ** 2

    group, year = cells
    deviations = expectation.family_deviations
    design = np.hstack(
        [
            np.diag(deviations)[structure.family_of[group]],
            _LOCATION_DEVIATION * _indicators(structure.location_of[group]),
            _YEAR_DEVIATION * _indicators(year),
        ]
    )
    precision = np.eye(design.shape[1]) + design.T @ (design / variance[:, np.newaxis])
    covariance = np.linalg.solve(precision, np.eye(len(precision), len(deviations)))
    offsets = deviations * (np.log(seen_mm / expected_mm) / variance @ design @ covariance)
    covariance = np.outer(deviations, deviations) * covariance[: len(deviations)]

    # What the gauged families may have in common belongs to the ship; the rest is each one's own.
    gauged = np.bincount(structure.family_of[group], minlength=len(deviations)) / len(group)
    common = gauged @ covariance @ gauged
    own = np.maximum(covariance.diagonal() - 2 * covariance @ gauged + common, 0)
    blur = level_probabilities([MixtureComponent(1.0, float(np.sqrt(common)))])
    return replace(
        expectation,
        ship_probabilities=np.tensordot(blur.T, expectation.ship_probabilities, 1),
        amplitude_mm=expectation.amplitude_mm
        * np.exp(offsets)[structure.family_of[structure.group_of]],
        family_deviations=np.sqrt(own),
    )


def _indicators(values: Floats | Indices) -> Flags:
    """One column for each distinct value."""
    return np.asarray(np.equal.outer(values, np.unique(values)))


def settle_lives(
    repair_history: RepairHistory,
    structure: Structure,
    pieces: GaugingSeries,
    grades: dict[str, Grades],
) -> RepairHistory:
    """Give each recoating its usual life, or the longest shorter one that the readings allow.

    If it has held up to the last gauging, how much longer it lasts stays uncertain.
    """
    for space, recoatings in sorted(repair_history.recoatings.items()):
        faces_it = [any(side.space == space for side in g.sides) for g in structure.groups]
        is_facing = np.array(faces_it, bool)[pieces.group]
        ages = [recoating.age for recoating in recoatings]
        for age, until in zip(ages, [*ages[1:], math.inf], strict=True):
            least, most = life_bounds_years(grades.get(space, []), age, until)
            lives = np.minimum(repair_history.lives_years(least), most)
            since = np.flatnonzero(
                is_facing & (pieces.born <= age) & (pieces.age[pieces.last] > age)
            )
            if len(since):
                gauged_for = float(pieces.age[pieces.last[since]].max()) - age
                asked = pieces.take(since[:: math.ceil(len(since) / _PIECES_ASKED)])
                life = _longest_life(
                    repair_history, structure, asked, space, age, float(np.median(lives))
                )
                held = np.minimum(repair_history.lives_years(max(least, gauged_for)), most)
                lives = held if life >= gauged_for else np.full(LIFE_COUNT, life)
            repair_history = repair_history.with_lives(
                space, RecoatingLives(age, tuple(lives.tolist()))
            )
    return repair_history


def _longest_life(
    repair_history: RepairHistory,
    structure: Structure,
    pieces: GaugingSeries,
    space: str,
    age: float,
    usual_years: float,
) -> float:
    lives = usual_years * np.array([1, 0.75, 0.5, 0.3, 0.15, 0])
    misfits = []
    for life in lives:
        trial = repair_history.with_lives(space, RecoatingLives(age, (life,) * LIFE_COUNT))
        fits = fit_curves(pieces, pieces.curves(structure, trial), Scatter())
        misfits.append(np.mean(fits.chi_square.min(axis=1)))
    return float(lives[np.argmax(np.less(misfits, min(misfits) + _CONTRADICTED_FROM))])


def pilot_pieces(pieces: GaugingSeries) -> Indices:
    """Return the indices of a sample to estimate the scatter from, chosen regardless of loss."""
    sizes = np.bincount(pieces.group)
    worth = np.bincount(pieces.group, pieces.counts) / np.maximum(sizes, INDEPENDENT_PIECES)
    chosen: list[int] = []
    for group in np.argsort(-worth, kind="stable")[:_PILOT_GROUPS]:
        if len(chosen) < _PILOT_PIECES:
            own = np.flatnonzero(pieces.group == group)
            chosen += own[np.argsort(-pieces.counts[own], kind="stable")][
                :INDEPENDENT_PIECES
            ].tolist()
    return np.sort(chosen)


def learn_members(
    tree: Tree, pilot: GaugingSeries, curves_mm: Floats, least_noise: float
) -> Scatter:
    """Estimate the gauge error, the process noise and the members' scatter from a pilot sample.

    Multiples of the gauge error below `least_noise` are ruled out.
    """

    @lru_cache(maxsize=1)
    def samples(noise: Options, process_noise: Options) -> list[GroupSample]:
        return list(
            group_samples(pilot, fit_curves(pilot, curves_mm, Scatter(noise, process_noise)))
        )

    def log_likelihood(scatter: Scatter) -> float:
        groups = group_evidence(samples(scatter.noise, scatter.process_noise), scatter)
        locations = tree.location_evidence(groups)
        of_errors = -0.5 * float(np.log(pilot.variance_under_mm2(scatter)).sum())
        return of_errors + tree.log_likelihood(locations, scatter)

    tree = replace(tree, graded={})
    noise = Scatter().noise
    possible = [pair for pair in zip(*noise, strict=True) if pair[0] >= least_noise]
    noise = _normalised(*zip(*possible, strict=True))
    return _weigh(Scatter(noise=noise), _OF_MEMBERS, log_likelihood)


def learn_compartments(tree: Tree, groups: Evidence, scatter: Scatter) -> Scatter:
    """Update the scatter between compartments, if at least two of them have evidence."""
    locations = tree.location_evidence(groups)
    if len(locations) < 2:
        return scatter
    return _weigh(scatter, _OF_COMPARTMENTS, lambda trial: tree.log_likelihood(locations, trial))


def _weigh(
    scatter: Scatter, names: Iterable[str], log_likelihood: Callable[[Scatter], float]
) -> Scatter:
    for name in names:
        values, probabilities = getattr(scatter, name)
        trials = (_with(scatter, name, Options((value,), (1.0,))) for value in values)
        logs = np.array([log_likelihood(trial) for trial in trials])
        scatter = _with(
            scatter, name, _normalised(values, probabilities * np.exp(logs - logs.max()))
        )
    return scatter


def _with(scatter: Scatter, name: str, options: Options) -> Scatter:
    return Scatter(**scatter._asdict() | {name: options})


def _normalised(values: Iterable[float], weights: Iterable[float]) -> Options:
    probabilities = np.fromiter(weights, float)
    return Options(tuple(values), tuple((probabilities / probabilities.sum()).tolist()))


@dataclass(frozen=True)
class Posterior:
    """Everything that the posterior draws of one ship are made from."""

    tree: Tree
    repair_history: RepairHistory
    gaugings: Observations
    pieces: GaugingSeries
    table_amplitude_mm: Floats
    """Per part, before the offset of its family."""
    scatter: Scatter
    fits: CurveFits
    groups: Evidence
    surge_mm_per_year: Floats
    """Per piece: how far its recent rate exceeds its mean rate, if no curve fits it; else zero."""

    @property
    def structure(self) -> Structure:
        return self.tree.structure


def infer(history: History, settings: CorrosionSettings, prior: FleetPrior | None) -> Posterior:
    """Compute the posterior from a ship's records. The arguments are those of `fit_corrosion`."""
    structure = structure_of(history.ship, settings, prior)
    gaugings, grades = observations_of(history, settings.gauge_error_mm), coating_grades(history)
    repair_history = RepairHistory(history.ship, settings.recoating_life_years).after(
        history.repairs
    )
    pieces = gauging_series(gaugings, structure, repair_history)
    repair_history = settle_lives(repair_history, structure, pieces, grades)
    tables = expect(structure, prior)
    tree = Tree(structure, tables, _graded(structure, repair_history, grades))
    curves = pieces.curves(structure, repair_history)
    pieces, surge = allow_for_erratic(pieces, curves)
    scatter = Scatter()
    if len(pieces):
        tree = replace(tree, expectation=with_family_offsets(tables, structure, pieces, curves))
        pilot = pieces.take(pilot_pieces(pieces))
        pilot_mm = _at_level_zero_mm(tree, pilot, pilot.curves(structure, repair_history))
        scatter = learn_members(tree, pilot, pilot_mm, gaugings.least_noise)
    fits = fit_curves(pieces, _at_level_zero_mm(tree, pieces, curves), scatter)
    groups = group_evidence(group_samples(pieces, fits), scatter)
    scatter = learn_compartments(tree, groups, scatter)
    return Posterior(
        tree, repair_history, gaugings, pieces, tables.amplitude_mm, scatter, fits, groups, surge
    )


def _at_level_zero_mm(tree: Tree, pieces: GaugingSeries, curves: Floats) -> Floats:
    amplitude_mm = tree.expectation.amplitude_mm[pieces.part[pieces.piece_of]]
    return curves * amplitude_mm.astype(np.float32)[:, np.newaxis]


def _graded(
    structure: Structure, repair_history: RepairHistory, grades: dict[str, Grades]
) -> Evidence:
    """A grade given to bare steel, or to a later coating, says nothing about the first onset."""
    evidence = {}
    for node, name in enumerate(structure.locations):
        recoated = min(
            (each.age for each in repair_history.recoatings.get(name, ())), default=np.inf
        )
        first_coat = [(age, grade) for age, grade in grades.get(name, []) if age <= recoated]
        if first_coat and structure.ship.compartment_by_id[name].coated:
            evidence[node] = np.broadcast_to(onset_log_evidence(first_coat), GRID_SHAPE)
    return evidence
