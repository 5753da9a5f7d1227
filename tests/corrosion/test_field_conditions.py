"""The forecast on surveys as they come: with offsets, noise, renewals and follow-ups."""

import numpy as np
import pytest

from benchmarks.forecast_accuracy import ROWS, score
from tests.support.fitting import about, band_mm, fitted, median_mm, survey, tanks, uneven_tanks

AGES = (10, 15, 20)


def surveyed(ship, rates, seed=0, offsets_mm=(0, 0, 0), error_mm=0.05, spot=0, rolled_mm=0):
    """One reading a member. The true loss is `rolled_mm` and her rate a year from age 5."""
    random = np.random.default_rng(seed)
    surveys = []
    for age, offset_mm in zip(AGES, offsets_mm, strict=True):
        loss_mm = rates * (age - 5) * random.normal(1, spot, len(rates)) + rolled_mm
        loss_mm += random.normal(offset_mm, error_mm, len(rates))
        readings = zip(ship.members, loss_mm.round(2).tolist(), strict=True)
        surveys.append(survey(ship, age, {member.id: [mm] for member, mm in readings}))
    return surveys


@pytest.mark.parametrize("name", ["clean", "field"])
def test_the_band_holds_the_truth_on_simulated_ships(name):
    # Sixteen ships, whose members err together. The benchmark takes two hundred.
    result = score(ROWS[name], seeds=(1, 2))
    assert 0.8 < result.inside < 0.98
    assert result.above < 0.12
    assert result.ratio < 0.8


@pytest.mark.parametrize(("offset_mm", "word"), [(-0.4, "too thick"), (0.4, "too thin")])
def test_a_firms_offset_is_found_and_reported(offset_mm, word):
    ship, rates = uneven_tanks()
    fit = fitted(ship, surveyed(ship, rates, offsets_mm=(0, offset_mm, 0)))
    [odd] = (each for each in fit.offsets if each.stands_out_mm)
    assert odd.date == ship.date_at(15)
    assert odd.stands_out_mm.p50 == pytest.approx(-offset_mm, abs=0.1)
    assert any(str(odd.date) in note and word in note for note in fit.notes)
    # A thin reading is doubted less than a thick one, so the forecast takes off less of it.
    error_mm = np.median(fit.loss_draws_mm([15]).mean(axis=2)) - 10 * rates.mean()
    assert -0.05 < error_mm < max(offset_mm / 2, 0.05)


def test_a_last_survey_that_reads_too_thick_does_not_lower_the_forecast_by_as_much():
    ship, rates = uneven_tanks()
    fit = fitted(ship, surveyed(ship, rates, offsets_mm=(0, 0, -0.4)))
    low_mm, middle_mm, high_mm = np.quantile(
        fit.loss_draws_mm([20]).mean(axis=2), [0.05, 0.5, 0.95]
    )
    assert low_mm < 15 * rates.mean() < high_mm
    assert middle_mm > 15 * rates.mean() - 0.2


def test_honest_surveys_have_no_offset_that_stands_out():
    ship, rates = uneven_tanks()
    for seed in range(3):
        assert not any(
            each.stands_out_mm for each in fitted(ship, surveyed(ship, rates, seed)).offsets
        )


def test_many_readings_of_one_survey_do_not_average_its_offset_away():
    ship = tanks(each=200)
    fit = fitted(ship, [survey(ship, 15, about(1.0, numbers=range(200)))])
    assert fit.loss_draws_mm([15])[0, :, :200].mean(axis=1).std() > 0.1


@pytest.mark.parametrize(("error_mm", "spot"), [(0.05, 0), (0.8, 0), (0.05, 0.35)])
def test_noise_is_learnt_from_one_reading_a_member_however_large(error_mm, spot):
    ship, rates = uneven_tanks()
    fit = fitted(ship, surveyed(ship, rates, error_mm=error_mm, spot=spot))
    learnt_mm = np.sqrt(fit.estimates.summaries.scatter.reading_mm2(1.0))
    assert learnt_mm == pytest.approx(np.hypot(error_mm, spot), rel=0.25)


def test_a_plate_that_was_rolled_thin_is_not_taken_to_waste_faster():
    ship, rates = uneven_tanks()
    rolled_mm = np.random.default_rng(1).normal(0, 0.3, len(rates))
    fit = fitted(ship, surveyed(ship, rates, rolled_mm=rolled_mm))
    assert fit.estimates.summaries.scatter.rolled_mm == pytest.approx(0.3, rel=0.25)
    now_mm, later_mm = np.median(fit.loss_draws_mm([20, 25]), axis=1)
    assert np.abs(now_mm - 15 * rates - rolled_mm).mean() < 0.08
    # Were it taken for corrosion, a third of it would be added again in five years.
    assert abs(np.polyfit(rolled_mm, later_mm - now_mm - 5 * rates, 1)[0]) < 0.1


def test_an_unrecorded_renewal_is_named_and_spoils_no_other_forecast():
    ship = tanks()
    usual = [survey(ship, age, about(0.1 * age)) for age in (15, 20)]
    renewed = [usual[0], survey(ship, 20, about(2.0) | {"A3": 0.1, "A4": 0.1})]
    plain, fit = fitted(ship, usual), fitted(ship, renewed)
    assert any("reads like new" in note and "A3, A4" in note for note in fit.notes)
    assert median_mm(fit, "A0", 25) == pytest.approx(median_mm(plain, "A0", 25), rel=0.03)
    _, middle_mm, high_mm = band_mm(fit, "A3", 20)
    assert middle_mm < 0.3
    assert high_mm > 1.9


