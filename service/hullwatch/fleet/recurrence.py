"""Whether a crack repeats another, on the same ship or on a sister ship."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import Enum
from typing import NamedTuple

from hullwatch.fleet.compartment import AIR, SEA
from hullwatch.fleet.dates import years_between
from hullwatch.fleet.defect import Defect, DefectKind
from hullwatch.fleet.locations import general_name
from hullwatch.fleet.place import frames_of
from hullwatch.fleet.ship import Ship, ShipType

SISTER_TOLERANCE = 0.01
"""The share by which sisters' length, breadth and depth may differ. An assumption."""
SISTER_YEARS = 6.0
"""The longest time between sisters' deliveries. An assumption."""

_CRACKS_NAMED = 3
_SIDE = re.compile(r"\b(?:port|starboard|stbd)\b|(?:(?<=[\d\W_])|(?<=t))[ps]$")
_OTHER_SIDE = {"p": "s", "s": "p", "port": "starboard", "starboard": "port", "stbd": "port"}
_SAME_WORD = {
    **dict.fromkeys(("fwd", "fw", "fore"), "forward"),
    **dict.fromkeys(("after", "aftward"), "aft"),
    **dict.fromkeys(("mid", "centre", "center"), "middle"),
    "stbd": "starboard",
    "bkt": "bracket",
}
_PLURAL = re.compile(r"(?:(?<=[cs]h)|(?<=ss)|(?<=x))es$|(?<=\w\w[^s])s$")


class Likeness(Enum):
    """How two cracks are alike, closest first. The value is the subject of a sentence."""

    SAME_DETAIL = "The same detail"
    MIRROR_IMAGE = "Its mirror image on the other side"
    SAME_MEMBER = "The same member"
    OTHER_FRAME = "The same detail at another frame"
    OTHER_PLACE = "A detail of the same name elsewhere"


@dataclass(frozen=True)
class Sister:
    """A sister ship, with her cracks as they were entered and her merged ids."""

    imo: str
    name: str
    cracks: tuple[Defect, ...]
    aliases: Mapping[str, str]


class Design(NamedTuple):
    """The particulars by which a ship is known as another's sister."""

    type: ShipType
    delivered: date
    length_m: float
    breadth_m: float
    depth_m: float

    @classmethod
    def of(cls, ship: Ship) -> "Design":
        """Return the ship's particulars."""
        return cls(ship.type, ship.delivered, ship.length_m, ship.breadth_m, ship.depth_m)


def are_sisters(one: Ship, other: Ship | Design) -> bool:
    """Return whether two ships are taken to be built to one design.

    Ship files name no yard or series, so this goes by type, main dimensions and delivery.
    """
    return (
        one.type is other.type
        and abs(years_between(one.delivered, other.delivered)) <= SISTER_YEARS
        and math.isclose(one.length_m, other.length_m, rel_tol=SISTER_TOLERANCE)
        and math.isclose(one.breadth_m, other.breadth_m, rel_tol=SISTER_TOLERANCE)
        and math.isclose(one.depth_m, other.depth_m, rel_tol=SISTER_TOLERANCE)
    )


def renamed_defect(defect: Defect, aliases: Mapping[str, str]) -> Defect:
    """Return the defect with its member under the id that the merges kept."""
    kept = aliases.get(defect.member or "")
    return replace(defect, member=kept) if kept else defect


def recurrences(
    defect: Defect, own: Iterable[Defect], aliases: Mapping[str, str], sisters: Iterable[Sister]
) -> tuple[str, ...]:
    """Say where else the steel of a crack has cracked.

    Parameters
    ----------
    defect
        The defect asked about. Only a crack can recur.
    own, aliases
        Her defects, open and closed, under their kept ids; and her merged ids.
    sisters
        Her sister ships.

    Returns
    -------
    sentences
        One for each likeness, closest first: those of her own ship, then those of her sisters.
    """
    if defect.kind is not DefectKind.CRACK:
        return ()
    cited: dict[tuple[Likeness, str], list[str]] = defaultdict(list)
    for other in sorted(own, key=lambda each: each.found, reverse=True):
        if other.id != defect.id and (like := likeness(defect, other)):
            when = "before" if other.found < defect.found else "too"
            cited[like, when].append(_cited(other, like))
    for sister in sisters:
        # Either ship may have merged the two names, so both cracks go through both ships' merges.
        hers = renamed_defect(renamed_defect(defect, sister.aliases), aliases)
        for crack in sister.cracks:
            other = renamed_defect(renamed_defect(crack, sister.aliases), aliases)
            if like := likeness(hers, other):
                cited[like, "on a sister ship"].append(f"{sister.name}, {_cited(crack, like)}")
    return tuple(
        f"{like.value} has cracked {when}: {_some(cited[like, when])}."
        for when in ("before", "too", "on a sister ship")
        for like in Likeness
        if (like, when) in cited
    )


