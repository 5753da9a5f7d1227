"""Plating as runs: strakes joined end to end, with the places where something supports them."""

import math
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from operator import itemgetter

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.fleet.member import MemberKind
from hullwatch.strength.layout import JOINT_TOLERANCE_M, Layout, project

_KNUCKLE_COSINE = math.cos(math.radians(30))
"""A sharper bend is a hard corner (UR S11A, Annex 3, 2.2.2)."""

End = tuple[int, int]
"""A member, and 0 for its start or 1 for its end."""


class Edge(Enum):
    FREE = auto()
    CORNER = auto()
    STIFFENER = auto()


@dataclass(frozen=True)
class Support:
    at_m: float
    """Along the run."""
    edge: Edge
    stiffener: int = -1


@dataclass(frozen=True)
class Piece:
    """Part of one plate's breadth."""

    plate: int
    width_m: float
    z1_m: float
    z2_m: float


@dataclass(frozen=True)
class Run:
    strakes: tuple[tuple[float, Piece], ...]
    """Each whole plate, after the distance along the run at which it starts."""
    supports: tuple[Support, ...]
    """In order, the first and last at the run's ends."""

    def between(self, from_m: float, to_m: float) -> list[Piece]:
        pieces = []
        first, last = (bisect(self.strakes, at, key=itemgetter(0)) for at in (from_m, to_m))
        for start, strake in self.strakes[max(first - 1, 0) : last]:
            low, high = max(from_m - start, 0), min(to_m - start, strake.width_m)
            if high - low > 1e-9:
                slope = (strake.z2_m - strake.z1_m) / strake.width_m
                z1, z2 = strake.z1_m + slope * low, strake.z1_m + slope * high
                pieces.append(Piece(strake.plate, high - low, z1, z2))
        return pieces


def find_runs(layout: Layout) -> list[Run]:
    """A stiffener that stands on no plate is itself taken as plating, which supports it less."""
    plates = np.array([i for i in range(len(layout.members)) if i not in layout.plate_of])
    seams = _seams(layout, plates)
    supports = _supports(layout, plates, seams)
    return [_run(layout, chain, supports) for chain in _chains(plates, seams)]


def _seams(layout: Layout, plates: Indices) -> dict[End, End]:
    """The plate ends that carry straight on into one another."""
    ends = [(plate, side) for side in (0, 1) for plate in plates.tolist()]
    points = np.concatenate([layout.start[plates], layout.end[plates]])
    outward = points - np.roll(points, len(plates), axis=0)
    outward /= np.hypot(*outward.T)[:, None]
    straightest = {}
    for index, end in enumerate(ends):
        touching = np.hypot(*(points - points[index]).T) <= JOINT_TOLERANCE_M
        touching[(index + len(plates)) % len(ends)] = False
        cosine = touching * -(outward @ outward[index])
        if cosine.max() >= _KNUCKLE_COSINE:
            straightest[end] = ends[cosine.argmax()]
    return {end: other for end, other in straightest.items() if straightest.get(other) == end}


def _supports(layout: Layout, plates: Indices, seams: dict[End, End]) -> dict[int, list[Support]]:
    """Each plate's corners and stiffeners, measured from its own start."""
    supports = {}
    for plate in plates.tolist():
        joined = [plate, *(seams[plate, side][0] for side in (0, 1) if (plate, side) in seams)]
        others = plates[(plates[:, None] != joined).all(axis=1)]
        start, end = layout.start[plate], layout.end[plate]
        corners = _junctions_m(start, end, layout.start[others], layout.end[others])
        if layout.members[plate].flange_width_mm:
            corners.append(math.dist(start, end))
        corners += [side * math.dist(start, end) for side in _bilge_ends(layout, plate, seams)]
        supports[plate] = [Support(at, Edge.CORNER) for at in corners]
    stiffeners, under = list(layout.plate_of), list(layout.plate_of.values())
    ends = np.stack([layout.start[stiffeners], layout.end[stiffeners]])
    along, gap = project(ends, layout.start[under], layout.end[under])
    feet = np.where(gap[0] <= gap[1], along[0], along[1]).tolist()
    for stiffener, plate, at in zip(stiffeners, under, feet, strict=True):
        supports[plate].append(Support(at, Edge.STIFFENER, stiffener))
    return supports


def _bilge_ends(layout: Layout, plate: int, seams: dict[End, End]) -> list[int]:
    """The turn of the bilge is a hard corner, so flat plating is held where it begins."""

    def is_bilge(index: int) -> bool:
        return layout.members[index].kind is MemberKind.BILGE

    joined = {side: seams[plate, side][0] for side in (0, 1) if (plate, side) in seams}
    return [side for side, other in joined.items() if is_bilge(other) != is_bilge(plate)]


def _junctions_m(start: Floats, end: Floats, starts: Floats, ends: Floats) -> list[float]:
    """Where along one line the others touch or cross it."""
    line, lines, offsets = end - start, ends - starts, starts - start
    cross = line[0] * lines[:, 1] - line[1] * lines[:, 0]
    slanted = np.abs(cross) > 1e-9
    share = (offsets[:, 0] * lines[:, 1] - offsets[:, 1] * lines[:, 0])[slanted] / cross[slanted]
    share = share.clip(0, 1)
    gap = project(start + share[:, None] * line, starts[slanted], ends[slanted])[1]
    return list(share[gap <= JOINT_TOLERANCE_M] * math.hypot(*line))


def _chains(plates: Indices, seams: dict[End, End]) -> Iterator[list[End]]:
    """The plates of each run in order, each with the end by which it is entered."""
    ends = [(plate, side) for plate in plates.tolist() for side in (0, 1)]
    seen = set()
    # Open runs first, so that only a closed ring is entered at a seam.
    for first in sorted(ends, key=seams.__contains__):
        chain = []
        entry: End | None = first
        while entry is not None and entry[0] not in seen:
            seen.add(entry[0])
            chain.append(entry)
            entry = seams.get((entry[0], 1 - entry[1]))
        if chain:
            yield chain


def _run(layout: Layout, chain: list[End], by_plate: dict[int, list[Support]]) -> Run:
    strakes, found, length = [], [], 0.0
    for plate, backwards in chain:
        ends = (layout.start[plate].tolist(), layout.end[plate].tolist())
        width = math.dist(*ends)
        strakes.append((length, Piece(plate, width, ends[backwards][1], ends[1 - backwards][1])))
        for support in by_plate[plate]:
            at = length + (width - support.at_m if backwards else support.at_m)
            found.append(Support(at, support.edge, support.stiffener))
        length += width
    return Run(tuple(strakes), _tidy(found, length))


def _tidy(supports: list[Support], length_m: float) -> tuple[Support, ...]:
    """Sort the supports, count each corner once, and close both ends of the run."""
    corners = sorted(support.at_m for support in supports if support.edge is Edge.CORNER)
    inner = [support for support in supports if support.edge is Edge.STIFFENER]
    previous = 0.0
    for at in corners:
        if min(at - previous, length_m - at) > JOINT_TOLERANCE_M:
            inner.append(Support(at, Edge.CORNER))
            previous = at

    def closing(at_m: float) -> Support:
        held = any(abs(corner - at_m) <= JOINT_TOLERANCE_M for corner in corners)
        return Support(at_m, Edge.CORNER if held else Edge.FREE)

    return (closing(0.0), *sorted(inner, key=lambda support: support.at_m), closing(length_m))
