"""Which of a day's readings of one part may be averaged. Each of the others gets a message."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations, islice
from shlex import quote
from statistics import fmean

from hullwatch.fleet.gaugings import CLEAR_DIFFERENCE_MM
from hullwatch.fleet.member import Part
from hullwatch.fleet.place import place_of
from hullwatch.fleet.survey import Position, ReadingType
from hullwatch.intake.messages import FileMessages
from hullwatch.intake.options import Hidden, ReadOptions
from hullwatch.intake.sheet import column_letters, fold
from hullwatch.intake.surveys.rows.gauged_steel import GaugedSteel, ReadingInFile
from hullwatch.intake.surveys.text.notation import is_figure
from hullwatch.intake.surveys.text.occasions import names_survey
from hullwatch.intake.surveys.text.vocabulary import frame_in
from hullwatch.intake.values.numbers import ROUNDING_MM
from hullwatch.text import some_of

_WIDE_SHARE = 0.15


def without_skipped(rows: list[GaugedSteel], options: ReadOptions) -> list[GaugedSteel]:
    """Hidden readings that the user leaves out bring in no member either."""
    if options.hidden is not Hidden.SKIP:
        return rows
    for row in rows:
        for spot in row.spots:
            if spot.is_hidden:
                row.leave_out(spot)
    return [row._replace(spots=tuple(s for s in row.spots if not s.is_hidden)) for row in rows]


def readings_to_store(
    found: Sequence[ReadingInFile], options: ReadOptions, messages: FileMessages
) -> list[ReadingInFile]:
    """In the order of `found`. Pits, grooves and edges are never averaged, so all are kept."""
    parts = _by_part(found, messages)
    local = {_part_of(each) for each in found if each.reading.type is not ReadingType.GENERAL}
    left_out: set[int] = set()
    for key, readings in parts.items():
        if any(
            e.spot.is_hidden or e.spot.says_renewed or e.row.occasion.is_renewed for e in readings
        ):
            parts[key] = kept = _as_found(_visible(readings, messages), key in local, messages)
            left_out |= {*map(id, readings)} - {*map(id, kept)}
    is_shared = any(len({e.row.ledger for e in each}) > 1 for each in parts.values() if each[1:])
    if is_shared and not options.pool_sheets:
        _check_sheets(list(parts.values()), messages)
    for readings in parts.values():
        for of_place in _by_place(readings):
            _check_spread(of_place, messages)
    for each in found if left_out else ():
        if id(each) in left_out:
            each.row.leave_out(each.spot)
    return [each for each in found if id(each) not in left_out]


def _by_part(
    found: Sequence[ReadingInFile], messages: FileMessages
) -> dict[tuple[str, bool], list[ReadingInFile]]:
    """The general readings, by member and whether they are of its flange."""
    parts: dict[tuple[str, bool], list[ReadingInFile]] = defaultdict(list)
    for each in found:
        if each.reading.type is ReadingType.GENERAL:
            parts[_part_of(each)].append(each)
        elif each.spot.is_hidden:
            _warn_of_hidden(each, messages)
    return parts


def _part_of(found: ReadingInFile) -> tuple[str, bool]:
    return found.reading.member, found.reading.part is Part.FLANGE


def _visible(readings: list[ReadingInFile], messages: FileMessages) -> list[ReadingInFile]:
    """A hidden reading may be superseded, or only filtered out. Alone, it is the latter."""
    visible = [each for each in readings if not each.spot.is_hidden]
    as_found = [each for each in visible if not _is_new_plate(each)]
    for each in readings:
        if not each.spot.is_hidden:
            continue
        if not as_found:
            _warn_of_hidden(each, messages)
            continue
        shown_mm = _mean_mm(as_found)
        said = f"{_stated(each)} is hidden, and the visible readings give {shown_mm:.1f} mm."
        if each.reading.gauged_mm < shown_mm - ROUNDING_MM:
            messages.fault(
                each.row.place,
                f"{said} Give --hidden read if it holds too, or --hidden skip if it does not.",
                "hidden readings are thinner than visible ones",
            )
        else:
            messages.warn_first(
                each.row.place,
                f"{said} It is not stored; --hidden read would average them.",
                "hidden readings were left out",
            )
    return visible if as_found else readings


def _warn_of_hidden(found: ReadingInFile, messages: FileMessages) -> None:
    messages.warn_first(
        found.row.place,
        f"{_stated(found)} is hidden or filtered out, and was read. --hidden skip leaves it out.",
        "hidden readings were read",
    )


def _as_found(
    readings: list[ReadingInFile], has_local: bool, messages: FileMessages
) -> list[ReadingInFile]:
    """The survey keeps the steel as found. Its renewal is a repair, which follows the survey."""
    old = [each for each in readings if not _is_new_plate(each)]
    if not old and any(map(_is_near_original, readings)):
        # A heading of new plate may seem to reach further down than it does.
        old = [each for each in readings if not _is_near_original(each)]
    was_found, as_found = bool(old) or has_local, {*map(id, old)}
    for each in readings:
        if id(each) not in as_found:
            outcome = "is not averaged with the steel as found" if was_found else "is stored"
            said, topic = f"is of new plate, and {outcome}", f"readings of new plate ({outcome})"
        elif each.spot.says_renewed:
            said, topic = "is marked renewed, and is stored as found", "readings say renewed"
        else:
            continue
        messages.warn_first(
            each.row.place,
            f"{_stated(each)} {said}. Record the renewal with `hullwatch repair add`.",
            topic,
        )
    return old if was_found else readings


def _is_new_plate(found: ReadingInFile) -> bool:
    return found.row.is_new_plate(found.spot, found.reading.original_mm)


def _is_near_original(found: ReadingInFile) -> bool:
    return found.spot.is_near_original(found.reading.original_mm)


def _check_sheets(parts: Sequence[Sequence[ReadingInFile]], messages: FileMessages) -> None:
    """Two sheets of the same steel may be two revisions, or two surveys."""
    sizes: Counter[str] = Counter()
    shared: dict[tuple[str, str], list[tuple[float, ReadingInFile]]] = defaultdict(list)
    for by_sheet in _by_place_and_sheet(parts):
        for sheet in by_sheet:
            sizes[sheet] += 1
        for first, second in combinations(islice(by_sheet, 10), 2):
            apart_mm = abs(_mean_mm(by_sheet[first]) - _mean_mm(by_sheet[second]))
            shared[first, second].append((apart_mm, by_sheet[second][0]))
    for (first, second), both in shared.items():
        most_mm, worst = max(both, key=lambda pair: pair[0])
        members = some_of(dict.fromkeys(each.reading.member for _, each in both), 3)
        said = f"sheets '{first}' and '{second}' both gauge {members}"
        is_much = 2 * len(both) >= min(sizes[first], sizes[second])
        if most_mm > CLEAR_DIFFERENCE_MM or (is_much and most_mm > 1e-6):
            messages.fault(
                worst.row.place,
                f"{said}, up to {most_mm:.2g} mm apart. Leave out one that is superseded, as with "
                f"--skip-sheet {quote(first)}, or give --pool-sheets to average them.",
                "sheets gauge the same steel",
            )
        else:
            messages.warn(worst.row.place, f"{said}. They are averaged.", "sheets overlap")


def _by_place_and_sheet(
    parts: Sequence[Sequence[ReadingInFile]],
) -> Iterator[dict[str, list[ReadingInFile]]]:
    for readings in parts:
        places: dict[Hashable, dict[str, list[ReadingInFile]]] = {}
        for each in readings:
            row = each.row
            place = (row.form, each.reading.frame or frame_in(row.sheet))
            places.setdefault(place, {}).setdefault(row.sheet, []).append(each)
        yield from places.values()


def _by_place(readings: Sequence[ReadingInFile]) -> Iterable[list[ReadingInFile]]:
    """The readings that are averaged, where there are several."""
    places: dict[Hashable, list[ReadingInFile]] = defaultdict(list)
    for each in readings if len(readings) > 1 else ():
        places[place_of(each.reading), Position.parse(each.reading.position)].append(each)
    return (each for each in places.values() if len(each) > 1)


def _check_spread(readings: Sequence[ReadingInFile], messages: FileMessages) -> None:
    first, values_mm = readings[0], [each.reading.gauged_mm for each in readings]
    low_mm, high_mm = min(values_mm), max(values_mm)
    if high_mm - low_mm <= ROUNDING_MM:
        return
    thin, thick = (readings[values_mm.index(mm)] for mm in (low_mm, high_mm))
    if _check_unread(thin, thick, messages) or high_mm - low_mm <= CLEAR_DIFFERENCE_MM:
        return
    if (end := thin.spot.column.end) != thick.spot.column.end:
        messages.warn_first(
            thin.row.place,
            f"{thin.reading.member} is {low_mm:g} mm {end} and {high_mm:g} mm at its other end. "
            "The form takes their mean, and so does Hullwatch. Have the thin end gauged further.",
            "a plate's two ends differ",
        )
    elif high_mm - low_mm > _WIDE_SHARE * first.reading.original_mm:
        messages.warn(
            first.row.place,
            f"the readings of {first.reading.member} run from {low_mm:g} to {high_mm:g} mm, and "
            "are averaged. Check that they are of one plate and one survey.",
            "readings differ widely",
        )


def _check_unread(thin: ReadingInFile, thick: ReadingInFile, messages: FileMessages) -> bool:
    """Words that were not understood may be what tells two readings apart. True if named."""
    said = (
        f"{thin.reading.member} is {thin.reading.gauged_mm:g} mm here and "
        f"{thick.reading.gauged_mm:g} mm at {thick.row.place}"
    )
    ours, theirs = (each.row.ledger.unread_words(each.row.row) for each in (thin, thick))
    reason = ""
    for column, caption in sorted(ours.keys() | theirs.keys()):
        texts = [each.get((column, caption), "") for each in (ours, theirs)]
        if fold(texts[0]) == fold(texts[1]) or any(text and is_figure(text) for text in texts):
            continue
        letters = column_letters(column)
        reason = f"column '{caption[:40]}' ({letters}) says '{texts[0][:40]}' and '{texts[1][:40]}'"
        if all(texts) and names_survey(caption):
            messages.fault(
                thin.row.place,
                f"{said}, and {reason}. Give each survey's rows their date in a date column, or "
                f"give --skip-column {letters} to average them.",
                "rows are of several surveys",
            )
            return True
    if thin.row.heading_place != thick.row.heading_place and thin.row.sheet == thick.row.sheet:
        reason = reason or "they stand under different headings"
    if not reason or thick.reading.gauged_mm - thin.reading.gauged_mm <= CLEAR_DIFFERENCE_MM:
        return False
    messages.warn_first(
        thin.row.place,
        f"{said}. They are averaged, although {reason}. If they are not of one plate, give each "
        "its own name, frame, position, part or type.",
        "readings are averaged although their rows differ",
    )
    return True


def _mean_mm(readings: Sequence[ReadingInFile]) -> float:
    return fmean(each.reading.gauged_mm for each in readings)


def _stated(found: ReadingInFile) -> str:
    reading = found.reading
    return f"{reading.member} at {reading.gauged_mm:g} mm (column {found.spot.column.letters})"
