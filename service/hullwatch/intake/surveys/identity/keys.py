"""The key by which steel is matched: its item, side, tank, frame and words in one spelling."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeVar

from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.member import MemberKind
from hullwatch.fleet.place import FRAME_SPAN, FRAME_WORD, Frames, frames_of, holds
from hullwatch.fleet.survey import Position
from hullwatch.intake.sheet import fold
from hullwatch.intake.surveys.identity.descriptions import Description, description_of
from hullwatch.intake.surveys.text.vocabulary import frame_in, without_frame, words
from hullwatch.intake.values.tanks import Tanks, split_tank, tank_key
from hullwatch.intake.values.translation import structure_in_english

T = TypeVar("T")
H = TypeVar("H", bound=Hashable)

_FILLER = {"plate", "strake", "number", "frame", "web", "at", "of", "the", "inch", "shell", "tank"}
_ITEM_PREFIX = re.compile(r"^(?:(?:item|it|pos|no|nr|n°)\W*)+(?=\d)|^(?:item|no\.) ?")
_FRAMES_IN_TEXT = re.compile(FRAME_WORD + FRAME_SPAN)
_FRAME_AS_MEMBER = re.compile(r"\b(?:hold|side|shell|main|web) frame\b")
_SHORT_PLATE = re.compile(r"(?:plate )?(?:([fa])[ .-]?(\d+)|(\d+)[ .-]?([fa]))")
_NUMBERED_FRAME = re.compile(r"(?:no\. )?(\S+)( upper| mid| lower)?")
_DIESEL = re.compile(r"diesel|gas oil|(?<![a-z])(?:m\.?[dg]\.?o|d[./]?o\.?t?)(?![a-z])")
_END_LETTERS = {"forward": "f", "amidships": "m", "aft": "a"}
_MIDDLE_PLATE = re.compile(r"(?:m|m/s|mid|middle|0)\.?(?: plate)?")

_MARK = re.compile(r"[^\W\d_].*\d|\d.*[^\W\d_]")


class DescribedSteel(NamedTuple):
    """Steel as one report describes it."""

    position: Position
    original_mm: float | None
    kind: MemberKind
    sheet: str
    compartment: str = ""
    """Where its readings were recorded, if anywhere."""


class DescribedTank(NamedTuple):
    """A tank as one report describes it."""

    terms: frozenset[str]
    numbers: tuple[str, ...]
    other_side: str
    """The tank's side, where that is not the side of the steel."""
    is_diesel: bool
    """A ship numbers her diesel tanks apart from her other fuel tanks."""
    compartment_id: str
    """Its id, if the ship file has it."""


@dataclass(eq=False, slots=True)
class MatchKey:
    """What is not stated is empty."""

    steel: DescribedSteel
    item: tuple[str, ...]
    side: str
    tank: DescribedTank | None
    frames: Frames
    original_mm: float | None
    description: Description
    repeat: int

    @property
    def keywords(self) -> Hashable:
        """Equal for steel that is described alike but for spelling, thickness and order."""
        position = self.steel.position
        said = _keywords_beside(position.location, position.frame), keywords(position.label)
        return self.item, self.side, self.tank, self.frames, said


def keys_of(steel: Sequence[DescribedSteel], tanks: Tanks) -> list[MatchKey]:
    two_ended = _two_ended_strakes({(each.position[4], each.position[5]) for each in steel})
    found: dict[Hashable, DescribedTank | None] = {}
    keys = []
    for each in steel:
        item, side, tank, frame, location, label, repeat = each.position
        frames, named, description = _described(
            frame, location, label, each.kind, location in two_ended
        )
        sources = (side, tank, named, location, each.compartment, each.sheet)
        if sources not in found:
            found[sources] = _tank(tanks, *sources)
        mm = each.original_mm and round(each.original_mm, 1)
        keys.append(
            MatchKey(each, _item(item, side), side, found[sources], frames, mm, description, repeat)
        )
    _count_repeats_by_tank(keys)
    return keys


def _count_repeats_by_tank(keys: Sequence[MatchKey]) -> None:
    """Rows that only the names of their sheets tell apart were counted through all the sheets."""
    untanked = [key for key in keys if key.tank and not key.steel.position.tank]
    for alike in grouped(untanked, lambda key: key.steel.position[:-1]).values():
        if len(alike) > 1 and len(by_tank := grouped(alike, lambda key: key.tank)) > 1:
            for in_tank in by_tank.values():
                before = min(key.repeat for key in in_tank) - 1
                for key in in_tank:
                    key.repeat -= before


@lru_cache(maxsize=1 << 16)
def _item(written: str, side: str) -> tuple[str, ...]:
    """No. 023 is 23, and B-09 P is B9."""
    parts = spelling(re.sub(r"^(\D*)0+(?=\d)", r"\1", _ITEM_PREFIX.sub("", fold(written))))
    return parts[:-1] if len(parts) > 1 and parts[-1] == side.lower() else parts


