"""A pit, groove or edge in a 20 mm plate may leave 70 % of it: 14 mm."""

from dataclasses import replace

import pytest

from hullwatch.fleet.repair import Repair
from hullwatch.fleet.survey import ReadingType
from tests.support.records import at_age, found, gauged, tanker

SHIP = tanker()
TODAY = at_age(15, month=2)
each_type = pytest.mark.parametrize("type", [ReadingType.PIT, ReadingType.GROOVE, ReadingType.EDGE])


def pitted(age, thickness_mm, type=ReadingType.PIT):
    return gauged(SHIP, at_age(age), thickness_mm, type)


def local(*surveys, repairs=()):
    return found("local_corrosion", SHIP, TODAY, surveys, repairs).get("WBT1")


@each_type
@pytest.mark.parametrize("readings_mm", [[12.0, 13.5, 18.0], [18.0, 13.5, 12.0], [18, 12.0, 18]])
def test_the_deepest_of_a_members_readings_counts(type, readings_mm):
    finding = local(pitted(15, {"A0": readings_mm}, type))
    assert (finding.severity, finding.members, finding.due) == ("critical", ("A0",), None)
    assert f"{type} reading of 12.0 mm" in finding.observation


@each_type
def test_a_deep_reading_counts_although_an_earlier_one_was_shallow(type):
    finding = local(pitted(10, {"A0": 18.0}, type), pitted(15, {"A0": 12.0}, type))
    assert finding.severity == "critical"


@pytest.mark.parametrize("readings_mm", [(12.0, 18.0), (18.0, 12.0)])
def test_two_reports_of_one_day_both_count(readings_mm):
    assert local(*(pitted(15, {"A0": mm}) for mm in readings_mm)).severity == "critical"


@pytest.mark.parametrize(
    ("member", "type"),
    [("A0", ReadingType.GENERAL), ("A0", ReadingType.GROOVE), ("A1", ReadingType.PIT)],
)
def test_a_later_reading_of_something_else_leaves_a_pit_standing(member, type):
    finding = local(pitted(10, {"A0": 12.0}), pitted(15, {member: 18.0}, type))
    assert (finding.severity, finding.members) == ("critical", ("A0",))


def test_a_pit_stays_critical_beside_a_thinner_general_reading():
    general = gauged(SHIP, at_age(15), {"A1": [19.5, 19.5, 19.5, 19.5, 10.0]})
    finding = local(pitted(15, {"A0": 13.9}), general)
    assert (finding.severity, finding.members) == ("critical", ("A0", "A1"))


@pytest.mark.parametrize(("renewed_at", "stands"), [(13, True), (14, False), (15, False)])
def test_only_a_renewal_on_or_after_its_day_clears_a_pit(renewed_at, stands):
    repairs = [Repair(at_age(age), renewed=("A0",)) for age in (5, renewed_at)]
    assert bool(local(pitted(14, {"A0": 12.0}), repairs=repairs)) is stands


@pytest.mark.parametrize(("pit_mm", "raised"), [(17.0, False), (16.9, True)])
def test_a_report_may_state_a_stricter_limit_for_a_pit(pit_mm, raised):
    survey = pitted(15, {"A0": pit_mm})
    stated = replace(survey, readings=(replace(survey.readings[0], allowable_mm=3.0),))
    assert bool(local(stated)) is raised


@pytest.mark.parametrize(("lowest_mm", "raised"), [(14.0, False), (13.9, True)])
def test_one_general_reading_is_held_to_the_pit_limit(lowest_mm, raised):
    assert bool(local(gauged(SHIP, at_age(15), {"A0": [19.5, lowest_mm, 19.5]}))) is raised


def test_a_hole_is_named_before_any_pit():
    survey = pitted(15, {"A0": 0.0, "A1": 0.5})
    hole, pit = survey.readings
    strict = replace(survey, readings=(hole, replace(pit, allowable_mm=1.0)))
    assert "A0, found holed" in local(strict).observation
