"""IACS UR Z7 and Z10. Her annual surveys are due by 1 April, and may start on 1 October."""

from dataclasses import replace
from datetime import date

import pytest

from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.repair import Repair
from hullwatch.fleet.ship import ShipType
from hullwatch.fleet.survey import CoatingGrade
from tests.support.known_forecast import found_at
from tests.support.records import TANKS, at_age, gauged, graded, tanker

SHIP = tanker()
FAIR = graded(at_age(15), "WBT1", condition=CoatingGrade.FAIR)
UNCOATED = tanker(compartments=(replace(TANKS[0], coated=False), TANKS[1]))
DUE, OVERDUE = date(2021, 4, 1), date(2021, 4, 2)


def examinations(ship, today, *surveys, repairs=()):
    findings = found_at("survey_due", ship, today, {}, surveys, repairs)
    return {tank: (f.severity, f.due) for tank, f in findings.items() if tank != "ship"}


@pytest.mark.parametrize(
    ("today", "severity"),
    [(date(2020, 9, 30), None), (date(2020, 10, 1), "info"), (DUE, "info"), (OVERDUE, "warning")],
)
def test_an_examination_comes_due_and_then_overdue(today, severity):
    assert examinations(SHIP, today, FAIR) == ({"WBT1": (severity, DUE)} if severity else {})


@pytest.mark.parametrize(("member", "overdue"), [("A0", []), ("B0", ["WBT1"])])
def test_only_a_gauging_in_that_tank_serves_as_its_examination(member, overdue):
    later = gauged(SHIP, at_age(16), {member: 19.0})
    assert list(examinations(SHIP, OVERDUE, FAIR, later)) == overdue


@pytest.mark.parametrize(
    ("ship_type", "gauged_mm", "overdue"),
    [("oil_tanker", 16.9, ["WBT1"]), ("oil_tanker", 17.0, []), ("container", 16.9, [])],
)
def test_substantial_corrosion_puts_a_tankers_tank_on_examination(ship_type, gauged_mm, overdue):
    survey = gauged(SHIP, at_age(15), {"A0": gauged_mm, "A1": 19.0})
    assert list(examinations(tanker(type=ShipType(ship_type)), OVERDUE, survey)) == overdue


def test_a_fuel_tank_is_examined_neither_for_its_coating_nor_for_its_wastage():
    ship = tanker(compartments=(replace(TANKS[0], kind=CompartmentKind.FUEL), TANKS[1]))
    assert examinations(ship, OVERDUE, FAIR, gauged(ship, at_age(15), {"A0": 16.9})) == {}


@pytest.mark.parametrize(("recoated", "overdue"), [("WBT1", []), ("WBT2", ["WBT1"])])
def test_an_uncoated_tank_is_examined_until_that_tank_is_coated(recoated, overdue):
    repairs = [Repair(at_age(14), (recoated,))]
    assert list(examinations(UNCOATED, OVERDUE, repairs=repairs)) == overdue


def test_substantial_corrosion_is_gauged_again_at_the_annual_survey_after_its_oldest_gauging():
    surveys = [gauged(SHIP, at_age(15), {"A0": 16.9}), gauged(SHIP, at_age(16), {"A1": 16.5})]
    for today, due in ((at_age(16), DUE), (DUE, DUE), (OVERDUE, None)):
        finding = found_at("substantial_corrosion", SHIP, today, {}, surveys)["WBT1"]
        assert (finding.severity, finding.due) == ("warning", due)
        assert "Worst: A1" in finding.observation
        assert "begins at 17.0 mm" in finding.observation


def test_steel_in_no_compartment_is_alerted_all_the_same():
    ship = tanker(members=(replace(SHIP.members[0], side_a="air"),))
    survey = gauged(ship, at_age(15), {"A0": 16.9})
    assert list(found_at("substantial_corrosion", ship, DUE, {}, [survey])) == ["air"]
