"""The prior, scaled part by part so that it reproduces the fleet tables."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from statistics import NormalDist, median

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.fleet_tables import TableLoss
from hullwatch.corrosion.forecast.curves import FaceCoating, Timeline
from hullwatch.corrosion.forecast.grid import LEVELS
from hullwatch.corrosion.forecast.hyperparameters import (
    NARROW_FLEET,
    WIDE_FLEET,
    FleetScatter,
    Scatter,
    group_kernel,
)
from hullwatch.corrosion.forecast.structure import Group, Structure

_NARROW_BELOW = 0.5
_FAMILY_DEVIATIONS = np.arange(0, 0.91, 0.15)
_ONSET_RANGE_YEARS = (1.0, 15.0)


@dataclass(frozen=True)
class Expectation:
    """The prior of one ship: the probability of her state, and the scale of each part's loss."""

    fleet: FleetScatter
    ship_probabilities: Floats
    amplitude_mm: Floats
    """Per part, at level zero."""
    family_deviations: Floats
    """Per family: how far it may differ from the rest of the ship."""


def expect(structure: Structure, prior: FleetPrior | None) -> Expectation:
    """Return the prior whose amplitudes and scatter match each part's fleet table."""
    fleet = _fleet_like(structure, prior)
    bare_share = round(structure.bare_share, 1)
    keys = list(zip(structure.group_of.tolist(), structure.tables, strict=True))
    deviations = np.zeros(structure.family_of.max(initial=-1) + 1)
    for group, table in set(keys):
        prior_loss = _PriorLoss(fleet, bare_share, new_steel(structure.groups[group]))
        family = structure.family_of[group]
        deviations[family] = max(deviations[family], _family_deviation(prior_loss, table))
    amplitudes_mm = {
        (group, table): _amplitude_mm(
            _PriorLoss(fleet, bare_share, new_steel(structure.groups[group])),
            table,
            deviations[structure.family_of[group]],
        )
        for group, table in set(keys)
    }
    amplitude_mm = np.array([amplitudes_mm[key] for key in keys])
    return Expectation(fleet, fleet.ship_probabilities(bare_share), amplitude_mm, deviations)


def new_steel(group: Group) -> Timeline:
    """Return the group's timeline as delivered and never recoated, which the tables describe."""
    bare = round(sum(side.share for side in group.sides if side.is_bare), 3)
    faces = (FaceCoating(bare, True), FaceCoating(1 - bare, False))
    return Timeline(0.0, tuple(face for face in faces if face.share > 0))


def _fleet_like(structure: Structure, prior: FleetPrior | None) -> FleetScatter:
    spreads = [table.log_spread or math.inf for table in structure.tables]
    fleet = NARROW_FLEET if spreads and median(spreads) < _NARROW_BELOW else WIDE_FLEET
    pairs = {prior.for_pair(group.family.exposures) for group in structure.groups} if prior else ()
    onsets = [np.count_nonzero(np.equal(pair.p50_mm, 0)) - 0.5 for pair in pairs if pair]
    if not onsets:
        return fleet
    return replace(fleet, onset_years=float(np.clip(median(onsets), *_ONSET_RANGE_YEARS)))


@lru_cache(maxsize=64)
def part_probabilities(fleet: FleetScatter, bare_share: float, family_deviation: float) -> Floats:
    """Return the prior probability of each state on the grid, for a part with no evidence."""
    probabilities, scatter = fleet.ship_probabilities(bare_share), Scatter()
    for kernel in (
        fleet.space_kernel,
        scatter.compartment_kernel,
        group_kernel(family_deviation),
        scatter.member_kernel,
    ):
        probabilities = kernel.push(probabilities)
    return probabilities


@dataclass(frozen=True)
class _PriorLoss:
    fleet: FleetScatter
    bare_share: float
    timeline: Timeline

    def median_and_high(self, table: TableLoss, family_deviation: float) -> Floats:
        """At the table's age and share, for an amplitude of 1 at level zero."""
        return _quantiles(self, table.age_years, table.share, family_deviation)


@lru_cache(maxsize=1024)
def _quantiles(prior: _PriorLoss, age: float, share: float, family_deviation: float) -> Floats:
    probabilities = part_probabilities(prior.fleet, prior.bare_share, family_deviation).ravel()
    losses = np.outer(np.exp(LEVELS), prior.timeline.curves(np.array([age]))).ravel()
    order = np.argsort(losses)
    return np.asarray(np.interp([0.5, share], np.cumsum(probabilities[order]), losses[order]))


@lru_cache(maxsize=1024)
def _family_deviation(prior: _PriorLoss, table: TableLoss) -> float:
    """The least that makes the prior as wide as the table's row."""
    if table.log_spread is None:
        return prior.fleet.family_deviation
    points = np.array([prior.median_and_high(table, each) for each in _FAMILY_DEVIATIONS])
    spreads = np.log(points[:, 1] / points[:, 0]) / NormalDist().inv_cdf(table.share)
    needed = np.interp(table.log_spread, np.maximum.accumulate(spreads), _FAMILY_DEVIATIONS)
    return max(float(needed), prior.fleet.family_deviation)


def _amplitude_mm(prior: _PriorLoss, table: TableLoss, family_deviation: float) -> float:
    """Meets the table's high point. A row narrower than the prior is met half way instead."""
    middle, high = prior.median_and_high(table, round(family_deviation / 0.03) * 0.03)
    by_high_mm = float(table.loss_mm / high)
    if table.median_mm is None:
        return by_high_mm
    return max(by_high_mm, math.sqrt(by_high_mm * table.median_mm / middle))