@pytest.mark.parametrize("year", [1992, 2009])
@pytest.mark.parametrize("thin", [1, 2, 5])
def test_a_follow_up_of_the_worst_steel_does_not_condemn_the_rest(year, thin):
    ship = tanks(year, each=40)
    broad = survey(ship, 10, about(0.9, numbers=range(40)))
    alone = fitted(ship, [broad])
    fit = fitted(ship, [broad, survey(ship, 15, about(4.0, numbers=range(thin)))])
    assert median_mm(fit, "A0", 15) == pytest.approx(3.6, abs=0.25)
    assert median_mm(fit, "A0", 20) > 5
    assert median_mm(fit, "A39", 20) == pytest.approx(median_mm(alone, "A39", 20), rel=0.15)
    assert any("gauged again" in note for note in fit.notes)


@pytest.mark.parametrize("gain_mm", [1.0, 1.3])
def test_the_band_of_followed_up_steel_holds_the_rate_that_was_last_gauged(gain_mm):
    ship = tanks(each=40)
    rates = 0.1 * np.random.default_rng(1).lognormal(0, 0.2, len(ship.members))
    worst = {f"A{i}": 10 * rates[i] + gain_mm for i in np.argsort(-rates[:40])[:4]}
    follow_up = survey(ship, 20, {name: [round(mm, 2)] for name, mm in worst.items()})
    fit = fitted(ship, [*surveyed(ship, rates, error_mm=0.12)[:2], follow_up])
    for name, gauged_mm in worst.items():
        assert band_mm(fit, name, 25)[2] > gauged_mm + gain_mm


def test_two_surveys_are_said_to_leave_their_offsets_open():
    ship = tanks(each=10)
    surveys = surveyed(ship, np.full(len(ship.members), 0.1))
    assert any("Two surveys" in note for note in fitted(ship, surveys[:2]).notes)
    assert not any("Two surveys" in note for note in fitted(ship, surveys).notes)


def test_a_last_survey_that_may_hide_wastage_is_not_passed_in_silence():
    ship = tanks(each=20)
    for seed in range(4):
        rates = 0.11 * np.random.default_rng(seed).lognormal(0, 0.25, len(ship.members))
        fit = fitted(ship, surveyed(ship, rates, seed, (0, 0, -0.45), error_mm=0.15))
        is_named = fit.offsets[-1].stands_out_mm
        assert is_named or any("If the latest reads too thick" in note for note in fit.notes)


def with_a_bad_member(last_mm):
    """A0 lost 2.5 and then 4 mm, at 0.3 mm a year, while her other steel lost 0.1 mm a year."""
    ship = tanks(each=40)
    losses = zip(AGES, (0.5, 1.0, 1.5), (2.5, 4.0, last_mm), strict=True)
    surveys = [
        survey(ship, age, about(mm, numbers=range(1, 40)) | {"A0": [own]})
        for age, mm, own in losses
    ]
    return fitted(ship, surveys)


def test_a_bad_member_that_reads_like_new_keeps_its_own_old_loss_at_the_top_of_its_band():
    _, middle_mm, high_mm = band_mm(with_a_bad_member(0.1), "A0", 25)
    assert middle_mm < 1.5
    assert high_mm > 4.0 + 10 * 0.25


def test_thin_gaugings_that_the_last_one_overrules_are_named():
    assert any("down-weighted" in note and "A0" in note for note in with_a_bad_member(1.6).notes)


def test_a_fair_sample_that_is_far_worse_is_believed_for_the_rest():
    ship = tanks(each=40)
    surveys = [
        survey(ship, age, about(mm, numbers=range(n)))
        for age, mm, n in [(10, 0.9, 40), (15, 4, 12)]
    ]
    assert median_mm(fitted(ship, surveys), "A37", 15) == pytest.approx(4.0, rel=0.1)


@pytest.mark.parametrize("year", [1990, 2005])
def test_no_draw_of_an_ungauged_ship_is_beyond_what_steel_can_lose(year):
    ship = tanks(year, each=30, thickness_mm=7.0)
    fit = fitted(ship)
    draws_mm = np.concatenate([fit.redrawn(n).loss_draws_mm([25, 80]) for n in range(25)], axis=1)
    assert draws_mm.max() == 7
    # The worst row of NMRI Table 2 has its 95 % point at 0.16 mm a year.
    # The mean of 30 members scatters by 3.3 % about their group's.
    assert draws_mm[0, :, :30].mean(axis=1).max() < 0.16 * 25 * (1 + 4 * 0.033)


def test_the_band_of_steel_that_has_levelled_off_allows_for_it_to_start_again():
    ship, ages = tanks(each=20), (5, 10, 15, 20, 25)
    losses_mm = [-2 * np.expm1(-(((age - 1) / 6.5) ** 2)) for age in ages]
    surveys = [
        survey(ship, age, about(mm, numbers=range(20)))
        for age, mm in zip(ages, losses_mm, strict=True)
    ]
    then_mm, later_mm = fitted(ship, surveys).loss_draws_mm([25, 30])[:, :, 0]
    assert np.median(later_mm - then_mm) < 0.1
    # Her mean rate so far, for five years more.
    assert np.quantile(later_mm - then_mm, 0.95) > 5 * losses_mm[-1] / 25
