"""Takagi and Kawai's definitions, and the statistics against SciPy's independent ones."""

import numpy as np
import pytest
from scipy import optimize, stats

from hullwatch.equipment.lives import Lives, fit_weibull, log_rank
from hullwatch.equipment.machinery import study_parts
from hullwatch.equipment.results import FailurePattern
from tests.support.overhauls import records_of, simulated_hours


def censored(hours, exchanged):
    return stats.CensoredData.right_censored(hours, ~exchanged)


def test_survival_and_failure_rate_are_the_papers_on_a_complete_batch():
    hours = np.array([1000.0] * 2 + [2000.0] * 3 + [3000.0] * 15)
    group = study_parts(records_of(hours, hours < 3000), 0.9)[0].groups[0]
    rows = {row.to_hours: row for row in group.intervals}
    assert [rows[t].survival for t in (1000, 2000, 3000)] == pytest.approx([0.9, 0.75, 0.75])
    # λ = dNf / (Ns dt), over intervals of 500 h.
    assert rows[2000].at_risk == 18
    assert rows[2000].failure_rate_per_1000_hours == pytest.approx(3 / (18 * 0.5))
    assert group.mtbf_hours == pytest.approx(53_000 / 5)


@pytest.mark.parametrize("shape", [0.5, 1.0, 3.0, 8.0])
def test_the_censored_weibull_fit_is_scipys(shape):
    hours, exchanged = simulated_hours(shape, parts=80, seed=1)
    fit = fit_weibull(records_of(hours, exchanged))
    their_shape, _, their_scale = stats.weibull_min.fit(censored(hours, exchanged), floc=0)
    assert (fit.shape, fit.scale_hours) == pytest.approx((their_shape, their_scale), rel=1e-4)
    law = stats.weibull_min(their_shape, scale=their_scale)
    assert fit.mean_life_hours == pytest.approx(law.mean(), rel=1e-3)


def test_the_shapes_limits_lose_the_likelihood_that_90_percent_allows():
    hours, exchanged = simulated_hours(2.0, parts=40, seed=2)
    fit = fit_weibull(records_of(hours, exchanged))

    def least_deviance(shape):
        def deviance(scale):
            ended = stats.weibull_min.logpdf(hours[exchanged], shape, scale=scale).sum()
            return -2 * (ended + stats.weibull_min.logsf(hours[~exchanged], shape, 0, scale).sum())

        return optimize.minimize_scalar(deviance, bounds=(3000, 50_000)).fun

    for limit in (fit.shape_low, fit.shape_high):
        assert least_deviance(limit) - least_deviance(fit.shape) == pytest.approx(2.7055, abs=1e-3)


def test_survival_mtbf_and_the_log_rank_test_are_scipys():
    samples = [simulated_hours(shape, 60, seed=3, found_every_hours=500) for shape in (3.0, 1.2)]
    first, second = (Lives.of(records_of(*sample)) for sample in samples)
    data = [censored(*sample) for sample in samples]
    at = np.linspace(0, 16_000, 65)
    assert first.survival(at) == pytest.approx(stats.ecdf(data[0]).sf.evaluate(at))
    assert log_rank(first, second)[1] == pytest.approx(stats.logrank(*data).pvalue)
    assert first.mtbf_hours == pytest.approx(stats.expon.fit(data[0], floc=0)[1], rel=1e-4)
    # At each limit, a count as extreme as that on record has a probability of 5 %.
    low, high = (first.total_hours / limit for limit in first.mtbf_interval_hours)
    assert stats.poisson.cdf(first.exchanges, low) == pytest.approx(0.05)
    assert stats.poisson.sf(first.exchanges - 1, high) == pytest.approx(0.05)


@pytest.mark.parametrize("shape", [0.5, 1.0, 3.0])
def test_the_fit_to_parts_found_at_overhauls_is_scipys(shape):
    hours, exchanged = simulated_hours(shape, parts=80, seed=4, found_every_hours=2000)
    failed_running = [700.0, 5100.0, 9300.0]
    records = records_of(hours, exchanged, sound_hours_before=2000)
    fit = fit_weibull(records + records_of(failed_running, [True] * 3))
    found = np.column_stack([hours[exchanged] - 2000, hours[exchanged]])
    data = stats.CensoredData(failed_running, right=hours[~exchanged], interval=found)
    their_shape, _, their_scale = stats.weibull_min.fit(data, 1, floc=0, scale=5000)
    assert (fit.shape, fit.scale_hours) == pytest.approx((their_shape, their_scale), rel=1e-4)


@pytest.mark.parametrize(
    ("shape", "found_every_hours", "last_sound_given", "pattern", "least", "most"),
    [
        (0.5, None, False, FailurePattern.EARLY, 0.95, 1),
        (1.0, None, False, FailurePattern.RANDOM, 0.85, 0.95),
        (3.0, None, False, FailurePattern.WEAR_OUT, 0.95, 1),
        (1.0, 2000, True, FailurePattern.RANDOM, 0.85, 0.95),
        # The bias that users are warned of: such a part is booked later than it failed.
        (1.0, 2000, False, FailurePattern.WEAR_OUT, 0.3, 1),
    ],
)
def test_how_often_simulated_records_show_a_pattern(
    shape, found_every_hours, last_sound_given, pattern, least, most
):
    before = found_every_hours if last_sound_given else None
    samples = (simulated_hours(shape, 60, seed, found_every_hours) for seed in range(400))
    patterns = [fit_weibull(records_of(*each, None, before)).pattern for each in samples]
    share = patterns.count(pattern) / len(patterns)
    print(f"shape {shape}, found every {found_every_hours}, {last_sound_given=}: {pattern} {share}")
    assert least <= share <= most
