"""Pair the steel of a report with the steel on record. A wrong pair is worse than a missed one."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from hullwatch.intake.forms.keys import Frames, Key, frames_of, grouped
from hullwatch.intake.forms.likeness import (
    Likeness,
    compare,
    is_between_holds,
    is_marked_key,
    same_frames,
)
from hullwatch.intake.forms.wording import ASPECTS, compare_wording
from hullwatch.intake.survey_reading import is_same_thickness

# Where both reports have more rows than this that only their words tell apart, comparing each with
# each would take quadratic time. They match only if they are worded alike.
_MAX_CROWD = 60
# One firm writes 12.5 mm where another writes 12 or 13.
_ROUNDED_MM = 0.5
_LOCATING = ASPECTS | {"side", "tank", "frame"}

Candidates = list[tuple[Key, Likeness]]


class _Fact(NamedTuple):
    """Steel that differs in it need not be compared."""

    of: Callable[[Key], Hashable]
    neighbours: Callable[[Collection[Any]], Callable[[Any], Iterable[Hashable]]] | None = None
    """Given the values on record, finds those that agree with one, if more than its equal do."""


def _frames_among(known: Collection[Frames]) -> Callable[[Frames], Iterable[Frames]]:
    spans = sorted(each for each in known if not isinstance(each, str))
    ranges = [each for each in spans if each[0] != each[1]]

    def agreeing(frames: Frames) -> Iterable[Frames]:
        if isinstance(frames, str):
            return (frames,)
        first, last = frames
        inside = spans[bisect_left(spans, (first, first)) : bisect_right(spans, (last, last))]
        return dict.fromkeys(each for each in (*inside, *ranges) if same_frames(frames, each))

    return agreeing


def _thicknesses_among(known: Collection[float]) -> Callable[[float], Iterable[float]]:
    return lambda mm: [each for each in known if is_same_thickness(mm, each)]


_FRAME = _Fact(lambda key: key.frames, _frames_among)
_ITEM = _Fact(lambda key: key.item)
_SIDE = _Fact(lambda key: key.side)
_TANK = _Fact(lambda key: key.tank and not is_between_holds(key) and key.tank.numbers)
_THICKNESS = _Fact(lambda key: key.original_mm, _thicknesses_among)
_NUMBERS = (
    _Fact(lambda key: key.wording.label.aspects.get("number")),
    _Fact(lambda key: key.wording.location.aspects.get("number")),
    _Fact(lambda key: key.wording.label.aspects.get("end")),
    _Fact(lambda key: key.wording.location.aspects.get("letter")),
)


def frames_near(frames: set[str], others: set[str]) -> set[str]:
    """Those of `frames` at which steel may be the same as steel at one of `others`."""
    if "" in others:
        return frames
    meant = set(map(frames_of, others))
    agreeing = _frames_among(meant)
    return {each for each in frames if not each or meant.intersection(agreeing(frames_of(each)))}


def match_alike(now: Sequence[Key], known: Mapping[Key, str], ids: dict[Key, str]) -> None:
    """Add to `ids` the steel that is described as before but for spelling."""
    before = grouped(known, lambda key: key.gist)
    alike = [
        (keys, before[gist])
        for gist, keys in grouped(now, lambda key: key.gist).items()
        if gist in before and not all(key in ids for key in keys)
    ]
    tests: tuple[Callable[[Key], Hashable], ...] = (
        lambda key: (key.original_mm, key.repeat, key.steel.position.label),
        lambda key: (key.original_mm, key.repeat),
        lambda key: key.original_mm,
        lambda key: (key.repeat, key.steel.position.label),
        lambda key: key.repeat,
    )
    for test in tests:
        # With another thickness, a row is not taken for a member that has been found already.
        taken = set(ids.values()) if test in tests[-2:] else set()
        for keys, records in alike:
            on_record = grouped(records, test)
            for common, (key, *others) in grouped(keys, test).items():
                members = {known[each] for each in on_record.get(common, ())}
                if len(members) != 1 or others or key in ids or members & taken:
                    continue
                if any(_is_alike(key, record) for record in on_record[common]):
                    ids[key] = members.pop()
        alike = [pair for pair in alike if not all(key in ids for key in pair[0])]


def _is_alike(key: Key, record: Key) -> bool:
    """A hopper plate and a hopper web frame have the same gist."""
    ours, theirs = key.original_mm, record.original_mm
    if ours and theirs and abs(ours - theirs) > _ROUNDED_MM:
        return False
    return not compare_wording(key.wording, record.wording).conflicts


def match_reworded(
    now: Sequence[Key], known: Mapping[Key, str], ids: Mapping[Key, str]
) -> dict[Key, tuple[Key, Likeness]]:
    """For steel not in `ids`, the record that suits it best, if it also suits that record best.

    Matched steel still counts as a rival, so that nothing is matched for being left over.
    """
    candidates: dict[Key, Candidates] = defaultdict(list)
    crowded: set[Key] = set()
    facts = (_SIDE, _FRAME, _ITEM, _TANK, _THICKNESS, *_NUMBERS)
    for keys, records in _blocks(now, list(known), facts):
        if min(len(keys), len(records)) > _MAX_CROWD:
            crowded.update(keys, records)
            continue
        for key in keys:
            for record in records:
                if not (likeness := compare(key, record)).conflicts:
                    candidates[key].append((record, likeness))
                    candidates[record].append((key, likeness))
    best = {
        key: found
        for key, each in candidates.items()
        if key not in crowded and (found := _clear_best(each, known))
    }
    positions = grouped(known, known.__getitem__)
    matches = {
        key: (record, likeness)
        for key, (record, likeness) in best.items()
        if record in known
        and key not in ids
        and best.get(record, (None,))[0] is key
        and _fits_member(key, record, likeness, positions[known[record]])
    }
    members = {**ids, **{key: known[record] for key, (record, _) in matches.items()}}
    return {
        key: (record, likeness)
        for key, (record, likeness) in matches.items()
        if all(each is key or members.get(each) != known[record] for each, _ in candidates[record])
    }


def _clear_best(candidates: Candidates, known: Mapping[Key, str]) -> tuple[Key, Likeness] | None:
    """The one that has all that any other has in its favour, and more."""
    best, likeness = max(candidates, key=lambda each: _rank(each[1]))
    if not likeness.is_enough:
        return None
    for rival, other in candidates:
        if rival is best or (rival in known and known[rival] == known[best]):
            continue
        if _rank(other) == _rank(likeness) or not other.agreed <= likeness.agreed:
            return None
        # Words cannot choose between two frames, say, for steel that names no frame.
        if other.is_enough and (compare(best, rival).conflicts & _LOCATING) - likeness.agreed:
            return None
    return best, likeness


def _rank(likeness: Likeness) -> tuple[int, bool]:
    return len(likeness.agreed), likeness.words.is_same


def _fits_member(key: Key, record: Key, likeness: Likeness, positions: Sequence[Key]) -> bool:
    """A report that left out a member's frame does not make it the steel of every frame."""
    return all(
        compare(key, other).conflicts <= likeness.agreed
        for other in positions
        if other is not record
    )


