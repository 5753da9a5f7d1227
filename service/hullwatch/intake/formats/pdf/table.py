"""A grid and its text as rows of cells, the way that a spreadsheet would hold them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from hullwatch.intake.formats.pdf.drawing import Box
from hullwatch.intake.formats.pdf.rulings import RulingGrid, runs_by_cell
from hullwatch.intake.formats.pdf.text import (
    GlyphRun,
    TextLine,
    has_adjacent_figures,
    has_decimal,
    is_figures,
    lines_of,
    text_in,
)


@dataclass
class PdfCell:
    first: int
    last: int
    """Columns."""
    lines: list[TextLine]
    above: "PdfCell | None" = None
    """The cell that it continues, if it is merged with those above it."""

    @cached_property
    def text(self) -> str:
        return text_in(self.lines)


@dataclass
class PdfRow:
    y: float
    cells: list[PdfCell]
    beside: list[GlyphRun] = field(default_factory=list)
    """Text at its height, outside the table."""

    @property
    def has_reading(self) -> bool:
        return any(has_decimal(cell.text) and len(cell.text) < 12 for cell in self.cells)


@dataclass(frozen=True)
class PdfTable:
    box: Box
    edges: tuple[float, ...]
    """Of the columns of its body."""
    rows: list[PdfRow]
    unruled: list[GlyphRun]
    """Text in the parts of its frame that have no columns."""

    @cached_property
    def has_readings(self) -> bool:
        """A title block that says "Rev. | 1.0" has none."""
        rows = [[c.text for c in row.cells if c.text] for row in self.rows if row.has_reading]
        return len(rows) > 2 or any(map(has_adjacent_figures, rows))

    @cached_property
    def has_header(self) -> bool:
        """Whether a row of captions comes before its first reading."""
        for row in self.rows:
            if row.has_reading:
                break
            captions = sum(cell.text != "" and not is_figures(cell.text) for cell in row.cells)
            if captions >= 2 and 3 * captions >= len(self.edges) - 1:
                return True
        return False


@dataclass
class _Area:
    """What four rulings enclose."""

    left: float
    right: float
    runs: dict[int, list[GlyphRun]]
    """By band."""

    def lines(self) -> list[TextLine]:
        return lines_of(run for runs in self.runs.values() for run in runs)


def read_table(grid: RulingGrid, runs: list[GlyphRun]) -> PdfTable:
    areas = _areas(grid, runs)
    edges, columns = _columns(grid, areas)
    starts = defaultdict(list)
    for area in areas:
        starts[min(area.runs)].append(area)
    rows: list[PdfRow] = []
    unruled: list[GlyphRun] = []
    merged: list[tuple[PdfCell, int]] = []
    for index, band in enumerate(grid.bands):
        merged = [(cell, last) for cell, last in merged if last >= index]
        if len(band.edges) == 2:
            unruled += (run for area in starts[index] for line in area.lines() for run in line)
        elif starts[index]:
            column = columns[band.edges]
            own = [
                (PdfCell(column[a.left], column[a.right] - 1, a.lines()), max(a.runs))
                for a in starts[index]
            ]
            single = [cell for cell, last in own if last == index]
            tall = [(cell, last) for cell, last in own if last > index]
            first, *others = _split(single, band.top, band.bottom)
            first.cells += [*(cell for cell, _ in tall), *(_below(cell) for cell, _ in merged)]
            merged += tall
            for row in others:
                row.cells += (_below(cell) for cell, _ in merged)
            rows += [first, *others]
    for row in rows:
        row.cells.sort(key=lambda cell: cell.first)
    return PdfTable(grid.box, edges, rows, unruled)


def _below(cell: PdfCell) -> PdfCell:
    return PdfCell(cell.first, cell.last, [], above=cell)


def _areas(grid: RulingGrid, runs: list[GlyphRun]) -> list[_Area]:
    by_band = defaultdict(list)
    for run in runs:
        by_band[grid.band_at(run.y)].append(run)
    areas = []
    above: dict[tuple[float, float], _Area] = {}
    for index, band in enumerate(grid.bands):
        current = {}
        cells = runs_by_cell(band, by_band[index])
        for span, is_ruled, own in zip(
            pairwise(band.edges), band.is_ruled_above, cells, strict=True
        ):
            if is_ruled or span not in above:
                above[span] = _Area(*span, {})
                areas.append(above[span])
            current[span] = above[span]
            current[span].runs[index] = own
        above = current
    return list(_unmerged(areas))


def _unmerged(areas: list[_Area]) -> Iterator[_Area]:
    """A column that lacks the rulings of the others is not one merged cell."""
    heights = {
        band: run.y
        for area in areas
        if len(area.runs) == 1
        for band, runs in area.runs.items()
        for run in runs
        if has_decimal(text_in([[run]]))
    }

    def holds_rows(area: _Area) -> bool:
        filled = {band: runs for band, runs in area.runs.items() if runs}
        return len(filled) > 1 and (
            sum(is_figures(text_in(lines_of(runs))) for runs in filled.values()) > 1
            or all(
                band in heights and abs(runs[0].y - heights[band]) < 0.05 * runs[0].size
                for band, runs in filled.items()
            )
        )

    spans = {tuple(area.runs) for area in areas if holds_rows(area)}
    for area in areas:
        if tuple(area.runs) in spans:
            yield from (_Area(area.left, area.right, {b: runs}) for b, runs in area.runs.items())
        else:
            yield area


def _columns(
    grid: RulingGrid, areas: list[_Area]
) -> tuple[tuple[float, ...], dict[tuple[float, ...], dict[float, int]]]:
    """The edges of the body, and for each band's edges the columns that they begin.

    The edges of a title block make no columns: each goes to the nearest edge of the body.
    """
    figures = Counter({band.edges: 0 for band in grid.bands if len(band.edges) > 2})
    for area in areas:
        if (edges := grid.bands[min(area.runs)].edges) in figures:
            figures[edges] += sum(is_figures(text_in([line])) for line in area.lines())
    by_length = sorted(figures, key=len, reverse=True)
    fullest = {edges: next(e for e in by_length if {*edges} <= {*e}) for edges in figures}
    body = fullest[max(by_length, key=figures.__getitem__)]
    columns: dict[tuple[float, ...], dict[float, int]] = {}
    for edges in figures:
        columns[edges], column = {}, -1
        for x in body if {*edges} <= {*body} else fullest[edges]:
            distances = [abs(x - edge) for edge in body]
            columns[edges][x] = column = max(column + 1, distances.index(min(distances)))
    return body, columns


def _split(cells: list[PdfCell], top: float, bottom: float) -> list[PdfRow]:
    """One row, or one for each line where no ruling parts several rows of numbers."""
    stacked = [cell for cell in cells if _is_stacked(cell)]
    captioned = [c for c in cells if len(c.lines) > 1 and has_decimal(text_in(c.lines[-1:]))]
    if not stacked and len(captioned) < 2:
        return [PdfRow((top + bottom) / 2, cells)]
    first_stacked = min(cell.first for cell in stacked or captioned)
    # A name that is written once, half way down, belongs to every row.
    names = [
        cell
        for cell in cells
        if cell.first < first_stacked
        and len(cell.lines) == 1
        and abs(cell.lines[0][0].y - (top + bottom) / 2) < 0.5 * cell.lines[0][0].size
    ]
    others = [cell for cell in cells if not any(cell is name for name in names)]
    rows: list[PdfRow] = []
    for y, lines in sorted(_by_height(others).items()):
        own = [PdfCell(c.first, c.last, lines_of(lines.get(c.first, []))) for c in others]
        rows.append(PdfRow(y, own + ([_below(name) for name in names] if rows else names)))
    return rows


def _is_stacked(cell: PdfCell) -> bool:
    if len(cell.lines) < 2:
        return False
    lines = [line for line in cell.lines if not line[0].angle]
    texts = (text_in([line], struck=False) for line in lines)
    figures = sum(is_figures(text) or text == "-" for text in texts)
    is_spread = any(lower[0].y - upper[0].y > 2 * upper[0].size for upper, lower in pairwise(lines))
    return figures > 1 or (figures == 1 and is_spread)


def _by_height(cells: list[PdfCell]) -> dict[float, dict[int, list[GlyphRun]]]:
    """Numbers set the heights of the rows. The lines of a wrapped name join the nearest."""
    rows: dict[float, dict[int, list[GlyphRun]]] = {}
    entries = [
        (cell.first, line, text_in([line]))
        for cell in sorted(cells, key=lambda cell: -len(cell.lines))
        for line in cell.lines
    ]
    for column, line, text in sorted(entries, key=lambda entry: not is_figures(entry[2])):
        y, size = line[0].y, line[0].size
        free = [at for at in rows if not (is_figures(text) and column in rows[at])]
        near = [at for at in free if abs(at - y) < 0.7 * size]
        wrapped = [at for at in free if 0 < y - at < 1.4 * size and column in rows[at]]
        at = min(near or (wrapped if text[:1].islower() else []) or [y], key=lambda at: abs(at - y))
        rows.setdefault(at, {}).setdefault(column, []).extend(line)
    return rows
