"""The plates are 20 mm as built. They are renewed under 16 mm, and a pit's limit is 14 mm."""

from datetime import timedelta

import pytest

from hullwatch.assessment.comparison import Difference, compare_surveys
from hullwatch.assessment.survey_groups import survey_groups
from hullwatch.fleet.repair import LocalWork, Repair
from hullwatch.fleet.survey import CoatingGrade, ReadingType
from tests.support.records import assessment_of, at_age, gauged, graded, insert, tanker

SHIP = tanker()
FIRST, SECOND = at_age(10), at_age(14)


def compared(*surveys, repairs=()):
    assessment = assessment_of(SHIP, at_age(15), surveys, repairs)
    return compare_surveys(assessment, *survey_groups(assessment.history.surveys)[-2:])


def at(day, frame, mm, **fields):
    return gauged(SHIP, day, {"A0": mm}, frame=frame, **fields)


def rows(comparison):
    return [(c.last.place.frame, c.difference, c.loss_mm) for c in comparison.places]


def test_each_place_is_held_against_itself_and_the_greatest_loss_is_first():
    comparison = compared(
        *(at(FIRST, "60", [17.9, 18.1]), at(FIRST, "100", 19.5)),
        *(at(SECOND, "Fr. 60", 17.0), at(SECOND, "100", 17.5)),
    )
    assert rows(comparison) == [("100", "loss", 2.0), ("60", "loss", 1.0)]
    assert [c.rate_mm_per_year for c in comparison.places] == pytest.approx([0.5, 0.25])
    assert [c.used_pct(c.last) for c in comparison.places] == pytest.approx([62.5, 75])


def test_other_frames_are_not_subtracted():
    comparison = compared(at(FIRST, "60", 19.0), at(SECOND, "100", 15.0))
    assert rows(comparison) == [("100", "only_later", None), ("60", "only_earlier", None)]
    assert [c.last.name for c in comparison.newly_past_limit] == ["A0 at frame 100"]


def test_a_place_that_only_may_be_the_same_is_said_to_be_so():
    [change] = compared(at(FIRST, None, 15.5), at(SECOND, "60", 15.0)).places
    assert (change.loss_mm, change.is_place_uncertain) == (0.5, True)
    assert change.is_newly_past_limit


@pytest.mark.parametrize("days", [(FIRST, SECOND), (SECOND, FIRST)])
def test_a_place_that_may_be_either_of_two_is_not_subtracted(days):
    comparison = compared(at(days[0], None, 18), at(days[1], "60", 18), at(days[1], "90", 18))
    assert [c.loss_mm for c in comparison.places] == [None] * 3


def test_steel_that_was_cut_out_is_not_taken_for_an_unnamed_place():
    surveys = at(FIRST, "60", 17.0), at(SECOND, None, 16.5)
    comparison = compared(*surveys, repairs=[insert(at_age(11), "A0", "60")])
    assert [c.loss_mm for c in comparison.places] == [None, None]


@pytest.mark.parametrize(
    "repair", [Repair(at_age(11), renewed=("A0",)), insert(at_age(11), "A0", "58-62")]
)
@pytest.mark.parametrize("later_mm", [19.5, 15.0])
def test_nothing_is_subtracted_across_a_renewal(repair, later_mm):
    [change] = compared(at(FIRST, "60", 15.5), at(SECOND, "60", later_mm), repairs=[repair]).places
    assert (change.difference, change.renewed_on) == (Difference.RENEWED, at_age(11))
    assert change.loss_mm is change.rate_mm_per_year is None
    assert change.is_newly_past_limit is (later_mm < 16)


def test_a_plate_that_is_renewed_during_the_campaign_keeps_its_loss():
    surveys = at(FIRST, "60", 17), at(SECOND, "60", 15), at(SECOND + timedelta(9), "60", 20)
    comparison = compared(*surveys, repairs=[Repair(SECOND + timedelta(5), renewed=("A0",))])
    assert rows(comparison) == [("60", "loss", 2.0), ("60", "renewed", None)]


