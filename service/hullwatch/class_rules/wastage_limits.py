"""How much thickness each plate, web and flange may lose, and the source of each limit.

"UR" is an IACS Unified Requirement. "CSR" is the pre-2015 Common Structural Rules, and "CSR-OT" is
their part for oil tankers.
"""

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from hullwatch.class_rules.corrosion_additions import Additions, has_face_plate
from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.history import History
from hullwatch.fleet.member import Member, MemberKind, MemberPart, Part, Zone
from hullwatch.fleet.ship import BULK_CARRIERS, RuleSet, Ship
from hullwatch.fleet.survey import ReadingType
from hullwatch.settings import LimitSettings
from hullwatch.text import percent

_DIGITS = 6
_ROUNDING_MM = 10.0**-_DIGITS
"""Far above floating-point error and far below any gauge's resolution."""
_LEAST_ALLOWANCE_MM = 0.01
"""Stands in for an allowance of zero, which cannot be divided by."""

_DEEP_TANKS = frozenset(
    {
        CompartmentKind.BALLAST,
        CompartmentKind.CARGO_OIL,
        CompartmentKind.FUEL,
        CompartmentKind.LUBE_OIL,
        CompartmentKind.FRESH_WATER,
    }
)


def below(thickness_mm: float, limit_mm: float) -> bool:
    """Return whether a thickness is below a limit by more than rounding error. Both are in mm.

    A thickness on the limit is not below it, however it was summed or averaged.
    """
    return thickness_mm < limit_mm - _ROUNDING_MM


def allowance_used_pct(loss_mm: float, allowable_mm: float) -> float:
    """Return a part's loss as a percentage of its permitted loss. Both are in mm."""
    return 100 * loss_mm / max(allowable_mm, _LEAST_ALLOWANCE_MM)


class Condition(StrEnum):
    """The state of gauged steel: sound, substantially corroded, or due for renewal."""

    SOUND = "sound"
    SUBSTANTIAL = "substantial"
    RENEWAL = "renewal"


@dataclass(frozen=True)
class Limit:
    """The wastage limits of one plate, web or flange."""

    allowable_mm: float
    """The permitted loss from as-built, with any owner's extra."""
    renewal_mm: float
    """The thickness below which the steel is renewed."""
    substantial_mm: float
    """The loss beyond which corrosion is substantial."""
    source: str
    """Where the allowable loss comes from, in words for the user."""
    is_default: bool
    """False when the ship file or a survey report states the limit."""
    pit_minimum_mm: float
    """The least thickness left in a pit. The next two are the same for a groove and an edge."""
    groove_minimum_mm: float
    edge_minimum_mm: float

    def condition(self, gauged_mm: float) -> Condition:
        """Return the condition of a part whose general readings have the mean `gauged_mm`, in mm.

        A thickness exactly on a limit has not crossed it.
        """
        if below(gauged_mm, self.renewal_mm):
            return Condition.RENEWAL
        if below(gauged_mm, self.renewal_mm + self.allowable_mm - self.substantial_mm):
            return Condition.SUBSTANTIAL
        return Condition.SOUND

    @property
    def single_minimum_mm(self) -> float:
        """One general reading below this is a pit or worse, whatever the mean."""
        return min(self.pit_minimum_mm, self.renewal_mm)

    def local_minimum_mm(self, type: ReadingType) -> float:
        """Return the least thickness, in mm, that a reading of this type may show."""
        return {
            ReadingType.GENERAL: self.renewal_mm,
            ReadingType.PIT: self.pit_minimum_mm,
            ReadingType.GROOVE: self.groove_minimum_mm,
            ReadingType.EDGE: self.edge_minimum_mm,
        }[type]


