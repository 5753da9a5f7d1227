"""A sheet's cells, gathered by address so that no room is made for the blanks between them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import repeat
from typing import cast

from hullwatch.intake.sheet import MAX_ROWS, Address, Budget, Cell, Sheet, tidy
from hullwatch.intake.workbooks.cells import Content, Struck

MAX_FAR_CELLS = 50
FAR_ROWS = 10_000
FAR_COLUMNS = 200
"""Cells are far if they are few and more than so many empty rows or columns come before them."""

MIN_HEIGHT_PT = 1.0
MIN_WIDTH_PT = 1.0
CHARACTER_PT = 5.25
"""Excel gives widths in characters, which are 7 pixels wide in its default font."""


class Grid:
    """Ranges include their last row and column, and may reach far beyond the cells."""

    def __init__(self, name: str, budget: Budget, is_hidden: bool = False) -> None:
        self._name = name
        self._budget = budget
        self.is_hidden = is_hidden
        self._rows: dict[int, dict[int, Cell]] = {}
        self._struck: set[Address] = set()
        self._struck_text: dict[Address, str] = {}
        self._comments: dict[Address, str] = {}
        self._merges: list[tuple[int, int, int, int]] = []
        self._hidden_rows: list[range] = []
        self._hidden_columns: list[range] = []

    def add_row(self, index: int, cells: Mapping[int, Content], repeats: int = 1) -> None:
        """`cells` are by column, and hold no blanks."""
        if not cells:
            return
        if index < 0:
            raise ValueError("A row above the first")
        self._budget.spend(repeats, len(cells) * repeats)
        for row in range(index, index + repeats):
            values = cast(dict[int, Cell], cells)
            if Struck in map(type, cells.values()):
                values = {column: self._value((row, column), c) for column, c in cells.items()}
            self._rows[row] = self._rows[row] | values if row in self._rows else values

    def check_room(self, cells: int) -> None:
        """Refuse now a row that `add_row` would refuse."""
        self._budget.check(0, cells)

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
        far = self._take_far_cells()
        height = max(self._rows, default=-1) + 1
        widths = {index: max(cells) + 1 for index, cells in self._rows.items()}
        self._budget.spend(
            height - len(widths), sum(widths.values()) - sum(map(len, self._rows.values()))
        )
        rows: list[list[Cell]] = [
            list(map(self._rows[index].get, range(widths[index]), repeat("")))
            if index in widths
            else []
            for index in range(height)
        ]
        width = max(widths.values(), default=0)
        sheet = Sheet(
            self._name,
            rows,
            is_hidden=self.is_hidden,
            hidden_rows=_within(self._hidden_rows, height, {row for row, _ in far}),
            hidden_columns=_within(self._hidden_columns, width, {column for _, column in far}),
            struck=frozenset(self._struck),
            struck_text=self._struck_text,
            comments=self._comments,
            far_cells=far,
        )
        for top, left, bottom, right in self._merges:
            if right > left and top < height:
                sheet.merged_across[top, left] = right
            below = range(top + 1, min(bottom + 1, height))
            if below and (value := sheet.own(top, left)) != "":
                self._budget.spend(0, len(below))
                sheet.merged_down.update(((index, left), value) for index in below)
        return sheet

    def _value(self, address: Address, content: Content) -> Cell:
        if not isinstance(content, Struck):
            return content
        if content.part:
            self._struck_text[address] = content.part
        else:
            self._struck.add(address)
        return content.value

    def _take_far_cells(self) -> dict[Address, Cell]:
        far: dict[Address, Cell] = {}
        for row in _far({row: len(cells) for row, cells in self._rows.items()}, FAR_ROWS):
            far |= {(row, column): cell for column, cell in self._rows.pop(row).items()}
        if max(map(max, self._rows.values()), default=0) > FAR_COLUMNS:
            counts = Counter(column for cells in self._rows.values() for column in cells)
            columns = set(_far(counts, FAR_COLUMNS))
            for row, cells in list(self._rows.items()):
                if not columns.isdisjoint(cells):
                    far |= {(row, c): cell for c, cell in cells.items() if c in columns}
                    self._rows[row] = {c: cell for c, cell in cells.items() if c not in columns}
            self._rows = {row: cells for row, cells in self._rows.items() if cells}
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