def likeness(one: Defect, other: Defect) -> Likeness | None:
    """Return how two cracks are alike; None if they are not, or if either is no crack."""
    if not (one.kind is other.kind is DefectKind.CRACK):
        return None
    details = _words(one.detail), _words(other.detail)
    same_name = all(details) and details[0] == details[1]
    may_be_same_name = same_name or not all(details)
    framed = bool(one.place.frame and other.place.frame)
    same_frame = _overlap(one.place.frame, other.place.frame)
    other_frame = framed and not same_frame
    by_member = bool(one.member and other.member)
    steel, other_steel = _steel(one, other), _steel(other, one)
    same_steel = bool(steel & other_steel)
    position, other_position = _words(one.place.position), _words(other.place.position)
    may_be_same_position = position == other_position or not (position and other_position)
    # A tank is large: without a member, only a frame or a named detail points to the same steel.
    if not other_frame and (by_member or same_name or (framed and may_be_same_name)):
        if same_steel and may_be_same_position:
            if may_be_same_name and (framed or same_name):
                return Likeness.SAME_DETAIL
            return Likeness.SAME_MEMBER
        mirror_position = may_be_same_position or _mirrored(position) == other_position
        if _mirrored(steel) & other_steel and mirror_position and may_be_same_name:
            return Likeness.MIRROR_IMAGE
        if same_steel and by_member:
            return Likeness.SAME_MEMBER
    if not same_name:
        return None
    return Likeness.OTHER_FRAME if other_frame and same_steel else Likeness.OTHER_PLACE


def _steel(crack: Defect, other: Defect) -> set[str]:
    """What a crack is compared by: its member if both name one, else every space that it faces."""
    if crack.member and other.member:
        return {crack.member.casefold()}
    spaces = {crack.compartment or "", *crack.faces}
    structures = {each.structure for each in (crack, other)} - {"", general_name(SEA)}
    if len(structures) > 1:
        spaces -= {AIR, SEA}
    return {space.casefold() for space in spaces}


def _words(name: str) -> frozenset[str]:
    """So that "Bracket toes" and "toe of the bracket" are one name, as "fwd" and "forward" are."""
    words = (_PLURAL.sub("", word) for word in re.findall(r"\w+", name.casefold()))
    return frozenset(_SAME_WORD.get(word, word) for word in words) - {"of", "the", "at"}


def _overlap(frame: str, other_frame: str) -> bool:
    one, other = frames_of(frame), frames_of(other_frame)
    if isinstance(one, str) or isinstance(other, str):
        return one == other
    return one[0] <= other[1] and other[0] <= one[1]


def _mirrored(names: Iterable[str]) -> set[str]:
    """Turn "dk1-p" into "dk1-s", "wbt4p" into "wbt4s", and "port" into "starboard"."""
    return {_SIDE.sub(lambda side: _OTHER_SIDE[side[0]], name) for name in names}


def _cited(crack: Defect, like: Likeness) -> str:
    steel = f", {crack.member or crack.space}{crack.place.at}"
    return f"defect {crack.id} of {crack.found}{steel * (like is not Likeness.SAME_DETAIL)}"


def _some(cracks: Sequence[str]) -> str:
    rest = len(cracks) - _CRACKS_NAMED
    return "; ".join(cracks[:_CRACKS_NAMED]) + f"; and {rest} more" * (rest > 0)
