"""Where in a section each compartment's name can stand."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hullwatch.fleet.compartment import AIR, SEA
from hullwatch.fleet.member import Member, Strip

_SOUNDINGS = 121
_LEAST_HEIGHT_M = 0.8


def label_places(members: Sequence[Member]) -> dict[str, tuple[float, float]]:
    """By compartment id, a point (y, z) inside it; a centroid lies outside an L-shaped tank.

    A compartment whose boundaries are not all drawn may get none.
    """
    walls = [(m.strip, m) for m in members if m.strip and m.side_a != m.side_b]
    if not walls:
        return {}
    ys = [y for strip, _ in walls for y in (strip.y1_m, strip.y2_m)]
    top_m = max(max(strip.z1_m, strip.z2_m) for strip, _ in walls)
    step_m = (max(ys) - min(ys)) / _SOUNDINGS
    inside: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for y_m in (min(ys) + (number + 0.5) * step_m for number in range(_SOUNDINGS)):
        for space, low_m, high_m in _spaces_upward(walls, y_m, top_m):
            if space not in (SEA, AIR) and high_m - low_m >= _LEAST_HEIGHT_M:
                inside[space].append((y_m, (low_m + high_m) / 2))
    return {space: points[len(points) // 2] for space, points in inside.items()}


def _spaces_upward(
    walls: Sequence[tuple[Strip, Member]], y_m: float, top_m: float
) -> Iterator[tuple[str, float, float]]:
    """From the sea up a vertical line: each plate that it meets leads to its other side."""
    crossings = sorted(
        (s.z1_m + (s.z2_m - s.z1_m) * (y_m - s.y1_m) / (s.y2_m - s.y1_m), (m.side_a, m.side_b))
        for s, m in walls
        if min(s.y1_m, s.y2_m) <= y_m < max(s.y1_m, s.y2_m)
    )
    space = SEA
    for (low_m, sides), (high_m, _) in pairwise([*crossings, (top_m, (AIR, AIR))]):
        if space not in sides:
            return
        space = sides[sides[0] == space]
        yield space, low_m, high_m
