"""Divide a section into stiffener, plate and hard corner elements (UR S11A, Annex 3, 2.2.2)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.fleet.member import MemberKind
from hullwatch.strength.elements import Elements, PlateElements, StiffenerElements, single
from hullwatch.strength.layout import Layout
from hullwatch.strength.runs import Edge, Piece, Run, Support, find_runs
from hullwatch.strength.section import Section

_CORNER_THICKNESSES = 20
_OUTSTAND_FACTOR = 3.0
"""A plate with a free edge buckles like a supported one √(4 / 0.425) times as broad."""
_SLICES_PER_DEPTH = 40
_HARD_CORNER = (0.0, 1.0)

_Shape = tuple[float, float]
"""A panel's shorter side in metres, and its aspect."""


def has_spans(section: Section) -> bool:
    """Whether at least half of the steel has a span, without which nothing can be buckled."""
    known = np.array([span is not None for span in _spans_m(section.layout)])[section.member]
    return bool(np.average(known, weights=section.width_m * section.original_mm) >= 0.5)


def divide(section: Section) -> Elements:
    """The section must have spans. Members without one get the longest that it has."""
    division = _Division(section)
    for run in find_runs(section.layout):
        division.add_run(run)
    return division.elements()


def _spans_m(layout: Layout) -> list[float | None]:
    """A plate and its stiffeners lend one another their span."""
    spans = [member.span_m for member in layout.members]
    for stiffener, plate in layout.plate_of.items():
        if layout.members[plate].span_m is None and (span := spans[stiffener]):
            spans[plate] = max(spans[plate] or 0, span)
    for stiffener, plate in layout.plate_of.items():
        spans[stiffener] = spans[stiffener] or spans[plate]
    return spans


@dataclass(frozen=True)
class _Field:
    """The plating between two neighbouring supports."""

    edges: tuple[Support, Support]
    pieces: list[Piece]
    span_m: float

    @property
    def breadth_m(self) -> float:
        return self.edges[1].at_m - self.edges[0].at_m

    @property
    def is_attached(self) -> bool:
        """Whether it is longitudinally stiffened, and so belongs to its two edges."""
        edges = {support.edge for support in self.edges}
        return Edge.STIFFENER in edges and Edge.FREE not in edges and self.breadth_m <= self.span_m

    @property
    def shape(self) -> _Shape:
        is_outstand = any(support.edge is Edge.FREE for support in self.edges)
        breadth = self.breadth_m * (_OUTSTAND_FACTOR if is_outstand else 1)
        return (breadth, 1.0) if breadth <= self.span_m else (self.span_m, self.span_m / breadth)


