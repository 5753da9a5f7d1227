"""Which readings are averaged, and which steel they are of."""

from datetime import timedelta

import pytest

from hullwatch.fleet.gaugings import general_gaugings, worst_places
from hullwatch.fleet.history import assemble_history
from hullwatch.fleet.place import Place
from hullwatch.fleet.repair import Repair
from hullwatch.fleet.survey import Position, ReadingType
from tests.support.records import DELIVERED, at_age, gauged, insert, tanker, together

SHIP = tanker()
DAY = at_age(10)


def means(*surveys, repairs=()):
    gaugings = general_gaugings(assemble_history(SHIP, surveys, repairs))
    return [round(each.mean_mm, 3) for each in gaugings]


def after(days):
    return DAY + timedelta(days=days)


def test_pits_are_not_averaged_in():
    pit = gauged(SHIP, DAY, {"A0": 12.0}, ReadingType.PIT)
    assert means(gauged(SHIP, DAY, {"A0": [19.0, 18.0]}), pit) == [18.5]


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ({"frame": "100"}, [19.0, 15.0]),
        ({}, [19.0, 15.0]),
        ({"frame": "60", "position": "aft"}, [15.0, 19.0]),
        ({"frame": "Fr. 60"}, [17.0]),
        ({"frame": "060.0"}, [17.0]),
    ],
)
def test_readings_are_averaged_only_within_a_place(other, expected):
    thin = gauged(SHIP, DAY, {"A0": 15.0}, frame="60")
    assert means(together(thin, gauged(SHIP, DAY, {"A0": 19.0}, **other))) == expected


def test_a_file_that_was_read_twice_for_one_day_is_not_averaged_with_itself():
    assert means(*(gauged(SHIP, DAY, {"A0": mm}, report="r") for mm in (15.0, 19.0))) == [15.0]


def test_rows_that_a_form_tells_apart_are_not_averaged():
    rows = (
        gauged(
            SHIP, DAY, {"A0": mm}, report="r", position=str(Position("A0", "", "", "", "", label))
        )
        for label, mm in (("Plate", 15.0), ("Doubler", 19.0))
    )
    assert means(together(*rows)) == [15.0]


@pytest.mark.parametrize(
    ("days", "later_mm", "expected"),
    [(1, 16.2, [15.9]), (30, 16.2, [15.9]), (31, 16.2, [15.8, 16.2]), (1, 16.9, [15.8])],
)
def test_a_report_is_averaged_over_its_campaign_unless_the_steel_grew(days, later_mm, expected):
    first = gauged(SHIP, DAY, {"A0": [15.8] * 3}, report="r")
    assert means(first, gauged(SHIP, after(days), {"A0": later_mm}, report="r")) == expected


@pytest.mark.parametrize("days", [-30, -1, 0, 1, 30])
def test_of_two_reports_in_a_campaign_the_thinner_governs(days):
    assert means(gauged(SHIP, DAY, {"A0": 15.9}), gauged(SHIP, after(days), {"A0": 16.3})) == [15.9]


@pytest.mark.parametrize(("days", "expected"), [(180, [15.9]), (181, [15.9, 16.1])])
def test_a_revision_may_bear_a_later_date(days, expected):
    rest = {"A1": 18.1, "A2": 18.4, "A3": 17.9}
    surveys = [gauged(SHIP, after(d), rest | {"A0": mm}) for d, mm in ((0, 15.9), (days, 16.1))]
    assert [mm for mm in means(*surveys) if mm < 17] == expected


def test_a_repair_within_a_campaign_parts_its_readings():
    surveys = [gauged(SHIP, after(d), {"A0": mm}, report="r") for d, mm in ((0, 19), (9, 19.8))]
    for repair in (Repair(after(5), renewed=("A0",)), insert(after(5), "A0")):
        assert means(*surveys, repairs=[repair]) == [19.0, 19.8]


@pytest.mark.parametrize(("age", "since"), [(4, 0), (5, 0), (7, 5), (12, 10), (20, 15)])
def test_steel_dates_from_its_last_renewal_before_the_day(age, since):
    repairs = [Repair(at_age(years), renewed=("A0",)) for years in (15, 5, 10)]
    survey = gauged(SHIP, at_age(age), {"A0": 19.0, "A1": 19.0})
    renewed, original = general_gaugings(assemble_history(SHIP, [survey], repairs))
    assert (renewed.steel.since, original.steel.since) == (at_age(since), DELIVERED)


def traced(*records, repairs=()):
    surveys = [gauged(SHIP, at_age(age), {"A0": mm}, frame=frame) for age, frame, mm in records]
    history = assemble_history(SHIP, surveys, repairs)
    return [each.mean_mm for each in worst_places(history, general_gaugings(history))]


def test_the_forecast_follows_the_worst_place_and_sees_no_recovery():
    assert traced((5, "60", 19.0), (5, "80", 19.5), (10, "80", 19.2), (15, "80", 18.7)) == [
        19,
        18.7,
    ]


def test_an_insert_says_nothing_of_the_steel_around_it():
    records = (5, "60", 15.0), (5, "80", 19.0), (10, "60", 19.9)
    assert traced(*records, repairs=[insert(at_age(6), "A0", "58-62")]) == [19.0]


@pytest.mark.parametrize(
    ("outer", "inner", "expected"),
    [
        ("58-62", "60", True),
        ("58~62", "Fr 61-62", True),
        ("60", "60-61", False),
        ("60", "", False),
        ("", "60", False),
        ("-5--2", "-3", True),
        ("60", "60+400", False),
        ("AP", "ap", True),
    ],
)
def test_a_range_of_frames_takes_in_only_what_lies_within_it(outer, inner, expected):
    assert Place.written(outer).takes_in(Place.written(inner)) is expected
