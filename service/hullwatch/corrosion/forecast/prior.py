"""The prior, scaled group by group so that it reproduces the fleet tables (theory, section 3)."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache
from statistics import NormalDist, median
from typing import NamedTuple

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.fleet_tables import PriorSource, TableLoss
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.curves import (
    BARE_WEIGHTS,
    LAW_WEIGHTS,
    ONSETS,
    FaceCoating,
    Timeline,
    onset_scale,
)
from hullwatch.corrosion.forecast.hierarchy import (
    COMPARTMENT_STEP,
    LEVEL_WIDTH,
    LEVELS,
    SPACE_STEP,
    group_step,
    normal_on,
)
from hullwatch.corrosion.forecast.structure import Group, Structure

_ONSET_RANGE_YEARS = (1.0, 15.0)


class ShipPrior(NamedTuple):
    """How the ships of one fleet table differ."""

    level: float
    unusual_share: float
    unusual_factor: float
    onset_years: float
    family_level: float
    bare_share: float = 0.0
    """The share of her loss that falls on uncoated faces."""
    unusual_level: float = c.UNUSUAL_SHIP_LEVEL

    def doubted(self, excess: float) -> "ShipPrior":
        """Return the prior of a ship whose gaugings show e^excess times the table's loss.

        The tables are of other owners' ships, and must not pull her away from her own readings.
        Where the unusual ships are all worse than the table, less loss is no sign of being one.
        """
        excess = abs(excess) if self.unusual_factor == 1 else max(excess, 0.0)
        odds = self.unusual_share / (1 - self.unusual_share) * math.exp(c.TABLE_DOUBT * excess)
        level = self.unusual_level * max(excess / c.FAR_FROM_TABLE, 1)
        return self._replace(unusual_share=odds / (1 + odds), unusual_level=level)

    @property
    def probabilities(self) -> Floats:
        """Of the ship's law and state, shaped (laws, onsets, levels)."""
        usual = normal_on(LEVELS, 0.0, self.level)
        unusual = normal_on(LEVELS, math.log(self.unusual_factor), self.unusual_level)
        level = (1 - self.unusual_share) * usual + self.unusual_share * unusual
        centre = onset_scale(self.onset_years)
        onset = (1 - c.TAIL_SHARE) * normal_on(ONSETS, centre, c.SHIP_ONSET)
        onset += c.TAIL_SHARE * normal_on(ONSETS, centre, math.hypot(c.SHIP_ONSET, c.TAIL))
        law = LAW_WEIGHTS + c.BARE_LAWS * self.bare_share * (BARE_WEIGHTS - LAW_WEIGHTS)
        return np.asarray(np.einsum("s,o,l->sol", law, onset, level))


OLD_SHIPS = ShipPrior(c.OLD_SHIP_LEVEL, c.UNUSUAL_OLD_SHIPS, 1.0, c.OLD_ONSET_YEARS, 0.0)
"""As narrow as NMRI Table 2."""
MODERN_SHIPS = ShipPrior(
    c.SHIP_LEVEL, c.UNUSUAL_SHIPS, c.UNUSUAL_SHIP_FACTOR, c.ONSET_YEARS, c.FAMILY_LEVEL
)
"""Most are well maintained, and some waste as fast as the older ships did."""


@dataclass(frozen=True)
class Prior:
    """What the fleet tables expect of one ship."""

    ship: ShipPrior
    amplitude_mm: Floats
    """Per group, at level zero."""
    part_scale: Floats
    """Per part: its amplitude over its group's. The tables tell webs from flanges."""
    family_deviations: Floats
    """Per family: how far its level may differ from the rest of the ship."""
    fastest_mm_per_year: Floats
    """Per group: the greatest mean rate over her life, unless her gaugings show more."""


