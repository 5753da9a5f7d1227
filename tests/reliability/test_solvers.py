"""FORM, SORM and line sampling, against closed forms and quadrature."""

from math import erfc, exp, expm1, hypot, log1p, pi, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import minimize
from scipy.special import gammainc, ndtr, ndtri

from hullwatch.reliability.distributions import Exponential, Gumbel, Lognormal, Normal, Uniform
from hullwatch.reliability.form import form
from hullwatch.reliability.problem import Problem
from hullwatch.reliability.sampling import Sampling, line_sampling
from hullwatch.reliability.solution import solve
from hullwatch.reliability.sorm import sorm
from tests.support.hull_reliability import hull_case, pf_by_quadrature

STANDARD = Normal(0, 1)
QUICK = Sampling(relative_error=0.003)


def tail(beta):
    return erfc(beta / sqrt(2)) / 2


def density(u):
    return exp(-(u**2) / 2) / sqrt(2 * pi)


def near(expected, tolerance):
    """By default pytest takes any two numbers under 1e-12 as equal."""
    return pytest.approx(expected, rel=tolerance, abs=0)


def difference(strength, load):
    return strength - load


def methods(solution):
    return solution.form, solution.sorm.best, solution.exact


def paraboloid(beta, *curvatures):
    def margin(along, *across):
        return beta - along + sum(k * u**2 for k, u in zip(curvatures, across, strict=True)) / 2

    return Problem((STANDARD,) * (1 + len(curvatures)), margin)


@pytest.mark.parametrize("pf", [1 - 1e-9, 0.999, 0.5, 0.1, 1e-3, 1e-9, 1e-17, 1e-30, 1e-100])
def test_lognormal_strength_and_load_from_certain_failure_to_the_far_tail(pf):
    beta, variances = -ndtri(pf), (log1p(0.1**2), log1p(0.2**2))
    mean = exp(beta * sqrt(sum(variances)) + (variances[0] - variances[1]) / 2)
    problem = Problem((Lognormal(mean, 0.1 * mean), Lognormal(1, 0.2)), difference)
    for estimate in methods(solve(problem, QUICK)):
        assert estimate.beta == pytest.approx(beta, abs=1e-4)
        assert estimate.pf == near(pf, 1e-3)


@pytest.mark.parametrize("strength", [0.6, 1, 2, 4, 8, 11.5])
def test_a_gumbel_load_down_to_1e_30(strength):
    scale, log_variance = 0.1 * sqrt(6) / pi, log1p(0.08**2)

    def integrand(u):
        value = strength * exp(sqrt(log_variance) * u - log_variance / 2)
        return -expm1(-exp(-(value - 1) / scale - np.euler_gamma)) * density(u)

    expected, _ = quad(integrand, -15, 10, points=range(-12, 6), epsabs=0)
    problem = Problem((Lognormal(strength, 0.08 * strength), Gumbel(1, 0.1)), difference)
    solution = solve(problem, QUICK)
    assert solution.exact.pf == near(expected, 0.01)
    assert solution.sorm.best.pf == near(expected, 0.02)


@pytest.mark.parametrize("limit", [12, 3, 0.3, 1e-3])
def test_a_sum_of_exponentials_where_form_is_far_out(limit):
    problem = Problem((Exponential(1, 1),) * 5, lambda *x: sum(x) - limit)
    assert solve(problem, QUICK).exact.pf == near(gammainc(5, limit), 0.01)


@given(
    margin=st.floats(-12, 12),
    deviations=st.tuples(st.floats(0.05, 2), st.floats(0, 2)),
    unit=st.sampled_from([1e-9, 1, 1e12]),
)
def test_normal_variables_give_the_signed_index_in_any_unit(margin, deviations, unit):
    strength_std, load_std = deviations
    std = hypot(*deviations)
    strength = Normal(unit * (20 + margin * std), unit * strength_std)
    point = form(Problem((strength, Normal(unit * 20, unit * load_std)), difference))
    assert point.beta == pytest.approx(margin, abs=1e-5)
    assert point.alpha == pytest.approx([-strength_std / std, load_std / std], abs=1e-6)


def test_a_load_with_a_negative_mean():
    problem = Problem((Normal(10, 1), Normal(-6, 1)), lambda strength, load: strength + load)
    for estimate in methods(solve(problem, QUICK)):
        assert estimate.pf == near(tail(4 / sqrt(2)), 1e-4)


