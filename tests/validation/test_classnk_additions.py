"""Sugimoto, Yamamoto and Ishibashi (ClassNK): eq. 4, Tables 3 and 4, and the appendix."""

import pytest

from hullwatch.class_rules.addition_case import AdditionCase
from hullwatch.class_rules.corrosion_additions import total_addition_mm
from hullwatch.corrosion.calibration.additions import covering_additions, fleet_additions
from hullwatch.corrosion.fleet_tables import CLASSNK_P90_MM
from hullwatch.fleet.member import MemberKind, Zone
from hullwatch.fleet.ship import RuleSet, ShipType


def side_mm(rules, ship_type, side, kind, zone):
    case = AdditionCase(ShipType(ship_type), 200, MemberKind(kind), side, "void", 20, Zone(zone))
    return case.under(rules)[0].side_a_mm


@pytest.mark.parametrize(
    ("ship_type", "side", "kind", "zone", "expected_mm"),
    [
        ("other", "ballast", "side", "tank_top", 1.0),
        ("other", "ballast", "side", "elsewhere", 0.5),
        ("other", "bilge", "side", "tank_top", 0.5),  # note 2
        ("other", "drain", "side", "tank_top", 0.5),
        ("other", "chain_locker", "bulkhead", "tank_top", 0.5),
        ("other", "chain_locker", "bulkhead", "lower", 1.5),  # note 1
        ("other", "chain_locker", "stiffener", "lower", 0.5),
        ("container", "dry_cargo", "inner_bottom", "lower", 1.5),
        ("container", "dry_cargo", "bulkhead", "lower", 0.5),
        ("bulk_carrier", "dry_cargo", "inner_bottom", "lower", 3.7),
        ("bulk_carrier", "dry_cargo", "hopper", "elsewhere", 3.7),
        ("ore_carrier", "dry_cargo", "hopper", "lower", 3.7),  # note 4
        ("ore_carrier", "dry_cargo", "hopper", "elsewhere", 1.0),
        ("bulk_carrier", "dry_cargo", "stool", "lower", 1.6),
        ("bulk_carrier", "dry_cargo", "bulkhead", "elsewhere", 1.0),
        ("bulk_carrier", "dry_cargo", "bulkhead", "lower", 1.2),  # note 5
        ("bulk_carrier", "dry_cargo", "frame", "lower", 1.0),
        ("chip_carrier", "dry_cargo", "inner_bottom", "lower", 3.5),
        ("chip_carrier", "dry_cargo", "hopper", "elsewhere", 3.5),
        ("chip_carrier", "dry_cargo", "stool", "lower", 3.5),
        ("chip_carrier", "dry_cargo", "side", "elsewhere", 0.7),
        ("general_cargo", "dry_cargo", "inner_bottom", "lower", 3.0),
        ("general_cargo", "dry_cargo", "side", "elsewhere", 0.7),
        ("reefer", "dry_cargo", "inner_bottom", "lower", 0.5),
        ("other", "reefer_hold", "side", "elsewhere", 0.5),
        ("car_carrier", "dry_cargo", "side", "elsewhere", 0.5),
        ("oil_tanker", "cargo_oil", "deck", "tank_top", 0.7),
        ("oil_tanker", "cargo_oil", "inner_bottom", "elsewhere", 0.7),
        ("oil_tanker", "cargo_oil", "inner_bottom", "suction", 2.7),  # note 6
        ("other", "hot_hold_space", "side", "elsewhere", 0.5),
        ("other", "hot_cargo_tank", "bulkhead", "elsewhere", 0.7),
        ("gas_carrier", "cold_hold_space", "side", "elsewhere", 0.0),
        ("gas_carrier", "cold_cargo_tank", "bulkhead", "elsewhere", 0.0),
        ("gas_carrier", "ambient_hold_space", "side", "elsewhere", 0.5),
        ("cement_carrier", "dry_cargo", "inner_bottom", "lower", 0.7),
        ("other", "air", "deck", "elsewhere", 0.6),
        ("other", "air", "side", "elsewhere", 0.5),
        ("other", "sea", "side", "waterline", 1.0),
        ("other", "sea", "bottom", "elsewhere", 0.5),
        ("other", "fuel", "bulkhead", "elsewhere", 0.5),
        ("other", "lube_oil", "bulkhead", "elsewhere", 0.5),
        ("other", "fresh_water", "bulkhead", "elsewhere", 0.5),
        ("other", "void", "bulkhead", "elsewhere", 0.5),
        ("other", "dry_space", "bulkhead", "elsewhere", 0.5),
        ("other", "engine_room", "bulkhead", "elsewhere", 0.5),
        ("other", "engine_room", "inner_bottom", "elsewhere", 2.5),  # note 10
        ("passenger", "accommodation", "bulkhead", "elsewhere", 0.0),
        ("other", "other", "bulkhead", "elsewhere", 0.5),
    ],
)
def test_appendix(ship_type, side, kind, zone, expected_mm):
    assert side_mm(RuleSet.CLASSNK, ship_type, side, kind, zone) == expected_mm


@pytest.mark.parametrize(
    ("side", "kind", "zone", "csr_mm", "classnk_mm"),
    [
        ("ballast", "girder", "elsewhere", 1.2, 0.5),
        ("dry_cargo", "hopper", "elsewhere", 3.7, 3.7),
        ("air", "deck", "elsewhere", 1.7, 0.6),
        ("sea", "side", "waterline", 1.5, 1.0),
        ("fuel", "girder", "elsewhere", 0.7, 0.5),
        ("fresh_water", "girder", "elsewhere", 0.7, 0.5),
        ("void", "girder", "elsewhere", 0.7, 0.5),
        ("dry_space", "girder", "elsewhere", 0.5, 0.5),
    ],
)
def test_table_4(side, kind, zone, csr_mm, classnk_mm):
    assert side_mm(RuleSet.CSR, "bulk_carrier", side, kind, zone) == csr_mm
    assert side_mm(RuleSet.CLASSNK, "bulk_carrier", side, kind, zone) == classnk_mm


def test_equation_4_for_every_pair_of_tenths():
    for a in range(60):
        for b in range(60):
            half_millimetres = -(-(a + b) // 5)
            assert total_addition_mm(a * 0.1, b * 0.1) == half_millimetres / 2 + 0.5


def test_the_appendix_covers_table_3_but_for_the_chip_carrier_over_fuel():
    sides, _ = fleet_additions(CLASSNK_P90_MM)
    published_mm = {side.exposure: side.classnk_mm for side in sides}
    short_mm = {
        pair: round(loss_mm - published_mm[pair[0]] - published_mm[pair[1]], 2)
        for pair, loss_mm in CLASSNK_P90_MM.items()
    }
    assert {pair: mm for pair, mm in short_mm.items() if mm > 0} == {
        ("chip_hold_bottom", "fuel"): 0.05
    }


def test_additions_derived_from_table_3_cover_it_and_are_near_the_appendix():
    found_mm = covering_additions(CLASSNK_P90_MM)
    for (one, other), loss_mm in CLASSNK_P90_MM.items():
        assert round(found_mm[one] + found_mm[other], 1) >= loss_mm
    appendix_mm = {"ballast": 0.5, "sea": 0.5, "fuel": 0.5, "bulk_hold_bottom": 3.7}
    assert {name: found_mm[name] for name in appendix_mm} == pytest.approx(appendix_mm, abs=0.25)
