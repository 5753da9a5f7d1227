"""Rule bending moments amidships."""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.fleet.ship import Ship

DIRECTIONS = ("sagging", "hogging")
"""The order of every axis of length two in this package."""

_RULE_LENGTHS_M = (90.0, 500.0)
_KN_PER_TONF = 9.80665


@dataclass(frozen=True, eq=False)
class Loads:
    """Magnitudes, sagging then hogging."""

    still_water_knm: Floats
    wave_knm: Floats


def wave_coefficient(length_m: float) -> float:
    """C of UR S11.2.2.1; under 90 m, where that stops, 0.0792 L (Yang et al. 2006, eq. 1)."""
    if length_m < _RULE_LENGTHS_M[0]:
        return 0.0792 * length_m
    if length_m < 300:
        return float(10.75 - ((300 - length_m) / 100) ** 1.5)
    return float(10.75 - (max(min(length_m, _RULE_LENGTHS_M[1]) - 350, 0) / 150) ** 1.5)


def design_loads(ship: Ship) -> Loads:
    """Wave moments of UR S11.2.2.1, and her permissible still water moments.

    Where her file gives none, Yang et al. (2006), eq. 1, stands in.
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
    """Where `design_loads` rests on a default, or on a rule outside its range."""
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
    return ship.still_water_sagging_knm, ship.still_water_hogging_knm


def size_factor_m3(ship: Ship) -> float:
    return wave_coefficient(ship.length_m) * ship.length_m**2 * ship.breadth_m


def rule_block_coefficient(ship: Ship) -> float:
    return max(ship.block_coefficient, 0.6)
