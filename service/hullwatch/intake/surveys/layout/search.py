"""The search for the rows of a sheet that make up each header."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, compress, pairwise

from hullwatch.intake.sheet import Address, Cell, Sheet, fold, is_nothing, text_of
from hullwatch.intake.surveys.layout.columns import (
    Role,
    is_section,
    measure_of,
    names_group,
    role_of,
)
from hullwatch.intake.surveys.layout.header import DeclaredColumns, Header, read_header
from hullwatch.intake.surveys.text.notation import is_figure, says_holed
from hullwatch.intake.surveys.text.occasions import is_occasion, occasion_in
from hullwatch.intake.surveys.text.title_block import is_label
from hullwatch.intake.surveys.text.vocabulary import is_header_text, is_side, words
from hullwatch.intake.values.identifiers import Names
from hullwatch.intake.values.numbers import is_number

_REACH = 4
"""How many rows a header may run above or below the one that says "Gauged"."""
_MEASURED = (Role.GAUGED, Role.THICKNESS, Role.DIMINUTION, Role.MEAN)
_CALIBRATION = re.compile(r"calibrat|test block|step wedge")
_FIELD = re.compile(r":|\bdated?\b")
_STRUCTURE = {"structural", "member", "component", "strake", "frame", "tank"}


def find_headers(sheet: Sheet, declared_columns: DeclaredColumns, members: Names) -> list[Header]:
    """Rows that say "Gauged" are tried first, then those that only hint at thicknesses."""
    taken: set[int] = set()
    headers: list[Header] = []

    every = range(len(sheet.rows))
    candidates = _without_plain_figures(sheet)
    anchors = chain(
        _anchors(sheet, candidates, _says_gauged),
        _anchors(sheet, every, declared_columns.names_readings, is_declared=True)
        if declared_columns.by_caption
        else (),
        _anchors(sheet, candidates, _hints_at_thickness),
    )
    for index, at in anchors:
        if index in taken:
            continue
        rows = range(_top(sheet, index, taken), _bottom(sheet, index, at) + 1)
        header = taken.isdisjoint(rows) and read_header(sheet, rows, declared_columns, members)
        if header and not _is_calibration_record(sheet, header):
            headers.append(header)
            taken.update(rows)
    for column in declared_columns.reading_columns():
        if not headers and (first := _first_thickness(sheet, column)) is not None:
            headers += _above(sheet, first, declared_columns, members)
    return sorted(headers, key=lambda header: header.rows.start)


def _without_plain_figures(sheet: Sheet) -> list[int]:
    """The rows left when those are dropped that `_has_figures` is sure to refuse.

    It is much quicker than to read the name in each row of a long table as a caption.
    """
    cells = set(chain.from_iterable(sheet.rows))
    decimals = set(filter(_is_decimal, cells))
    sides = {cell for cell in cells if is_side(text_of(cell))}
    return [
        index
        for index, row in enumerate(sheet.rows)
        if (not sides.isdisjoint(row) and sum(cell in sides for cell in row) > 1)
        or decimals.isdisjoint(compress(row[1:], row))
    ]


def _anchors(
    sheet: Sheet, rows: Sequence[int], test: Callable[[Cell], bool], *, is_declared: bool = False
) -> Iterator[Address]:
    """The first cell that passes the test, in each of these rows that may be a header."""
    cells = {cell for index in rows for cell in sheet.rows[index]}
    passing = set(filter(test, cells))
    if not passing:
        return
    # A date hints at a header too, and a long table has one beside each reading.
    decimals = set() if is_declared else set(filter(_is_decimal, cells))
    captions = set(filter(_is_measure, cells))
    for index in rows:
        row = sheet.rows[index]
        if passing.isdisjoint(row) or (captions.isdisjoint(row) and not decimals.isdisjoint(row)):
            continue
        if _states_date([text_of(cell) for cell in row if cell != ""]):
            continue
        if is_declared or not _has_figures(row, 0):
            yield index, next(column for column, cell in enumerate(row) if cell in passing)


def is_header_like(row: Sequence[Cell], width: int = 0) -> bool:
    """Mostly header words, and no figures in the first `width` columns."""
    if _has_figures(row, width):
        return False
    texts = [text_of(cell) for cell in row if not (is_nothing(cell) or is_number(cell))]
    texts = [text for text in texts if words(text)]
    return 2 * sum(is_header_text(text) or is_occasion(text) for text in texts) >= len(texts)


def _has_figures(row: Sequence[Cell], width: int) -> bool:
    """Years, a count of 1, 2, 3, and a helper's number beside the form may all be in a header."""
    at = [c for c, cell in enumerate(row) if is_number(cell) and not is_occasion(text_of(cell))]
    if not at:
        return False
    captions = [c for c, cell in enumerate(row) if _is_measure(cell)]
    if width or len(captions) > 1:
        edge = max([width - 1, *captions])
        has_sides = sum(is_side(text_of(cell)) for cell in row) > 1
        at = [c for c in at if c <= edge or (row[c - 1] != "" and not has_sides)]
    counts = [text_of(row[column]) for column in at]
    return bool(counts) and not _is_counting(counts)


