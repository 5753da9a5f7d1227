"""What the fit makes of readings, grades and repairs."""

from dataclasses import replace

import numpy as np
import pytest

from hullwatch.class_rules.exposure import Exposure
from hullwatch.corrosion.fleet_prior import FleetPrior, PairPrior
from hullwatch.corrosion.forecast.constants import OFFSET_MM
from hullwatch.fleet.member import Member, MemberKind
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation, ReadingType, Survey
from tests.support.fitting import about, band_mm, fitted, median_mm, repair, survey, tanks

OLD, MODERN = tanks(), tanks(year=2000)
either_era = pytest.mark.parametrize("ship", [OLD, MODERN], ids=["1992", "2000"])


def graded(ship, age, grade):
    return Survey(ship.date_at(age), coatings=(CoatingObservation("A", grade),))


@either_era
@pytest.mark.parametrize("loss_mm", [0.2, 1.0, 5.0])
def test_gauged_members_sit_at_their_readings_and_teach_their_neighbours(ship, loss_mm):
    fit = fitted(ship, [survey(ship, 15, about(loss_mm, numbers=range(5)))])
    # One survey cannot show its firm's offset, and more firms read too thick than too thin.
    low_mm, middle_mm, _ = band_mm(fit, "A2", 15)
    assert low_mm < loss_mm
    assert loss_mm - 0.06 < middle_mm < loss_mm + OFFSET_MM / 2
    assert median_mm(fit, "A9", 15) == pytest.approx(middle_mm, rel=0.15)
    draws_mm = fit.loss_draws_mm([15])[0]
    assert np.std(draws_mm[:, 2] - draws_mm[:, 3]) < np.std(draws_mm[:, 8] - draws_mm[:, 9])
    assert fit.own_data_share[2] > fit.own_data_share[9] > fit.own_data_share[19] > 0


@either_era
@pytest.mark.parametrize("worst_mm", [3.0, 12.0])
def test_a_member_far_worse_than_its_neighbours_is_believed_and_leaves_them_alone(ship, worst_mm):
    usual = about(0.5, numbers=range(9))
    fit = fitted(ship, [survey(ship, 15, usual | {"A0": worst_mm})])
    assert median_mm(fit, "A0", 15) == pytest.approx(worst_mm, rel=0.03)
    plain = fitted(ship, [survey(ship, 15, usual)])
    assert median_mm(fit, "A9", 15) == pytest.approx(median_mm(plain, "A9", 15), abs=0.07)


def test_one_wild_reading_moves_neither_its_member_nor_the_tank():
    fit = fitted(
        OLD, [survey(OLD, 15, about(1.0, numbers=range(9)) | {"A2": [0.9, 1.0, 1.1, 9.0]})]
    )
    assert median_mm(fit, "A2", 15) == pytest.approx(1.0, abs=0.07)
    assert median_mm(fit, "A9", 15) == pytest.approx(1.0, abs=0.1)
    assert any("down-weighted" in note and "A2" in note for note in fit.notes)


def test_of_two_gaugings_that_contradict_the_one_like_its_neighbours_stands():
    def last_mm(tank_mm, member="A2"):
        losses = [(15, tank_mm, 3.0), (16, tank_mm, 1.0)]
        surveys = [survey(OLD, age, about(tank) | {"A2": [own]}) for age, tank, own in losses]
        return median_mm(fitted(OLD, surveys), member, 16)

    assert last_mm(3.0) == pytest.approx(3.0, abs=0.25)
    assert last_mm(1.0) == pytest.approx(last_mm(1.0, "A3"), abs=0.15)


def test_gauge_noise_on_sound_steel_is_not_taken_for_the_start_of_a_runaway():
    noise_mm = {f"A{n}": [0.1 * (n % 4 - 1)] for n in range(10)}
    for age in (9.3, 13.1, 15.4):  # Just past an onset, where a curve is all but zero.
        fit = fitted(MODERN, [survey(MODERN, age, noise_mm)])
        then_mm, later_mm = fit.loss_draws_mm([age, age + 3])
        assert np.quantile(later_mm - then_mm, 0.99, axis=0).max() < 1.0