@pytest.mark.parametrize(("later_mm", "is_suspect"), [(17.1, False), (19.5, True)])
def test_a_gain_is_suspect_only_beyond_the_scatter(later_mm, is_suspect):
    [change] = compared(at(FIRST, "60", 17.0), at(SECOND, "60", later_mm)).places
    assert (change.difference, change.is_suspect) == (Difference.THICKER, is_suspect)
    assert change.rate_mm_per_year is None


@pytest.mark.parametrize(
    ("earlier_mm", "later_mm", "is_new"), [(16.0, 15.9, True), (17, 16.0, False), (15.9, 15, False)]
)
def test_newly_past_the_limit(earlier_mm, later_mm, is_new):
    comparison = compared(at(FIRST, "60", earlier_mm), at(SECOND, "60", later_mm))
    assert bool(comparison.newly_past_limit) is is_new


def test_the_thinner_of_two_reports_is_compared():
    later = [at(SECOND, "60", mm, report=str(mm)) for mm in (18.5, 15.0)]
    assert rows(compared(at(FIRST, "60", 19.0), *later)) == [("60", "loss", 4.0)]


def test_a_few_weeks_give_no_rate():
    [change] = compared(at(FIRST, "60", 18.0), at(FIRST + timedelta(60), "60", 17.5)).places
    assert (change.loss_mm, change.rate_mm_per_year) == (0.5, None)


def test_a_deep_pit_stands_beside_a_later_shallow_one():
    pits = (at(day, "60", mm, type=ReadingType.PIT) for day, mm in ((FIRST, 9), (SECOND, 17)))
    comparison = compared(*pits)
    [spot] = comparison.spots
    assert spot.stands_past_limit and not spot.is_newly_past_limit
    assert comparison.places == ()


@pytest.mark.parametrize("is_welded", [True, False])
def test_a_pit_is_new_if_the_one_before_was_welded_up(is_welded):
    pits = (at(day, "60", 9.0, type=ReadingType.PIT) for day in (FIRST, SECOND))
    repairs = [insert(at_age(11), "A0", "60", LocalWork.WELD)] * is_welded
    assert bool(compared(*pits, repairs=repairs).newly_past_limit) is is_welded


def test_coating_goes_by_the_worst_grade_of_each_survey():
    comparison = compared(
        graded(FIRST, "WBT1", condition=CoatingGrade.POOR),
        graded(FIRST, "WBT2", condition=CoatingGrade.GOOD),
        graded(SECOND, "WBT1", condition=CoatingGrade.GOOD),
        graded(SECOND, "WBT2", breakdown_pct=25),
        graded(SECOND + timedelta(1), "WBT2", condition=CoatingGrade.FAIR),
        repairs=[Repair(at_age(11), recoated=("WBT1",))],
    )
    assert [
        (c.compartment, c.later, c.steps_worse, c.recoated_on) for c in comparison.coatings
    ] == [
        ("WBT2", "POOR", 2, None),
        ("WBT1", "GOOD", -2, at_age(11)),
    ]


@pytest.mark.parametrize(
    ("days_and_files", "sizes"),
    [
        ([(0, "a"), (3, "b"), (30, "c"), (90, "d")], [3, 1]),
        ([(0, "a"), (45, "b"), (90, "a")], [3]),
        ([(0, "a"), (1800, "a"), (1860, "a")], [1, 2]),
        ([(0, "a"), (120, "a"), (240, "a"), (360, "a")], [2, 2]),
    ],
)
def test_the_days_of_a_campaign_or_a_file_are_one_survey(days_and_files, sizes):
    surveys = [at(FIRST + timedelta(days), "60", 18, report=file) for days, file in days_and_files]
    assert [len(group.ids) for group in survey_groups(surveys)] == sizes
