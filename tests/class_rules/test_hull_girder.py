import pytest

from hullwatch.class_rules.hull_girder import (
    RequiredModulus,
    annual_pf_limit,
    flange_area_limit,
    loss_at_limit_pct,
    modulus_limit,
)
from hullwatch.settings import Thresholds


def test_a_flange_and_a_modulus_must_keep_90_percent():
    assert flange_area_limit(2.0, Thresholds()).value == pytest.approx(1.8)
    assert modulus_limit(50.0, Thresholds()).value == pytest.approx(45.0)


@pytest.mark.parametrize(
    ("written", "as_built_pf", "at_limit_pf", "limit"),
    [
        ({}, 5e-4, 6e-3, 6e-3),
        ({}, 1e-6, 2e-5, 1e-3),
        ({}, None, None, 1e-3),
        ({}, 0.4, 0.8, 0.5),
        ({"annual_pf_times_as_built": 3}, 5e-4, 6e-3, 1.5e-3),
        ({"annual_pf_times_as_built": 3}, 1e-6, 6e-3, 1e-3),
        ({"annual_pf_times_as_built": 3}, 0.4, 0.8, 0.5),
        ({"annual_pf": 1e-3}, 5e-4, 6e-3, 1.5e-3),
        ({"annual_pf": 1e-4}, 1e-6, 6e-3, 1e-4),
        ({"annual_pf": 0.9}, 0.4, 0.8, 0.9),
    ],
)
def test_the_probability_limit_follows_class_unless_one_is_written(
    written, as_built_pf, at_limit_pf, limit
):
    found, _ = annual_pf_limit(as_built_pf, at_limit_pf, Thresholds(**written))
    assert found == pytest.approx(limit)


@pytest.mark.parametrize(
    ("as_built_m3", "written", "loss_pct"),
    [
        ((60, 60), {}, 10),
        ((60, 48), {}, 6.25),
        ((44, 60), {}, 10),
        ((60, 60), {"flange_loss_pct": 15}, 15),
        ((60, 60), {"flange_loss_pct": 50}, 25),
        ((50, 50), {"modulus_pct": 95}, 5),
    ],
)
def test_a_section_is_wasted_to_the_first_limit_that_it_can_reach(as_built_m3, written, loss_pct):
    required = RequiredModulus(50, 50, "")
    found = loss_at_limit_pct(as_built_m3, required, Thresholds(**written))
    assert found == pytest.approx(loss_pct)