def _is_counting(texts: Sequence[str]) -> bool:
    if texts[:2] != ["1", "2"] or not all(map(str.isdecimal, texts)):
        return False
    return all(int(now) in (1, int(before) + 1) for before, now in pairwise(texts))


def _is_decimal(cell: Cell) -> bool:
    return is_number(cell) and not (text_of(cell).isdecimal() or is_occasion(text_of(cell)))


def _is_measure(cell: Cell) -> bool:
    is_caption = isinstance(cell, str) and is_header_text(cell)
    return is_caption and measure_of(text_of(cell)) not in (None, Role.REMARKS)


@lru_cache(maxsize=1 << 16)
def _says_gauged(cell: Cell) -> bool:
    if not isinstance(cell, str) or is_number(cell) or not is_header_text(cell):
        return False
    return role_of(cell) is Role.GAUGED or "reading" in words(cell)


@lru_cache(maxsize=1 << 16)
def _hints_at_thickness(cell: Cell) -> bool:
    text = text_of(cell)
    if is_number(cell):
        return len(text) == 4 and text.isdecimal() and is_occasion(text)
    return is_occasion(text) or (is_header_text(text) and role_of(text) in _MEASURED)


def _top(sheet: Sheet, anchor: int, taken: set[int]) -> int:
    top, is_unbroken = anchor, True
    own = [text_of(cell) for cell in sheet.rows[anchor]]
    start = next(column for column, text in enumerate(own) if text)
    is_plain_table = any(fold(text) == "member" for text in own) and any(
        fold(text).startswith("gauged_") for text in own
    )
    for index in range(anchor - 1, max(anchor - _REACH, 0) - 1, -1):
        if index in taken or is_plain_table:
            break
        row = sheet.rows[index]
        texts = [text for cell in row if (text := text_of(cell))]
        headings = [text for text in texts if is_header_text(text)]
        if any(is_section(text) and not text.startswith("(") for text in headings):
            return index
        is_field = bool(texts) and (texts[0].endswith((":", ":-")) or _states_date(texts))
        is_title = len(texts) == 1 and any(cell != "" for cell in row[: start + 1])
        is_unbroken = is_unbroken and is_header_like(row, len(own)) and not is_field
        groups = sum(map(names_group, headings))
        has_captions = any(map(measure_of, headings)) or any(map(is_occasion, texts)) or groups > 1
        if is_unbroken and not is_title and (has_captions or _spans_leaves(headings, texts)):
            top = index
    return top


def _states_date(texts: Sequence[str]) -> bool:
    values = (value for label, value in pairwise(texts) if is_label(label) and is_occasion(value))
    return any(occasion_in(value).date or occasion_in(value).year for value in values)