def test_variables_without_effect_or_scatter_change_nothing():
    plain = hull_case().problem()
    padded = Problem(
        (Gumbel(3, 1), *plain.variables, Lognormal(1, 0)),
        lambda _, *values: plain.limit_state(*values[:-1]) * values[-1],
    )
    before, after = solve(plain, QUICK), solve(padded, QUICK)
    assert after.form.alpha[[0, -1]].tolist() == [0, 0]
    assert after.form.beta == pytest.approx(before.form.beta)
    assert after.sorm.zhao_ono.pf == near(before.sorm.zhao_ono.pf, 1e-5)
    assert after.sorm.breitung.pf == near(before.sorm.breitung.pf, 1e-5)
    assert after.exact.pf == near(before.exact.pf, 0.01)


def test_one_variable_alone():
    for estimate in methods(solve(Problem((Exponential(1, 1),), lambda x: 69 - x), QUICK)):
        assert estimate.pf == near(exp(-69), 1e-4)


def test_without_any_scatter_the_outcome_is_certain():
    problem = Problem((Normal(np.array([3.0, 1.0]), 0), Gumbel(2, 0)), difference)
    for estimate in methods(solve(problem, QUICK)):
        assert estimate.pf.tolist() == [0, 1]
        assert estimate.converged.all()


@pytest.mark.parametrize(
    "problem",
    [
        Problem((STANDARD,), lambda u: 1 + u**2),
        Problem((Uniform(5, 0.1), Uniform(1, 0.1)), difference),
        Problem((STANDARD,) * 2, lambda a, b: np.nan * (a + b)),
        Problem((STANDARD,), lambda u: np.where(u > 2, -1.0, 1.0)),
    ],
    ids=["never fails", "bounded apart", "undefined", "a step"],
)
def test_without_a_design_point_there_is_no_number(problem):
    for estimate in methods(solve(problem, QUICK)):
        assert not estimate.converged
        assert np.isnan([estimate.beta, estimate.pf]).all()


def test_a_search_that_runs_out_of_steps_gives_no_number(monkeypatch):
    monkeypatch.setattr("hullwatch.reliability.form.MAX_ITERATIONS", 2)
    point = form(hull_case().problem())
    assert not point.converged
    assert np.isnan([point.beta, point.pf, *point.alpha]).all()


def test_sampling_that_runs_out_of_lines_gives_no_number():
    problem = Problem((Exponential(1, 1),) * 20, lambda *x: sum(x) - 2)
    solution = solve(problem, Sampling(max_lines=1))
    assert solution.form.converged
    assert not solution.exact.converged
    assert np.isnan([solution.exact.pf, solution.exact.standard_error]).all()


def test_a_problem_that_fails_does_not_spoil_its_batch():
    problem = Problem((Uniform(np.array([5, 1.5]), 1 / sqrt(12)), Normal(1.1, 0)), difference)
    for estimate in methods(solve(problem, QUICK)):
        assert estimate.converged.tolist() == [False, True]
        assert estimate.pf[1] == near(0.1, 1e-4)


def test_a_batch_gives_what_each_problem_gives_alone():
    factors = np.array([[0.4, 0.8, 1], [1.3, 2, 3]])
    batch = solve(hull_case().problem(factors), QUICK)
    for index, factor in np.ndenumerate(factors):
        alone = solve(hull_case().problem(factor), QUICK)
        for together, single in zip(methods(batch), methods(alone), strict=True):
            assert together.beta[index] == pytest.approx(single.beta, abs=1e-5)


def test_the_search_does_not_circle_on_a_strongly_curved_limit_state():
    def problem(strength):
        return Problem(
            (Uniform(strength, 0.2 * strength), Exponential(1, 0.1), Lognormal(1, 0.2)),
            lambda strength, factor, load: strength * factor - load,
        )

    assert form(problem(np.geomspace(0.3, 12, 400))).converged.all()
    constraint = {"type": "eq", "fun": problem(4).margin}
    nearest = minimize(lambda u: u @ u, np.zeros(3), constraints=constraint, tol=1e-10)
    assert form(problem(4)).beta == pytest.approx(sqrt(nearest.fun), abs=1e-4)