def _tank(
    tanks: Tanks, side: str, stated: str, named: str, location: str, compartment: str, sheet: str
) -> DescribedTank | None:
    written = (
        stated
        or tanks.named(location, side)
        or named
        or tanks.named(sheet, side)
        or tank_of_sheet(sheet)
        or compartment
    )
    if not written:
        return None
    found = tanks.find(written, side)
    key = tank_key(found or written)
    implied = ("ballast",) if key.kind is CompartmentKind.BALLAST else ()
    return DescribedTank(
        terms=frozenset((*key.terms, *implied) or (fold(written),)),
        numbers=tuple(term for term in key.terms if term.isdecimal()),
        other_side="" if key.side == side.lower() else key.side,
        is_diesel=key.kind is CompartmentKind.FUEL and bool(_DIESEL.search(fold(written))),
        compartment_id=found if found and tanks.is_in_ship_file(found) else "",
    )


@lru_cache(maxsize=4096)
def tank_of_sheet(name: str) -> str:
    return split_tank(re.sub(r"\btm ?\d\b", ",", structure_in_english(name).replace("_", " ")))[0]


def _two_ended_strakes(described: Iterable[tuple[str, str]]) -> set[str]:
    """Where A1 is the first plate aft. Elsewhere it may be the first plate of strake A."""
    ends = defaultdict(set)
    for location, label in described:
        if end := _end_of(label):
            ends[location].add(end)
    return {location for location, found in ends.items() if len(found) > 1}


@lru_cache(maxsize=1 << 16)
def _end_of(label: str) -> str:
    if short := _SHORT_PLATE.fullmatch(fold(label)):
        return short[1] or short[4]
    said = (
        ("amidships",)
        if _MIDDLE_PLATE.fullmatch(fold(label))
        else words(structure_in_english(label))
    )
    return next((letter for end, letter in _END_LETTERS.items() if end in said), "")


@lru_cache(maxsize=1 << 16)
def _described(
    frame: str, location: str, label: str, kind: MemberKind, is_two_ended: bool
) -> tuple[Frames, str, Description]:
    """The frames, the tank that the texts name, and the rest of what they say."""
    if f"#{frame}" in _parts_of(location)[1]:
        # The reader took the number of "Hold #4" for a frame.
        frame = ""
    elif frame and f"{frame} 1/2" in fold(location):
        frame += ".5"
    frames, tank, location, is_foreign = _taken_apart(location, frames_of(frame))
    # "Stay #2" may be at frame 2, but is not stay 1 in any case.
    frames, in_label, label, is_label_foreign = _taken_apart(label.replace("#", " no. "), frames)
    if is_two_ended and (short := _SHORT_PLATE.fullmatch(label)):
        label = f"{short[2] or short[3]} {'aft' if 'a' in (short[1], short[4]) else 'forward'}"
    elif not frames and _MIDDLE_PLATE.fullmatch(label):
        label = "amidships"
    elif (numbered := _NUMBERED_FRAME.fullmatch(label)) and numbered[1] == frame:
        label = numbered[2] or ""
    description = description_of(label, location, kind, is_foreign or is_label_foreign)
    return frames, tank or in_label, description


def _taken_apart(written: str, frames: Frames) -> tuple[Frames, str, str, bool]:
    """A frame that does not fit `frames` stays in the text, where it counts as a number."""
    named, tank, rest, whole, is_foreign = _parts_of(written)
    if named and (not frames or holds(frames, named)):
        return named, tank, rest, is_foreign
    return frames, tank, rest if named and holds(named, frames) else whole, is_foreign


@lru_cache(maxsize=1 << 16)
def _parts_of(written: str) -> tuple[Frames, str, str, str, bool]:
    """The frames and the tank; the text without both, and without the tank alone."""
    english = structure_in_english(written)
    is_foreign = english != fold(written) or not re.sub(r"\W", "", english).isascii()
    text = " ".join(english.split())
    tank, whole = split_tank(text)
    if not (found := _FRAMES_IN_TEXT.search(text)) or found[0] in tank:
        return "", tank, whole, whole, is_foreign
    member = " frame," if _FRAME_AS_MEMBER.search(text[: found.end()]) else ","
    tank, rest = split_tank(text[: found.start()] + member + text[found.end() :])
    return frames_of(found[0]), tank, rest, whole, is_foreign


def grouped(things: Iterable[T], key: Callable[[T], H]) -> dict[H, list[T]]:
    groups: dict[H, list[T]] = defaultdict(list)
    for thing in things:
        groups[key(thing)].append(thing)
    return groups


@lru_cache(maxsize=1 << 16)
def spelling(name: str) -> tuple[str, ...]:
    """PL-110 is PL110, but 1.10 is not 11.0."""
    return tuple(re.findall(r"\d+|[^\W\d_]+|['+*]", fold(name)))


@lru_cache(maxsize=1 << 16)
def keywords(text: str) -> tuple[str, ...]:
    said = tuple(word for word in words(without_frame(text)) if word not in _FILLER)
    return (*said, frame) if (frame := frame_in(text)) else said


@lru_cache(maxsize=4096)
def _keywords_beside(text: str, frame: str) -> frozenset[str]:
    return frozenset(keywords(text)) - {frame}


def is_marked(position: Position) -> bool:
    """An item such as D12 names one piece. A bare 8 or A may be a type of member, or a strake."""
    return bool(_MARK.search(position.item))


def name_of(position: Position) -> str:
    return position.item or position.label
