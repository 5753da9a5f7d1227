import pytest

from hullwatch.class_rules.hull_girder import annual_pf_limit, flange_area_limit, modulus_limit
from hullwatch.settings import Thresholds


def test_a_flange_and_a_modulus_must_keep_90_percent():
    assert flange_area_limit(2.0, Thresholds()).value == pytest.approx(1.8)
    assert modulus_limit(50.0, Thresholds()).value == pytest.approx(45.0)


@pytest.mark.parametrize(("as_built_pf", "limit"), [(1e-6, 1e-3), (2e-3, 6e-3), (None, 1e-3)])
def test_the_probability_limit_is_the_target_or_three_times_as_built(as_built_pf, limit):
    assert annual_pf_limit(as_built_pf, Thresholds()) == pytest.approx(limit)
