"""A transverse section as SVG paths, seen from aft: port is on the left."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter

from hullwatch.assessment.allowance import AllowanceUse
from hullwatch.fleet.compartment import AIR, SEA
from hullwatch.fleet.member import Member, Strip
from hullwatch.fleet.ship import Ship
from hullwatch.report.page import GRADES, Grade, grade_of
from hullwatch.report.pointer_areas import Line, Point, middle_of, plate_area, stiffener_areas

_WIDTH, _GREATEST_HEIGHT = 800, 370
_MARGIN = 22
_SHORT_PLATE = 40
_SOUNDINGS = 121
_LEAST_HEIGHT_M = 0.8


@dataclass(frozen=True)
class Layer:
    """All members of one grade, in three paths, which keeps a large section small."""

    grade: Grade
    members: int
    gauged: str
    ungauged: str
    marks: str


@dataclass(frozen=True)
class PointerTarget:
    """Where a reader can point at one member, which is a much larger area than is drawn."""

    member: Member
    wear: list[AllowanceUse]
    outline: str
    area: str
    layer: int
    """Where areas overlap, a stiffener's is on top, and then a short plate's."""
    left_pct: float
    """Its middle, as a share of the drawing's width. The next is of its height."""
    top_pct: float


@dataclass(frozen=True)
class View:
    layers: tuple[Layer, ...]
    """Best first, so that the worst is drawn on top."""
    worst: AllowanceUse
    worst_pct: float


@dataclass(frozen=True)
class SectionDrawing:
    name: str
    width: int
    height: int
    labels: tuple[tuple[str, float, float], ...]
    ungauged: int
    today: View
    ahead: View
    targets: tuple[PointerTarget, ...]
    """Worst first, which is the order of the Tab key."""


class _Frame:
    """From metres to the drawing's units."""

    def __init__(self, strips: Sequence[Strip]) -> None:
        ys = [y for strip in strips for y in (strip.y1_m, strip.y2_m)]
        zs = [z for strip in strips for z in (strip.z1_m, strip.z2_m)]
        breadth_m, depth_m = max(max(ys) - min(ys), 1.0), max(max(zs) - min(zs), 1.0)
        self._scale = min((_WIDTH - 2 * _MARGIN) / breadth_m, _GREATEST_HEIGHT / depth_m)
        self._middle_m, self._top_m = (max(ys) + min(ys)) / 2, max(zs)
        self.height = round(depth_m * self._scale + 2 * _MARGIN)

    def point(self, y_m: float, z_m: float) -> Point:
        x = _WIDTH / 2 - (y_m - self._middle_m) * self._scale
        return round(x, 1), round(_MARGIN + (self._top_m - z_m) * self._scale, 1)

    def ends(self, strip: Strip) -> Line:
        return self.point(strip.y1_m, strip.z1_m), self.point(strip.y2_m, strip.z2_m)

    def move(self, y_m: float, z_m: float) -> str:
        return "M{:g} {:g}".format(*self.point(y_m, z_m))

    def line(self, y1_m: float, z1_m: float, y2_m: float, z2_m: float) -> str:
        return self.move(y1_m, z1_m) + "L{:g} {:g}".format(*self.point(y2_m, z2_m))


@dataclass(frozen=True)
class _DrawnMember:
    """A member of the section, with its plate or its web and flange."""

    strip: Strip
    member: Member
    wear: list[AllowanceUse]

    @property
    def gauged(self) -> bool:
        return any(each.gauging for each in self.wear)


def draw_section(ship: Ship, name: str, wear: Sequence[AllowanceUse]) -> SectionDrawing:
    by_member: dict[str, list[AllowanceUse]] = defaultdict(list)
    for each in wear:
        by_member[each.part.member.id].append(each)
    pieces = [
        _DrawnMember(member.strip, member, by_member[member.id])
        for member in ship.members
        if member.strip and member.strip.section == name
    ]
    frame = _Frame([piece.strip for piece in pieces])
    places = label_places([piece.member for piece in pieces])
    return SectionDrawing(
        name=name,
        width=_WIDTH,
        height=frame.height,
        labels=tuple((label, *frame.point(*place)) for label, place in places.items()),
        ungauged=sum(not piece.gauged for piece in pieces),
        today=_view(frame, pieces, attrgetter("today_pct")),
        ahead=_view(frame, pieces, attrgetter("ahead_pct")),
        targets=tuple(sorted(_targets(frame, pieces), key=_worst_first)),
    )


def _targets(frame: _Frame, pieces: Sequence[_DrawnMember]) -> Iterator[PointerTarget]:
    lines = {piece.member.id: frame.ends(piece.strip) for piece in pieces}
    stiffeners = {p.member.id: lines[p.member.id] for p in pieces if p.member.is_stiffener}
    plates = [line for name, line in lines.items() if name not in stiffeners]
    areas = dict(zip(stiffeners, stiffener_areas([*stiffeners.values()], plates), strict=True))
    for piece in pieces:
        line, area = lines[piece.member.id], areas.get(piece.member.id)
        x, y = middle_of(line)
        yield PointerTarget(
            member=piece.member,
            wear=sorted(piece.wear, key=attrgetter("index")),
            outline=_outline(frame, piece),
            area="M" + " ".join(f"{a:.1f} {b:.1f}" for a, b in area or plate_area(line)) + "z",
            layer=3 if area else 2 if math.dist(*line) < _SHORT_PLATE else 1,
            left_pct=round(100 * x / _WIDTH, 1),
            top_pct=round(100 * y / frame.height, 1),
        )


def _worst_first(target: PointerTarget) -> float:
    return -max(each.today_pct for each in target.wear)


def _view(
    frame: _Frame, pieces: Sequence[_DrawnMember], used_pct: Callable[[AllowanceUse], float]
) -> View:
    by_grade: dict[Grade, list[_DrawnMember]] = {grade: [] for grade in GRADES}
    for piece in pieces:
        by_grade[grade_of(max(map(used_pct, piece.wear)))].append(piece)
    layers = tuple(
        Layer(
            grade=grade,
            members=len(graded),
            gauged="".join(_outline(frame, piece) for piece in graded if piece.gauged),
            ungauged="".join(_outline(frame, piece) for piece in graded if not piece.gauged),
            marks="".join(_middle(frame, p.strip) + grade.mark for p in graded if grade.mark),
        )
        for grade, graded in by_grade.items()
    )
    worst = max((each for piece in pieces for each in piece.wear), key=used_pct)
    return View(layers, worst, used_pct(worst))


def _outline(frame: _Frame, piece: _DrawnMember) -> str:
    s = piece.strip
    path = frame.line(s.y1_m, s.z1_m, s.y2_m, s.z2_m)
    if piece.member.flange_width_mm and s.width_m:
        share = piece.member.flange_width_mm / 2000 / s.width_m
        dy_m, dz_m = (s.z2_m - s.z1_m) * share, (s.y1_m - s.y2_m) * share
        path += frame.line(s.y2_m - dy_m, s.z2_m - dz_m, s.y2_m + dy_m, s.z2_m + dz_m)
    return path


def _middle(frame: _Frame, strip: Strip) -> str:
    return frame.move((strip.y1_m + strip.y2_m) / 2, (strip.z1_m + strip.z2_m) / 2)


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
