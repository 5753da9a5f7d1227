"""What each face of a member is exposed to, in the classes that wastage statistics use.

The classes are those of Sugimoto et al., Table 3 and the appendix. As there, members are pooled
whatever their kind, except the bottoms of holds, which grabs and cargo wear down.

References
----------
Sugimoto, Yamamoto and Ishibashi (ClassNK). A paper on setting corrosion additions from recent
thickness measurements. In Japanese.
"""

from enum import StrEnum
from typing import TypeAlias

from hullwatch.fleet.compartment import AIR, SEA, CompartmentKind
from hullwatch.fleet.member import Member, MemberKind
from hullwatch.fleet.ship import BULK_CARRIERS, TANKERS, Ship, ShipType


class Exposure(StrEnum):
    """The corrosive environment of one face of a member."""

    SEA = "sea"
    WEATHER_DECK = "weather_deck"
    """Air on steel that the sun heats: Table 3's "hot atmosphere"."""
    AIR = "air"
    BALLAST = "ballast"
    """Also bilge and drain tanks and chain lockers."""
    FUEL = "fuel"
    """Also lubricating oil."""
    FRESH_WATER = "fresh_water"
    VOID = "void"
    DRY_SPACE = "dry_space"
    """Also the engine room."""
    ACCOMMODATION = "accommodation"
    CARGO_OIL = "cargo_oil"
    CARGO_OIL_BOTTOM = "cargo_oil_bottom"
    BULK_HOLD = "bulk_hold"
    BULK_HOLD_BOTTOM = "bulk_hold_bottom"
    """Inner bottom and hopper."""
    CONTAINER_HOLD = "container_hold"
    CONTAINER_HOLD_BOTTOM = "container_hold_bottom"
    HOLD = "hold"
    """Any other dry cargo hold, with those of chip carriers and general cargo ships."""
    CHIP_HOLD_BOTTOM = "chip_hold_bottom"
    """Inner bottom, hopper and lower stool."""
    GENERAL_HOLD_BOTTOM = "general_hold_bottom"
    REEFER_HOLD = "reefer_hold"
    VEHICLE_HOLD = "vehicle_hold"
    HOT_CARGO_TANK = "hot_cargo_tank"
    HOT_HOLD_SPACE = "hot_hold_space"
    COLD_CARGO_TANK = "cold_cargo_tank"
    COLD_HOLD_SPACE = "cold_hold_space"
    AMBIENT_HOLD_SPACE = "ambient_hold_space"
    OTHER = "other"
    """A space of no listed kind, or one that the files do not name."""


ExposurePair: TypeAlias = tuple[Exposure, Exposure]
"""In alphabetical order; see `ordered_pair`."""

_POOLED_KINDS = {
    CompartmentKind.BILGE: Exposure.BALLAST,
    CompartmentKind.DRAIN: Exposure.BALLAST,
    CompartmentKind.CHAIN_LOCKER: Exposure.BALLAST,
    CompartmentKind.LUBE_OIL: Exposure.FUEL,
    CompartmentKind.ENGINE_ROOM: Exposure.DRY_SPACE,
}
_HOLDS = {
    ShipType.BULK_CARRIER: Exposure.BULK_HOLD,
    ShipType.ORE_CARRIER: Exposure.BULK_HOLD,
    ShipType.CONTAINER: Exposure.CONTAINER_HOLD,
    ShipType.REEFER: Exposure.REEFER_HOLD,
    ShipType.CAR_CARRIER: Exposure.VEHICLE_HOLD,
}
_HOLD_BOTTOMS = {
    **{
        (ship_type, kind): Exposure.BULK_HOLD_BOTTOM
        for ship_type in BULK_CARRIERS
        for kind in (MemberKind.INNER_BOTTOM, MemberKind.HOPPER)
    },
    **{
        (ShipType.CHIP_CARRIER, kind): Exposure.CHIP_HOLD_BOTTOM
        for kind in (MemberKind.INNER_BOTTOM, MemberKind.HOPPER, MemberKind.STOOL)
    },
    (ShipType.GENERAL_CARGO, MemberKind.INNER_BOTTOM): Exposure.GENERAL_HOLD_BOTTOM,
    (ShipType.CONTAINER, MemberKind.INNER_BOTTOM): Exposure.CONTAINER_HOLD_BOTTOM,
}
_ON_DECK = frozenset({MemberKind.DECK, MemberKind.COAMING, MemberKind.HATCH_COVER})
_CARGO_BOUNDARIES = frozenset(
    {
        MemberKind.INNER_BOTTOM,
        MemberKind.HOPPER,
        MemberKind.TOPSIDE,
        MemberKind.INNER_SIDE,
        MemberKind.STOOL,
    }
)


