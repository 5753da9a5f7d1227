import re
from dataclasses import replace
from datetime import date

import pytest

from hullwatch.assessment.allowance import allowance_use
from hullwatch.assessment.assessment import assess
from hullwatch.demo.files import demo_ship
from hullwatch.demo.fleet import CAPESIZE
from hullwatch.fleet.history import assemble_history
from hullwatch.report.page import GRADES, grade_of
from hullwatch.report.section_drawing import draw_section, label_places
from hullwatch.settings import AssessmentSettings
from tests.support.records import at_age, gauged
from tests.support.sections import SECTION, box_plates, ship_of


@pytest.fixture(scope="module")
def drawing():
    """Renewal is at 16 mm. The port side is under it, the deck at 90 %; the bottom is ungauged."""
    ship = ship_of(box_plates(20.0, 20.0, 20.0))
    survey = gauged(ship, at_age(15), {"port": 15.9, "deck": 16.4, "starboard": 19.6})
    assessment = assess(assemble_history(ship, [survey]), at_age(15), AssessmentSettings())
    return draw_section(ship, SECTION, allowance_use(assessment, at_age(20)))


def points(path):
    return [(float(x), float(y)) for x, y in re.findall(r"[ML]([\d.]+) ([\d.]+)", path)]


def test_the_plate_gauged_under_its_limit_is_marked_on_the_left(drawing):
    over = drawing.today.layers[-1]
    (x1, y1), (x2, y2) = points(over.gauged)
    assert x1 == x2 < drawing.width / 2
    assert points(over.marks) == [(x1, pytest.approx((y1 + y2) / 2, abs=0.1))]
    assert drawing.today.worst.name == "port"


def test_the_section_is_upright_and_to_scale(drawing):
    (left, deck_y), (right, _) = sorted(points(drawing.today.layers[-2].gauged))
    [(_, bottom_y), _] = points("".join(layer.ungauged for layer in drawing.today.layers))
    assert (right - left) / (bottom_y - deck_y) == pytest.approx(20 / 12, rel=1e-3)


def test_every_member_is_counted_once_and_none_improves(drawing):
    assert drawing.ungauged == 1
    assert [sum(x.members for x in v.layers) for v in (drawing.today, drawing.ahead)] == [4, 4]
    assert drawing.ahead.worst_pct > drawing.today.worst_pct >= 100 * 4.1 / 4 - 1e-6


def test_grades_differ_without_their_colour():
    assert len({grade.line_width for grade in GRADES}) == len(GRADES)
    assert GRADES[-1].mark and GRADES[-2].mark and GRADES[-1].mark != GRADES[-2].mark


def test_steel_exactly_on_its_limit_is_not_over_it():
    assert grade_of(100 * (12.3 - 9.84) / 2.46) is GRADES[-2]
    assert grade_of(100.01) is GRADES[-1]


def test_names_stand_inside_an_open_hold_and_an_l_shaped_tank():
    places = label_places(demo_ship(CAPESIZE, date(2024, 1, 1)).members)
    assert places.keys() == CAPESIZE.compartments.keys()
    assert places["HOLD5"][0] == pytest.approx(0, abs=0.5)
    assert 5 < places["HOLD5"][1] < 20
    y_m, z_m = places["WBT5P"]
    assert y_m > 0 and z_m < 2.5


def test_plates_that_enclose_nothing_get_no_name():
    lone = replace(box_plates()[1], side_a="WBT1")
    assert label_places([lone]) == label_places([]) == {}
