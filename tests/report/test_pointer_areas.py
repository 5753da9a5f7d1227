import pytest

from hullwatch.report.pointer_areas import plate_area, stiffener_areas


def bounds(area):
    xs, ys = zip(*area, strict=True)
    return min(xs), max(xs), min(ys), max(ys)


def test_a_stiffener_has_half_the_way_to_its_neighbours_and_leaves_the_plate_its_line():
    stiffeners = [((x, 0), (x, 6)) for x in (12, 20, 32)]
    _, middle, _ = stiffener_areas(stiffeners, [((0, 0), (50, 0))])
    assert bounds(middle) == pytest.approx((16, 26, 1.2, 16))


def test_a_plate_reaches_no_further_than_its_ends():
    assert bounds(plate_area(((0, 0), (50, 0)))) == pytest.approx((0, 50, -10, 10))


def test_members_that_are_drawn_as_one_point_still_get_an_area():
    point = ((5, 5), (5, 5))
    assert [bounds(each) for each in stiffener_areas([point] * 2, [point])] == [
        (-5, 15, -5, 15)
    ] * 2
    assert bounds(plate_area(point)) == (5, 5, 5, 5)