def test_with_two_design_points_the_exact_value_is_right_or_absent():
    """Very safe hulls fail by a freak wave or by x_u near zero, and FORM finds only one of them."""
    strength, load = np.geomspace(20, 60, 8), Lognormal(1, 0.4)
    u, step = np.linspace(-20, 20, 2001, retstep=True)
    given_load = ndtr((load.from_standard(u)[:, None] / strength - 1) / 0.1)
    expected = step * np.exp(-(u**2) / 2) / sqrt(2 * pi) @ given_load
    problem = Problem((Normal(strength, 0.1 * strength), load), difference)
    solution = solve(problem, Sampling(0.003, max_lines=100_000))
    assert (solution.form.pf < expected / 5).any()
    kept = solution.exact.converged
    assert kept.any()
    np.testing.assert_allclose(solution.exact.pf[kept], expected[kept], rtol=0.05)


def test_breitung_on_a_paraboloid():
    problem = paraboloid(3.5, 0.2, -0.1)
    second = sorm(problem, form(problem))
    assert second.breitung.pf == near(tail(3.5) / sqrt(1.7 * 0.65), 1e-4)
    assert second.best.pf == second.breitung.pf


@pytest.mark.parametrize("beta", [-2, 0.5, 2])
@pytest.mark.parametrize("curvature", [-0.1, 0, 0.1])
def test_zhao_ono_is_near_the_integral_on_either_branch(beta, curvature):
    expected, _ = quad(lambda u: tail(beta + curvature * u**2 / 2) * density(u), -10, 10)
    problem = paraboloid(beta, curvature)
    second = sorm(problem, form(problem))
    assert second.zhao_ono.beta == pytest.approx(-ndtri(expected), abs=0.01)
    assert second.best.pf == second.zhao_ono.pf


def test_point_fitting_is_a_quadratic_through_2n_plus_1_points():
    """Yang, Liu and Hsieh (2006), eq. 8, fitted here as they describe it."""
    problem = hull_case().problem()
    point, step = form(problem), 0.05
    ahead, behind = (problem.margin(point.u[:, None] + s * np.eye(8)) for s in (step, -step))
    slopes = (ahead - behind) / (2 * step)
    bends = (ahead - 2 * problem.margin(point.u) + behind) / (2 * step**2)

    def quadratic(*u):
        terms = zip(u, point.u, slopes, bends, strict=True)
        return sum(slope * (x - at) + bend * (x - at) ** 2 for x, at, slope, bend in terms)

    fitted = Problem((STANDARD,) * 8, quadratic)
    expected = sorm(fitted, form(fitted)).zhao_ono.pf
    assert sorm(problem, point).zhao_ono_point_fitted.pf == near(expected, 1e-4)


def test_a_formula_outside_its_range_gives_no_number():
    beyond_breitung = paraboloid(2, -0.6)
    assert not sorm(beyond_breitung, form(beyond_breitung)).breitung.converged

    # With Ks = −0.45 and n = 2, Zhao and Ono's denominator is zero at β = 5.2.
    at_the_pole = paraboloid(5.2, -0.45)
    assert not sorm(at_the_pole, form(at_the_pole)).zhao_ono.converged


def test_the_stated_standard_error_is_the_true_one():
    problem, truth = hull_case().problem(), pf_by_quadrature(42.357, 353.16)
    point = form(problem)
    runs = [line_sampling(problem, point, Sampling(0.01, seed=seed)) for seed in range(200)]
    scores = np.array([(run.pf - truth) / run.standard_error for run in runs])
    assert abs(scores.mean()) < 0.3
    assert 0.8 < scores.std() < 1.25


@given(
    families=st.tuples(*[st.sampled_from([Normal, Lognormal, Gumbel, Uniform, Exponential])] * 3),
    strength=st.floats(0.8, 1.5),
    cov=st.floats(0.05, 0.25),
)
def test_line_sampling_agrees_with_counting_failures(families, strength, cov):
    first, second, third = families
    problem = Problem(
        (first(strength, 0.15 * strength), second(1, cov), third(1, 0.1)),
        lambda strength, factor, load: strength - factor * load,
    )
    draws = 20_000
    counted = np.mean(problem.margin(np.random.default_rng(1).standard_normal((3, draws))) < 0)
    exact = solve(problem, Sampling(0.01)).exact
    error = hypot(sqrt(max(counted * (1 - counted), 1 / draws) / draws), exact.standard_error)
    assert exact.pf == pytest.approx(counted, abs=4 * error)
