"""The cells of a workbook in any format: what each one shows, and the grid that collects them.

Cells are collected by address, so that no room is made for the blanks between them.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from enum import Enum, auto
from itertools import chain, groupby, pairwise
from typing import NamedTuple, TypeAlias, cast

from hullwatch.intake.sheet import MAX_ROWS, Address, Cell, Sheet, SizeCounter, tidy

_SUPERSCRIPT = str.maketrans("0123456789０１２３４５６７８９", "⁰¹²³⁴⁵⁶⁷⁸⁹" * 2)
_SUBSCRIPT = str.maketrans("0123456789０１２３４５６７８９", "₀₁₂₃₄₅₆₇₈₉" * 2)
_PART_OF_A_WORD = re.compile(r"[\w.,-]*")

# ECMA-376 part 1, 18.8.30. Numbers 27 to 36 and 50 to 58 are East Asian dates.
_BUILT_IN_PERCENT_FORMATS = {9, 10}
_BUILT_IN_DATE_FORMATS = {*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)}
_BUILT_IN_DURATION_FORMAT = 46
_ONLY_PRINTED = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|standard|(?<=s)\.0+')

MAX_FAR_CELLS = 50
FAR_ROWS = 10_000
FAR_COLUMNS = 200
"""Cells are far if they are few and more than so many empty rows or columns come before them."""

MIN_HEIGHT_PT = 1.0
MIN_WIDTH_PT = 1.0
CHARACTER_PT = 5.25
"""Excel gives widths in characters, which are 7 pixels wide in its default font."""


class Font(NamedTuple):
    is_struck: bool = False
    script: int = 0
    """As Excel counts: 0 on the line, 1 superscript, 2 subscript."""


class NumberFormat(Enum):
    NUMBER = auto()
    PERCENT = auto()
    DATE = auto()
    DURATION = auto()


class Style(NamedTuple):
    font: Font = Font()
    format: NumberFormat = NumberFormat.NUMBER


_PLAIN = Style()


class Struck(NamedTuple):
    value: Cell
    part: str = ""
    """What was taken out of `value`. Empty if the whole cell is struck through."""


Content: TypeAlias = Cell | Struck

TextRun: TypeAlias = tuple[str, Font | None]
"""A stretch of text in one font. None is the font of the cell."""


def percentage(fraction: float) -> str:
    return f"{fraction * 100:.10g}%"


def format_of(code: str) -> NumberFormat:
    """A quoted or escaped % is only printed; a bare one also multiplies by 100."""
    code = _ONLY_PRINTED.sub("", code.lower())
    if "%" in code:
        return NumberFormat.PERCENT
    code = code.partition(";")[0]
    if re.search(r"[0#]", code) or not re.search(r"[dmyhs]", code):
        return NumberFormat.NUMBER
    return NumberFormat.DURATION if "[" in code else NumberFormat.DATE


def numbered_format(number: int, codes: Mapping[int, str]) -> NumberFormat:
    if codes.get(number):
        return format_of(codes[number])
    if number in _BUILT_IN_PERCENT_FORMATS:
        return NumberFormat.PERCENT
    if number == _BUILT_IN_DURATION_FORMAT:
        return NumberFormat.DURATION
    return NumberFormat.DATE if number in _BUILT_IN_DATE_FORMATS else NumberFormat.NUMBER


def number_content(number: float, style: Style, from_1904: bool) -> Content:
    if style == _PLAIN:
        return number
    value: Cell = number
    if style.format is NumberFormat.PERCENT:
        value = percentage(number)
    elif (
        style.format is not NumberFormat.NUMBER and 0 <= number < 2_900_000
    ):  # to about the year 9999
        elapsed = timedelta(seconds=round(number * 86_400))
        if style.format is NumberFormat.DURATION:
            value = str(elapsed)
        elif from_1904:
            value = _day_or_time(datetime.fromisoformat("1904-01-01"), elapsed)
        else:
            # Excel counts a 29 February 1900, which never was.
            start = "1899-12-31" if number < 60 else "1899-12-30"
            value = _day_or_time(datetime.fromisoformat(start), elapsed)
    return in_font(value, style.font)


def _day_or_time(start: datetime, elapsed: timedelta) -> Cell:
    moment = start + elapsed
    return moment.date() if elapsed.days else str(moment.time())


def in_font(value: Cell, font: Font) -> Content:
    return Struck(value) if font.is_struck and value != "" else value


def text_content(text: str | Iterable[TextRun], cell_font: Font) -> Content:
    """Raised or lowered digits become characters of their own, so they cannot join a number."""
    if isinstance(text, str):
        return in_font(tidy(text), cell_font)
    runs = [(words, font or cell_font) for words, font in text]
    fonts = {font for words, font in runs if tidy(words)}
    if len({font.script for font in fonts}) > 1:
        runs = [(words.translate(({}, _SUPERSCRIPT, _SUBSCRIPT)[f.script]), f) for words, f in runs]
    if len({font.is_struck for font in fonts}) < 2:
        return in_font(tidy("".join(words for words, _ in runs)), next(iter(fonts), cell_font))
    kept, removed = [], []
    for is_struck, group in groupby(runs, lambda run: run[1].is_struck):
        stretch = "".join(words for words, _ in group)
        if is_struck:
            removed.append(stretch)
            stretch = "" if _PART_OF_A_WORD.fullmatch(stretch) else " "
        kept.append(stretch)
    return Struck(tidy("".join(kept)), tidy(" ".join(removed)))


def runs_from(text: str, starts: Iterable[tuple[int, int]], fonts: Sequence[Font]) -> list[TextRun]:
    """The binary formats say where each font starts, counting in UTF-16."""
    units = text.encode("utf-16-le", "replace")
    changes = [(0, None), *((2 * at, fonts[font]) for at, font in starts), (len(units), None)]
    return [
        (units[start:end].decode("utf-16-le", "replace"), font)
        for (start, font), (end, _) in pairwise(changes)
    ]


class CellGrid:
    """Ranges include their last row and column, and may reach far beyond the cells."""

    def __init__(self, name: str, size_counter: SizeCounter, is_hidden: bool = False) -> None:
        self._name = name
        self._size_counter = size_counter
        self.is_hidden = is_hidden
        self._rows: dict[int, dict[int, Content]] = {}
        self._comments: dict[Address, str] = {}
        self._merges: list[tuple[int, int, int, int]] = []
        self._hidden_rows: list[range] = []
        self._hidden_columns: list[range] = []

    def add_row(self, index: int, cells: dict[int, Content]) -> None:
        """`cells` are by column, and hold no blanks."""
        if cells:
            self._size_counter.add(1, len(cells))
            self._rows[index] = self._rows[index] | cells if index in self._rows else cells

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        if bottom > top or right > left:
            self._merges.append((top, left, bottom, right))

    def hide_rows(self, first: int, last: int) -> None:
        self._hidden_rows.append(range(first, last + 1))

    def hide_columns(self, first: int, last: int) -> None:
        self._hidden_columns.append(range(first, last + 1))

    def comment(self, address: Address, text: str) -> None:
        if text := tidy(text):
            self._comments[address] = text

    def sheet(self) -> Sheet:
        if min(self._rows, default=0) < 0:
            raise ValueError("A row lies above the first")
        struck = self._take_struck()
        by_row = cast(dict[int, dict[int, Cell]], self._rows)
        lasts = list(map(max, by_row.values()))
        if far := _take_far_cells(by_row, max(lasts, default=0)):
            lasts = list(map(max, by_row.values()))
        height, width = max(by_row, default=-1) + 1, max(lasts, default=-1) + 1
        blanks = sum(lasts) + len(lasts) - sum(map(len, by_row.values()))
        self._size_counter.add(height - len(by_row), blanks)
        rows: list[list[Cell]] = [[] for _ in range(height)]
        for (index, cells), last in zip(by_row.items(), lasts, strict=True):
            row = rows[index] = [""] * (last + 1)
            for column, cell in cells.items():
                row[column] = cell
        sheet = Sheet(
            self._name,
            rows,
            is_hidden=self.is_hidden,
            hidden_rows=_within(self._hidden_rows, height, {row for row, _ in far}),
            hidden_columns=_within(self._hidden_columns, width, {column for _, column in far}),
            struck=frozenset(address for address, part in struck.items() if not part),
            struck_text={address: part for address, part in struck.items() if part},
            comments=self._comments,
            far_cells=far,
        )
        for top, left, bottom, right in self._merges:
            if right > left and top < height:
                sheet.merged_across[top, left] = right
            below = range(top + 1, min(bottom + 1, height))
            if below and (value := sheet.own(top, left)) != "":
                self._size_counter.add(0, len(below))
                sheet.merged_down.update(((index, left), value) for index in below)
        return sheet

    def _take_struck(self) -> dict[Address, str]:
        """Leaves plain values in the rows."""
        parts = {}
        if Struck in set(map(type, chain.from_iterable(map(dict.values, self._rows.values())))):
            for row, cells in self._rows.items():
                self._rows[row] = values = dict(cells)  # Repeated rows share their cells.
                for column, content in cells.items():
                    if isinstance(content, Struck):
                        values[column], parts[row, column] = content
        return parts


def _take_far_cells(rows: dict[int, dict[int, Cell]], last_column: int) -> dict[Address, Cell]:
    far: dict[Address, Cell] = {}
    for row in _far(dict(zip(rows, map(len, rows.values()), strict=True)), FAR_ROWS):
        far |= {(row, column): cell for column, cell in rows.pop(row).items()}
    if last_column > FAR_COLUMNS:
        columns = set(_far(Counter(chain.from_iterable(rows.values())), FAR_COLUMNS))
        for row in [row for row, cells in rows.items() if not columns.isdisjoint(cells)]:
            cells = rows.pop(row)
            far |= {(row, column): cells[column] for column in columns.intersection(cells)}
            if near := {column: cell for column, cell in cells.items() if column not in columns}:
                rows[row] = near
    return dict(sorted(far.items()))


def _far(cell_counts: Mapping[int, int], gap: int) -> list[int]:
    """The rows or columns beyond the first wide gap that has only a few cells after it."""
    lines = sorted(cell_counts)
    first_far, cells = len(lines), 0
    for position in reversed(range(len(lines))):
        cells += cell_counts[lines[position]]
        if cells > MAX_FAR_CELLS:
            break
        # A small table alone on its sheet is not stray, if there is room for it.
        before = lines[position - 1] if position else MAX_ROWS - gap - 2
        if lines[position] - before - 1 > gap:
            first_far = position
    return lines[first_far:]


def _within(spans: Iterable[range], end: int, far: set[int]) -> frozenset[int]:
    """Files often hide all that lies beyond the table. Only what has cells is of interest."""
    lines: set[int] = set()
    for span in spans:
        lines.update(range(span.start, min(span.stop, end)), (line for line in far if line in span))
    return frozenset(lines)
