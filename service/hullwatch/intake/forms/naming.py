"""Ids for new steel: <item>-P, or <item>@<where>-P if other steel has the same item."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import count

from hullwatch.fleet.position import Position
from hullwatch.intake.forms.keys import gist, grouped, spelling
from hullwatch.intake.forms.pieces import Piece, name_of
from hullwatch.intake.sheet import fold
from hullwatch.intake.tanks import literal_tank_key

_ALL_QUALIFIERS = (0, 1, 2, 3, 4)


def new_ids(
    pieces: Sequence[Piece],
    ids: Mapping[Piece, str],
    known: Iterable[Position],
    used: Iterable[str],
) -> dict[Piece, str]:
    """For the pieces that are not in `ids`."""
    on_record = grouped(known, _plain_id)
    taken = set(map(_folded, used))
    named = {}
    for shared, rivals in grouped(pieces, lambda piece: _plain_id(piece.position)).items():
        if not (new := [piece for piece in rivals if piece not in ids]):
            continue
        telling = _telling_qualifiers([*on_record.get(shared, ()), *(p.position for p in rivals)])
        for piece in new:
            name = _id(piece.position, telling)
            if _folded(name) in taken:
                name = next(i for i in _other_ids(piece.position) if _folded(i) not in taken)
            named[piece] = name
            taken.add(_folded(name))
    return named


def _folded(name: str) -> str:
    """Each id is met once, so the cache of `fold` would only cost time."""
    is_plain = name.isascii() and name.isprintable()
    return " ".join(name.lower().split()) if is_plain else fold(name)


def _plain_id(position: Position) -> Hashable:
    """Equal for positions that would get the same id without qualifiers."""
    return spelling(position.item or position.label), position.side


def _telling_qualifiers(rivals: Collection[Position]) -> tuple[int, ...]:
    """Which of tank, frame, location, label and repeat it takes to tell the rivals apart."""
    if len(rivals) < 2:
        return ()
    _, _, tanks, frames, locations, labels, repeats = zip(*rivals, strict=True)
    tank_keys = map(literal_tank_key, tanks)
    meanings = (tank_keys, frames, map(gist, locations), map(gist, labels), repeats)
    telling: dict[int, Sequence[Hashable]] = {}
    told_apart = 1
    for index, meaning in enumerate(meanings):
        if told_apart == len(rivals):
            break
        column = tuple(meaning)
        distinct = len(set(zip(*telling.values(), column, strict=True)))
        if distinct > told_apart:
            telling[index] = column
            told_apart = distinct
    return tuple(telling)


def _id(position: Position, indices: tuple[int, ...], number: str = "") -> str:
    side = f"-{position.side}" if position.side else ""
    name = name_of(position).removesuffix(side)
    qualifier = where(position, indices) + number
    return f"{name}@{qualifier}{side}" if qualifier else name + side


def _other_ids(position: Position) -> Iterator[str]:
    yield _id(position, _ALL_QUALIFIERS)
    for number in count(2):
        yield _id(position, _ALL_QUALIFIERS, f"({number})")


def where(position: Position, indices: tuple[int, ...] = _ALL_QUALIFIERS[:-1]) -> str:
    item, _, tank, frame, location, label, repeat = position
    return _where(tank, frame, location, item and label, repeat, indices)


@lru_cache(maxsize=4096)
def _where(
    tank: str, frame: str, location: str, label: str, repeat: int, indices: tuple[int, ...]
) -> str:
    qualifiers = (tank, frame and f"Fr{frame}", location, label, f"#{repeat}")
    return "/".join(filter(None, (qualifiers[index] for index in indices)))
