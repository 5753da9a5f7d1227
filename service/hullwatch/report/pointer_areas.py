"""The area in which pointing picks each member of a drawing. Lengths are in the drawing's units.

A stiffener is drawn only a few pixels long. So it gets all the space nearby that is not nearer to
another stiffener, up to the plates around it. A plate gets a wide band, which lies under those.
"""

import math
from collections.abc import Iterator, Sequence
from typing import TypeAlias

Point: TypeAlias = tuple[float, float]
Line: TypeAlias = tuple[Point, Point]

_REACH = 10.0
_CLEAR_OF_PLATE = 2.0


def plate_area(line: Line) -> list[Point]:
    """Its ends are pointed, so that it does not cover a plate that it meets."""
    length = math.dist(*line)
    reach = min(_REACH, length / 2)
    (x1, y1), (x2, y2) = line
    dx, dy = ((b - a) * reach / (length or 1.0) for a, b in ((x1, x2), (y1, y2)))
    return [
        *((x1, y1), (x1 + dx - dy, y1 + dy + dx), (x2 - dx - dy, y2 - dy + dx)),
        *((x2, y2), (x2 - dx + dy, y2 - dy - dx), (x1 + dx + dy, y1 + dy - dx)),
    ]


def stiffener_areas(stiffeners: Sequence[Line], plates: Sequence[Line]) -> Iterator[list[Point]]:
    middles = [middle_of(line) for line in stiffeners]
    for line, middle in zip(stiffeners, middles, strict=True):
        (left, right), (top, bottom) = (
            (min(ends) - _REACH, max(ends) + _REACH) for ends in zip(*line, strict=True)
        )
        area = [(left, top), (right, top), (right, bottom), (left, bottom)]
        radius = math.dist(middle, area[0])
        for other in middles:
            if 0 < (distance := math.dist(middle, other)) < 2 * radius:
                area = _cut(area, middle, other, distance / 2)
        for nearest in (_nearest_on(plate, middle) for plate in plates):
            if 0 < (distance := math.dist(middle, nearest)) < radius:
                area = _cut(area, middle, nearest, max(distance - _CLEAR_OF_PLATE, 0.6 * distance))
        yield area


def middle_of(line: Line) -> Point:
    return _along(*line, 0.5)


def _along(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _progress(start: Point, end: Point, point: Point) -> float:
    """How far the point lies from `start` in the direction of `end`."""
    dot = (point[0] - start[0]) * (end[0] - start[0]) + (point[1] - start[1]) * (end[1] - start[1])
    return dot / (math.dist(start, end) or 1.0)


def _nearest_on(line: Line, point: Point) -> Point:
    share = _progress(*line, point) / (math.dist(*line) or 1.0)
    return _along(*line, min(max(share, 0.0), 1.0))


def _cut(area: list[Point], start: Point, towards: Point, distance: float) -> list[Point]:
    """What is left of a convex area when it ends at this distance in that direction."""
    kept = []
    for corner, following in zip(area, [*area[1:], area[0]], strict=True):
        here, there = (_progress(start, towards, each) - distance for each in (corner, following))
        if here <= 0:
            kept.append(corner)
        if here * there < 0:
            kept.append(_along(corner, following, here / (here - there)))
    return kept
