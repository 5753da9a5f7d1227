"""Positions freed of spelling, and the ways in which two of them can be the same steel."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache
from typing import NamedTuple, TypeVar

from hullwatch.fleet.position import Position
from hullwatch.intake.forms.pieces import is_marked
from hullwatch.intake.forms.words import frame_in, without_frame, words
from hullwatch.intake.sheet import fold
from hullwatch.intake.tanks import Tanks, tank_key

T = TypeVar("T")

_FILLER = {"plate", "strake", "number", "frame", "web", "at", "of", "the", "inch", "shell", "tank"}
_REGIONS = {"deck", "bottom", "side", "inner", "hopper", "topside", "bilge", "bulkhead", "girder"}
_REGIONS |= {"stool", "upper", "mid", "lower", "floor", "stiffener", "bracket", "longitudinal"}


class Key(NamedTuple):
    written: Position
    original_mm: float | None
    meant: Hashable
    """The item, side, tank and frame."""
    location: frozenset[str]
    label: tuple[str, ...]


def vicinity(position: Position) -> Hashable:
    """Positions that differ in this never match."""
    return spelling(position.item), position.side, position.frame


def key_of(position: Position, original_mm: float | None, tanks: Tanks) -> Key:
    tank = (position.tank and tanks.find(position.tank, position.side)) or tank_key(position.tank)
    return Key(
        written=position,
        original_mm=original_mm and round(original_mm, 1),
        meant=(vicinity(position), tank),
        location=_location(position.location, position.frame),
        label=gist(position.label),
    )


@lru_cache(maxsize=4096)
def _location(text: str, frame: str) -> frozenset[str]:
    return frozenset(gist(text)) - {frame}


def _by_mark(key: Key) -> Hashable:
    """Another firm words its labels differently, but keeps the marks of the drawings."""
    if not is_marked(key.written):
        return key
    location = None if key.written.frame else key.location
    return key.meant, location, frozenset(_REGIONS.intersection(key.label)), key.original_mm


MATCHES: tuple[Callable[[Key], Hashable], ...] = (
    lambda key: (key.meant, key.location, key.label, key.written.repeat, key.original_mm),
    lambda key: (key.meant, key.location, key.label, key.original_mm),
    lambda key: key.written,
    lambda key: (key.meant, key.location, key.label, key.written.repeat),
    _by_mark,
)
"""From strict to lenient: what two keys must have in common."""


def grouped(things: Iterable[T], key: Callable[[T], Hashable]) -> dict[Hashable, list[T]]:
    groups: dict[Hashable, list[T]] = defaultdict(list)
    for thing in things:
        groups[key(thing)].append(thing)
    return groups


@lru_cache(maxsize=1 << 16)
def spelling(name: str) -> tuple[str, ...]:
    """PL-110 is PL110, but 1.10 is not 11.0."""
    return tuple(re.findall(r"\d+|[^\W\d_]+|['+*]", fold(name)))


@lru_cache(maxsize=1 << 16)
def gist(text: str) -> tuple[str, ...]:
    said = tuple(word for word in words(without_frame(text)) if word not in _FILLER)
    return (*said, frame) if (frame := frame_in(text)) else said
