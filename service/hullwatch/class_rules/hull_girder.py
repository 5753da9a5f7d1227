"""The limits of the hull girder: flange area, section modulus and failure probability."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from hullwatch.arrays import Flags
from hullwatch.class_rules.loads import (
    design_loads,
    permissible_still_water_knm,
    rule_block_coefficient,
    size_factor_m3,
)
from hullwatch.fleet.ship import RuleSet, Ship
from hullwatch.quantities import KPA_PER_MPA
from hullwatch.strength.section import Section, section_properties

_PERMISSIBLE_STRESS_MPA = 175.0
_MATERIAL_FACTORS = {235.0: 1.0, 315.0: 0.78, 355.0: 0.72, 390.0: 0.68}
_S11_APPLIES_FROM = date(2002, 7, 1)


@dataclass(frozen=True)
class RequiredModulus:
    """The moduli of which a ship in service must keep 90 %."""

    deck_m3: float
    bottom_m3: float
    source: str


def minimum_modulus_m3(ship: Ship) -> float:
    """UR S7.1 for a new ship of ordinary steel: C L² B (Cb + 0.7) cm³."""
    return size_factor_m3(ship) * (rule_block_coefficient(ship) + 0.7) * 1e-6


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
            for still, wave in zip(permissible_still_water_knm(ship), waves, strict=True)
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
