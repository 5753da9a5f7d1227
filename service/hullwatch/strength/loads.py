"""Bending moments amidships and the section modulus that the rules require."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.fleet.ship import RuleSet, Ship
from hullwatch.strength.section import KPA_PER_MPA, Section, section_properties

DIRECTIONS = ("sagging", "hogging")
"""The order of every axis of length two in this package."""

_RULE_LENGTHS_M = (90.0, 500.0)
_KN_PER_TONF = 9.80665
_PERMISSIBLE_STRESS_MPA = 175.0
_MATERIAL_FACTORS = {235.0: 1.0, 315.0: 0.78, 355.0: 0.72, 390.0: 0.68}
_S11_APPLIES_FROM = date(2002, 7, 1)


@dataclass(frozen=True, eq=False)
class Loads:
    """Magnitudes, sagging then hogging."""

    still_water_knm: Floats
    wave_knm: Floats


@dataclass(frozen=True)
class RequiredModulus:
    """The moduli of which a ship in service must keep 90 %."""

    deck_m3: float
    bottom_m3: float
    source: str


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
    size, block = _size(ship), _block(ship)
    sagging = 6.63e-3 * size * (block + 0.7) * _KN_PER_TONF
    hogging = 1.53e-3 * size * (8.167 - block) * _KN_PER_TONF
    still_water = [
        default if own is None else abs(own)
        for own, default in zip(_own_still_water_knm(ship), (sagging, hogging), strict=True)
    ]
    wave = [0.11 * size * (block + 0.7), 0.19 * size * block]
    return Loads(np.array(still_water), np.array(wave))


def load_notes(ship: Ship) -> tuple[str, ...]:
    """Where `design_loads` rests on a default, or on a rule outside its range."""
    notes = []
    own = zip(DIRECTIONS, _own_still_water_knm(ship), strict=True)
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


def _own_still_water_knm(ship: Ship) -> tuple[float | None, float | None]:
    return ship.still_water_sagging_knm, ship.still_water_hogging_knm


def minimum_modulus_m3(ship: Ship) -> float:
    """UR S7.1 for a new ship of ordinary steel: C L² B (Cb + 0.7) cm³."""
    return _size(ship) * (_block(ship) + 0.7) * 1e-6


def material_factor(yield_mpa: float) -> float:
    """k of UR S4, interpolated between its grades."""
    return float(np.interp(yield_mpa, list(_MATERIAL_FACTORS), list(_MATERIAL_FACTORS.values())))


def required_modulus(ship: Ship, section: Section) -> RequiredModulus:
    """What UR Z10.1, Annex III, 2.2 measures a wasted section against; as built under CSR."""
    if ship.rules is RuleSet.CSR:
        built = section_properties(section)
        source = "the as-built modulus (CSR)"
        return RequiredModulus(float(built.z_deck_m3), float(built.z_bottom_m3), source)
    modulus, source = minimum_modulus_m3(ship), "the UR S7 minimum modulus"
    if ship.delivered >= _S11_APPLIES_FROM:
        # The stand-in still water moments are those at which S11 equals S7, so only hers count.
        waves = design_loads(ship).wave_knm.tolist()
        totals = [
            abs(still) + wave
            for still, wave in zip(_own_still_water_knm(ship), waves, strict=True)
            if still is not None
        ]
        for_loads = max(totals, default=0) / (_PERMISSIBLE_STRESS_MPA * KPA_PER_MPA)
        if for_loads > modulus:
            modulus, source = for_loads, "the UR S11 modulus for her permissible moments"
    return RequiredModulus(
        modulus * material_factor(_main_grade_mpa(section, section.in_deck)),
        modulus * material_factor(_main_grade_mpa(section, section.in_bottom)),
        source,
    )


def _main_grade_mpa(section: Section, flange: Flags) -> float:
    """The yield stress of the greatest share of a flange's area."""
    grades, grade = np.unique(section.yield_mpa[flange], return_inverse=True)
    area = (section.width_m * section.original_mm)[flange]
    return float(grades[np.bincount(grade, area).argmax()])


def _size(ship: Ship) -> float:
    return wave_coefficient(ship.length_m) * ship.length_m**2 * ship.breadth_m


def _block(ship: Ship) -> float:
    return max(ship.block_coefficient, 0.6)
