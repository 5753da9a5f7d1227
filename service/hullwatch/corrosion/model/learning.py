"""How much a ship's own members and compartments differ, weighed by her readings.

Each unknown of `Scatter` is weighed in turn by its marginal likelihood, given those before it.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.model.hierarchy import (
    INDEPENDENT_PIECES,
    Evidence,
    GroupSample,
    Tree,
    group_evidence,
    group_samples,
)
from hullwatch.corrosion.model.likelihood import Pieces, fit_curves
from hullwatch.corrosion.model.scatter import Options, Scatter

_PILOT_PIECES, _PILOT_GROUPS = 84, 24
_OF_MEMBERS = ("noise", "wander", "member_level", "member_onset", "member_switch")
_OF_COMPARTMENTS = ("compartment_level", "compartment_onset", "compartment_switch")


def pilot_pieces(pieces: Pieces) -> Indices:
    """A sample that is enough to judge the scatter by, chosen without a look at the losses."""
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


def learn_members(tree: Tree, pilot: Pieces, curves_mm: Floats, least_noise: float) -> Scatter:
    @lru_cache(maxsize=1)
    def samples(noise: Options, wander: Options) -> list[GroupSample]:
        return list(group_samples(pilot, fit_curves(pilot, curves_mm, Scatter(noise, wander))))

    def log_likelihood(scatter: Scatter) -> float:
        groups = group_evidence(samples(scatter.noise, scatter.wander), scatter)
        locations = tree.location_evidence(groups)
        of_errors = -0.5 * float(np.log(pilot.variance_under_mm2(scatter)).sum())
        return of_errors + tree.log_likelihood(locations, scatter)

    tree = replace(tree, graded={})
    noise = Scatter().noise
    possible = [pair for pair in zip(*noise, strict=True) if pair[0] >= least_noise]
    noise = _normalised(*zip(*possible, strict=True))
    return _weigh(Scatter(noise=noise), _OF_MEMBERS, log_likelihood)


def learn_compartments(tree: Tree, groups: Evidence, scatter: Scatter) -> Scatter:
    locations = tree.location_evidence(groups)
    if len(locations) < 2:
        return scatter
    return _weigh(scatter, _OF_COMPARTMENTS, lambda trial: tree.log_likelihood(locations, trial))


def _weigh(
    scatter: Scatter, names: Iterable[str], log_likelihood: Callable[[Scatter], float]
) -> Scatter:
    for name in names:
        values, chances = getattr(scatter, name)
        trials = (_with(scatter, name, Options((value,), (1.0,))) for value in values)
        logs = np.array([log_likelihood(trial) for trial in trials])
        scatter = _with(scatter, name, _normalised(values, chances * np.exp(logs - logs.max())))
    return scatter


def _with(scatter: Scatter, name: str, options: Options) -> Scatter:
    return Scatter(**scatter._asdict() | {name: options})


def _normalised(values: Iterable[float], weights: Iterable[float]) -> Options:
    chances = np.fromiter(weights, float)
    return Options(tuple(values), tuple((chances / chances.sum()).tolist()))
