"""What every caller relies on, whatever the readings."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hullwatch.fleet.compartment import UNASSIGNED
from hullwatch.fleet.member import MemberKind, Part
from hullwatch.fleet.survey import Reading, Survey
from tests.support.fitting import about, band_mm, fitted, median_mm, repair, survey, tanks

SHIP = tanks(outside="sea")
SURVEYS = [survey(SHIP, 10, about(0.6)), survey(SHIP, 15, about(1.2) | about(0.8, "B", range(4)))]
AGES = np.arange(31.0).tolist()


@pytest.fixture(scope="module")
def fit():
    return fitted(SHIP, SURVEYS)


def test_loss_starts_at_zero_and_never_falls(fit):
    draws_mm = fit.loss_draws_mm(AGES)
    assert draws_mm.shape == (31, 400, 20)
    assert draws_mm.dtype == np.float32
    assert not draws_mm[0].any()
    assert (np.diff(draws_mm, axis=0) >= 0).all()


def test_a_draw_is_the_same_draw_whatever_is_asked(fit):
    whole_mm, parts = fit.loss_draws_mm(AGES), np.array([17, 2, 11])
    assert np.array_equal(fit.loss_draws_mm([25, 7], parts=parts), whole_mm[[25, 7]][..., parts])
    planned_mm = fit.loss_draws_mm(AGES, [repair(SHIP, 20, recoated=("A",), renewed=("A1",))])
    assert np.array_equal(planned_mm[:21], whole_mm[:21])
    assert np.array_equal(planned_mm[..., 10:], whole_mm[..., 10:])


def test_the_order_of_surveys_and_rows_does_not_matter(fit):
    backwards = [replace(each, readings=each.readings[::-1]) for each in SURVEYS[::-1]]
    assert np.array_equal(fitted(SHIP, backwards).loss_draws_mm(AGES), fit.loss_draws_mm(AGES))


def test_redrawing_gives_other_draws_of_the_same_forecast(fit):
    usual_mm, other_mm = (each.loss_draws_mm([20])[0, :, 3] for each in (fit, fit.redrawn(1)))
    assert abs(np.corrcoef(usual_mm, other_mm)[0, 1]) < 0.2
    assert np.median(other_mm) == pytest.approx(np.median(usual_mm), rel=0.03)


def test_members_move_together_and_most_of_all_within_a_tank():
    logs = np.log(fitted(tanks(year=2000)).loss_draws_mm([30])[0] + 0.05)
    correlation = np.corrcoef(logs.T)
    assert correlation[0, 1:10].mean() > correlation[0, 10:].mean() + 0.05 > 0.5


def test_renewal_makes_a_member_new_just_after_its_date(fit):
    planned = [repair(SHIP, 15, renewed=("A2",))]
    assert median_mm(fit, "A2", 15, planned) == median_mm(fit, "A2", 15)
    assert band_mm(fit, "A2", 15.01, planned)[2] < 0.01
    assert median_mm(fit, "A2", 30, planned) == pytest.approx(1.2, abs=0.2)


def test_recoating_keeps_the_loss_and_pauses_only_its_own_face(fit):
    def growth_mm(fit, planned=()):
        return median_mm(fit, "A2", 18, planned) - median_mm(fit, "A2", 15, planned)

    planned = [repair(SHIP, 15, recoated=("A",))]
    assert growth_mm(fit, planned) == pytest.approx(growth_mm(fit) / 2, rel=0.05)
    inside = fitted(tanks(), SURVEYS)
    assert growth_mm(inside, planned) == 0
    assert median_mm(inside, "A2", 30, planned) > median_mm(inside, "A2", 15) + 0.3
    assert (fit.loss_draws_mm(AGES, planned) <= fit.loss_draws_mm(AGES) + 1e-5).all()


def test_recording_a_planned_repair_gives_the_planned_forecast(fit):
    work = [repair(SHIP, 16, recoated=("A",), renewed=("A2", "B7"))]
    later = [age for age in AGES if age > 16]
    assert np.array_equal(
        fitted(SHIP, SURVEYS, work).loss_draws_mm(later), fit.loss_draws_mm(later, work)
    )


def test_a_ship_without_members():
    fit = fitted(replace(SHIP, members=()))
    assert fit.loss_draws_mm([0, 10]).shape == (2, 400, 0)
    assert fit.own_data_share.shape == (0,)
    assert sum(fit.law_weights.values()) == pytest.approx(1)


def test_steel_known_only_from_a_survey_and_repairs_of_unknown_things():
    reading = Reading("X", Part.PLATE, 13.5, 15.0, MemberKind.HOPPER, UNASSIGNED)
    unknown = repair(SHIP, 5, recoated=("gone",), renewed=("lost",))
    ship = replace(SHIP, members=(), compartments=())
    fit = fitted(ship, [Survey(SHIP.date_at(15), (reading,) * 3)], [unknown])
    assert median_mm(fit, "X", 15) == pytest.approx(1.5, abs=0.1)


@settings(max_examples=15)
@given(
    st.lists(
        st.tuples(
            st.floats(0, 45),
            st.dictionaries(
                st.sampled_from(["A0", "A1", "B0"]),
                st.lists(st.floats(-3, 19), min_size=1, max_size=4),
            ),
        ),
        max_size=4,
    ),
    st.lists(st.tuples(st.floats(0, 45), st.booleans()), max_size=3),
    st.booleans(),
)
def test_any_readings_give_finite_losses_that_fall_only_at_renewals(readings, repairs, coated):
    ship = tanks(year=2000, each=2, coated=coated, outside="sea")
    work = [
        repair(ship, age, renewed=("A0",)) if renews else repair(ship, age, recoated=("A",))
        for age, renews in repairs
    ]
    fit = fitted(ship, [survey(ship, *each) for each in readings], work)
    draws_mm = fit.loss_draws_mm([0, 1, 5, 20, 44, 60])
    assert np.isfinite(draws_mm).all()
    assert (draws_mm >= 0).all()
    assert (np.diff(draws_mm[..., 1:], axis=0) >= -1e-6 * draws_mm[1:, :, 1:]).all()
    assert ((fit.own_data_share >= 0) & (fit.own_data_share <= 1)).all()
    assert all(isinstance(note, str) for note in fit.notes)