class _Division:
    def __init__(self, section: Section) -> None:
        self.section, self.members = section, section.layout.members
        self.given_spans_m = _spans_m(section.layout)
        self.longest_span_m = max(span or 0 for span in self.given_spans_m)
        self.spans_m = [span or self.longest_span_m for span in self.given_spans_m]
        self.main_strip = np.searchsorted(section.member, np.arange(len(self.members)))
        self.flange_strip = (
            np.searchsorted(section.member, np.arange(len(self.members)), "right") - 1
        )
        self.attached: dict[int, list[Piece]] = defaultdict(list)
        self.unattached: list[tuple[Piece, _Shape]] = []
        self.fields: list[tuple[Piece, _Shape]] = []

    def add_run(self, run: Run) -> None:
        fields = []
        for left, right in pairwise(run.supports):
            pieces = run.between(left.at_m, right.at_m)
            span = max((self.spans_m[piece.plate] for piece in pieces), default=math.inf)
            fields.append(_Field((left, right), pieces, span))
        neighbours = zip([None, *fields[:-1]], fields, [*fields[1:], None], strict=True)
        for before, field, after in neighbours:
            if field.pieces:
                self._add_field(run, before, field, after)

    def _add_field(
        self, run: Run, before: _Field | None, field: _Field, after: _Field | None
    ) -> None:
        left, right = field.edges
        low = left.at_m + self._claim_m(left, field, field.pieces[0], before)
        high = right.at_m - self._claim_m(right, field, field.pieces[-1], after)
        for support, start, stop in ((left, left.at_m, low), (right, high, right.at_m)):
            if support.edge is Edge.STIFFENER:
                self.attached[support.stiffener] += run.between(start, stop)
            else:
                self.unattached += [(piece, _HARD_CORNER) for piece in run.between(start, stop)]
        self.unattached += [(piece, self._shape(piece, field)) for piece in run.between(low, high)]
        self.fields += [(piece, self._shape(piece, field)) for piece in field.pieces]

    def _shape(self, piece: Piece, field: _Field) -> _Shape:
        is_bilge = self.members[piece.plate].kind is MemberKind.BILGE
        return _HARD_CORNER if is_bilge and not field.is_attached else field.shape

    def _claim_m(self, edge: Support, field: _Field, piece: Piece, beyond: _Field | None) -> float:
        """How much of a field goes with the stiffener or corner at one of its edges."""
        if edge.edge is Edge.FREE:
            return 0.0
        if field.is_attached:
            return field.breadth_m / 2
        if edge.edge is Edge.STIFFENER and beyond and beyond.is_attached:
            return min(beyond.breadth_m, field.breadth_m) / 2
        corner_m = _CORNER_THICKNESSES * self.members[piece.plate].thickness_mm / 1e3
        return min(corner_m, field.breadth_m / 2)

    def elements(self) -> Elements:
        layout = self.section.layout
        plates = [i for i in range(len(self.members)) if i not in layout.plate_of]
        rows = [row for piece, shape in self.unattached for row in self._slices(piece, shape)]
        for strip in (
            self.flange_strip[i] for i in plates if self.flange_strip[i] != self.main_strip[i]
        ):
            rows.append(
                (strip, self.section.z_m[strip], self.section.width_m[strip], *_HARD_CORNER)
            )
        fields = [
            (self.main_strip[piece.plate], (piece.z1_m + piece.z2_m) / 2, piece.width_m, *shape)
            for piece, shape in self.fields
        ]
        buckling = {piece.plate for piece, (breadth, _) in self.fields if breadth} | {
            *layout.plate_of
        }
        return Elements(
            stiffeners=self._stiffener_elements(),
            plates=self._plate_elements(rows),
            fields=self._plate_elements(fields),
            transversely_framed=self._ids(
                {p.plate for p, (_, aspect) in self.fields if aspect < 1}
            ),
            without_span=self._ids({i for i in buckling if self.given_spans_m[i] is None}),
            without_plate=self._ids({i for i in plates if not layout.is_plate[i]}),
            longest_span_m=self.longest_span_m,
        )

    def _ids(self, members: set[int]) -> tuple[str, ...]:
        return tuple(self.members[index].id for index in sorted(members))

    def _slices(self, piece: Piece, shape: _Shape) -> list[tuple[float, ...]]:
        """Cut tall plating so that each element has nearly one strain."""
        rise = piece.z2_m - piece.z1_m
        count = max(math.ceil(abs(rise) * _SLICES_PER_DEPTH / self.section.height_m), 1)
        strip, width = self.main_strip[piece.plate], piece.width_m / count
        return [(strip, piece.z1_m + rise * (i + 0.5) / count, width, *shape) for i in range(count)]

    def _plate_elements(self, rows: Sequence[tuple[float, ...]]) -> PlateElements:
        strip, z_m, width_m, breadth_m, aspect = np.reshape(rows, (-1, 5)).T
        strips = strip.astype(np.intp)
        return PlateElements(
            z_m=single(z_m),
            strip=strips,
            width_mm=single(1e3 * width_m),
            breadth_mm=single(1e3 * breadth_m),
            aspect=single(aspect),
            yield_mpa=single(self.section.yield_mpa[strips]),
        )

    def _stiffener_elements(self) -> StiffenerElements:
        section, plate_of = self.section, self.section.layout.plate_of
        stiffeners = list(plate_of)
        web, flange = self.main_strip[stiffeners], self.flange_strip[stiffeners]
        strakes, width_m, z_m = self._attached_plating()
        flange_width_m = section.width_m[flange] * (flange != web)
        strips = np.vstack([strakes, web, flange])
        area = (
            np.vstack([width_m, section.width_m[web], flange_width_m]) * section.original_mm[strips]
        )
        heights = np.vstack([z_m, section.z_m[web], section.z_m[flange]])
        plating = area[:-2]
        return StiffenerElements(
            z_m=single((area * heights).sum(axis=0) / area.sum(axis=0)),
            web=web,
            flange=flange,
            strakes=strakes,
            shares=single(width_m / width_m.sum(axis=0)),
            spacing_mm=single(1e3 * width_m.sum(axis=0)),
            web_height_mm=single(1e3 * section.width_m[web]),
            flange_width_mm=single(1e3 * flange_width_m),
            span_mm=single([1e3 * self.spans_m[stiffener] for stiffener in stiffeners]),
            plate_yield_mpa=single((plating * section.yield_mpa[strakes]).sum(0) / plating.sum(0)),
            stiffener_yield_mpa=single(section.yield_mpa[web]),
        )

    def _attached_plating(self) -> tuple[Indices, Floats, Floats]:
        """Strip, breadth and height of what each stiffener carries: (strakes, stiffeners)."""
        columns = []
        for stiffener, own_plate in self.section.layout.plate_of.items():
            # A hair of its own plate, for a stiffener that its neighbours leave with none.
            hair = Piece(own_plate, 1e-6, 0.0, 0.0)
            sums: dict[int, list[float]] = defaultdict(lambda: [0.0, 0.0])
            for piece in self.attached[stiffener] or [hair]:
                sums[piece.plate][0] += piece.width_m
                sums[piece.plate][1] += piece.width_m * (piece.z1_m + piece.z2_m) / 2
            columns.append([(self.main_strip[p], w, moment / w) for p, (w, moment) in sums.items()])
        most = max(map(len, columns), default=1)
        padded = [column + [(0, 0.0, 0.0)] * (most - len(column)) for column in columns]
        strakes, width_m, z_m = np.reshape(padded, (-1, most, 3)).T
        return strakes.astype(np.intp), width_m, z_m