def _spans_leaves(headings: Sequence[str], texts: Sequence[str]) -> bool:
    """ "Thickness" over "Original" and "Gauged", beside the caption of the names."""
    return len(headings) == len(texts) and any(role_of(text) is Role.THICKNESS for text in texts)


def _bottom(sheet: Sheet, anchor: int, gauged_at: int) -> int:
    bottom = anchor
    captions = [at for at, cell in enumerate(sheet.rows[anchor]) if _is_measure(cell)]
    width = max([gauged_at, *captions]) + 1
    for index in range(anchor + 1, min(anchor + _REACH + 2, len(sheet.rows))):
        row = sheet.rows[index]
        if index == anchor + 1 and _are_subcaptions(row, sheet.rows[anchor], gauged_at):
            bottom = index
        elif not is_header_like(row, width) or _ends_header(row, gauged_at):
            break
        if any(_is_caption(cell) for cell in row[gauged_at:]):
            bottom = index
    return bottom


def _are_subcaptions(row: Sequence[Cell], above: Sequence[Cell], gauged_at: int) -> bool:
    """Words that share out the caption "Gauged", whether they are understood or not."""
    under = row[gauged_at : gauged_at + 2]
    is_worded = len(under) == 2 and not any(
        is_nothing(c) or is_figure(c) or says_holed(c) for c in under
    )
    is_shared = not any(cell != "" for cell in above[gauged_at + 1 : gauged_at + 2])
    is_below_names = any(above[:gauged_at]) and not any(cell != "" for cell in row[:gauged_at])
    return is_worded and is_shared and is_below_names


def _ends_header(row: Sequence[Cell], gauged_at: int) -> bool:
    """A field, or a first row of steel that has a date or a word where its reading should be."""
    if any(text_of(cell).endswith(":") for cell in row):
        return True
    names = [text for cell in row[:gauged_at] if not is_nothing(cell) and (text := text_of(cell))]
    return any(not is_header_text(text) and any(map(str.isdigit, text)) for text in names[:1])


def _is_caption(cell: Cell) -> bool:
    text = text_of(cell)
    if is_number(cell):
        return text in ("1", "2") or is_occasion(text)
    return is_header_text(text) or is_occasion(text)


def _is_calibration_record(sheet: Sheet, header: Header) -> bool:
    """A gauge's calibration record also has nominal and measured thickness."""
    above = sheet.rows[max(header.rows.start - 2, 0) : header.rows.start]
    titles = [fold(sheet.name), *(fold(text_of(cell)) for row in above for cell in row[:1])]
    captions = {word for column in header.columns for word in words(column.header)}
    is_of_steel = header.has_sides or header.member_column or header.having(Role.ALLOWABLE)
    if is_of_steel or not captions.isdisjoint(_STRUCTURE):
        return False
    return any(_CALIBRATION.search(title) and not _FIELD.search(title) for title in titles)


def _first_thickness(sheet: Sheet, column: int) -> int | None:
    rows = (index for index, row in enumerate(sheet.rows) if _has_figures(row, len(row)))
    return next((index for index in rows if _may_be_thickness(sheet.own(index, column))), None)


def _may_be_thickness(cell: Cell) -> bool:
    return is_number(cell) and not re.fullmatch(r"\d{3,}", text_of(cell))


def _holds_thickness(row: Sequence[Cell]) -> bool:
    return _has_figures(row, len(row)) and any(map(_may_be_thickness, row))


def _above(
    sheet: Sheet, first: int, declared_columns: DeclaredColumns, members: Names
) -> Iterator[Header]:
    """Where the user names columns by letter, the header is the row above the first figures."""
    has_captions = first > 0 and not _holds_thickness(sheet.rows[first - 1])
    has_captions = has_captions and sum(cell != "" for cell in sheet.rows[first - 1]) > 1
    if header := read_header(sheet, range(first - has_captions, first), declared_columns, members):
        yield header
