"""One page in reading order: its tables, and the lines of text around them."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from hullwatch.intake.formats.pdf.drawing import UNMAPPED, Box, Drawing
from hullwatch.intake.formats.pdf.rulings import find_grids
from hullwatch.intake.formats.pdf.table import PdfRow, PdfTable, read_table
from hullwatch.intake.formats.pdf.text import (
    GlyphRun,
    TextLine,
    lines_of,
    phrases_of,
    runs_of,
    strike,
    text_in,
)
from hullwatch.intake.sheet import plain

_THICKNESS = re.compile(r"(([3-9]|[1-5]\d)([.,]\d\d?)?|[01]?\.\d{3})(mm)?[^\d\s]?")
_SHORTEST_LIST = 8
"""Lines that each end with one reading. A cover page has fewer main dimensions."""


@dataclass(frozen=True)
class PageContent:
    tables: list[PdfTable]
    rows: list[tuple[PdfTable, PdfRow] | TextLine]
    has_unruled_table: bool
    has_picture: bool


def has_unmapped_font(drawing: Drawing) -> bool:
    """A few symbols, such as ticks, may have private codes. Most of the text may not."""
    texts = [glyph.text for glyph in drawing.glyphs if not glyph.text.isspace()]
    return UNMAPPED in texts or 2 * sum(not text.isprintable() for text in texts) > len(texts)


def read_page(drawing: Drawing) -> PageContent:
    runs = runs_of(drawing.glyphs)
    sizes = sorted(run.size for run in runs)
    size_pt = sizes[len(sizes) // 4] if sizes else 0
    slanted = [run for run in runs if run.angle % 90]
    large = [run for run in runs if not run.angle % 90 and run.size > 3 * size_pt]
    runs = [run for run in runs if not run.angle % 90 and run.size <= 3 * size_pt]
    tables, loose = _tables(drawing, runs, size_pt) if runs else ([], [])
    # Large text is a title, unless it lies over a table, where it is a watermark.
    watermarks = [run for run in large if any(t.box.holds(run.x, run.y) for t in tables)]
    loose += (run for run in large if run not in watermarks)
    margins = [run for run in loose if run.angle]
    loose = [run for run in loose if not run.angle and not _put_beside(run, tables)]
    in_cells = [line for t in tables for row in t.rows for c in row.cells for line in c.lines]
    return PageContent(
        tables,
        [*_in_order(tables, loose), *([run] for run in [*margins, *watermarks, *slanted])],
        _is_unruled_table(lines_of(loose)) or sum(map(_holds_columns, in_cells)) > 1,
        _has_picture(drawing, runs, any(table.has_readings for table in tables)),
    )


def _tables(
    drawing: Drawing, runs: list[GlyphRun], size_pt: float
) -> tuple[list[PdfTable], list[GlyphRun]]:
    """The tables, from the top down, and the text that is in none of them."""
    grids = sorted(find_grids(strike(runs, drawing.lines), size_pt), key=lambda g: g.box.area)
    owned = defaultdict(list)
    for run in runs:
        owned[next((i for i, g in enumerate(grids) if _holds(g.box, run)), -1)].append(run)
    loose = owned.pop(-1, [])
    tables: list[PdfTable] = []
    for index in sorted(owned, reverse=True):
        table = read_table(grids[index], owned[index])
        is_aside = any(_are_abreast(table.box, other.box) for other in tables)
        if is_aside and not (table.has_readings and len(table.edges) > 3):
            loose += owned[index]
        else:
            tables.append(table)
            loose += table.unruled
    return sorted(tables, key=lambda table: (table.box.top, table.box.left)), loose


def _holds(box: Box, run: GlyphRun) -> bool:
    return box.top <= run.y <= box.bottom and box.left < run.right and run.left < box.right


def _are_abreast(one: Box, other: Box) -> bool:
    shared = one.within(other)
    return shared.top < shared.bottom and shared.left > shared.right


def _put_beside(run: GlyphRun, tables: list[PdfTable]) -> bool:
    for table in tables:
        if table.box.top <= run.y <= table.box.bottom and not _holds(table.box, run):
            if any(other.box.left < run.x < other.box.right for other in _abreast(table, tables)):
                continue
            min(table.rows, key=lambda row: abs(row.y - run.y)).beside.append(run)
            return True
    return False


def _abreast(table: PdfTable, tables: list[PdfTable]) -> list[PdfTable]:
    return [other for other in tables if _are_abreast(table.box, other.box)]


def _in_order(
    tables: list[PdfTable], loose: list[GlyphRun]
) -> list[tuple[PdfTable, PdfRow] | TextLine]:
    """From the top down. A table to the right of another follows it, and so does its heading."""
    placed: list[tuple[tuple[float, float, float], tuple[PdfTable, PdfRow] | TextLine]] = []
    for table in sorted(tables, key=lambda table: -table.box.left):
        left, top, right, _ = table.box
        before = [t.box.bottom for t in _abreast(table, tables) if t.box.left < left]
        if not before:
            placed += (((row.y, 0, 0), (table, row)) for row in table.rows)
            continue
        after = max(before)
        heading = [r for r in loose if left < r.x < right and 0 < top - r.y < 3 * r.size]
        loose = [run for run in loose if run not in heading]
        placed += (((after, left, line[0].y), line) for line in lines_of(heading))
        placed += (((after, left, row.y), (table, row)) for row in table.rows)
    placed += (((line[0].y, 0, 0), line) for line in lines_of(loose))
    return [entry for _, entry in sorted(placed, key=lambda pair: pair[0])]


def has_thicknesses(line: TextLine) -> bool:
    """Whether two numbers that may be thicknesses follow one another, one with decimals."""
    words = [word for word in plain(text_in([line])).split() if word not in ("-", "mm")]
    return any(
        all(map(_THICKNESS.fullmatch, pair)) and any(map(_is_reading, pair))
        for pair in pairwise(words)
    )


def _is_reading(word: str) -> bool:
    return bool(_THICKNESS.fullmatch(word) and re.search(r"[.,]\d", word))


def _holds_columns(line: TextLine) -> bool:
    return len(line) > 1 and len(phrases_of(line)) > 1 and has_thicknesses(line)


def _is_unruled_table(lines: list[TextLine]) -> bool:
    """The lines of a table are close and aligned. The numbers on a sketch are scattered."""
    rows = [line for line in lines if has_thicknesses(line)]
    listed = [line for line in lines if _is_reading(plain(text_in([line])).rpartition(" ")[2])]
    return any(_follows(*pair) for pair in pairwise(rows)) or (
        sum(_follows(*pair) for pair in pairwise(listed)) >= _SHORTEST_LIST - 1
    )


def _follows(upper: TextLine, lower: TextLine) -> bool:
    size = upper[0].size
    offset = min(abs(upper[0].left - lower[0].left), abs(upper[-1].right - lower[-1].right))
    return lower[0].y - upper[0].y < 4 * size and offset < size


def _has_picture(drawing: Drawing, runs: list[GlyphRun], has_readings: bool) -> bool:
    """Whether readings may be on the page as an image. A logo or a background is not one."""
    if drawing.invisible_glyphs > len(drawing.glyphs):
        return True
    if not drawing.glyphs:
        return bool(drawing.images or drawing.lines or drawing.has_curves)
    pictures = [
        image
        for image in drawing.images
        if not (has_readings and any(image.holds(run.x, run.y) for run in runs))
    ]
    return sum(image.area for image in pictures) > 0.1 * drawing.page.area
