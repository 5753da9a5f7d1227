"""The one-side corrosion additions of the two rule sets, in mm.

CSR-BC and CSR-OT are the pre-2015 Common Structural Rules for bulk carriers (Ch 3, Sec 3, Table 1)
and for oil tankers (Sec 12, Table 12.1.2). ClassNK is the appendix of Sugimoto et al.
"""

from typing import NamedTuple

from hullwatch.corrosion.exposure import Exposure
from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.member import MemberKind, Zone
from hullwatch.fleet.ship import BULK_CARRIERS, TANKERS, ShipType

LARGE_BULK_CARRIER_M = 150.0


class Face(NamedTuple):
    """All that the tables ask about one face, except its zone."""

    exposure: Exposure
    space: CompartmentKind | None
    """None towards the sea, the air or an unnamed space."""
    kind: MemberKind
    ship_type: ShipType
    ship_length_m: float
    is_stiffener: bool = False
    is_face_plate: bool = False
    """The flange of a primary member."""
    is_longitudinal: bool = False


_CSR_MM = {
    Exposure.AIR: 1.0,
    Exposure.FUEL: 0.7,
    Exposure.FRESH_WATER: 0.7,
    Exposure.VOID: 0.7,
    Exposure.CARGO_OIL_BOTTOM: 2.1,
}
# Within 3 m of a weather-deck tank top, and elsewhere; by whether it is a primary face plate.
_CSR_BALLAST_MM = {False: (1.7, 1.2), True: (2.0, 1.5)}
_CSR_CARGO_OIL_MM = {False: (1.7, 1.0), True: (1.7, 1.4)}


def csr_side_mm(face: Face, zone: Zone) -> float:
    if face.exposure is Exposure.SEA:
        return 1.5 if zone is Zone.WATERLINE else 1.0
    if face.exposure is Exposure.WEATHER_DECK:
        return 1.7 if face.kind is MemberKind.DECK else 1.0
    if face.space is CompartmentKind.DRY_CARGO:
        large_mm, other_mm = _csr_hold_mm(face, zone)
        is_large = face.ship_type in BULK_CARRIERS and face.ship_length_m >= LARGE_BULK_CARRIER_M
        return large_mm if is_large else other_mm
    if face.space is CompartmentKind.CHAIN_LOCKER and face.ship_type in TANKERS:
        return _CSR_BALLAST_MM[face.is_face_plate][1]
    if face.space is CompartmentKind.BALLAST or face.exposure is Exposure.CARGO_OIL:
        tank = _CSR_CARGO_OIL_MM if face.exposure is Exposure.CARGO_OIL else _CSR_BALLAST_MM
        top_mm, elsewhere_mm = tank[face.is_face_plate]
        return top_mm if zone is Zone.TANK_TOP else elsewhere_mm
    return _CSR_MM.get(face.exposure, 0.5)


def _csr_hold_mm(face: Face, zone: Zone) -> tuple[float, float]:
    """On a bulk carrier of 150 m or more, taken to be BC-A or BC-B; and on any other."""
    is_upper = zone is Zone.TANK_TOP
    if face.kind in (MemberKind.INNER_BOTTOM, MemberKind.HOPPER):
        return 3.7, 2.4
    if face.kind is MemberKind.STOOL and zone is Zone.LOWER:
        return 5.2, 2.6
    if face.kind in (MemberKind.BULKHEAD, MemberKind.STOOL) and not face.is_longitudinal:
        return (2.4, 1.0) if is_upper else (3.0, 1.5)
    return (1.8, 1.0) if is_upper else (2.0, 1.2)


def csr_least_total_mm(face: Face) -> float:
    """CSR-BC Ch 3, Sec 3, 1.2.1. On tankers every listed space already meets CSR-OT's least."""
    return 0.0 if face.is_stiffener or face.ship_type in TANKERS else 2.0


_CLASSNK_MM = {
    Exposure.WEATHER_DECK: 0.6,
    Exposure.CONTAINER_HOLD_BOTTOM: 1.5,
    Exposure.GENERAL_HOLD_BOTTOM: 3.0,
    Exposure.HOLD: 0.7,
    Exposure.HOT_CARGO_TANK: 0.7,
    Exposure.COLD_CARGO_TANK: 0.0,
    Exposure.COLD_HOLD_SPACE: 0.0,
    Exposure.ACCOMMODATION: 0.0,
}
"""Every other row of the appendix that needs no zone gives 0.5 mm."""


def classnk_side_mm(face: Face, zone: Zone) -> float:
    if face.exposure is Exposure.SEA:
        return 1.0 if zone is Zone.WATERLINE else 0.5
    if face.space is CompartmentKind.BALLAST:
        return 1.0 if zone is Zone.TANK_TOP else 0.5
    if face.space is CompartmentKind.CHAIN_LOCKER:
        return 1.5 if zone is Zone.LOWER and not face.is_stiffener else 0.5  # note 1
    if face.space is CompartmentKind.CARGO_OIL:
        return 2.7 if zone is Zone.SUCTION and not face.is_stiffener else 0.7  # note 6
    if face.space is CompartmentKind.ENGINE_ROOM:
        return 2.5 if face.kind is MemberKind.INNER_BOTTOM else 0.5  # note 10
    if face.exposure in (Exposure.BULK_HOLD, Exposure.BULK_HOLD_BOTTOM):
        return _classnk_bulk_hold_mm(face, zone is Zone.LOWER)
    if face.exposure is Exposure.CHIP_HOLD_BOTTOM:
        return 0.7 if face.kind is MemberKind.STOOL and zone is not Zone.LOWER else 3.5
    return _CLASSNK_MM.get(face.exposure, 0.5)


def _classnk_bulk_hold_mm(face: Face, is_lower: bool) -> float:
    if face.kind is MemberKind.HOPPER and face.ship_type is ShipType.ORE_CARRIER:
        return 3.7 if is_lower else 1.0  # note 4
    if face.exposure is Exposure.BULK_HOLD_BOTTOM:
        return 3.7
    if is_lower and face.kind is MemberKind.STOOL:
        return 1.6
    if is_lower and face.kind in (MemberKind.BULKHEAD, MemberKind.INNER_SIDE):
        return 1.2  # note 5
    return 1.0
