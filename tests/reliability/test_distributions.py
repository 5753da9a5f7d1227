from math import erfc, exp, expm1, log, pi, sqrt

import numpy as np
import pytest

from hullwatch.reliability.distributions import Exponential, Gumbel, Lognormal, Normal, Uniform
from hullwatch.strength.limit_state import storm_wave_moment
from tests.support.hull_reliability import normal_grid

each_family = pytest.mark.parametrize("family", [Normal, Lognormal, Gumbel, Uniform, Exponential])


@each_family
def test_mean_and_deviation_are_those_of_the_variable_itself(family):
    (u,), weights = normal_grid(100)
    values = family(7.0, 2.0).from_standard(u)
    assert weights @ values == pytest.approx(7)
    assert weights @ (values - 7) ** 2 == pytest.approx(4)


@each_family
def test_no_scatter_gives_a_constant(family):
    assert family(7.0, 0.0).from_standard(np.array([-50.0, 0, 50])).tolist() == [7, 7, 7]


@each_family
def test_values_stay_finite_and_ordered_far_into_both_tails(family):
    values = family(7.0, 2.0).from_standard(np.linspace(-60, 60, 1201))
    assert np.isfinite(values).all()
    assert (np.diff(values) >= 0).all()


@pytest.mark.parametrize("u", [-5, 0, 5, 11.5, 29.9, 30.1, 36])
def test_the_gumbel_tail_keeps_its_digits(u):
    scale = 2 * sqrt(6) / pi
    reduced = (Gumbel(7.0, 2.0).from_standard(np.array(float(u))) - 7) / scale + np.euler_gamma
    assert -expm1(-exp(-reduced)) == pytest.approx(erfc(u / sqrt(2)) / 2, rel=1e-9, abs=0)


@pytest.mark.parametrize("peaks", [100, 1000, 1e5])
def test_a_storm_is_close_to_the_largest_of_its_rayleigh_peaks(peaks):
    median = 2e6 * sqrt(-2 * log(1 - 0.5 ** (1 / peaks)))
    wave = storm_wave_moment(-2e6, peaks)
    assert wave.from_standard(np.array(0.0)) == pytest.approx(median, rel=0.002)


def test_a_storm_of_one_peak_is_refused():
    with pytest.raises(ValueError, match="more than one peak"):
        storm_wave_moment(2e6, 1)
