"""Shell plating near the propeller, against vibration cracks (Tagashira, Senpaku 51(5))."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from msgspec import Meta

from hullwatch.fleet.equipment import Panel, Propeller

LEAST_DRY_RATIO = 4.7
LEAST_WET_RATIO = 1.9
"""Most cracked panels had a frequency under these multiples of blade rate (Fig. 5 and 6)."""

_YOUNGS_MODULUS_PA = 206e9
_POISSON = 0.3
_STEEL_KG_M3 = 7850.0
_SEA_WATER_KG_M3 = 1025.0

_ASPECT_RATIOS = (1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2.0)
_STRESS_FACTORS = (0.308, 0.349, 0.384, 0.412, 0.436, 0.454, 0.468, 0.480, 0.487, 0.493, 0.498)
_LONG_PANEL_STRESS_FACTOR = 0.5

# The ships of the paper's introduction and Table 1.
_LONGEST_SHIP_M = 150
_ENGINE_RANGE_PS = (600, 9100)
_SHAFT_RANGE_RPM = (136, 400)
_BLADES = 4


@dataclass(frozen=True, kw_only=True)
class SternCase(Panel, Propeller):
    thickness_mm: Annotated[float, Meta(ge=1, le=200)]
    length_m: Annotated[float, Meta(ge=10, le=500)] | None = None


@dataclass(frozen=True)
class PanelCheck:
    blade_rate_hz: float
    dry_frequency_hz: float
    wet_frequency_hz: float
    dry_ratio: float
    wet_ratio: float
    thickness_for_frequency_mm: float
    thickness_for_fatigue_mm: float
    required_mm: float
    """The lesser of the two: the paper asks for either."""
    sufficient: bool


def check_panel(panel: Panel, propeller: Propeller, thickness_mm: float) -> PanelCheck:
    blade_rate_hz = _blade_rate_cpm(propeller) / 60
    dry_hz, wet_hz = dry_frequency_hz(panel, thickness_mm), wet_frequency_hz(panel, thickness_mm)
    for_frequency_mm = thickness_for_frequency_mm(panel, propeller)
    for_fatigue_mm = thickness_for_fatigue_mm(panel, propeller)
    required_mm = min(for_frequency_mm, for_fatigue_mm)
    return PanelCheck(
        blade_rate_hz=blade_rate_hz,
        dry_frequency_hz=dry_hz,
        wet_frequency_hz=wet_hz,
        dry_ratio=dry_hz / blade_rate_hz,
        wet_ratio=wet_hz / blade_rate_hz,
        thickness_for_frequency_mm=for_frequency_mm,
        thickness_for_fatigue_mm=for_fatigue_mm,
        required_mm=required_mm,
        sufficient=thickness_mm >= required_mm,
    )


def dry_frequency_hz(panel: Panel, thickness_mm: float) -> float:
    """The lowest mode of a simply supported plate, λ π / (2 S²) √(D / ρ t) (eq. 2)."""
    thickness_m = thickness_mm / 1000
    rigidity_nm = _YOUNGS_MODULUS_PA * thickness_m**3 / (12 * (1 - _POISSON**2))
    mass_kg_m2 = _STEEL_KG_M3 * thickness_m
    mode = _support_factor(panel) * math.pi / (2 * panel.short_side_m**2)
    return mode * math.sqrt(rigidity_nm / mass_kg_m2)


def wet_frequency_hz(panel: Panel, thickness_mm: float) -> float:
    """With the added mass of the sea, and of the tank's water if it has a head (eq. 1)."""
    wetted_faces = 2 if panel.tank_head_m > 0 else 1
    water_depth_m = panel.short_side_m / (math.pi * math.sqrt(_support_factor(panel)))
    added_kg_m2 = wetted_faces * _SEA_WATER_KG_M3 * water_depth_m
    mass_kg_m2 = _STEEL_KG_M3 * thickness_mm / 1000
    return dry_frequency_hz(panel, thickness_mm) / math.sqrt(1 + added_kg_m2 / mass_kg_m2)


def thickness_for_frequency_mm(panel: Panel, propeller: Propeller) -> float:
    """Eq. 7, which puts the dry frequency at 4.7 times blade rate. The paper prints m for mm."""
    return 32.2e-3 * panel.short_side_m**2 * _blade_rate_cpm(propeller) / _support_factor(panel)


def thickness_for_fatigue_mm(panel: Panel, propeller: Propeller) -> float:
    """Eq. 11, which keeps the weld toe of a clamped plate under its fatigue limit."""
    # Eq. 10 takes over at 5,500 PS but reaches eq. 8's 0.4 only at 5,590.
    pressure_kgf_cm2 = max(0.4, 3.22e-5 * propeller.engine_ps + 0.22)
    aspect = panel.long_side_m / panel.short_side_m
    alpha = np.interp(aspect, _ASPECT_RATIOS, _STRESS_FACTORS, right=_LONG_PANEL_STRESS_FACTOR)
    load = 13 * pressure_kgf_cm2 + 0.3 * panel.tank_head_m
    return 10.12 * panel.short_side_m * math.sqrt(alpha * load)


def outside_range(propeller: Propeller, length_m: float | None) -> tuple[str, ...]:
    """A phrase for each way in which a ship is unlike those that the criteria come from."""
    unlike = []
    if length_m is not None and length_m > _LONGEST_SHIP_M:
        unlike.append(f"{length_m:g} m long against at most {_LONGEST_SHIP_M}")
    for value, (least, most), unit in (
        (propeller.engine_ps, _ENGINE_RANGE_PS, "PS"),
        (propeller.shaft_rpm, _SHAFT_RANGE_RPM, "rpm"),
    ):
        if not least <= value <= most:
            unlike.append(f"{value:,g} {unit} against {least:,} to {most:,}")
    if propeller.blades != _BLADES:
        unlike.append(f"{propeller.blades} blades against {_BLADES}")
    return tuple(unlike)


def range_caution(unlike: tuple[str, ...]) -> str:
    return (
        f"The ship is outside the range of Tagashira's data ({'; '.join(unlike)}), so the "
        "required stern plating is a guide only."
    )


def _blade_rate_cpm(propeller: Propeller) -> float:
    return propeller.blades * propeller.shaft_rpm


def _support_factor(panel: Panel) -> float:
    return 1 + (panel.short_side_m / panel.long_side_m) ** 2
