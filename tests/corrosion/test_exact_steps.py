"""The steps of the fit that are exact, against brute force and closed forms."""

import numpy as np
import pytest
from scipy.stats import multivariate_normal

from hullwatch.corrosion.forecast import particles
from hullwatch.corrosion.forecast.campaigns import Firms
from hullwatch.corrosion.forecast.constants import SHIP_ROLLED_MM
from hullwatch.corrosion.forecast.hierarchy import LEVEL_WIDTH, LEVELS
from hullwatch.corrosion.forecast.prior import MODERN_SHIPS
from tests.support.fitting import about, fitted, survey, tanks


def test_a_groups_likelihood_is_the_normal_density_with_its_amplitude_integrated_out():
    ship = tanks()
    fit = fitted(ship, [survey(ship, 10, about(0.6)), survey(ship, 15, about(1.1))])
    group, shifts_mm = fit.posterior.likelihood, np.array([[0.1, -0.05], [-0.2, 0.0]])
    logs = group.evidence(np.array([2, 5]), shifts_mm, np.array([0]))[0]

    def density(onset, level, particle):
        curve_mm = np.exp(LEVELS[level]) * group.curves_mm[0, :, (2, 5)[particle], onset]
        covariance = group.error_mm2[0] + group.wander_mm2[0]
        covariance += LEVEL_WIDTH**2 * np.outer(curve_mm, curve_mm)
        return multivariate_normal(curve_mm + shifts_mm[particle], covariance).logpdf(
            group.mean_mm[0]
        )

    states = [(3, 9, 0), (5, 10, 0), (4, 7, 1), (0, 12, 1)]
    differences = [logs[state] - density(*state) for state in states]
    assert np.ptp(differences) < 1e-3


@pytest.mark.parametrize("seen_mm", [(0.3, -0.2, 0.1), (0.01, 0.0, 0.02, 0.0)])
def test_the_sampler_finds_a_posterior_that_has_a_closed_form(seen_mm):
    seen_mm, error_mm, count = np.array(seen_mm), 0.03, len(seen_mm)
    prior = MODERN_SHIPS.probabilities

    def evidence(each):
        logs = -0.5 * (((each.shifts_mm - seen_mm) / error_mm) ** 2).sum(axis=1)
        return np.broadcast_to(logs, (*prior.shape[1:], len(logs)))

    found, of_ship = particles.adapt(count, evidence, prior)
    weights = particles.normalised(found.log_weights(of_ship, prior))

    odds, means_mm, cases = [], [], Firms.of(count)
    for weight, mean_mm, deviation_mm in zip(
        cases.weights, cases.mean_mm, cases.deviation_mm, strict=True
    ):
        covariance = deviation_mm**2 * np.eye(count) + SHIP_ROLLED_MM**2
        total = covariance + error_mm**2 * np.eye(count)
        odds.append(weight * multivariate_normal(mean_mm, total).pdf(seen_mm))
        means_mm.append(mean_mm + covariance @ np.linalg.solve(total, seen_mm - mean_mm))
    assert weights @ found.shifts_mm == pytest.approx(np.average(means_mm, 0, odds), abs=0.01)
    assert np.bincount(found.firms, weights) == pytest.approx(odds / np.sum(odds), abs=0.03)
