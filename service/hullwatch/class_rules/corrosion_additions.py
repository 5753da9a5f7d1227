"""The corrosion addition t_c of a plate, web or flange, under CSR or ClassNK's Part C.

Each face gets a one-side addition from a table, by its exposure and its zone. The two are summed
and rounded up, and a reserve is added.

References
----------
CSR-BC and CSR-OT are the pre-2015 Common Structural Rules for bulk carriers (Ch 3, Sec 3, Table 1)
and for oil tankers (Sec 12, Table 12.1.2), as printed in the Korean Register's rules.

Sugimoto, Yamamoto and Ishibashi (ClassNK). A paper on setting corrosion additions from recent
thickness measurements. In Japanese.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from hullwatch.class_rules.exposure import Exposure, face_exposure, far_side_is_unknown
from hullwatch.class_rules.zones import PossibleZones, Zoning
from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.member import Member, MemberKind, Zone
from hullwatch.fleet.ship import BULK_CARRIERS, TANKERS, RuleSet, Ship, ShipType

RULE_NAMES = {RuleSet.CSR: "CSR", RuleSet.CLASSNK: "ClassNK"}

_RESERVE_MM = 0.5
"""The reserve t_res, for the corrosion that may occur between two surveys."""

_LARGE_BULK_CARRIER_M = 150.0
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

_PRIMARY_KINDS = frozenset(
    {MemberKind.GIRDER, MemberKind.STRINGER, MemberKind.FLOOR, MemberKind.WEB_FRAME}
)


class PlateFace(NamedTuple):
    """Everything about one face that the tables depend on, except its zone."""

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
    """Whether the member lies in a hull girder section."""


@dataclass(frozen=True)
class Addition:
    """A corrosion addition t_c, with the one-side additions that it is made from."""

    side_a_mm: float
    side_b_mm: float
    total_mm: float
    """t_c, which includes the rounding, the reserve and any minimum of the rules."""
    source: str
    """Such as "CSR t_c 1.7 + 1.7", followed by any caveat in brackets."""


def csr_side_mm(face: PlateFace, zone: Zone) -> float:
    """Return the one-side corrosion addition of CSR.

    Parameters
    ----------
    face
        The face, with its member and ship.
    zone
        Where the face lies in its space.

    Returns
    -------
    addition_mm
        t_c1 or t_c2, in mm. A space that the tables do not list gets 0.5 mm.

    References
    ----------
    CSR-BC Ch 3, Sec 3, Table 1, and CSR-OT Sec 12, Table 12.1.2.
    """
    if face.exposure is Exposure.SEA:
        return 1.5 if zone is Zone.WATERLINE else 1.0
    if face.exposure is Exposure.WEATHER_DECK:
        return 1.7 if face.kind is MemberKind.DECK else 1.0
    if face.space is CompartmentKind.DRY_CARGO:
        large_mm, other_mm = _csr_hold_mm(face, zone)
        is_large = face.ship_type in BULK_CARRIERS and face.ship_length_m >= _LARGE_BULK_CARRIER_M
        return large_mm if is_large else other_mm
    if face.space is CompartmentKind.CHAIN_LOCKER and face.ship_type in TANKERS:
        return _CSR_BALLAST_MM[face.is_face_plate][1]
    if face.space is CompartmentKind.BALLAST or face.exposure is Exposure.CARGO_OIL:
        tank = _CSR_CARGO_OIL_MM if face.exposure is Exposure.CARGO_OIL else _CSR_BALLAST_MM
        top_mm, elsewhere_mm = tank[face.is_face_plate]
        return top_mm if zone is Zone.TANK_TOP else elsewhere_mm
    return _CSR_MM.get(face.exposure, 0.5)


def csr_least_total_mm(face: PlateFace) -> float:
    """Return the least total addition t_c that CSR allows for the member with this face, in mm.

    It is 2 mm (CSR-BC Ch 3, Sec 3, 1.2.1), but 0 for stiffeners and on tankers. On tankers every
    listed space already meets the minimum of CSR-OT.
    """
    return 0.0 if face.is_stiffener or face.ship_type in TANKERS else 2.0


def classnk_side_mm(face: PlateFace, zone: Zone) -> float:
    """Return the one-side corrosion addition of ClassNK.

    Parameters
    ----------
    face
        The face, with its member and ship.
    zone
        Where the face lies in its space.

    Returns
    -------
    addition_mm
        t_c1 or t_c2, in mm.

    References
    ----------
    Sugimoto et al., the appendix and its notes.
    """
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


def total_addition_mm(side_a_mm: float, side_b_mm: float) -> float:
    """Return the corrosion addition t_c = Roundup_0.5(t_c1 + t_c2) + t_res.

    Parameters
    ----------
    side_a_mm, side_b_mm
        The one-side additions t_c1 and t_c2, in mm.

    Returns
    -------
    total_mm
        Their sum rounded up to a multiple of 0.5 mm, plus the reserve of 0.5 mm.

    References
    ----------
    Sugimoto et al., eq. 4. CSR has the same formula.
    """
    return math.ceil(round(2 * (side_a_mm + side_b_mm), 9)) / 2 + _RESERVE_MM


class Additions:
    """The corrosion additions of one `ship` under `rules`, which are CSR or CLASSNK."""

    def __init__(self, ship: Ship, rules: RuleSet) -> None:
        self._ship = ship
        self._rules = rules
        self._zoning = Zoning(ship)

    def of(self, member: Member, *, flange: bool = False) -> Addition:
        """Return the corrosion addition of one member.

        A member that spans zones takes the largest addition among them. Where the zone or the space
        behind a plate is unknown, the smaller addition is taken, which brings renewal sooner.

        Parameters
        ----------
        member
            A member of this ship.
        flange
            True for the member's flange, and False for its plate or web.

        Returns
        -------
        addition
            The additions in mm, with their source and any caveat.

        References
        ----------
        CSR-BC Ch 3, Sec 3, 1.2.1, for a member that spans zones.
        """
        is_face_plate = flange and has_face_plate(member)
        first = second = self._face(member, member.side_a, is_face_plate)
        if far_side_is_unknown(member):
            second = first._replace(exposure=Exposure.OTHER, space=None)
        elif member.side_b != member.side_a:
            second = self._face(member, member.side_b, is_face_plate)
        return _addition(self._rules, first, second, tuple(self._zoning.zones_of(member)))

    def _face(self, member: Member, side: str, is_face_plate: bool) -> PlateFace:
        compartment = self._ship.compartment_by_id.get(side)
        return PlateFace(
            face_exposure(self._ship, member, side),
            compartment.kind if compartment else None,
            member.kind,
            self._ship.type,
            self._ship.length_m,
            member.is_stiffener,
            is_face_plate,
            member.strip is not None,
        )


def has_face_plate(member: Member) -> bool:
    """Return whether the member is a primary one, whose flange has its own row in the tables.

    Any other flange takes the addition of its web.
    """
    return member.kind in _PRIMARY_KINDS


def _csr_hold_mm(face: PlateFace, zone: Zone) -> tuple[float, float]:
    """On a bulk carrier of 150 m or more, taken to be BC-A or BC-B; and on any other."""
    is_upper = zone is Zone.TANK_TOP
    if face.kind in (MemberKind.INNER_BOTTOM, MemberKind.HOPPER):
        return 3.7, 2.4
    if face.kind is MemberKind.STOOL and zone is Zone.LOWER:
        return 5.2, 2.6
    if face.kind in (MemberKind.BULKHEAD, MemberKind.STOOL) and not face.is_longitudinal:
        return (2.4, 1.0) if is_upper else (3.0, 1.5)
    return (1.8, 1.0) if is_upper else (2.0, 1.2)


def _classnk_bulk_hold_mm(face: PlateFace, is_lower: bool) -> float:
    if face.kind is MemberKind.HOPPER and face.ship_type is ShipType.ORE_CARRIER:
        return 3.7 if is_lower else 1.0  # note 4
    if face.exposure is Exposure.BULK_HOLD_BOTTOM:
        return 3.7
    if is_lower and face.kind is MemberKind.STOOL:
        return 1.6
    if is_lower and face.kind in (MemberKind.BULKHEAD, MemberKind.INNER_SIDE):
        return 1.2  # note 5
    return 1.0


_SIDE_TABLES = {RuleSet.CSR: csr_side_mm, RuleSet.CLASSNK: classnk_side_mm}


@lru_cache(maxsize=4096)
def _addition(
    rules: RuleSet,
    first: PlateFace,
    second: PlateFace,
    places: tuple[tuple[PossibleZones, PossibleZones], ...],
) -> Addition:
    """A member that spans zones takes the severest of them (CSR-BC Ch 3, Sec 3, 1.2.1).

    Where the zone is unknown it takes the smaller value, which brings renewal sooner.
    """
    side_mm = _SIDE_TABLES[rules]
    values = [
        ([side_mm(first, zone) for zone in zones_a], [side_mm(second, zone) for zone in zones_b])
        for zones_a, zones_b in places
    ]
    side_a_mm, side_b_mm = max(((min(a), min(b)) for a, b in values), key=sum)
    summed_mm = total_addition_mm(side_a_mm, side_b_mm)
    total_mm = max(summed_mm, csr_least_total_mm(first) if rules is RuleSet.CSR else 0.0)
    could_be_more = any(total_addition_mm(max(a), max(b)) > total_mm for a, b in values)
    caveats = {
        f"at least {total_mm:.1f}": total_mm > summed_mm,
        "zone unknown, smaller taken": could_be_more,
        "kind of space unknown": Exposure.OTHER in (first.exposure, second.exposure),
        "hatch rules may allow less": first.kind in (MemberKind.HATCH_COVER, MemberKind.COAMING),
    }
    source = f"{RULE_NAMES[rules]} t_c {side_a_mm:.1f} + {side_b_mm:.1f}"
    if said := [caveat for caveat, applies in caveats.items() if applies]:
        source += f" ({'; '.join(said)})"
    return Addition(side_a_mm, side_b_mm, total_mm, source)
