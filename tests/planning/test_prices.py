from dataclasses import replace

import pytest

from hullwatch.fleet.member import Member, MemberKind
from hullwatch.planning.prices import Prices, placeholder_prices
from hullwatch.settings import PlanSettings
from tests.support.records import tanker
from tests.support.sections import plate

PLATE = Member("P", MemberKind.BULKHEAD, "WBT1", "WBT2", 10.0, area_m2=100.0)
TEE = replace(
    plate("T", "longitudinal", (0, 0), (0, 0.4), 12.0, flange_width_mm=150, flange_thickness_mm=20),
    side_a="WBT1",
    side_b="WBT1",
)


def prices_of(*members):
    return Prices.of(tanker(members=members), PlanSettings())


def test_a_plate_of_known_size_is_not_estimated():
    prices = prices_of(PLATE)
    assert prices.member_tonnes == pytest.approx([7.85])
    assert prices.renewal_cost == pytest.approx([7.85 * 5000])
    assert prices.recoating_cost == pytest.approx([100 * 60 + 10_000] * 2)
    assert not prices.member_estimated.any()
    assert not prices.coating_estimated.any()


def test_a_tee_takes_the_placeholder_length_and_is_painted_on_both_faces():
    prices = prices_of(PLATE, TEE)
    assert prices.member_tonnes[1] == pytest.approx((0.4 * 0.012 + 0.15 * 0.020) * 20 * 7.85)
    assert prices.coating_area_m2 == pytest.approx([100 + 2 * 0.55 * 20, 100])
    assert prices.coating_estimated.tolist() == [True, False]


def test_a_tank_without_steel_on_record_takes_the_placeholder_area():
    prices = prices_of(TEE)
    assert (prices.coating_area_m2[1], prices.coating_estimated[1]) == (2000, True)


def test_a_price_that_the_user_set_is_no_placeholder():
    keys = placeholder_prices(tanker(), PlanSettings(steel_cost_per_tonne=4100))
    assert keys == ("coating_cost_per_m2", "coating_cost_per_compartment")