def wastage_limits(history: History, settings: LimitSettings) -> tuple[Limit, ...]:
    """Return the wastage limits of every plate, web and flange of a ship.

    The allowable loss is the one in the ship file or in the latest survey report that states one,
    and the smaller if both do. Otherwise it is the corrosion addition t_c on a CSR or ClassNK ship,
    and a percentage of the thickness on any other, plus the owner's extra. ClassNK publishes t_c as
    a design value, so its use as the allowable loss is an assumption.

    Parameters
    ----------
    history
        The ship with her surveys and member merges.
    settings
        The percentages, and the margin of substantial corrosion.

    Returns
    -------
    limits
        One limit for each of `history.ship.parts`, in that order, in mm.

    References
    ----------
    Korean Register Guidance, Part 1, Annex 1-5, Table 1, for the default percentages.
    IACS UR Z7 1.2.8 and UR Z10.2 1.2.11, for substantial corrosion.
    IACS UR Z10.2 8.2 to 8.4 and CSR-OT 12/1.6, for the pits, grooves and edges of CSR ships.
    """
    ship = history.ship
    reported, disputed = _reported_allowances(history)
    defaults = _RuleDefaults(ship, settings)
    is_csr = ship.rules is RuleSet.CSR
    has_side_frames = is_csr and ship.type in BULK_CARRIERS
    limits = []
    for part in ship.parts:
        member, is_flange = part.member, part.part is Part.FLANGE
        extra_mm = 0.0 if is_flange else member.owner_extra_mm
        on_file, in_report = _filed_allowance(part, ship), reported.get((member.id, is_flange))
        if on_file and in_report:
            allowance = in_report if below(in_report.loss_mm, on_file.loss_mm) else on_file
        else:
            allowance = on_file or in_report or defaults.of(part, extra_mm)
        if stricter := disputed.get((member.id, is_flange)):
            allowance = min(allowance, stricter, key=lambda each: each.loss_mm)
        is_side_frame = has_side_frames and _is_hold_frame(member, ship)
        limits.append(
            _limit(part.original_mm, extra_mm, allowance, is_csr, is_side_frame, settings)
        )
    return tuple(limits)


class _Allowance(NamedTuple):
    loss_mm: float
    source: str
    is_default: bool


_Allowances = dict[tuple[str, bool], _Allowance]
"""By member, and whether it is the flange."""


def _filed_allowance(part: MemberPart, ship: Ship) -> _Allowance | None:
    member = part.member
    if member.allowable_mm is None:
        return None
    if ship.rules is RuleSet.PERCENTAGE and part.original_mm < member.thickness_mm:
        scaled_mm = member.allowable_mm * part.original_mm / member.thickness_mm
        return _Allowance(scaled_mm, "ship file, scaled to the thinner flange", False)
    return _Allowance(member.allowable_mm, "ship file", False)


def _reported_allowances(history: History) -> tuple[_Allowances, _Allowances]:
    """The allowances that survey reports state, and separately those that may only tighten a limit.

    Each is the least of the last day that states one. The second kind were stated for an as-built
    thickness other than the one that the member has after a merge.
    """
    ship, merged = history.ship, set(history.aliases.values())
    reported: _Allowances = {}
    disputed: _Allowances = {}
    for day, surveys in groupby(history.surveys, lambda survey: survey.date):
        stated = {
            (reading.allowable_mm, reading.member, reading.part, reading.original_mm)
            for survey in surveys
            for reading in survey.readings
            if reading.allowable_mm is not None and reading.type is ReadingType.GENERAL
        }
        source = f"survey report of {day}"
        for loss_mm, member_id, part, stated_mm in sorted(stated, reverse=True):
            key = (member_id, part is Part.FLANGE)
            original_mm = ship.parts[ship.part_index(member_id, part)].original_mm
            if member_id in merged and stated_mm != original_mm:
                to_renewal_mm = original_mm - (stated_mm - loss_mm)
                kept_mm = to_renewal_mm if to_renewal_mm > _ROUNDING_MM else loss_mm
                disputed[key] = _Allowance(kept_mm, source, False)
            else:
                reported[key] = _Allowance(loss_mm, source, False)
    return reported, disputed


