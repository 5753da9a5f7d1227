"""The plates are 20 mm as built. They are renewed under 16 mm, and a pit's limit is 14 mm."""

import pytest

from hullwatch.assessment.measurements import measurements
from hullwatch.fleet.repair import LocalWork, Repair
from hullwatch.fleet.survey import ReadingType
from tests.support.records import assessment_of, at_age, gauged, insert, tanker

SHIP = tanker()


def standings(surveys, repairs=()):
    found = measurements(assessment_of(SHIP, at_age(16), surveys, repairs))
    return {round(each.thickness_mm, 2): each.remark for each in found}


def test_the_worst_place_governs_although_it_is_the_oldest():
    surveys = [
        gauged(SHIP, at_age(10), {"A0": [15.4, 15.6]}, frame="60"),
        gauged(SHIP, at_age(10), {"A0": 19.0}, frame="100"),
        gauged(SHIP, at_age(15), {"A0": 18.0}, frame="100"),
    ]
    assert standings(surveys) == {15.5: "governs; past limit", 19.0: "superseded", 18.0: "counts"}


def test_the_thicker_of_two_reports_is_outweighed():
    surveys = [gauged(SHIP, at_age(15), {"A0": mm}, report=str(mm)) for mm in (19.0, 16.5)]
    assert standings(surveys) == {
        16.5: "governs; substantial corrosion",
        19.0: "outweighed by a thinner gauging",
    }


@pytest.mark.parametrize(
    ("later_mm", "remark"),
    [(19.0, "suspect: thicker than before"), (15.8, "past limit; suspect: thicker than before")],
)
def test_steel_that_grew_is_suspect_and_does_not_govern(later_mm, remark):
    surveys = [
        gauged(SHIP, at_age(10), {"A0": [13.9, 14.0, 14.1]}),
        gauged(SHIP, at_age(15), {"A0": [later_mm] * 3}),
    ]
    assert standings(surveys) == {14.0: "governs; past limit", later_mm: remark}


def test_an_insert_cuts_out_only_its_own_place():
    surveys = [gauged(SHIP, at_age(14), {"A0": mm}, frame=f) for f, mm in (("60", 15), ("90", 18))]
    assert standings(surveys, [insert(at_age(15), "A0", "60")]) == {
        15: "cut out since; past limit",
        18: "governs",
    }


@pytest.mark.parametrize(
    ("repairs", "remark"),
    [
        ([], "counts"),
        ([insert(at_age(12), "A0", "75", LocalWork.WELD)], "counts"),
        ([insert(at_age(12), "A0", "60", LocalWork.WELD)], "welded up since"),
        ([Repair(at_age(12), renewed=("A0",))], "cut out since"),
    ],
)
def test_a_pit_counts_until_it_is_repaired(repairs, remark):
    pits = [
        gauged(SHIP, at_age(age), {"A0": mm}, ReadingType.PIT, frame="60")
        for age, mm in ((10, 9.0), (15, 17.0))
    ]
    assert standings(pits, repairs) == {9.0: f"{remark}; past limit", 17.0: "counts"}


def test_a_mean_does_not_hide_one_reading_below_the_pit_limit():
    survey = gauged(SHIP, at_age(15), {"A0": [19.0, 19.0, 19.0, 13.0]})
    assert standings([survey]) == {17.5: "governs; one reading below the pit limit"}
