"""Pages joined into one sheet, in which a table keeps its columns from page to page."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field

from hullwatch.intake.formats.pdf.page import PageContent, has_thicknesses
from hullwatch.intake.formats.pdf.table import PdfCell, PdfRow, PdfTable
from hullwatch.intake.formats.pdf.text import (
    TextLine,
    has_adjacent_figures,
    lines_of,
    phrases_of,
    text_in,
)
from hullwatch.intake.sheet import Address, Cell, Sheet, SizeCounter

_SAME_EDGE_PT = 2.0


@dataclass
class _TableColumns:
    """Those of a table and of all that continue it, measured from its left edge."""

    edges: list[float]
    beside: list[tuple[float, float]] = field(default_factory=list)
    """The unruled columns outside it, in the order in which they were met."""

    def match(self, edges: list[float]) -> list[int] | None:
        """The index of each edge, if all are among its own."""
        indices = [
            min(range(len(self.edges)), key=lambda index: abs(self.edges[index] - x)) for x in edges
        ]
        is_near = all(
            abs(self.edges[index] - x) < _SAME_EDGE_PT
            for index, x in zip(indices, edges, strict=True)
        )
        is_whole = len(set(indices)) == len(edges) and indices[-1] == len(self.edges) - 1
        return indices if is_near and is_whole else None

    def outside(self, left: float, right: float, taken: set[int]) -> int:
        first = len(self.edges) - 1
        for column, (start, end) in enumerate(self.beside, first):
            if start < right and left < end and column not in taken:
                return column
        self.beside.append((left, right))
        column = first + len(self.beside) - 1
        return self.outside(left, right, taken) if column in taken else column


@dataclass(frozen=True)
class _Placing:
    table: PdfTable
    columns: _TableColumns
    indices: list[int]
    """In the sheet, of each of the table's edges."""

    def column(self, edge: int) -> int:
        """A title row may have more cells than the body has columns."""
        beyond = max(edge - len(self.indices) + 1, 0)
        return self.indices[edge - beyond] + beyond


class SheetBuilder:
    def __init__(self) -> None:
        self._rows: list[list[Cell]] = []
        self._page_starts: list[int] = []
        self._merged_down: dict[Address, Cell] = {}
        self._merged_across: dict[Address, int] = {}
        self._struck: set[Address] = set()
        self._struck_text: dict[Address, str] = {}
        self._size_counter = SizeCounter()
        self._open: list[_TableColumns] = []
        """Of the last table with readings, and of the tables since."""
        self._has_readings = False

    def sheet(self) -> Sheet:
        return Sheet(
            "",
            self._rows,
            self._merged_down,
            self._merged_across,
            struck=frozenset(self._struck),
            struck_text=self._struck_text,
            page_starts=tuple(self._page_starts),
        )

    def add_empty_page(self) -> None:
        self._page_starts.append(len(self._rows))

    def add_page(self, page: PageContent) -> list[PdfTable]:
        """Returns the tables that have no header and do not continue the table before them.

        Each of their rows is one cell, so that no number comes under a header that is not its own.
        """
        self.add_empty_page()
        lines = [entry for entry in page.rows if isinstance(entry, list)]
        placings = {id(table): self._place(table, lines) for table in page.tables}
        placed = [placing for placing in placings.values() if placing]
        for entry in page.rows:
            if isinstance(entry, list):
                self._add(list(_line_cells(entry, placed)))
            elif placing := placings[id(entry[0])]:
                self._add(list(_row_cells(entry[1], placing)))
            else:
                texts = [line for cell in entry[1].cells for line in cell.lines]
                self._add([PdfCell(0, 0, texts + lines_of(entry[1].beside))])
        return [table for table in page.tables if not placings[id(table)]]

    def _place(self, table: PdfTable, lines: list[TextLine]) -> _Placing | None:
        edges = [x - table.edges[0] for x in table.edges]
        own = _Placing(table, _TableColumns(edges), list(range(len(edges))))
        matches = ((columns, columns.match(edges)) for columns in reversed(self._open))
        placing = next((_Placing(table, c, indices) for c, indices in matches if indices), own)
        if placing is own and self._has_readings and table.has_readings and not table.has_header:
            above = (line for line in lines if _is_header_of(line, table))
            has_captions = any(_columns_under(line, table) for line in above)
            if not has_captions and all(len(c.edges) != len(edges) for c in self._open):
                return None
        if table.has_readings:
            self._open, self._has_readings = [], True
        self._open = [*self._open[:1], *self._open[1:][-10:], placing.columns]
        return placing

    def _add(self, cells: list[PdfCell]) -> None:
        index = len(self._rows)
        width = max((cell.first + 1 for cell in cells if cell.lines), default=0)
        self._size_counter.add(1, width)
        row: list[Cell] = [""] * width
        for cell in cells:
            address = index, cell.first
            if cell.lines:
                row[cell.first] = self._value(cell, address)
                if cell.last > cell.first:
                    self._merged_across[address] = cell.last
            elif cell.above and cell.above.lines:
                self._merged_down[address] = self._value(cell.above, address)
                self._struck_text.pop(address, None)
        self._rows.append(row)

    def _value(self, cell: PdfCell, address: Address) -> str:
        if not any(g.is_struck for line in cell.lines for run in line for g in run.glyphs):
            return cell.text
        if rest := text_in(cell.lines, struck=False):
            self._struck_text[address] = text_in(cell.lines, struck=True)
            return rest
        self._struck.add(address)
        return cell.text


