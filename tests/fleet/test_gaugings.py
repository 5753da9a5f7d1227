"""Which readings are averaged, and how old the steel was when they were taken."""

import pytest

from hullwatch.fleet.gaugings import general_gaugings, local_readings
from hullwatch.fleet.history import assemble_history
from hullwatch.fleet.repair import Repair
from hullwatch.fleet.survey import ReadingType
from tests.support.records import DELIVERED, at_age, gauged, tanker

SHIP = tanker()


def test_a_gauging_is_the_mean_of_one_days_general_readings():
    surveys = [
        gauged(SHIP, at_age(10), {"A0": [19.0, 18.0]}),
        gauged(SHIP, at_age(10), {"A0": 17.3}),
        gauged(SHIP, at_age(10), {"A0": 12.0}, ReadingType.PIT),
        gauged(SHIP, at_age(11), {"A0": 16.0}),
    ]
    first, second = general_gaugings(assemble_history(SHIP, surveys))
    assert (first.mean_mm, first.lowest_mm, first.count) == (pytest.approx(18.1), 17.3, 3)
    assert second.mean_mm == 16.0


@pytest.mark.parametrize(("age", "since"), [(4, 0), (5, 0), (7, 5), (12, 10), (20, 15)])
def test_steel_dates_from_its_last_renewal_before_the_day(age, since):
    repairs = [Repair(at_age(years), renewed=("A0",)) for years in (15, 5, 10)]
    survey = gauged(SHIP, at_age(age), {"A0": 19.0, "A1": 19.0})
    renewed, original = general_gaugings(assemble_history(SHIP, [survey], repairs))
    assert (renewed.steel_since, original.steel_since) == (at_age(since), DELIVERED)


def test_a_pit_keeps_its_own_date_and_leaves_with_its_steel():
    pits = [gauged(SHIP, at_age(age), {"A0": 22.0 - age}, ReadingType.PIT) for age in (8, 10)]
    ((day, reading),) = local_readings(assemble_history(SHIP, pits))
    assert (day, reading.gauged_mm) == (at_age(10), 12.0)
    assert local_readings(assemble_history(SHIP, pits, [Repair(at_age(10), renewed=("A0",))])) == []
