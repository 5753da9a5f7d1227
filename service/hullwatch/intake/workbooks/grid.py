"""A sheet's cells, gathered by address so that no room is made for the blanks between them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import chain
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
        self._rows: dict[int, dict[int, Content]] = {}
        self._comments: dict[Address, str] = {}
        self._merges: list[tuple[int, int, int, int]] = []
        self._hidden_rows: list[range] = []
        self._hidden_columns: list[range] = []

    def add_row(self, index: int, cells: dict[int, Content]) -> None:
        """`cells` are by column, and hold no blanks."""
        if cells:
            self._budget.spend(1, len(cells))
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
        self._budget.spend(height - len(by_row), blanks)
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
                self._budget.spend(0, len(below))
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
