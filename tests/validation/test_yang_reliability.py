"""Yang, Liu and Hsieh (2006), Table 4, and the same problems recomputed by other programs.

The recomputed FORM agrees with OpenTURNS 1.28. The recomputed exact value is from 2^20 Sobol
points, with x_u integrated in closed form.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
import pytest

from hullwatch.reliability.form import form
from hullwatch.reliability.sampling import Sampling, line_sampling
from hullwatch.reliability.solution import solve
from hullwatch.strength.limit_state import storm_wave_moment
from tests.support.hull_reliability import MODES, hull_case, pf_by_quadrature


class Row(NamedTuple):
    paper_form_pf: float
    paper_sorm_pf: float
    form_beta: float
    form_pf: float
    zhao_ono_pf: float
    exact_pf: float


TABLE = {
    "Fully plastic": Row(0.0089253, 0.0086531, 2.3608, 0.009118, 0.010335, 0.01046),
    "First yield": Row(0.0280712, 0.0273150, 1.9036, 0.028483, 0.031570, 0.03181),
    "Stiffener flexural": Row(0.0964120, 0.0943242, 1.2980, 0.097143, 0.104672, 0.10504),
    "Stiffener torsional": Row(0.8788220, 0.8763316, -1.1693, 0.878852, 0.884435, 0.88393),
    "Girder instability": Row(0.3422306, 0.3375965, 0.4046, 0.342900, 0.356847, 0.35693),
}
each_mode = pytest.mark.parametrize("mode", TABLE)


@cache
def solved(mode):
    modulus, stress = MODES[mode]
    case = hull_case(section_modulus_m3={"mean": modulus}, critical_stress_mpa={"mean": stress})
    return solve(case.problem(), Sampling())


@each_mode
def test_form(mode):
    assert solved(mode).form.beta == pytest.approx(TABLE[mode].form_beta, abs=1e-4)
    assert solved(mode).form.pf == pytest.approx(TABLE[mode].form_pf, rel=1e-4)
    assert TABLE[mode].paper_form_pf == pytest.approx(solved(mode).form.pf, rel=0.022)


@each_mode
def test_zhao_ono_with_the_full_hessian(mode):
    assert solved(mode).sorm.zhao_ono.pf == pytest.approx(TABLE[mode].zhao_ono_pf, rel=1e-4)


@each_mode
def test_exact(mode):
    assert solved(mode).exact.pf == pytest.approx(TABLE[mode].exact_pf, rel=0.005)


@each_mode
def test_the_quadrature_used_as_a_reference_gives_the_recomputed_value(mode):
    assert pf_by_quadrature(*MODES[mode]) == pytest.approx(TABLE[mode].exact_pf, rel=5e-4)


@each_mode
def test_second_order_corrects_upwards_where_the_paper_corrects_downwards(mode):
    row, second = TABLE[mode], solved(mode).sorm
    assert row.paper_sorm_pf < row.paper_form_pf < row.exact_pf
    for variant in (second.zhao_ono, second.zhao_ono_point_fitted, second.breitung):
        assert variant.pf > row.form_pf
    assert second.best.pf == pytest.approx(row.exact_pf, rel=0.012)


@pytest.mark.parametrize(
    ("changes", "form_beta", "exact_pf"),
    [
        (
            {"x_u": {"distribution": "lognormal", "cov": 0.1}, "section_modulus_m3": {"mean": 90}},
            5.9834,
            1.127e-9,
        ),
        ({"x_sw": {"cov": 0}, "x_s": {"cov": 0}}, 1.9132, 0.03121),
    ],
)
def test_further_recomputed_cases(changes, form_beta, exact_pf):
    solution = solve(hull_case(**changes).problem(), Sampling())
    assert solution.form.beta == pytest.approx(form_beta, abs=1e-4)
    assert solution.exact.pf == pytest.approx(exact_pf, rel=0.005, abs=0)


def test_exact_follows_quadrature_from_a_wreck_to_a_fourfold_strength():
    factors = np.geomspace(0.3, 4, 12)
    problem = hull_case().problem(factors)
    exact = line_sampling(problem, form(problem), Sampling(0.002))
    expected = [pf_by_quadrature(42.357 * factor, 353.16) for factor in factors]
    np.testing.assert_allclose(exact.pf, expected, rtol=0.01)


def test_a_storm_of_a_thousand_peaks_has_the_scatter_of_table_3():
    wave = storm_wave_moment(1e6)
    assert wave.std / wave.mean == pytest.approx(0.089, abs=5e-4)
