"""The matching of a report's steel with the steel on record.

`compare` says whether two keys can be of the same steel, and the rest chooses the pairs. A wrong
pair is worse than a missed one.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from hullwatch.fleet.place import Frames, frames_of, holds
from hullwatch.intake.surveys.draft import is_same_thickness
from hullwatch.intake.surveys.identity.descriptions import (
    ASPECTS,
    DescriptionComparison,
    compare_descriptions,
)
from hullwatch.intake.surveys.identity.keys import (
    DescribedTank,
    MatchKey,
    grouped,
    is_marked,
)

_NEARLY = "nearly"
# One firm's "No. 4 WBT" is another's "No. 4 double bottom tank", but not a topside tank.
_OPTIONAL_TANK_TERMS = {"ballast", "doublebottom", "hopper", "wing", "side", "fuel", "cargo"}
_PLACES = frozenset(("tank", "frame", f"{_NEARLY} tank", f"{_NEARLY} frame"))
_FEW_FRAMES = 3
_COMPARED = ("item", "side", "tank", "frame", "thickness")

Agreement = bool | str | None
"""Same, different, nearly the same, or None where one of the two does not say."""

# Where both reports have more rows than this that only their words tell apart, comparing each with
# each would take quadratic time. They match only if they are worded alike.
_MAX_BLOCK_SIZE = 60
# One firm writes 12.5 mm where another writes 12 or 13.
_ROUNDED_MM = 0.5
_LOCATING = ASPECTS | {"side", "tank", "frame"}


class Similarity(NamedTuple):
    """In what two keys agree and conflict."""

    agreed: frozenset[str]
    conflicts: frozenset[str]
    words: DescriptionComparison
    is_enough: bool
    """To be a match, if there is no other."""

    @property
    def is_same_place(self) -> bool:
        return bool(self.agreed & _PLACES)


def compare(first: MatchKey, second: MatchKey) -> Similarity:
    words = compare_descriptions(first.description, second.description)
    frames = _same_station(first, second)
    tank = _same_tank(first.tank, second.tank) if first.tank and second.tank else None
    if tank is False and frames and _is_between_holds(first) and _is_between_holds(second):
        # The aft bulkhead of one hold is the forward bulkhead of the next.
        tank = None
        if not (
            "end" in first.description.label.aspects or "end" in second.description.label.aspects
        ):
            words = words._replace(conflicts=words.conflicts - {"end"})
    ours, theirs = first.original_mm, second.original_mm
    agreements = (
        _same_item(first, second),
        first.side == second.side if first.side and second.side else None,
        tank,
        frames,
        is_same_thickness(ours, theirs) if ours and theirs else None,
    )
    return _similarity(
        agreements,
        words,
        is_mark=agreements[0] is True and _is_marked_key(first) and _is_marked_key(second),
        is_placed_apart=bool((first.tank or first.frames) and (second.tank or second.frames)),
        is_in_long_range=frames == _NEARLY and (_is_long(first.frames) or _is_long(second.frames)),
        is_one_plate=first.description.is_plate_of_strake != second.description.is_plate_of_strake,
        is_translated=first.description.is_foreign != second.description.is_foreign,
        is_one_flange=_is_lone_flange(first) != _is_lone_flange(second),
    )


@lru_cache(maxsize=1 << 14)
def _similarity(
    agreements: tuple[Agreement, ...],
    words: DescriptionComparison,
    *,
    is_mark: bool,
    is_placed_apart: bool,
    is_in_long_range: bool,
    is_one_plate: bool,
    is_translated: bool,
    is_one_flange: bool,
) -> Similarity:
    agreed, conflicts = set(words.agreed), set(words.conflicts)
    for name, agreement in zip(_COMPARED, agreements, strict=True):
        if agreement:
            agreed |= {f"{_NEARLY} {name}", name} if agreement is True else {f"{_NEARLY} {name}"}
        elif agreement is False:
            conflicts.add(name)
    if is_one_flange:
        conflicts.add("part")
    is_same_place = bool(agreed & _PLACES)
    is_pinned = is_same_place and "thickness" in agreed
    if conflicts or (is_placed_apart and not is_same_place):
        # Nothing ties steel that is placed only by its tank to steel placed only by its frame.
        is_enough = False
    elif is_mark:
        is_enough = True
    elif is_one_plate or is_in_long_range:
        # A strake's letter does not say which of its plates is meant, nor Fr.50-70 which floor.
        is_enough = False
    elif "item" in agreed:
        is_enough = words.is_related or is_pinned
    elif words.is_related:
        is_enough = not words.is_divergent and (is_same_place or "region" in agreed)
    else:
        is_enough = is_translated and is_pinned
    return Similarity(frozenset(agreed), frozenset(conflicts), words, is_enough)


def _is_marked_key(key: MatchKey) -> bool:
    """No. 23 is a bare number, though it has letters."""
    return len(key.item) > 1 and is_marked(key.steel.position)


def _is_lone_flange(key: MatchKey) -> bool:
    return bool(key.original_mm) and key.steel.position.label.endswith("flange")


def _same_item(first: MatchKey, second: MatchKey) -> Agreement:
    if first.item and second.item:
        return first.item == second.item
    # On a form without items, the label may hold the item: "Floor 23".
    with_item, without = (first, second) if first.item else (second, first)
    numbers = without.description.label.aspects.get("number")
    own = tuple(filter(str.isdecimal, with_item.item))
    if numbers and own and "number" not in with_item.description.label.aspects:
        return numbers == own and _NEARLY
    return None


def _same_station(first: MatchKey, second: MatchKey) -> Agreement:
    if not (first.frames or second.frames):
        return None
    ours, theirs = first.frames or _bare_frame(first), second.frames or _bare_frame(second)
    return _same_frames(ours, theirs) if ours and theirs else None


def _bare_frame(key: MatchKey) -> Frames:
    """Beside a report that states a frame, the location "61" or "F61" is a frame too."""
    said = key.description.location.words - {"f", "web"}
    numbers = sorted(float(word) for word in said if word.isdecimal())
    return (numbers[0], numbers[-1]) if said and len(numbers) == len(said) else ""


def _is_long(frames: Frames) -> bool:
    return not isinstance(frames, str) and frames[1] - frames[0] > _FEW_FRAMES


def _same_frames(first: Frames, second: Frames) -> Agreement:
    return first == second or ((holds(first, second) or holds(second, first)) and _NEARLY)


def _same_tank(first: DescribedTank, second: DescribedTank) -> Agreement:
    if first.is_diesel != second.is_diesel:
        return False
    if first.compartment_id and second.compartment_id:
        return first.compartment_id == second.compartment_id
    if first.other_side != second.other_side:
        return False
    if first.terms == second.terms:
        return True
    fewer, more = sorted((first.terms, second.terms), key=len)
    is_vaguer = bool(first.numbers) and fewer < more and more - fewer <= _OPTIONAL_TANK_TERMS
    return is_vaguer and _NEARLY


def _is_between_holds(key: MatchKey) -> bool:
    """Whether it is part of a bulkhead of a hold, at a frame that says which."""
    if isinstance(key.frames, str) or not key.tank or "hold" not in key.tank.terms:
        return False
    return not _is_long(key.frames) and bool(key.description.region & {"bulkhead", "stool"})


PossibleZones = list[tuple[MatchKey, Similarity]]


class _BlockingKey(NamedTuple):
    """As in record linkage: steel that differs in this value need not be compared."""

    of: Callable[[MatchKey], Hashable]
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
        return dict.fromkeys(each for each in (*inside, *ranges) if _same_frames(frames, each))

    return agreeing


def _thicknesses_among(known: Collection[float]) -> Callable[[float], Iterable[float]]:
    return lambda mm: [each for each in known if is_same_thickness(mm, each)]


_FRAME = _BlockingKey(lambda key: key.frames, _frames_among)
_ITEM = _BlockingKey(lambda key: key.item)
_SIDE = _BlockingKey(lambda key: key.side)
_TANK = _BlockingKey(lambda key: key.tank and not _is_between_holds(key) and key.tank.numbers)
_THICKNESS = _BlockingKey(lambda key: key.original_mm, _thicknesses_among)
_NUMBERS = (
    _BlockingKey(lambda key: key.description.label.aspects.get("number")),
    _BlockingKey(lambda key: key.description.location.aspects.get("number")),
    _BlockingKey(lambda key: key.description.label.aspects.get("end")),
    _BlockingKey(lambda key: key.description.location.aspects.get("letter")),
)


def frames_near(frames: set[str], others: set[str]) -> set[str]:
    """Those of `frames` at which steel may be the same as steel at one of `others`."""
    if "" in others:
        return frames
    meant = set(map(frames_of, others))
    agreeing = _frames_among(meant)
    return {each for each in frames if not each or meant.intersection(agreeing(frames_of(each)))}


def match_alike(
    now: Sequence[MatchKey], known: Mapping[MatchKey, str], ids: dict[MatchKey, str]
) -> None:
    """Add to `ids` the steel that is described as before but for spelling."""
    before = grouped(known, lambda key: key.keywords)
    alike = [
        (keys, before[keywords])
        for keywords, keys in grouped(now, lambda key: key.keywords).items()
        if keywords in before and not all(key in ids for key in keys)
    ]
    tests: tuple[Callable[[MatchKey], Hashable], ...] = (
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


def _is_alike(key: MatchKey, record: MatchKey) -> bool:
    """A hopper plate and a hopper web frame have the same keywords."""
    ours, theirs = key.original_mm, record.original_mm
    if ours and theirs and abs(ours - theirs) > _ROUNDED_MM:
        return False
    return not compare_descriptions(key.description, record.description).conflicts


def match_reworded(
    now: Sequence[MatchKey], known: Mapping[MatchKey, str], ids: Mapping[MatchKey, str]
) -> dict[MatchKey, tuple[MatchKey, Similarity]]:
    """For steel not in `ids`, the record that suits it best, if it also suits that record best.

    Matched steel still counts as a candidate, so that nothing is matched for being left over.
    """
    candidates: dict[MatchKey, PossibleZones] = defaultdict(list)
    in_large_block: set[MatchKey] = set()
    blocking_keys = (_SIDE, _FRAME, _ITEM, _TANK, _THICKNESS, *_NUMBERS)
    for keys, records in _blocks(now, list(known), blocking_keys):
        if min(len(keys), len(records)) > _MAX_BLOCK_SIZE:
            in_large_block.update(keys, records)
            continue
        for key in keys:
            for record in records:
                if not (similarity := compare(key, record)).conflicts:
                    candidates[key].append((record, similarity))
                    candidates[record].append((key, similarity))
    best = {
        key: found
        for key, each in candidates.items()
        if key not in in_large_block and (found := _clear_best(each, known))
    }
    positions = grouped(known, known.__getitem__)
    matches = {
        key: (record, similarity)
        for key, (record, similarity) in best.items()
        if record in known
        and key not in ids
        and best.get(record, (None,))[0] is key
        and _fits_member(key, record, similarity, positions[known[record]])
    }
    members = {**ids, **{key: known[record] for key, (record, _) in matches.items()}}
    return {
        key: (record, similarity)
        for key, (record, similarity) in matches.items()
        if all(each is key or members.get(each) != known[record] for each, _ in candidates[record])
    }


def _clear_best(
    candidates: PossibleZones, known: Mapping[MatchKey, str]
) -> tuple[MatchKey, Similarity] | None:
    """The candidate that agrees in everything that any other agrees in, and in more."""
    best, similarity = max(candidates, key=lambda each: _rank(each[1]))
    if not similarity.is_enough:
        return None
    for competitor, other in candidates:
        if competitor is best or (competitor in known and known[competitor] == known[best]):
            continue
        if _rank(other) == _rank(similarity) or not other.agreed <= similarity.agreed:
            return None
        # Words cannot choose between two frames, say, for steel that names no frame.
        if (
            other.is_enough
            and (compare(best, competitor).conflicts & _LOCATING) - similarity.agreed
        ):
            return None
    return best, similarity


def _rank(similarity: Similarity) -> tuple[int, bool]:
    return len(similarity.agreed), similarity.words.is_same


def _fits_member(
    key: MatchKey, record: MatchKey, similarity: Similarity, positions: Sequence[MatchKey]
) -> bool:
    """A report that left out a member's frame does not make it the steel of every frame."""
    return all(
        compare(key, other).conflicts <= similarity.agreed
        for other in positions
        if other is not record
    )