def near_misses(new: Sequence[Key], unmatched: Mapping[Key, str]) -> dict[Key, str]:
    """The member that each may be. None is offered twice."""
    pairs = [
        (key, record, likeness)
        for facts in ((_ITEM,), (_THICKNESS, *_NUMBERS))
        for keys, records in _blocks(new, list(unmatched), (_SIDE, _FRAME, _TANK, *facts))
        if min(len(keys), len(records)) <= _MAX_CROWD
        for key in keys
        for record in records
        if _is_near(key, likeness := compare(key, record))
    ]
    pairs.sort(key=lambda pair: (len(pair[2].conflicts), -len(pair[2].agreed)))
    found: dict[Key, str] = {}
    offered = set()
    for key, record, _ in pairs:
        if key not in found and unmatched[record] not in offered:
            found[key] = unmatched[record]
            offered.add(found[key])
    return found


def _is_near(key: Key, likeness: Likeness) -> bool:
    """Steel that is said to be somewhere else is not offered, unless it has the same mark."""
    conflicts, is_related = likeness.conflicts, likeness.words.is_related
    if conflicts & {"side", "tank", "frame", "part"}:
        return False
    if "item" in likeness.agreed:
        is_elsewhere = bool(conflicts & ASPECTS) and not is_marked_key(key)
        is_unlike = "thickness" in conflicts and (len(conflicts) > 1 or not is_related)
        return not (is_elsewhere or is_unlike)
    if not conflicts:
        return is_related or likeness.is_same_place
    return is_related and conflicts in ({"item"}, {"thickness"})


def _blocks(
    now: Sequence[Key], known: Sequence[Key], facts: Sequence[_Fact]
) -> Iterator[tuple[Sequence[Key], Sequence[Key]]]:
    """Each pair that agrees in the facts, as far as both state them, is in exactly one block."""
    if not (now and known):
        return
    if not facts:
        yield now, known
        return
    fact, rest = facts[0], facts[1:]
    ours, theirs = (grouped(keys, lambda key: fact.of(key) or None) for keys in (now, known))
    yield from _blocks(ours.pop(None, ()), known, rest)
    if silent := theirs.pop(None, None):
        yield from _blocks([key for keys in ours.values() for key in keys], silent, rest)
    agreeing = fact.neighbours(theirs) if fact.neighbours else lambda value: (value,)
    for value, keys in ours.items():
        records = [record for each in agreeing(value) for record in theirs.get(each, ())]
        if len(keys) == len(records) == 1:
            yield keys, records
        else:
            yield from _blocks(keys, records, rest)