def _row_cells(row: PdfRow, placing: _Placing) -> Iterator[PdfCell]:
    taken = set()
    for cell in row.cells:
        first, last = placing.column(cell.first), placing.column(cell.last + 1) - 1
        while first in taken:
            first += 1
        taken.add(first)
        yield PdfCell(first, last, cell.lines, cell.above)
    origin = placing.table.edges[0]
    phrases = (phrase for line in lines_of(row.beside) for phrase in phrases_of(line, 0.4))
    for phrase in sorted(phrases, key=lambda phrase: phrase[0].left):
        column = placing.columns.outside(phrase[0].left - origin, phrase[-1].right - origin, taken)
        taken.add(column)
        yield PdfCell(column, column, [phrase])


def _line_cells(line: TextLine, placings: list[_Placing]) -> Iterator[PdfCell]:
    """A line that keeps to the columns of a table is a header or a row that lacks its rulings."""
    phrases = phrases_of(line)
    y = line[0].y
    nearest = min(
        placings, key=lambda p: max(p.table.box.top - y, y - p.table.box.bottom), default=None
    )
    if nearest and (under := _columns_under(line, nearest.table)):
        columns = list(map(nearest.column, under))
    elif nearest and _is_header_of(line, nearest.table):
        columns = []
        for phrase in phrases:
            edge = bisect_right(nearest.table.edges, phrase[0].left + 1, 1) - 1
            columns.append(max([nearest.column(edge), *(last + 1 for last in columns[-1:])]))
    elif has_thicknesses(line) or has_adjacent_figures(text_in([phrase]) for phrase in phrases):
        # Nothing says to which columns these numbers belong.
        columns, phrases = [0], [line]
    else:
        columns = list(range(len(phrases)))
    for column, phrase in zip(columns, phrases, strict=True):
        yield PdfCell(column, column, [phrase])


def _is_header_of(line: TextLine, table: PdfTable) -> bool:
    """Whether it may be: it has captions just above a table that has none."""
    is_just_above = 0 < table.box.top - line[0].y < 5 * line[0].size
    texts = [text_in([phrase]) for phrase in phrases_of(line)]
    has_captions = len(texts) > 1 and not has_adjacent_figures(texts)
    return is_just_above and has_captions and table.has_readings and not table.has_header


def _columns_under(line: TextLine, table: PdfTable) -> list[int]:
    """A column for each of its three or more phrases, if each lies within one of its own."""
    spans = [
        (bisect_right(table.edges, p[0].left + 1), bisect_right(table.edges, p[-1].right - 1))
        for p in phrases_of(line)
    ]
    columns = [first - 1 for first, last in spans if first == last and 0 < first < len(table.edges)]
    return columns if len(set(columns)) == len(spans) >= 3 else []
