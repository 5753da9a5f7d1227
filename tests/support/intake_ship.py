"""An invented ship to read surveys against, with and without her members."""

from dataclasses import replace
from datetime import date

from hullwatch.fleet.compartment import Compartment, CompartmentKind
from hullwatch.fleet.member import Member, MemberKind
from hullwatch.fleet.ship import RuleSet, Ship, ShipType

TODAY = date(2025, 1, 1)
PARTICULARS = """
name = "Test Carrier"
imo = "9000003"
type = "bulk_carrier"
delivered = 2009-03-01
rules = "percentage"
length_m = 180
breadth_m = 30
depth_m = 16
draught_m = 11
block_coefficient = 0.8
"""
BARE_SHIP = Ship(
    "9000003", "Test Carrier", ShipType.BULK_CARRIER, date(2009, 3, 1), RuleSet.PERCENTAGE,
    180, 30, 16, 11, 0.8,
)  # fmt: skip


def _side(side):
    tank = f"WBT4{side}"
    yield Member(f"D1-{side}", MemberKind.DECK, tank, "air", 20.0)
    yield Member(
        f"L1-{side}", MemberKind.LONGITUDINAL, tank, tank, 12.0,
        flange_width_mm=100.0, flange_thickness_mm=16.0,
    )  # fmt: skip


LISTED_SHIP = replace(
    BARE_SHIP,
    compartments=(
        Compartment("WBT4P", CompartmentKind.BALLAST),
        Compartment("WBT4S", CompartmentKind.BALLAST),
        Compartment("HOLD4", CompartmentKind.DRY_CARGO),
    ),
    members=(*_side("P"), *_side("S"), Member("KEEL", MemberKind.BOTTOM, "HOLD4", "sea", 22.0)),
)
