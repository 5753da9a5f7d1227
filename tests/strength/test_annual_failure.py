from math import log, pi, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr

from hullwatch.reliability.distributions import Gumbel, Lognormal, Normal
from hullwatch.reliability.estimate import either_direction, from_index
from hullwatch.reliability.problem import Problem
from hullwatch.reliability.sampling import Sampling
from hullwatch.reliability.solution import solve
from hullwatch.settings import AnnualModel
from hullwatch.strength.annual_failure import annual_failure
from tests.support.hull_reliability import normal_grid

MODEL = AnnualModel()
STILL_WATER_KNM, WAVE_KNM = 4e6, 6e6


def pf_of(capacity_knm, model=MODEL):
    return annual_failure(np.array(capacity_knm)[..., None], STILL_WATER_KNM, WAVE_KNM, model).pf


def integrated_the_other_way(capacity_knm, still_water_knm, wave_knm):
    """The wave in closed form and the other five by Gauss-Hermite, with the defaults restated."""
    (u_u, u_yield, u_still, u_w, u_s), weights = normal_grid(36, 10, 14, 10, 10)
    log_variance = log(1 + 0.06**2)
    yield_factor = 1.1 * np.exp(sqrt(log_variance) * u_yield - log_variance / 2)
    left = (1.05 + 0.1 * u_u) * yield_factor * capacity_knm
    left = left - (0.7 + 0.2 * u_still) * still_water_knm
    wave = left / ((1 + 0.1 * u_w) * (1 + 0.1 * u_s) * wave_knm)
    return (weights * -np.expm1(-np.exp(np.minimum((0.825 - wave) / 0.0543, 50)))).sum()


@pytest.mark.parametrize("capacity_knm", [7e6, 1e7, 1.2e7, 1.5e7, 2e7])
@pytest.mark.parametrize("still_water_knm", [0, 2.5e6, 4e6])
def test_against_an_independent_integration(capacity_knm, still_water_knm):
    loads = still_water_knm, 1e7 - still_water_knm
    expected = integrated_the_other_way(capacity_knm, *loads)
    pf = annual_failure([capacity_knm], *loads, MODEL).pf
    assert pf == pytest.approx(expected, rel=0.005, abs=0)


def test_every_setting_counts_and_the_far_tail_holds_against_line_sampling():
    model = AnnualModel(1.1, 0.06, 1.2, 0.08, 0.6, 0.25, 0.9, 0.07, 0.95, 0.12, 1.15, 0.04)
    capacity_knm = np.array([3e6, 7e6, 1.2e7, 2e7, 3.5e7, 5e7])
    variables = (
        Normal(1.1, 0.06),
        Lognormal(1.2 * capacity_knm, 0.08 * 1.2 * capacity_knm),
        Normal(0.6 * STILL_WATER_KNM, 0.25 * STILL_WATER_KNM),
        Normal(0.95, 0.12),
        Normal(1.15, 0.04),
        Gumbel((0.9 + np.euler_gamma * 0.07) * WAVE_KNM, 0.07 * pi / sqrt(6) * WAVE_KNM),
    )
    problem = Problem(
        variables, lambda x_u, m_u, m_sw, x_w, x_s, m_w: x_u * m_u - m_sw - x_w * x_s * m_w
    )
    expected = solve(problem, Sampling(0.002)).exact.pf
    assert expected[-1] < 1e-25
    np.testing.assert_allclose(pf_of(capacity_knm, model), expected, rtol=0.01)


def test_the_wave_defaults_follow_from_one_exceedance_in_1e8_cycles_over_25_years():
    assert MODEL.wave_scale == pytest.approx(1 / log(1e8), abs=5e-5)
    assert MODEL.wave_mode == pytest.approx(log(1e8 / 25) / log(1e8), abs=5e-4)


@pytest.mark.parametrize("draws_knm", [[1.1e7, 1.5e7, 2e7], [3e6, 4e6, 9e6]])
def test_draws_are_averaged_as_probabilities(draws_knm):
    pf = annual_failure(draws_knm, STILL_WATER_KNM, WAVE_KNM, MODEL).pf
    assert pf == pytest.approx(pf_of(draws_knm).mean())


def test_sagging_may_be_negative_and_each_row_may_have_its_own_loads():
    both = annual_failure([[-1.3e7], [1.3e7]], [-4e6, 2.5e6], [-6e6, 7.5e6], MODEL)
    expected = [integrated_the_other_way(1.3e7, *loads) for loads in ((4e6, 6e6), (2.5e6, 7.5e6))]
    np.testing.assert_allclose(both.pf, expected, rtol=0.005)


@given(st.floats(0, 1e10), st.floats(0, 1e7))
def test_weaker_is_never_safer(capacity_knm, extra_knm):
    weaker, stronger = pf_of([capacity_knm, capacity_knm + extra_knm])
    assert 0 < stronger <= weaker * (1 + 1e-12)


def test_no_capacity_is_certain_failure():
    assert pf_of(0) == pytest.approx(1)


def test_one_unknown_draw_leaves_its_own_row_without_a_number():
    estimate = annual_failure([[1e7, np.nan], [1e7, 1e7]], STILL_WATER_KNM, WAVE_KNM, MODEL)
    assert estimate.converged.tolist() == [False, True]
    assert np.isnan(estimate.pf[0])


def test_a_model_too_sharp_to_integrate_gives_no_number():
    assert np.isnan(pf_of(1.3e7, AnnualModel(wave_scale=0.01, x_w_std=0, x_s_std=0)))


@given(st.floats(-5, 12), st.floats(-5, 12))
def test_either_direction_is_the_union_of_independent_events(sagging, hogging):
    a, b = ndtr(-sagging), ndtr(-hogging)
    either = either_direction(from_index(sagging), from_index(hogging))
    assert either.pf == pytest.approx(a + b - a * b, rel=1e-9, abs=0)


def test_either_direction_needs_both():
    assert not either_direction(from_index(3.0), from_index(np.nan)).converged
