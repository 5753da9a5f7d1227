"""Ids for new steel: <item>-P, or <item>@<where>-P if other steel has the same item."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from itertools import count
from operator import itemgetter

from hullwatch.fleet.position import Position
from hullwatch.intake.forms.keys import gist, spelling
from hullwatch.intake.forms.pieces import name_of
from hullwatch.intake.tanks import tank_key

_ALL_QUALIFIERS = range(5)


def plain_id(position: Position) -> Hashable:
    """Equal for positions that would get the same id without qualifiers."""
    return spelling(name_of(position)), position.side


def telling_qualifiers(rivals: Collection[Position]) -> list[int]:
    """Which of tank, frame, location, label and repeat it takes to tell the rivals apart."""
    if len(rivals) < 2:
        return []
    meanings = [
        (tank_key(each.tank), each.frame, gist(each.location), gist(each.label), each.repeat)
        for each in rivals
    ]
    telling: list[int] = []
    told_apart = 1
    for index in _ALL_QUALIFIERS:
        distinct = len(set(map(itemgetter(*telling, index), meanings)))
        if distinct > told_apart:
            telling.append(index)
            told_apart = distinct
    return telling


def possible_ids(position: Position, telling: Sequence[int]) -> Iterator[str]:
    """The id to give, then others in case it is in use."""
    side = f"-{position.side}" if position.side else ""
    name = name_of(position).removesuffix(side)
    for indices in (telling, _ALL_QUALIFIERS):
        qualifier = where(position, indices)
        yield f"{name}@{qualifier}{side}" if qualifier else name + side
    for number in count(2):
        yield f"{name}@{qualifier}({number}){side}"


def where(position: Position, indices: Sequence[int] = _ALL_QUALIFIERS[:-1]) -> str:
    qualifiers = (
        position.tank,
        position.frame and f"Fr{position.frame}",
        position.location,
        position.item and position.label,
        f"#{position.repeat}",
    )
    return "/".join(filter(None, (qualifiers[index] for index in indices)))
