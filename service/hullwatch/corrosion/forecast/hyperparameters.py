"""How much ships, spaces and members differ. Every figure here is an assumption.

`prior` matches the total scatter to the fleet tables, and `inference` weighs the options by a
ship's own readings. Each kernel has a heavy tail, so that the readings of steel unlike its
neighbours are accepted and have little effect on those neighbours.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.corrosion.forecast.curves import ONSETS_YEARS, SHAPES
from hullwatch.corrosion.forecast.grid import (
    Kernel,
    MixtureComponent,
    level_probabilities,
    onset_probabilities,
)


class Options(NamedTuple):
    """The values that an unknown may take, and their probabilities."""

    values: tuple[float, ...]
    probabilities: tuple[float, ...]

    @property
    def typical(self) -> float:
        """The geometric mean of the values, weighted by their probabilities."""
        return float(np.exp(np.log(self.values) @ self.probabilities))

    @property
    def components(self) -> list[MixtureComponent]:
        return list(map(MixtureComponent, self.probabilities, self.values))


class Scatter(NamedTuple):
    """The unknown scatter of a ship's gaugings, members and compartments.

    Levels and onsets are standard deviations. A switch is the probability that a child's shape is
    drawn afresh instead of being its parent's.
    """

    noise: Options = Options((0.15, 0.4, 1.0, 2.0), (0.1, 0.15, 0.6, 0.15))
    """The error of a gauging, as a multiple of what its readings and the settings suggest."""
    process_noise: Options = Options((0.03, 0.08, 0.18), (0.35, 0.45, 0.2))
    """How far a member's loss strays from any smooth law, as a share of that loss."""
    member_level: Options = Options((0.05, 0.13, 0.22, 0.34, 0.55), (0.3, 0.38, 0.23, 0.07, 0.02))
    member_onset: Options = Options((0.06, 0.15, 0.28, 0.5), (0.35, 0.35, 0.22, 0.08))
    member_switch: Options = Options((0.01, 0.4), (0.9, 0.1))
    compartment_level: Options = Options((0.09, 0.22, 0.45), (0.62, 0.33, 0.05))
    compartment_onset: Options = Options((0.09, 0.22, 0.45), (0.35, 0.45, 0.2))
    compartment_switch: Options = Options((0.04, 0.6), (0.8, 0.2))

    @property
    def member_kernel(self) -> Kernel:
        return _kernel(self.member_level, self.member_onset, self.member_switch.typical, HOT_SPOT)

    @property
    def compartment_kernel(self) -> Kernel:
        switch = self.compartment_switch.typical
        return _kernel(self.compartment_level, self.compartment_onset, switch, ODD_ONE)


HOT_SPOT = MixtureComponent(0.012, 0.9, 0.4)
ODD_ONE = MixtureComponent(0.01, 0.9)
UNPROTECTED = MixtureComponent(1.0, 1.2, 1.2)
"""The level of a ship that corrodes like bare steel."""
SMALL = Options((0.08, 0.22), (0.85, 0.15))
"""The levels and onsets of a compartment's groups, and the onsets of a ship's kinds of space."""
SPACE_SWITCH, GROUP_SWITCH = 0.05, 0.03

COATED_SHAPES = np.array([shape.coated_weight for shape in SHAPES], float)
COATED_SHAPES /= COATED_SHAPES.sum()
BARE_SHAPES = np.array([shape.bare_weight for shape in SHAPES], float)
BARE_SHAPES /= BARE_SHAPES.sum()


@lru_cache(maxsize=256)
def _kernel(level: Options, onset: Options, switch: float, tail: MixtureComponent) -> Kernel:
    shape = (1 - switch) * np.eye(len(SHAPES)) + switch * COATED_SHAPES
    return Kernel(
        level_probabilities([*level.components, tail]),
        shape.astype(np.float32),
        onset_probabilities([*onset.components, ODD_ONE]),
    )


def group_kernel(family_deviation: float) -> Kernel:
    """Return the kernel from a compartment to one family of its members.

    `family_deviation` is the standard deviation of that family's level, and widens the kernel.
    """
    widened = np.hypot(SMALL.values, round(family_deviation / 0.03) * 0.03)
    return _kernel(Options(tuple(widened), SMALL.probabilities), SMALL, GROUP_SWITCH, ODD_ONE)


@dataclass(frozen=True)
class FleetScatter:
    """The upper part of the hierarchy, which one ship's readings say little about."""

    ships: tuple[MixtureComponent, ...]
    space_deviation: float
    """Between the kinds of space in one ship."""
    family_deviation: float
    onset_years: float
    unprotected: float
    """The probability that she corrodes like bare steel whatever her file says."""

    @property
    def space_kernel(self) -> Kernel:
        return _kernel(Options((self.space_deviation,), (1.0,)), SMALL, SPACE_SWITCH, ODD_ONE)

    def ship_probabilities(self, bare_share: float) -> Floats:
        """Return the prior over the grid, for a ship with this share of her faces bare."""
        usual = _outer(
            level_probabilities(self.ships, np.zeros(1))[0],
            (1 - bare_share) * COATED_SHAPES + bare_share * BARE_SHAPES,
            onset_probabilities(
                [MixtureComponent(0.93, 0.3), MixtureComponent(0.07, 0.9)],
                np.array([self.onset_years]),
            )[0],
        )
        at_once = np.equal(ONSETS_YEARS, 0).astype(float)
        bare = _outer(level_probabilities([UNPROTECTED], np.zeros(1))[0], BARE_SHAPES, at_once)
        return (1 - self.unprotected) * usual + self.unprotected * bare


def _outer(level: Floats, shape: Floats, onset: Floats) -> Floats:
    return np.asarray(np.einsum("l,s,o->lso", level, shape, onset), np.float32)[:, np.newaxis]


NARROW_FLEET = FleetScatter(
    (MixtureComponent(0.98, 0.19), MixtureComponent(0.02, 1.0, -0.3)), 0.06, 0.06, 4.0, 0.004
)
"""As narrow as NMRI Table 2."""
WIDE_FLEET = FleetScatter(
    (MixtureComponent(0.8, 0.35), MixtureComponent(0.2, 1.0, 0.4)), 0.15, 0.24, 6.0, 0.015
)
"""Most ships are well maintained, and some waste as fast as the older ships did."""
