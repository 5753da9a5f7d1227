"""The area in which pointing picks each member of a drawing. Lengths are in the drawing's units.

A stiffener is drawn only a few pixels long. So it gets all the space nearby that is not nearer to
another stiffener, up to the plates around it. A plate gets a wide band, which lies under those.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from hullwatch.arrays import Floats

Point: TypeAlias = tuple[float, float]
Line: TypeAlias = tuple[Point, Point]

_REACH = 10.0
_CLEAR_OF_PLATE = 2.0
_TINY = 1e-9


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
    middles = np.reshape(stiffeners, (-1, 2, 2)).mean(axis=1)
    starts, ends = np.reshape(plates, (-1, 2, 2)).swapaxes(0, 1)
    spans = ends - starts
    squares = np.maximum((spans**2).sum(axis=1), _TINY)
    for line, middle in zip(stiffeners, middles, strict=True):
        shares = (((middle - starts) * spans).sum(axis=1) / squares).clip(0, 1)
        nearest = np.concatenate([middles, starts + shares[:, np.newaxis] * spans])
        distances = np.hypot(*(nearest - middle).T)
        to_stiffeners, to_plates = distances[: len(middles)], distances[len(middles) :]
        short_of_plates = np.maximum(to_plates - _CLEAR_OF_PLATE, 0.6 * to_plates)
        yield _area(line, nearest, distances, np.concatenate([to_stiffeners / 2, short_of_plates]))


def _area(line: Line, neighbours: Floats, distances: Floats, reaches: Floats) -> list[Point]:
    """The box around a stiffener, cut back so that it reaches so far towards each neighbour."""
    (left, right), (top, bottom) = (
        (min(ends) - _REACH, max(ends) + _REACH) for ends in zip(*line, strict=True)
    )
    area, middle = [(left, top), (right, top), (right, bottom), (left, bottom)], middle_of(line)
    near = np.flatnonzero((distances > _TINY) & (reaches < math.dist(middle, area[0])))
    # The nearest come first, since most of the others then miss what is left.
    near = near[reaches[near].argsort(kind="stable")]
    directions = (neighbours[near] - middle) / distances[near, np.newaxis]
    for direction, reach in zip(directions.tolist(), reaches[near].tolist(), strict=True):
        area = _cut(area, middle, direction, reach)
    return area


def middle_of(line: Line) -> Point:
    return _along(*line, 0.5)


def _along(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _cut(area: list[Point], start: Point, direction: Point, reach: float) -> list[Point]:
    """What is left of a convex area when it ends so far from `start` along a unit vector."""
    (x0, y0), (dx, dy) = start, direction
    beyond = [(x - x0) * dx + (y - y0) * dy - reach for x, y in area]
    if max(beyond) <= 0:
        return area
    kept = []
    edges = pairwise(zip([*area, area[0]], [*beyond, beyond[0]], strict=True))
    for (corner, here), (following, there) in edges:
        if here <= 0:
            kept.append(corner)
        if here * there < 0:
            kept.append(_along(corner, following, here / (here - there)))
    return kept