def test_pits_stay_out():
    general, pits = survey(OLD, 15, about(1.0)), survey(OLD, 15, about(6.0), ReadingType.PIT)
    with_pits, without = (
        fitted(OLD, each).loss_draws_mm([20]) for each in ([general, pits], [general])
    )
    assert np.array_equal(with_pits, without)


def test_a_few_bad_members_do_not_condemn_the_rest_as_a_broad_survey_does():
    ship = tanks(each=60)
    few, broad = (fitted(ship, [survey(ship, 15, about(3.0, numbers=range(n)))]) for n in (3, 30))
    low_mm, middle_mm, high_mm = band_mm(few, "A59", 15)
    assert low_mm < 1.2 < middle_mm < 0.8 * median_mm(broad, "A59", 15)
    assert high_mm > 3.0
    assert any("looked bad" in note for note in few.notes)
    assert not any("looked bad" in note for note in broad.notes)


def test_a_forecast_from_one_survey_says_that_it_leans_on_the_prior():
    first, second = survey(OLD, 10, about(0.5)), survey(OLD, 15, about(1.0))
    assert any("One survey" in note for note in fitted(OLD, [first]).notes)
    (only_note,) = fitted(OLD, [first, second]).notes
    assert only_note.startswith("Two surveys")


@either_era
@pytest.mark.parametrize(
    ("law", "curve"),
    [
        ("qin-cui", lambda age: 1.64 * -np.expm1(-(((age - 1.38) / 9.19) ** 1.99))),
        ("linear", lambda age: 0.12 * (age - 3)),
    ],
)
def test_the_law_that_made_the_readings_gets_the_most_weight(ship, law, curve):
    ages = (5, 10, 15, 20)
    fit = fitted(
        ship, [survey(ship, age, about(curve(age)) | about(curve(age), "B")) for age in ages]
    )
    assert max(fit.law_weights, key=fit.law_weights.get) == law
    assert sum(fit.law_weights.values()) == pytest.approx(1)
    assert median_mm(fit, "A2", 25) == pytest.approx(curve(25), rel=0.06)


def test_a_sudden_rise_is_followed():
    losses = {5: 0.9, 10: 1.0, 15: 1.1, 20: 1.2}
    surveys = [survey(OLD, age, about(mm)) for age, mm in losses.items()]
    surveys[-1] = survey(OLD, 20, about(1.2) | {"A2": 3.5})
    fit = fitted(OLD, surveys)
    assert median_mm(fit, "A2", 20) == pytest.approx(3.5, abs=0.15)
    assert band_mm(fit, "A2", 25)[2] > 3.5 + (3.5 - 1.1) * 0.8
    assert any("faster" in note and "A2" in note for note in fit.notes)


@either_era
def test_worse_grades_mean_an_earlier_onset(ship):
    good, fair, poor = (
        median_mm(fitted(ship, [graded(ship, 8, grade)]), "A0", 10) for grade in CoatingGrade
    )
    assert good < 0.5 * poor
    assert good < fair < poor


def test_bare_steel_starts_at_once():
    assert median_mm(fitted(MODERN), "A0", 1) == 0
    assert band_mm(fitted(tanks(year=2000, coated=False)), "A0", 1)[0] > 0.02


@pytest.mark.parametrize(("rate_mm", "exponent"), [(0.1, 0.8), (0.2, 0.6), (0.45, 0.7), (0.4, 1.0)])
def test_a_bare_plate_in_the_sea_is_followed_far_from_the_tables(rate_mm, exponent):
    ship = replace(MODERN, members=(Member("P", MemberKind.OTHER, "sea", "sea", 10.0),))
    surveys = [
        survey(ship, age, {"P": [round(rate_mm * age**exponent, 3)]}) for age in (0.5, 1, 2, 4)
    ]
    low_mm, middle_mm, high_mm = band_mm(fitted(ship, surveys, gauge_error_mm=0.01), "P", 8)
    assert low_mm < rate_mm * 8**exponent < high_mm
    # Four gaugings, each with its own offset, leave the exponent mostly to the prior.
    assert 0.9 < middle_mm / (rate_mm * 8**exponent) < 1.2


