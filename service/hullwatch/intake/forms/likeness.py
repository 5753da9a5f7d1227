"""Whether two descriptions can be of the same steel, and how much speaks for it."""

from functools import lru_cache
from typing import NamedTuple

from hullwatch.intake.forms.keys import Frames, Key, Tank, holds
from hullwatch.intake.forms.pieces import is_marked
from hullwatch.intake.forms.wording import WordsCompared, compare_wording
from hullwatch.intake.survey_reading import is_same_thickness

_NEARLY = "nearly"
# One firm's "No. 4 WBT" is another's "No. 4 double bottom tank", but not a topside tank.
_OPTIONAL_TANK_TERMS = {"ballast", "doublebottom", "hopper", "wing", "side", "fuel", "cargo"}
_PLACES = frozenset(("tank", "frame", f"{_NEARLY} tank", f"{_NEARLY} frame"))
_FEW_FRAMES = 3
_FACTS = ("item", "side", "tank", "frame", "thickness")

Verdict = bool | str | None
"""Same, different, nearly the same, or None where one of the two does not say."""


class Likeness(NamedTuple):
    agreed: frozenset[str]
    conflicts: frozenset[str]
    words: WordsCompared
    is_enough: bool
    """To be a match, if there is no other."""

    @property
    def is_same_place(self) -> bool:
        return bool(self.agreed & _PLACES)


def compare(first: Key, second: Key) -> Likeness:
    words = compare_wording(first.wording, second.wording)
    frames = _same_station(first, second)
    tank = _same_tank(first.tank, second.tank) if first.tank and second.tank else None
    if tank is False and frames and is_between_holds(first) and is_between_holds(second):
        # The aft bulkhead of one hold is the forward bulkhead of the next.
        tank = None
        if not ("end" in first.wording.label.aspects or "end" in second.wording.label.aspects):
            words = words._replace(conflicts=words.conflicts - {"end"})
    ours, theirs = first.original_mm, second.original_mm
    verdicts = (
        _same_item(first, second),
        first.side == second.side if first.side and second.side else None,
        tank,
        frames,
        is_same_thickness(ours, theirs) if ours and theirs else None,
    )
    return _likeness(
        verdicts,
        words,
        is_mark=verdicts[0] is True and is_marked_key(first) and is_marked_key(second),
        is_placed_apart=bool((first.tank or first.frames) and (second.tank or second.frames)),
        is_in_long_range=frames == _NEARLY and (_is_long(first.frames) or _is_long(second.frames)),
        is_one_plate=first.wording.is_plate_of_strake != second.wording.is_plate_of_strake,
        is_translated=first.wording.is_foreign != second.wording.is_foreign,
        is_one_flange=_is_lone_flange(first) != _is_lone_flange(second),
    )


@lru_cache(maxsize=1 << 14)
def _likeness(
    verdicts: tuple[Verdict, ...],
    words: WordsCompared,
    *,
    is_mark: bool,
    is_placed_apart: bool,
    is_in_long_range: bool,
    is_one_plate: bool,
    is_translated: bool,
    is_one_flange: bool,
) -> Likeness:
    agreed, conflicts = set(words.agreed), set(words.conflicts)
    for name, verdict in zip(_FACTS, verdicts, strict=True):
        if verdict:
            agreed |= {f"{_NEARLY} {name}", name} if verdict is True else {f"{_NEARLY} {name}"}
        elif verdict is False:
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
    return Likeness(frozenset(agreed), frozenset(conflicts), words, is_enough)


def is_marked_key(key: Key) -> bool:
    """No. 23 is a bare number, though it has letters."""
    return len(key.item) > 1 and is_marked(key.steel.position)


def _is_lone_flange(key: Key) -> bool:
    return bool(key.original_mm) and key.steel.position.label.endswith("flange")


def _same_item(first: Key, second: Key) -> Verdict:
    if first.item and second.item:
        return first.item == second.item
    # On a form without items, the label may hold the item: "Floor 23".
    with_item, without = (first, second) if first.item else (second, first)
    numbers = without.wording.label.aspects.get("number")
    own = tuple(filter(str.isdecimal, with_item.item))
    if numbers and own and "number" not in with_item.wording.label.aspects:
        return numbers == own and _NEARLY
    return None


def _same_station(first: Key, second: Key) -> Verdict:
    if not (first.frames or second.frames):
        return None
    ours, theirs = first.frames or _bare_frame(first), second.frames or _bare_frame(second)
    return same_frames(ours, theirs) if ours and theirs else None


def _bare_frame(key: Key) -> Frames:
    """Beside a report that states a frame, the location "61" or "F61" is a frame too."""
    said = key.wording.location.words - {"f", "web"}
    numbers = sorted(float(word) for word in said if word.isdecimal())
    return (numbers[0], numbers[-1]) if said and len(numbers) == len(said) else ""


def _is_long(frames: Frames) -> bool:
    return not isinstance(frames, str) and frames[1] - frames[0] > _FEW_FRAMES


def same_frames(first: Frames, second: Frames) -> Verdict:
    return first == second or ((holds(first, second) or holds(second, first)) and _NEARLY)


def _same_tank(first: Tank, second: Tank) -> Verdict:
    if first.is_diesel != second.is_diesel:
        return False
    if first.filed and second.filed:
        return first.filed == second.filed
    if first.other_side != second.other_side:
        return False
    if first.terms == second.terms:
        return True
    fewer, more = sorted((first.terms, second.terms), key=len)
    is_vaguer = bool(first.numbers) and fewer < more and more - fewer <= _OPTIONAL_TANK_TERMS
    return is_vaguer and _NEARLY


def is_between_holds(key: Key) -> bool:
    """Whether it is part of a bulkhead of a hold, at a frame that says which."""
    if isinstance(key.frames, str) or not key.tank or "hold" not in key.tank.terms:
        return False
    return not _is_long(key.frames) and bool(key.wording.region & {"bulkhead", "stool"})
