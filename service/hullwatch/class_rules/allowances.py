"""The loss that a ship's own file or her rules allow, before any survey report is heard."""

from collections.abc import Hashable
from typing import NamedTuple

from hullwatch.class_rules.corrosion_additions import Additions, has_face_plate
from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.member import Member, MemberKind, MemberPart, Part, Zone
from hullwatch.fleet.ship import RuleSet, Ship
from hullwatch.settings import LimitSettings
from hullwatch.text import percent

_DEEP_TANKS = frozenset(
    {
        CompartmentKind.BALLAST,
        CompartmentKind.CARGO_OIL,
        CompartmentKind.FUEL,
        CompartmentKind.LUBE_OIL,
        CompartmentKind.FRESH_WATER,
    }
)


class Allowance(NamedTuple):
    """A permitted loss, and where it comes from in words for the user."""

    loss_mm: float
    source: str
    is_default: bool
    """False when the ship file or a survey report states it."""


def filed_allowance(part: MemberPart, ship: Ship) -> Allowance | None:
    """Return the allowance that the ship file states for a part, if it states one."""
    member = part.member
    if member.allowable_mm is None:
        return None
    if ship.rules is RuleSet.PERCENTAGE and part.original_mm < member.thickness_mm:
        scaled_mm = member.allowable_mm * part.original_mm / member.thickness_mm
        return Allowance(scaled_mm, "ship file, scaled to the thinner flange", False)
    return Allowance(member.allowable_mm, "ship file", False)


class RuleDefaults:
    """The allowance of steel for which no document states one."""

    def __init__(self, ship: Ship, settings: LimitSettings) -> None:
        self._ship = ship
        self._settings = settings
        self._additions = None if ship.rules is RuleSet.PERCENTAGE else Additions(ship, ship.rules)
        self._looked_up: dict[Hashable, tuple[float, str]] = {}

    def of(self, part: MemberPart, extra_mm: float) -> Allowance:
        """The owner's extra may corrode away first: t_ren = as-built − t_c − extra."""
        member = part.member
        if self._additions is None:
            loss_pct, caveat = _percentage(member, self._ship, self._settings)
            loss_mm = (part.original_mm - extra_mm) * loss_pct / 100
            source = f"{percent(loss_pct)} of as-built{caveat}"
        else:
            is_face_plate = part.part is Part.FLANGE and has_face_plate(member)
            # Without coordinates, most members are like many others.
            alike = (member.kind, member.side_a, member.side_b, member.on, member.zone)
            key = (member.id if member.strip else alike, is_face_plate)
            if key not in self._looked_up:
                addition = self._additions.of(member, flange=is_face_plate)
                self._looked_up[key] = addition.total_mm, addition.source
            loss_mm, source = self._looked_up[key]
        if extra_mm:
            source += f", owner's extra {extra_mm:g}"
        return Allowance(loss_mm + extra_mm, source, True)


def _percentage(member: Member, ship: Ship, settings: LimitSettings) -> tuple[float, str]:
    if member.kind in (MemberKind.BULKHEAD, MemberKind.STOOL):
        return _bulkhead_percentage(member, ship, settings)
    if member.kind is MemberKind.LONGITUDINAL:
        is_on_deck = _is_deck_longitudinal(member, ship)
        if is_on_deck is None:
            return min(settings.primary_pct, settings.secondary_pct), " (may be on deck)"
        return settings.primary_pct if is_on_deck else settings.secondary_pct, ""
    is_hatch = member.kind in (MemberKind.HATCH_COVER, MemberKind.COAMING)
    is_secondary = is_hatch or (member.is_stiffener and not is_hold_frame(member, ship))
    return settings.secondary_pct if is_secondary else settings.primary_pct, ""


def _bulkhead_percentage(member: Member, ship: Ship, settings: LimitSettings) -> tuple[float, str]:
    """The Korean Register holds a deep tank's bulkheads to the limit of the shell."""
    sides = (ship.compartment_by_id.get(side) for side in (member.side_a, member.side_b))
    if any(space and space.kind in _DEEP_TANKS for space in sides):
        return settings.tank_bulkhead_pct, " (tank bulkhead)"
    return settings.secondary_pct, ""


def _is_deck_longitudinal(member: Member, ship: Ship) -> bool | None:
    """None where the files do not say."""
    if member.on in ship.member_by_id:
        return ship.member_by_id[member.on].kind is MemberKind.DECK
    if member.strip:
        return max(member.strip.z1_m, member.strip.z2_m) >= ship.depth_m - 0.1
    return None if member.zone in (None, Zone.TANK_TOP) else False


def is_hold_frame(member: Member, ship: Ship) -> bool:
    """Return whether a member is a frame in a cargo space, or in one that is not known."""
    if member.kind is not MemberKind.FRAME:
        return False
    space = ship.compartment_by_id.get(ship.location_of(member))
    return space is None or space.kind in (
        CompartmentKind.DRY_CARGO,
        CompartmentKind.CARGO_OIL,
        CompartmentKind.OTHER,
    )
