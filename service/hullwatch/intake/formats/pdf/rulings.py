"""Straight lines gathered into grids, and the cell of a grid to which a run of text belongs."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from operator import itemgetter
from statistics import fmean
from typing import NamedTuple

from pdfplumber.utils.clustering import cluster_list, cluster_objects

from hullwatch.intake.formats.pdf.drawing import Box, Point
from hullwatch.intake.formats.pdf.text import GlyphRun, is_figures, text_in


class Ruling(NamedTuple):
    at: float
    start: float
    end: float


@dataclass(frozen=True)
class GridBand:
    """The strip of a grid between two heights at which a ruling lies, begins or ends."""

    top: float
    bottom: float
    edges: tuple[float, ...]
    is_ruled_above: tuple[bool, ...]
    """For each of its cells."""


@dataclass(frozen=True)
class RulingGrid:
    box: Box
    bands: list[GridBand]

    def band_at(self, y: float) -> int:
        return max(bisect_right(self.bands, y, key=lambda band: band.top) - 1, 0)


def find_grids(lines: list[tuple[Point, Point]], size_pt: float) -> list[RulingGrid]:
    """Lines too close to have text of this size between them are one, as in a double border."""
    snap_pt = min(0.6 * size_pt, 5.0)
    boxes = [Box.around(line) for line in lines]
    horizontal_lines = (
        Ruling(b.top, b.left, b.right) for b in boxes if _is_flat(b.left, b.right, *b[1::2])
    )
    vertical_lines = (
        Ruling(b.left, b.top, b.bottom) for b in boxes if _is_flat(b.top, b.bottom, *b[::2])
    )
    groups = _connected(
        _joined(horizontal_lines, snap_pt), _joined(vertical_lines, snap_pt), snap_pt
    )
    grids = (_grid(horizontals, verticals, snap_pt) for horizontals, verticals in groups)
    return [grid for grid in grids if any(len(band.edges) > 2 for band in grid.bands)]


def _is_flat(start: float, end: float, low: float, high: float) -> bool:
    return high - low < min(0.5, end - start)


def _joined(rulings: Iterable[Ruling], snap_pt: float) -> list[Ruling]:
    joined = []
    for cluster in cluster_objects(list(rulings), 0, snap_pt):
        at = fmean(at for at, _, _ in cluster)
        spans: list[list[float]] = []
        for _, start, end in sorted(cluster, key=itemgetter(1)):
            if spans and start <= spans[-1][1] + snap_pt:
                spans[-1][1] = max(spans[-1][1], end)
            else:
                spans.append([start, end])
        joined += [Ruling(at, start, end) for start, end in spans if end - start > 1.2 * snap_pt]
    return joined


def _connected(
    horizontals: list[Ruling], verticals: list[Ruling], snap_pt: float
) -> list[tuple[list[Ruling], list[Ruling]]]:
    parents = list(range(len(horizontals)))

    def root(index: int) -> int:
        while parents[index] != index:
            parents[index] = parents[parents[index]]
            index = parents[index]
        return index

    heights = [ruling.at for ruling in horizontals]
    attached = []
    for vertical in verticals:
        first = bisect_left(heights, vertical.start - snap_pt)
        met = [
            index
            for index in range(first, bisect_right(heights, vertical.end + snap_pt))
            if horizontals[index].start - snap_pt <= vertical.at <= horizontals[index].end + snap_pt
        ]
        for index in met:
            parents[root(index)] = root(met[0])
        if met:
            attached.append((met[0], vertical))
    groups: defaultdict[int, tuple[list[Ruling], list[Ruling]]] = defaultdict(lambda: ([], []))
    for index, horizontal in enumerate(horizontals):
        groups[root(index)][0].append(horizontal)
    for index, vertical in attached:
        groups[root(index)][1].append(vertical)
    return [group for group in groups.values() if group[1]]


def _grid(horizontals: list[Ruling], verticals: list[Ruling], snap_pt: float) -> RulingGrid:
    """A table may lack its outer border, so the ends of rulings are edges too."""
    xs = {ruling.at for ruling in verticals}
    left, right = min(r.start for r in horizontals), max(r.end for r in horizontals)
    left = left if left < min(xs) - 2 * snap_pt else min(xs)
    right = right if right > max(xs) + 2 * snap_pt else max(xs)
    by_height = defaultdict(list)
    for ruling in horizontals:
        by_height[ruling.at].append(ruling)
    ends = {y for r in verticals for y in r[1:] if all(abs(y - at) > snap_pt for at in by_height)}
    ys = sorted([*by_height, *map(fmean, cluster_list(list(ends), snap_pt))])
    bands = []
    for top, bottom in pairwise(ys):
        crossing = (r.at for r in verticals if r.start < (top + bottom) / 2 < r.end)
        edges = tuple(sorted({left, right, *crossing}))
        is_ruled = tuple(
            any(r.start <= x0 + snap_pt and x1 - snap_pt <= r.end for r in by_height[top])
            for x0, x1 in pairwise(edges)
        )
        bands.append(GridBand(top, bottom, edges, is_ruled))
    return RulingGrid(Box(left, ys[0], right, ys[-1]), bands)


def runs_by_cell(band: GridBand, runs: list[GlyphRun]) -> list[list[GlyphRun]]:
    """Text that overflows its cell stays whole, in the cell to which it is aligned."""
    cells: list[list[GlyphRun]] = [[] for _ in band.edges[1:]]
    overflowing = []
    for run in (part for whole in runs for part in _cut(whole, band.edges)):
        column = _column(band.edges, run.x)
        inside = min(run.right, band.edges[column + 1]) - max(run.left, band.edges[column])
        if inside >= 0.8 * (run.right - run.left):
            cells[column].append(run)
        else:
            overflowing.append(run)
    for run in overflowing:
        likely = _likely_columns(run, band.edges)
        free = (c for c in likely if all(abs(other.y - run.y) > run.size / 2 for other in cells[c]))
        cells[next(free, likely[0])].append(run)
    return cells


def _column(edges: tuple[float, ...], x: float) -> int:
    return bisect_right(edges, x, 1, len(edges) - 1) - 1


def _cut(run: GlyphRun, edges: tuple[float, ...]) -> list[GlyphRun]:
    """The texts of two cells may be so close that they look like one run."""
    if run.angle or _column(edges, run.left) == _column(edges, run.right):
        return [run]
    for index, (last, glyph) in enumerate(pairwise(run.glyphs), 1):
        if _column(edges, last.x + last.width / 2) == _column(edges, glyph.x + glyph.width / 2):
            continue
        before, after = GlyphRun(run.glyphs[:index]), GlyphRun(run.glyphs[index:])
        if glyph.follows_space:
            words = text_in([[before]]).split()[-1:] + text_in([[after]]).split()[:1]
            is_cut = all(is_figures(word) or word == "-" for word in words)
        else:
            is_apart = glyph.x - last.x - last.width > 0.08 * run.size
            is_cut = is_apart or (glyph.text_object != last.text_object and glyph.y == last.y)
        if is_cut:
            return [before, *_cut(after, edges)]
    return [run]


def _likely_columns(run: GlyphRun, edges: tuple[float, ...]) -> list[int]:
    """The columns in which it may have been written, the likeliest first."""
    first, middle, last = (_column(edges, x) for x in (run.left, run.x, run.right))
    fits = (
        (middle, abs((edges[middle] + edges[middle + 1]) / 2 - run.x) < 0.05 * run.size),
        (first, run.left - edges[first] < min(run.size, edges[first + 1] - run.left)),
        (last, edges[last + 1] - run.right < min(run.size, run.right - edges[last])),
    )
    return [*(column for column, is_aligned in fits if is_aligned), middle, first, last]