def near_misses(new: Sequence[MatchKey], unmatched: Mapping[MatchKey, str]) -> dict[MatchKey, str]:
    """The member that each may be. None is offered twice."""
    pairs = [
        (key, record, similarity)
        for blocking_keys in ((_ITEM,), (_THICKNESS, *_NUMBERS))
        for keys, records in _blocks(new, list(unmatched), (_SIDE, _FRAME, _TANK, *blocking_keys))
        if min(len(keys), len(records)) <= _MAX_BLOCK_SIZE
        for key in keys
        for record in records
        if _is_near(key, similarity := compare(key, record))
    ]
    pairs.sort(key=lambda pair: (len(pair[2].conflicts), -len(pair[2].agreed)))
    found: dict[MatchKey, str] = {}
    offered = set()
    for key, record, _ in pairs:
        if key not in found and unmatched[record] not in offered:
            found[key] = unmatched[record]
            offered.add(found[key])
    return found


def _is_near(key: MatchKey, similarity: Similarity) -> bool:
    """Steel that is said to be somewhere else is not offered, unless it has the same mark."""
    conflicts, is_related = similarity.conflicts, similarity.words.is_related
    if conflicts & {"side", "tank", "frame", "part"}:
        return False
    if "item" in similarity.agreed:
        is_elsewhere = bool(conflicts & ASPECTS) and not _is_marked_key(key)
        is_unlike = "thickness" in conflicts and (len(conflicts) > 1 or not is_related)
        return not (is_elsewhere or is_unlike)
    if not conflicts:
        return is_related or similarity.is_same_place
    return is_related and conflicts in ({"item"}, {"thickness"})


def _blocks(
    now: Sequence[MatchKey], known: Sequence[MatchKey], blocking_keys: Sequence[_BlockingKey]
) -> Iterator[tuple[Sequence[MatchKey], Sequence[MatchKey]]]:
    """Each pair that agrees in the keys, as far as both state them, is in exactly one block."""
    if not (now and known):
        return
    if not blocking_keys:
        yield now, known
        return
    blocking_key, rest = blocking_keys[0], blocking_keys[1:]
    ours, theirs = (
        grouped(keys, lambda key: blocking_key.of(key) or None) for keys in (now, known)
    )
    yield from _blocks(ours.pop(None, ()), known, rest)
    if silent := theirs.pop(None, None):
        yield from _blocks([key for keys in ours.values() for key in keys], silent, rest)
    agreeing = (
        blocking_key.neighbours(theirs) if blocking_key.neighbours else lambda value: (value,)
    )
    for value, keys in ours.items():
        records = [record for each in agreeing(value) for record in theirs.get(each, ())]
        if len(keys) == len(records) == 1:
            yield keys, records
        else:
            yield from _blocks(keys, records, rest)