def test_readings_of_renewed_steel_and_of_the_steel_it_replaced_both_hold():
    surveys = [survey(OLD, 15, about(1.0) | {"A2": 4.0}), survey(OLD, 25, about(1.8) | {"A2": 0.5})]
    fit = fitted(OLD, surveys, [repair(OLD, 15, renewed=("A2",))])
    assert median_mm(fit, "A2", 15) == pytest.approx(4.0, abs=0.1)
    assert median_mm(fit, "A2", 25) == pytest.approx(0.5, abs=0.1)


def test_a_recoating_that_readings_or_grades_show_to_have_failed_protects_no_longer():
    def growth_mm(last):
        surveys = [survey(OLD, 10, about(1.0)), survey(OLD, 15, about(2.0)), last]
        fit = fitted(OLD, surveys, [repair(OLD, 15, recoated=("A",))])
        return median_mm(fit, "A2", 21) - median_mm(fit, "A2", 19)

    assert growth_mm(survey(OLD, 19, about(2.0))) < 0.02
    assert growth_mm(survey(OLD, 19, about(2.8))) > 0.25
    assert growth_mm(graded(OLD, 19, CoatingGrade.POOR)) > 0.25


def test_an_ungauged_flange_takes_after_its_own_web():
    tees = [replace(m, kind=MemberKind.LONGITUDINAL, flange_thickness_mm=20.0) for m in OLD.members]
    ship = replace(OLD, members=tuple(tees))
    fit = fitted(ship, [survey(ship, 15, about(1.0) | {"A0": 3.0})])
    bad_flange_mm, usual_flange_mm = np.median(fit.loss_draws_mm([15])[0][:, [1, 5]], axis=0)
    assert bad_flange_mm > 2.5
    assert usual_flange_mm == pytest.approx(1.0, abs=0.15)


def test_a_family_that_is_bad_in_every_gauged_tank_is_expected_bad_in_the_next():
    spaces = tuple(replace(MODERN.compartments[0], id=name) for name in "ABCDE")
    members = [
        Member(f"{space.id}{letter}{n}", kind, space.id, outside, 20.0)
        for space in spaces
        for letter, kind, outside in (("d", MemberKind.DECK, "air"), ("s", MemberKind.SIDE, "sea"))
        for n in range(5)
    ]
    ship = replace(MODERN, compartments=spaces, members=tuple(members))
    losses = {m.id: 1.5 if m.kind is MemberKind.DECK else 0.5 for m in members if m.side_a != "E"}
    fit = fitted(ship, [survey(ship, 15, losses)])
    assert median_mm(fit, "Ed0", 15) == pytest.approx(1.5, rel=0.2)
    assert median_mm(fit, "Es0", 15) == pytest.approx(0.5, rel=0.2)


@pytest.mark.parametrize("ratio", [1.7, 2.6])
def test_an_adopted_calibration_replaces_the_table(ratio):
    p90_mm = np.maximum(np.arange(51) - 4, 0) * 2.0 / 21
    curves = tuple(p90_mm / ratio), tuple(p90_mm)
    pair = PairPrior((Exposure.BALLAST, Exposure.BALLAST), *curves, 20, 5000, 25.0)
    fit = fitted(MODERN, prior=FleetPrior(3, (pair,)))
    assert "version 3" in fit.prior_name
    assert np.quantile(fit.loss_draws_mm([25]), [0.5, 0.9]) == pytest.approx(
        [2 / ratio, 2], rel=0.1
    )


def test_coatings_that_no_table_covers_are_noted():
    assert any("15-year coatings" in note for note in fitted(tanks(year=2010)).notes)
    assert not fitted(MODERN).notes
