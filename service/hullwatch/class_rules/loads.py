"""The rule bending moments amidships, in still water and in waves.

References
----------
IACS Unified Requirements (UR) S7 and S11.

Yang, J. M., Liu, J. L. and Hsieh, C. L. (2006). Reliability analysis of a double hull bulk carrier
with corrosion effects. National Cheng Kung University. In Chinese.
"""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.fleet.ship import Ship

DIRECTIONS = ("sagging", "hogging")
"""The order of the two directions in every array of moments."""

_RULE_LENGTHS_M = (90.0, 500.0)
_KN_PER_TONF = 9.80665


@dataclass(frozen=True, eq=False)
class Loads:
    """The magnitudes of the design bending moments, each of shape (2,): sagging, then hogging."""

    still_water_knm: Floats
    wave_knm: Floats


def wave_coefficient(length_m: float) -> float:
    """Return the wave coefficient C.

    Parameters
    ----------
    length_m
        The ship's length L, in m. The rule covers 90 to 500 m, and a longer ship gets the value for
        500 m.

    Returns
    -------
    c
        The coefficient, which is at most 10.75.

    References
    ----------
    IACS UR S11.2.2.1. Under 90 m, C = 0.0792 L, from Yang et al. (2006), eq. 1.
    """
    if length_m < _RULE_LENGTHS_M[0]:
        return 0.0792 * length_m
    if length_m < 300:
        return float(10.75 - ((300 - length_m) / 100) ** 1.5)
    return float(10.75 - (max(min(length_m, _RULE_LENGTHS_M[1]) - 350, 0) / 150) ** 1.5)


def design_loads(ship: Ship) -> Loads:
    """Return a ship's still water and wave bending moments amidships.

    The wave moment is 0.11 C L² B (Cb + 0.7) in sagging and 0.19 C L² B Cb in hogging. The still
    water moments are her permissible ones, or a rule value where the ship file gives none.

    Parameters
    ----------
    ship
        The ship, for her length L and breadth B in m, her block coefficient Cb and her permissible
        moments.

    Returns
    -------
    loads
        The magnitudes in kNm, sagging then hogging.

    References
    ----------
    IACS UR S11.2.2.1 for the wave moments, and Yang et al. (2006), eq. 1, for the default still
    water moments.
    """
    size, block = size_factor_m3(ship), rule_block_coefficient(ship)
    sagging = 6.63e-3 * size * (block + 0.7) * _KN_PER_TONF
    hogging = 1.53e-3 * size * (8.167 - block) * _KN_PER_TONF
    still_water = [
        default if own is None else abs(own)
        for own, default in zip(permissible_still_water_knm(ship), (sagging, hogging), strict=True)
    ]
    wave = [0.11 * size * (block + 0.7), 0.19 * size * block]
    return Loads(np.array(still_water), np.array(wave))


def load_notes(ship: Ship) -> tuple[str, ...]:
    """Return a note for each default, or rule outside its range, in the ship's `design_loads`."""
    notes = []
    own = zip(DIRECTIONS, permissible_still_water_knm(ship), strict=True)
    if missing := [f"still_water_{way}_knm" for way, moment in own if moment is None]:
        notes.append(
            f"A rule value stands in for {' and '.join(missing)}: "
            "her loading manual has the permissible moments."
        )
    shortest, longest = _RULE_LENGTHS_M
    if not shortest <= ship.length_m <= longest:
        notes.append(
            f"UR S7 and S11 cover lengths of {shortest:g} to {longest:g} m, so her loads and "
            "required modulus are extrapolated."
        )
    if len(ship.section_names) > 1:
        notes.append("Every section is given the midship loads and required modulus.")
    return tuple(notes)


def permissible_still_water_knm(ship: Ship) -> tuple[float | None, float | None]:
    """Return the ship's permissible sagging and hogging moments in kNm, each None if not given."""
    return ship.still_water_sagging_knm, ship.still_water_hogging_knm


def size_factor_m3(ship: Ship) -> float:
    """Return the ship's C L² B in m³, the common factor of the UR S7 and S11 formulas."""
    return wave_coefficient(ship.length_m) * ship.length_m**2 * ship.breadth_m


def rule_block_coefficient(ship: Ship) -> float:
    """Return the ship's block coefficient, but not less than 0.6, as the rule formulas take it."""
    return max(ship.block_coefficient, 0.6)
