import numpy as np
import pytest

from hullwatch.strength.limit_state import Storm, storm_case, storm_failure

ROOT = np.sqrt(2 * np.log(1000))
YANG = storm_case("sagging", 2.34e6 / 0.6, Storm(6.916e6 / (ROOT + np.euler_gamma / ROOT)))
# Z σ_cr of Yang's first yield and girder instability, and their probabilities by 2^20 Sobol points.
YIELD_KNM, YIELD_PF = 42.357 * 353.16e3, 0.03181
BUCKLING_KNM, BUCKLING_PF = 42.357 * 244.866e3, 0.35693


def test_yangs_storm():
    failure = storm_failure(np.array([[YIELD_KNM], [BUCKLING_KNM]]), YANG)
    assert failure.pf == pytest.approx([YIELD_PF, BUCKLING_PF], rel=0.01)


def test_the_probability_is_the_mean_over_the_draws():
    draws = np.array([[YIELD_KNM, YIELD_KNM, BUCKLING_KNM, 47.72 * 353.16e3]])
    expected = (2 * YIELD_PF + BUCKLING_PF + 0.01046) / 4
    assert storm_failure(draws, YANG).pf == pytest.approx([expected], rel=0.01)


def test_hogging_leaves_out_the_sagging_factor():
    hogging = storm_case("hogging", 2.34e6 / 0.6, Storm(1.15 * YANG.storm.rms_knm))
    assert storm_failure(np.array([[YIELD_KNM]]), hogging).pf == pytest.approx([YIELD_PF], rel=0.01)


def test_no_capacity_is_certain_failure():
    assert storm_failure(np.zeros((1, 3)), YANG).pf == pytest.approx([1], abs=1e-3)