def prior_of(structure: Structure, calibration: FleetPrior | None) -> Prior:
    """Return the prior whose amplitudes and scatter match each part's fleet table."""
    bare = [sum(side.share for side in group.sides if side.is_bare) for group in structure.groups]
    bare_share = round(float(np.take(bare, structure.group_of).mean()), 1) if bare else 0.0
    ship = _ship_prior(structure, calibration)._replace(bare_share=bare_share)
    number = {table: index for index, table in enumerate(dict.fromkeys(structure.tables))}
    kinds, kind_of = np.unique(
        structure.group_of * len(number) + [number[table] for table in structure.tables],
        return_inverse=True,
    )
    groups, tables = np.divmod(kinds.astype(np.intp), max(len(number), 1))
    rows = [(structure.groups[g], list(number)[t]) for g, t in zip(groups, tables, strict=True)]
    family = structure.family_of[groups]
    deviations = np.zeros(len(structure.families))
    np.maximum.at(deviations, family, [_family_deviation(ship, new_steel(g), t) for g, t in rows])
    of_parts_mm = np.array(
        [
            _amplitude_mm(ship, new_steel(group), table, deviation)
            for (group, table), deviation in zip(rows, deviations[family].tolist(), strict=True)
        ]
    )[kind_of]
    amplitude_mm = np.array([of_parts_mm[parts].mean() for parts in structure.parts_of])
    fastest = np.full(len(structure.groups), c.FASTEST_MM_PER_YEAR)
    np.maximum.at(
        fastest, groups, [c.FASTEST_OVER_TABLE * t.loss_mm / t.age_years for _, t in rows]
    )
    part_scale = of_parts_mm / amplitude_mm[structure.group_of]
    return Prior(ship, amplitude_mm, part_scale, deviations, fastest)


def new_steel(group: Group) -> Timeline:
    """Return the group's timeline as delivered and never recoated, which the tables describe."""
    bare = round(sum(side.share for side in group.sides if side.is_bare), 3)
    faces = (FaceCoating(bare, True), FaceCoating(1 - bare, False))
    return Timeline(0.0, tuple(face for face in faces if face.share > 0))


def part_probabilities(of_ship: Floats, family_deviation: float) -> Floats:
    """Return the probability of an ungauged part's law and state, from those of the ship's."""
    probabilities = COMPARTMENT_STEP.push(SPACE_STEP.push(of_ship))
    of_group = group_step(family_deviation).push(probabilities)
    return np.asarray(of_group @ normal_on(LEVELS, LEVELS, math.hypot(c.MEMBER_LEVEL, LEVEL_WIDTH)))


def _ship_prior(structure: Structure, calibration: FleetPrior | None) -> ShipPrior:
    old = sum(table.source is PriorSource.NMRI for table in structure.tables)
    ship = OLD_SHIPS if 2 * old > len(structure.tables) else MODERN_SHIPS
    pairs = {calibration and calibration.for_pair(g.family.exposures) for g in structure.groups}
    onsets = [np.count_nonzero(np.equal(pair.p50_mm, 0)) - 0.5 for pair in pairs if pair]
    if not onsets:
        return ship
    spread = median(table.log_spread or math.inf for table in structure.tables)
    if spread < 2 * c.SHIP_LEVEL:
        ship = OLD_SHIPS._replace(level=round(spread / 2, 2))
    return ship._replace(onset_years=float(np.clip(median(onsets), *_ONSET_RANGE_YEARS)))


@lru_cache(maxsize=1024)
def _median_and_high(
    ship: ShipPrior, timeline: Timeline, age: float, share: float, family_deviation: float
) -> Floats:
    """The loss of an ungauged part at a table's age and share, for an amplitude of 1."""
    probabilities = _table_probabilities(ship, family_deviation).ravel()
    losses = np.outer(timeline.curves(np.array([age])), np.exp(LEVELS)).ravel()
    order = np.argsort(losses)
    return np.asarray(np.interp([0.5, share], np.cumsum(probabilities[order]), losses[order]))


@cache
def _table_probabilities(ship: ShipPrior, family_deviation: float) -> Floats:
    return part_probabilities(ship.probabilities, family_deviation)


def _family_deviation(ship: ShipPrior, timeline: Timeline, table: TableLoss) -> float:
    """The least that makes the prior as wide as the table's row."""
    middle, high = _median_and_high(ship, timeline, table.age_years, table.share, 0.0)
    spread = math.log(high / middle) / NormalDist().inv_cdf(table.share)
    needed = max((table.log_spread or 0.0) ** 2 - spread**2, ship.family_level**2)
    return round(math.sqrt(needed), 2)


def _amplitude_mm(
    ship: ShipPrior, timeline: Timeline, table: TableLoss, family_deviation: float
) -> float:
    """Meet the table's high point. A row narrower than the prior is met half way instead."""
    middle, high = _median_and_high(ship, timeline, table.age_years, table.share, family_deviation)
    by_high_mm = float(table.loss_mm / high)
    if table.median_mm is None:
        return by_high_mm
    return max(by_high_mm, math.sqrt(by_high_mm * table.median_mm / middle))
