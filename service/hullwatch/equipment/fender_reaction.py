"""A fender's reaction against its strain, by degradation level (Murata and Sato, Table 2)."""

import numpy as np

from hullwatch.arrays import Floats, Indices

_STRAIN_PCT = np.linspace(0, 80, 33)
# fmt: off
_REACTION_PCT = np.array([
    # Level 3
    [0, 44, 57, 69, 82, 84, 86, 88, 89, 91, 94, 96, 96, 98, 100, 100, 100,
     99, 97, 99, 104, 115, 125, 135, 145, 155, 165, 175, 185, 195, 205, 215, 225],
    # Levels 4 to 5.7
    [0, 60, 60, 60, 61, 75, 83, 89, 96, 98, 100, 105, 107, 109, 111, 110, 110,
     110, 109, 109, 109, 117, 125, 135, 145, 155, 165, 175, 185, 195, 205, 215, 225],
    # Level 6
    [0, 28, 35, 42, 49, 56, 60, 64, 68, 72, 76, 80, 84, 88, 89, 90, 91,
     92, 93, 95, 101, 113, 128, 143, 158, 173, 188, 203, 218, 233, 248, 263, 278],
], dtype=float)
# fmt: on

_LEVELS_FROM_LIFE_USED = (0.5, 1.0)


def degradation_level(life_used: Floats) -> Indices:
    """The curve that applies: 0 for level 3, 1 for levels 4 to 5.7, 2 for level 6.

    The paper does not tie levels to age. Level 6 absorbs 81 % of what level 3 does, so it is
    taken to start where the life ends, at 85 %. The change at half the life is an assumption.
    """
    return np.searchsorted(_LEVELS_FROM_LIFE_USED, life_used, side="right")


def tolerable_energy_ratios(reaction_limit_pct: float, rated_strain_pct: float) -> Floats:
    """By level: the energy absorbed when the reaction first passes the limit, over the capacity.

    Energy is the area under the curve, and capacity the area up to the rated strain. At the end
    of the table the fender is taken to have bottomed out.
    """
    return np.array(
        [
            _area(curve, _strain_passing(curve, reaction_limit_pct))
            / _area(curve, rated_strain_pct)
            for curve in _REACTION_PCT
        ]
    )


def _strain_passing(curve: Floats, reaction_pct: float) -> float:
    if reaction_pct >= curve.max():
        return float(_STRAIN_PCT[-1])
    after = int(np.argmax(curve > reaction_pct))
    step = slice(after - 1, after + 1)
    return float(np.interp(reaction_pct, curve[step], _STRAIN_PCT[step]))


def _area(curve: Floats, strain_pct: float) -> float:
    strains = np.minimum(_STRAIN_PCT, strain_pct)
    return float(np.trapezoid(np.interp(strains, _STRAIN_PCT, curve), strains))
