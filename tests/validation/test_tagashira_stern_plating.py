"""Tagashira's criteria, against the plate theory that the paper derives them from."""

import math
from dataclasses import replace

import pytest

from hullwatch.equipment.stern import check_panel, outside_range
from hullwatch.fleet.equipment import Panel, Propeller

PANEL = Panel(short_side_m=0.6, long_side_m=1.8, tank_head_m=4.0)
PROPELLER = Propeller(blades=4, shaft_rpm=230, engine_ps=3500)


def test_the_worked_panel_needs_either_thickness():
    check = check_panel(PANEL, PROPELLER, 10.0)
    assert round(check.thickness_for_frequency_mm, 1) == 9.6
    assert round(check.thickness_for_fatigue_mm, 1) == 10.9
    assert check.sufficient
    assert not check_panel(PANEL, PROPELLER, 9.5).sufficient


def test_equation_7_puts_the_dry_frequency_at_4_7_times_blade_rate():
    required_mm = check_panel(PANEL, PROPELLER, 11).thickness_for_frequency_mm
    assert check_panel(PANEL, PROPELLER, required_mm).dry_ratio == pytest.approx(4.7, rel=2e-3)


@pytest.mark.parametrize(
    ("long_side_m", "alpha", "engine_ps", "pressure"),
    [
        (0.6, 0.308, 3500, 0.4),
        (0.87, 0.445, 5550, 0.4),
        (1.2, 0.498, 9100, 0.51302),
        (1.8, 0.5, 600, 0.4),
    ],
)
def test_equation_11_lies_on_the_fatigue_limit_of_equation_6(
    long_side_m, alpha, engine_ps, pressure
):
    panel, propeller = (
        replace(PANEL, long_side_m=long_side_m),
        replace(PROPELLER, engine_ps=engine_ps),
    )
    thickness_mm = check_panel(panel, propeller, 11).thickness_for_fatigue_mm
    kgf_mm2_per_kgf_cm2 = alpha * (600 / thickness_mm) ** 2 / 100
    mean, alternating = 0.4 * kgf_mm2_per_kgf_cm2, pressure * kgf_mm2_per_kgf_cm2
    assert alternating + 3 / 13 * mean == pytest.approx(7.5, rel=2e-3)


@pytest.mark.parametrize(("tank_head_m", "faces"), [(4.0, 2), (0.0, 1)])
def test_the_wet_frequency_carries_the_added_mass_of_a_standing_wave(tank_head_m, faces):
    """Potential flow over a wave of number k adds ρ / k on each wetted face."""
    check = check_panel(replace(PANEL, tank_head_m=tank_head_m), PROPELLER, 11)
    wave_number = math.pi * math.hypot(1 / 0.6, 1 / 1.8)
    rigidity = 206e9 * 0.011**3 / (12 * 0.91)
    mass = 7850 * 0.011 + faces * 1025 / wave_number
    assert check.wet_frequency_hz == pytest.approx(
        wave_number**2 * math.sqrt(rigidity / mass) / (2 * math.pi)
    )


def test_the_extremes_of_table_1_are_in_range_and_a_large_ship_is_not():
    assert outside_range(Propeller(blades=4, shaft_rpm=136, engine_ps=9100), 145) == ()
    assert outside_range(Propeller(blades=4, shaft_rpm=400, engine_ps=600), 42.5) == ()
    assert len(outside_range(Propeller(blades=5, shaft_rpm=76, engine_ps=34_000), 320)) == 4
