"""The check of shell plating near the propeller against vibration cracks.

In the formulas, S and a are the short and long side of the panel in m, and λ = 1 + S²/a². The blade
rate is the number of blades times the speed of the shaft.

References
----------
Tagashira, "Statistical observation of damage on stern structures due to vibration", Senpaku 51(5)
(in Japanese).
"""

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

# The stress factor α of a clamped plate, by the ratio of its long side to its short side.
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
    """A panel and a propeller to be checked apart from any ship, as a case file gives them."""

    thickness_mm: Annotated[float, Meta(ge=1, le=200)]
    length_m: Annotated[float, Meta(ge=10, le=500)] | None = None
    """The ship's length, which serves only `outside_range`."""


@dataclass(frozen=True)
class PanelCheck:
    """A panel's natural frequencies, and the thickness that it needs."""

    blade_rate_hz: float
    dry_frequency_hz: float
    wet_frequency_hz: float
    dry_ratio: float
    """The dry frequency divided by the blade rate."""
    wet_ratio: float
    """The wet frequency divided by the blade rate."""
    thickness_for_frequency_mm: float
    thickness_for_fatigue_mm: float
    required_mm: float
    """The lesser of the two: the paper asks for either."""
    sufficient: bool
    """Whether the panel is at least `required_mm` thick."""


def check_panel(panel: Panel, propeller: Propeller, thickness_mm: float) -> PanelCheck:
    """Check a panel against resonance and fatigue. It is enough to meet either criterion.

    Parameters
    ----------
    panel
        The panel's sides and the head of water inside it, in m.
    propeller
        The number of blades, the shaft speed in rpm and the engine output in PS.
    thickness_mm
        The thickness to be checked.

    Returns
    -------
    check
        The frequencies in Hz at that thickness, the required thicknesses in mm, and the verdict.

    References
    ----------
    Tagashira, section 4.1, eq. 7 and 11. The text says "(7) and (8)", but eq. 8 is a pressure.
    """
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
    """Return the lowest natural frequency in air, λ π / (2 S²) √(D / ρ t).

    D is the flexural rigidity of the plate, and ρ is the density of steel.

    Parameters
    ----------
    panel
        The panel, with its sides in m. It is taken as simply supported.
    thickness_mm
        The plate thickness t.

    Returns
    -------
    frequency_hz
        The frequency of the lowest mode.

    References
    ----------
    Tagashira eq. 2.
    """
    thickness_m = thickness_mm / 1000
    rigidity_nm = _YOUNGS_MODULUS_PA * thickness_m**3 / (12 * (1 - _POISSON**2))
    mass_kg_m2 = _STEEL_KG_M3 * thickness_m
    mode = _support_factor(panel) * math.pi / (2 * panel.short_side_m**2)
    return mode * math.sqrt(rigidity_nm / mass_kg_m2)


def wet_frequency_hz(panel: Panel, thickness_mm: float) -> float:
    """Return the lowest natural frequency with the added mass of water.

    Parameters
    ----------
    panel
        The panel, with its sides in m. The sea wets one face, and the tank's water wets the other
        if `tank_head_m` is above zero.
    thickness_mm
        The plate thickness.

    Returns
    -------
    frequency_hz
        The frequency of the lowest mode.

    References
    ----------
    Tagashira eq. 1.
    """
    wetted_faces = 2 if panel.tank_head_m > 0 else 1
    water_depth_m = panel.short_side_m / (math.pi * math.sqrt(_support_factor(panel)))
    added_kg_m2 = wetted_faces * _SEA_WATER_KG_M3 * water_depth_m
    mass_kg_m2 = _STEEL_KG_M3 * thickness_mm / 1000
    return dry_frequency_hz(panel, thickness_mm) / math.sqrt(1 + added_kg_m2 / mass_kg_m2)


def thickness_for_frequency_mm(panel: Panel, propeller: Propeller) -> float:
    """Return the thickness that puts the dry frequency at 4.7 times the blade rate.

    Parameters
    ----------
    panel
        The panel, with its sides in m.
    propeller
        Gives the blade rate N, in cycles per minute.

    Returns
    -------
    thickness_mm
        0.0322 S² N / λ.

    References
    ----------
    Tagashira eq. 7, which misprints the unit mm as m.
    """
    return 32.2e-3 * panel.short_side_m**2 * _blade_rate_cpm(propeller) / _support_factor(panel)


def thickness_for_fatigue_mm(panel: Panel, propeller: Propeller) -> float:
    """Return the thickness that keeps the weld toe of a clamped plate under its fatigue limit.

    Parameters
    ----------
    panel
        The panel, with its sides and the tank head h in m. The ratio of the sides gives α.
    propeller
        Its engine output in PS gives the fluctuating pressure P, in kgf/cm².

    Returns
    -------
    thickness_mm
        10.12 S √(α (13 P + 0.3 h)).

    References
    ----------
    Tagashira eq. 11, with the pressure of eq. 8 and 10.
    """
    # Eq. 10 takes over at 5,500 PS but reaches eq. 8's 0.4 only at 5,590.
    pressure_kgf_cm2 = max(0.4, 3.22e-5 * propeller.engine_ps + 0.22)
    aspect = panel.long_side_m / panel.short_side_m
    alpha = np.interp(aspect, _ASPECT_RATIOS, _STRESS_FACTORS, right=_LONG_PANEL_STRESS_FACTOR)
    load = 13 * pressure_kgf_cm2 + 0.3 * panel.tank_head_m
    return 10.12 * panel.short_side_m * math.sqrt(alpha * load)


def outside_range(propeller: Propeller, length_m: float | None) -> tuple[str, ...]:
    """Return a phrase for each way in which a ship is unlike those behind the criteria.

    Parameters
    ----------
    propeller
        The ship's number of blades, shaft speed in rpm and engine output in PS.
    length_m
        Her length, or None if it is not known.

    Returns
    -------
    unlike
        The phrases. There are none if she is within the range of the data.

    References
    ----------
    Tagashira, section 1 and Table 1.
    """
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
    """Join the phrases of `outside_range` into a sentence for the user."""
    return (
        f"The ship is outside the range of Tagashira's data ({'; '.join(unlike)}), so the "
        "required stern plating is a guide only."
    )


def _blade_rate_cpm(propeller: Propeller) -> float:
    return propeller.blades * propeller.shaft_rpm


def _support_factor(panel: Panel) -> float:
    return 1 + (panel.short_side_m / panel.long_side_m) ** 2