class _RuleDefaults:
    """The allowance of steel for which no document states one."""

    def __init__(self, ship: Ship, settings: LimitSettings) -> None:
        self._ship = ship
        self._settings = settings
        self._additions = None if ship.rules is RuleSet.PERCENTAGE else Additions(ship, ship.rules)
        self._looked_up: dict[tuple[str, bool], tuple[float, str]] = {}

    def of(self, part: MemberPart, extra_mm: float) -> _Allowance:
        """The owner's extra may corrode away first: t_ren = as-built − t_c − extra."""
        member = part.member
        if self._additions is None:
            loss_pct, caveat = _percentage(member, self._ship, self._settings)
            loss_mm = (part.original_mm - extra_mm) * loss_pct / 100
            source = f"{percent(loss_pct)} of as-built{caveat}"
        else:
            key = (member.id, part.part is Part.FLANGE and has_face_plate(member))
            if key not in self._looked_up:
                addition = self._additions.of(member, flange=key[1])
                self._looked_up[key] = addition.total_mm, addition.source
            loss_mm, source = self._looked_up[key]
        if extra_mm:
            source += f", owner's extra {extra_mm:g}"
        return _Allowance(loss_mm + extra_mm, source, True)


def _percentage(member: Member, ship: Ship, settings: LimitSettings) -> tuple[float, str]:
    if member.kind in (MemberKind.BULKHEAD, MemberKind.STOOL):
        return _bulkhead_percentage(member, ship, settings)
    if member.kind is MemberKind.LONGITUDINAL:
        is_on_deck = _is_deck_longitudinal(member, ship)
        if is_on_deck is None:
            return min(settings.primary_pct, settings.secondary_pct), " (may be on deck)"
        return settings.primary_pct if is_on_deck else settings.secondary_pct, ""
    is_hatch = member.kind in (MemberKind.HATCH_COVER, MemberKind.COAMING)
    is_secondary = is_hatch or (member.is_stiffener and not _is_hold_frame(member, ship))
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


def _is_hold_frame(member: Member, ship: Ship) -> bool:
    if member.kind is not MemberKind.FRAME:
        return False
    space = ship.compartment_by_id.get(ship.location_of(member))
    return space is None or space.kind in (
        CompartmentKind.DRY_CARGO,
        CompartmentKind.CARGO_OIL,
        CompartmentKind.OTHER,
    )


@lru_cache(maxsize=4096)
def _limit(
    original_mm: float,
    extra_mm: float,
    allowance: _Allowance,
    is_csr: bool,
    is_side_frame: bool,
    settings: LimitSettings,
) -> Limit:
    """The local minima of CSR ships are those of IACS UR Z10.2 8.2 to 8.4 and CSR-OT 12/1.6."""
    allowable_mm = min(allowance.loss_mm, original_mm)
    renewal_mm = original_mm - allowable_mm
    required_mm = original_mm - extra_mm
    if is_csr:
        substantial_mm = max(allowable_mm - settings.substantial_margin_mm, 0.0)
        edge_mm = max(min(0.7 * required_mm, renewal_mm - 1.0), 0.0)
        pit_mm = min(0.75 * original_mm, renewal_mm) if is_side_frame else edge_mm
        groove_mm = max(min(0.75 * required_mm, renewal_mm - 0.5), 6.0)
    else:
        substantial_mm = allowable_mm * settings.substantial_pct / 100
        pit_mm = edge_mm = groove_mm = min(required_mm * (1 - settings.local_pct / 100), renewal_mm)
    return Limit(
        allowable_mm=round(allowable_mm, _DIGITS),
        renewal_mm=round(renewal_mm, _DIGITS),
        substantial_mm=round(substantial_mm, _DIGITS),
        source=allowance.source,
        is_default=allowance.is_default,
        pit_minimum_mm=round(pit_mm, _DIGITS),
        groove_minimum_mm=round(groove_mm, _DIGITS),
        edge_minimum_mm=round(edge_mm, _DIGITS),
    )