def ordered_pair(one: Exposure, other: Exposure) -> ExposurePair:
    """Return the two exposures in alphabetical order, so that a pair has only one form."""
    return (one, other) if one <= other else (other, one)


def exposure_pair(ship: Ship, member: Member) -> ExposurePair:
    """Return the exposures of a member of `ship`, in alphabetical order whichever is side_a."""
    return ordered_pair(*face_exposures(ship, member))


def face_exposures(ship: Ship, member: Member) -> tuple[Exposure, Exposure]:
    """Return the exposures of both faces of a member.

    Where `far_side_is_unknown`, the far side is assumed to be ballast behind cargo, cargo behind
    ballast, and OTHER behind any other space.

    Parameters
    ----------
    ship
        The ship, for her type and compartments.
    member
        One of her members.

    Returns
    -------
    side_a, side_b
        The exposure of each face.
    """
    first = face_exposure(ship, member, member.side_a)
    if not far_side_is_unknown(member):
        return first, face_exposure(ship, member, member.side_b)
    if first is Exposure.OTHER:
        return first, first
    kind = ship.compartment_by_id[member.side_a].kind
    if kind in (CompartmentKind.DRY_CARGO, CompartmentKind.CARGO_OIL):
        return first, Exposure.BALLAST
    if kind is not CompartmentKind.BALLAST:
        return first, Exposure.OTHER
    cargo = CompartmentKind.CARGO_OIL if ship.type in TANKERS else CompartmentKind.DRY_CARGO
    return first, _space_exposure(ship.type, cargo, member.kind)


def far_side_is_unknown(member: Member) -> bool:
    """Return whether the member bounds a cargo space but has one compartment on both sides.

    A member that is known only from a survey report is recorded so, since a report names one face.
    """
    is_boundary = member.kind in _CARGO_BOUNDARIES and not member.is_stiffener
    return is_boundary and member.side_a == member.side_b and member.side_a not in (SEA, AIR)


def face_exposure(ship: Ship, member: Member, side: str) -> Exposure:
    """Return the exposure of one face of a member.

    Parameters
    ----------
    ship
        The ship, for her type and compartments.
    member
        One of her members.
    side
        What the face is towards: a compartment id, SEA or AIR.

    Returns
    -------
    exposure
        The class of that face. It is OTHER if the ship has no such compartment.

    References
    ----------
    Sugimoto et al., Table 3 and the appendix.
    """
    if side == SEA:
        return Exposure.SEA
    if side == AIR:
        plate = ship.member_by_id.get(member.on or "", member)
        return Exposure.WEATHER_DECK if plate.kind in _ON_DECK else Exposure.AIR
    compartment = ship.compartment_by_id.get(side)
    if compartment is None:
        return Exposure.OTHER
    return _space_exposure(ship.type, compartment.kind, member.kind)


def _space_exposure(ship_type: ShipType, space: CompartmentKind, kind: MemberKind) -> Exposure:
    """The exposure of a member of this kind inside this kind of space."""
    if space is CompartmentKind.DRY_CARGO:
        return _HOLD_BOTTOMS.get((ship_type, kind)) or _HOLDS.get(ship_type, Exposure.HOLD)
    if space is CompartmentKind.CARGO_OIL and kind in (MemberKind.INNER_BOTTOM, MemberKind.BOTTOM):
        return Exposure.CARGO_OIL_BOTTOM
    return _POOLED_KINDS.get(space) or Exposure(space.value)
