"""Checks that members make a hull section whose strength can be trusted."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from hullwatch.fleet.member import Strip
from hullwatch.intake.messages import FileMessages
from hullwatch.intake.ships.member_table import CENTRE_LINE_TOLERANCE_M, MemberEntry

_MARGIN_M = 0.5
"""For bilge keels, fenders and a rounded breadth."""
_ABOVE_DECK = 0.35
"""Of the depth, for camber, coamings and trunks."""
_LOPSIDED = 0.15
_OFF_PLATE_M = 0.1


@dataclass(frozen=True)
class HullOutline:
    breadth_m: float
    depth_m: float


def check_strips(entries: Sequence[MemberEntry], hull: HullOutline, messages: FileMessages) -> None:
    by_id = {entry.member.id: entry.member for entry in entries}
    lines: dict[tuple[str, frozenset[tuple[float, float]]], str] = {}
    for entry in entries:
        member, strip = entry.member, entry.member.strip
        if strip is None:
            continue
        ends = ((strip.y1_m, strip.z1_m), (strip.y2_m, strip.z2_m))
        if outside := next((end for end in ends if not _is_inside(*end, hull)), None):
            messages.fault(
                entry.place,
                f"the point y {outside[0]:g}, z {outside[1]:g} m is outside the hull, which is "
                f"{hull.breadth_m:g} m wide and {hull.depth_m:g} m deep. "
                "y runs from the centre line and z from the base line.",
            )
        twin = lines.setdefault((strip.section, frozenset(ends)), member.id)
        if twin != member.id:
            messages.fault(entry.place, f"'{member.id}' lies on '{twin}' and would count twice.")
        plate = by_id.get(member.on or "")
        if plate and plate.strip and plate.strip.section != strip.section:
            messages.fault(entry.place, f"on '{plate.id}' is in another section.")
        elif plate and plate.strip and _distance_m(*ends[0], plate.strip) > _OFF_PLATE_M:
            messages.warn(
                entry.place,
                f"point 1 of '{member.id}' is not on its plate '{plate.id}'.",
                "stiffeners are off their plates",
            )


def check_sections(
    entries: Sequence[MemberEntry], hull: HullOutline, messages: FileMessages
) -> None:
    sections: dict[str, list[tuple[Strip, float]]] = defaultdict(list)
    for member in (entry.member for entry in entries):
        if member.strip:
            sections[member.strip.section].append((member.strip, member.thickness_mm))
    for name, steel in sections.items():
        place = f"section '{name}'"
        ys = [y for strip, _ in steel for y in (strip.y1_m, strip.y2_m)]
        zs = [z for strip, _ in steel for z in (strip.z1_m, strip.z2_m)]
        areas = [strip.width_m * thickness_mm for strip, thickness_mm in steel]
        y_mean, z_mean = (_centroid(values, areas) for values in (ys, zs))
        if min(max(ys), -min(ys)) < CENTRE_LINE_TOLERANCE_M:
            messages.fault(
                place, "lists only one side. Add the other, or set mirror = true in the ship file."
            )
        elif abs(y_mean) > _LOPSIDED * hull.breadth_m / 2:
            messages.warn(
                place, f"is lopsided: its centroid is {y_mean:.1f} m off the centre line."
            )
        if max(zs) - min(zs) < hull.depth_m / 2 or not 0 < z_mean < hull.depth_m:
            messages.fault(
                place,
                f"has too little height: it runs from z {min(zs):g} to {max(zs):g} m in a ship "
                f"{hull.depth_m:g} m deep. It needs a bottom, sides and a deck.",
            )
        elif max(zs) < 0.9 * hull.depth_m or min(zs) > 0.1 * hull.depth_m:
            messages.warn(place, f"runs only from z {min(zs):g} to {max(zs):g} m. Is it whole?")


def _centroid(ends: Sequence[float], areas: Sequence[float]) -> float:
    middles = ((first + second) / 2 for first, second in zip(ends[::2], ends[1::2], strict=True))
    return sum(middle * area for middle, area in zip(middles, areas, strict=True)) / sum(areas)


def _is_inside(y_m: float, z_m: float, hull: HullOutline) -> bool:
    top_m = hull.depth_m * (1 + _ABOVE_DECK) + _MARGIN_M
    return abs(y_m) <= hull.breadth_m / 2 + _MARGIN_M and -_MARGIN_M <= z_m <= top_m


def _distance_m(y_m: float, z_m: float, strip: Strip) -> float:
    dy, dz = strip.y2_m - strip.y1_m, strip.z2_m - strip.z1_m
    share = ((y_m - strip.y1_m) * dy + (z_m - strip.z1_m) * dz) / strip.width_m**2
    share = min(max(share, 0.0), 1.0)
    return math.hypot(y_m - strip.y1_m - share * dy, z_m - strip.z1_m - share * dz)
