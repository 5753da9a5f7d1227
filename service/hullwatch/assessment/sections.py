"""The strength and risk of a ship's sections under her forecast, and their limits."""

from dataclasses import replace

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.class_rules.hull_girder import (
    GirderLimits,
    annual_pf_limit,
    flange_area_limit,
    modulus_limit,
)
from hullwatch.corrosion.forecast.fit import CorrosionFit
from hullwatch.fleet.ship import Ship
from hullwatch.settings import AssessmentSettings, Thresholds
from hullwatch.strength.girder import section_trends
from hullwatch.strength.results import SectionTrend


def girder_ship(ship: Ship) -> Ship:
    """Return the ship with only the members of her sections."""
    return replace(ship, members=tuple(m for m in ship.members if m.strip))


def girder_parts(ship: Ship) -> Indices:
    """Return the index in `ship.parts` of each part of `girder_ship(ship)`."""
    return np.flatnonzero([part.member.strip is not None for part in ship.parts])


def forecast_sections(
    fit: CorrosionFit, ship: Ship, ages: Floats, draws_mm: Floats, settings: AssessmentSettings
) -> tuple[SectionTrend, ...]:
    """Return each section's trend, from the fit's draws of `girder_parts` at `ages`."""
    return section_trends(girder_ship(ship), ages.tolist(), draws_mm, settings.reliability)


def girder_limits(trend: SectionTrend, thresholds: Thresholds) -> GirderLimits:
    """Return the limits of a section's flange areas, moduli and failure probability."""
    return GirderLimits(
        flange_area_limit(trend.as_built.deck_flange_m2.p50, thresholds),
        flange_area_limit(trend.as_built.bottom_flange_m2.p50, thresholds),
        modulus_limit(trend.required_z_deck_m3, thresholds),
        modulus_limit(trend.required_z_bottom_m3, thresholds),
        annual_pf_limit(trend.as_built.annual.pf, thresholds),
    )
