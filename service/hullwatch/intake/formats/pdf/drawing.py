"""What is drawn on one page: characters, straight lines and images.

pdfplumber's own objects say neither whether a character is visible nor how it is clipped, so the
page is rendered to a pdfminer device. Lengths are in points, and y runs down the page.
"""

import math
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdftypes import LITERALS_FLATE_DECODE, PDFStream, resolve1
from pdfminer.utils import Matrix, apply_matrix_pt
from pdfplumber.page import Page

from hullwatch.intake.sheet import MAX_UNPACKED_BYTES

Point: TypeAlias = tuple[float, float]

UNMAPPED = "\ufffd"
"""Stands for a character whose font does not say which one it is."""

_INVISIBLE_MODES = (3, 7)
_THICKEST_RULING_PT = 3.1


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Sequence[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def area(self) -> float:
        return max(self.right - self.left, 0) * max(self.bottom - self.top, 0)

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def within(self, other: "Box") -> "Box":
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def turned(self, degrees: int) -> "Box":
        return Box.around([turned(self[:2], degrees), turned(self[2:], degrees)])


@dataclass(slots=True)
class Glyph:
    text: str
    x: float
    y: float
    """Of the baseline. Both are measured with the page turned so that this glyph is upright."""
    width: float
    size: float
    angle: int
    clip: Box
    text_object: int
    string: int
    """These two count the text objects of the page, and the strings that they show."""
    follows_space: bool = False
    is_struck: bool = False


@dataclass(frozen=True)
class Drawing:
    """Turned so that most of its figures are upright."""

    page: Box
    glyphs: list[Glyph]
    """The visible ones, in the order of drawing."""
    invisible_glyphs: int
    lines: list[tuple[Point, Point]]
    images: list[Box]
    has_curves: bool


def turned(point: Point, degrees: int) -> Point:
    """Where a point is once text at this angle has been turned upright."""
    if not degrees:
        return point
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return point[0] * cos + point[1] * sin, point[1] * cos - point[0] * sin


def read_drawing(page: Page) -> Drawing:
    device = _Recorder(page.pdf.rsrcmgr, Box(0, -page.height, page.width, 0))
    source = page.page_obj
    source.contents = [_unpacked(resolve1(stream)) for stream in source.contents]
    _Interpreter(page.pdf.rsrcmgr, device).process_page(source)
    source.contents = []
    votes: Counter[int] = Counter()
    for glyph in device.glyphs:
        if glyph.angle % 90 == 0:
            # Headers are often set on end, and readings are not.
            votes[glyph.angle] += 10 if glyph.text.isdigit() else 1
    angle = max(votes, key=votes.__getitem__, default=0)
    clips = {clip: clip.turned(angle) for clip in {glyph.clip for glyph in device.glyphs}}
    for glyph in device.glyphs:
        glyph.angle, glyph.clip = (glyph.angle - angle) % 360, clips[glyph.clip]
    return Drawing(
        device.page.turned(angle),
        device.glyphs,
        device.invisible_glyphs,
        [(turned(start, angle), turned(end, angle)) for start, end in device.lines],
        [image.turned(angle) for image in device.images],
        device.has_curves,
    )


def _unpacked(stream: PDFStream) -> PDFStream:
    """Raises if the stream is damaged, where pdfminer would draw a part of it without an error.

    It is a copy, so that the document does not keep the content of every page.
    """
    filters = stream.get_filters()
    if (
        stream.rawdata
        and filters
        and filters[-1][0] in LITERALS_FLATE_DECODE
        and not filters[-1][1]
    ):
        outer = {"Filter": [name for name, _ in filters[:-1]]}
        packed = PDFStream(outer, stream.rawdata, stream.decipher)
        packed.objid, packed.genno = stream.objid, stream.genno
        inflater = zlib.decompressobj()
        copy = PDFStream({}, inflater.decompress(packed.get_data(), MAX_UNPACKED_BYTES))
        if not inflater.eof:
            raise zlib.error("The content of the page is cut short or too long.")
        copy.objid, copy.genno = stream.objid, stream.genno
        return copy
    return stream


class _Recorder(PDFTextDevice):
    def __init__(self, resources: PDFResourceManager, page: Box) -> None:
        super().__init__(resources)
        self.page = self.clip = page
        self.saved_clips: list[Box] = []
        self.text_object = self.string = self.invisible_glyphs = 0
        self.is_visible = True
        self.has_curves = False
        self.glyphs: list[Glyph] = []
        self.lines: list[tuple[Point, Point]] = []
        self.images: list[Box] = []

    def on_page(self, x: float, y: float) -> Point:
        assert self.ctm is not None
        x, y = apply_matrix_pt(self.ctm, (x, y))
        return x, -y

    def begin_figure(self, *_: Any) -> None:
        self.saved_clips.append(self.clip)

    def end_figure(self, *_: Any) -> None:
        self.clip = self.saved_clips.pop() if self.saved_clips else self.page

    def render_string(self, textstate: Any, *rest: Any) -> None:
        self.is_visible = textstate.render not in _INVISIBLE_MODES
        self.string += 1
        super().render_string(textstate, *rest)

    def render_char(
        self,
        matrix: Matrix,
        font: PDFFont,
        fontsize: float,
        scaling: float,
        rise: float,
        cid: int,
        *_: Any,
    ) -> float:
        advance = font.char_width(cid) * fontsize * scaling
        try:
            text = font.to_unichr(cid) or UNMAPPED
        except PDFUnicodeNotDefined:
            text = UNMAPPED
        if not advance and text.isdigit():
            # The font is missing, and pdfminer has put one of no width in its place.
            text = UNMAPPED
        a, b, c, d, e, f = matrix
        scale = math.hypot(a, b)
        size = abs(fontsize * (a * d - b * c)) / scale if scale else 0
        if self.is_visible and size:
            angle = (round(math.degrees(math.atan2(-b, a))) + 180 * (fontsize < 0)) % 360
            x, y = turned((e + c * rise, -f - d * rise), angle)
            origin = self.clip, self.text_object, self.string
            self.glyphs.append(Glyph(text, x, y, abs(advance) * scale, size, angle, *origin))
        else:
            self.invisible_glyphs += 1
        return advance

    def render_image(self, name: str, stream: PDFStream) -> None:
        image = Box.around([self.on_page(0, 0), self.on_page(1, 1)]).within(self.clip)
        self.images.append(image)
        self._add_if_thin(image)
        is_opaque = not any(stream.get(key) for key in ("SMask", "Mask", "ImageMask", "IM"))
        if is_opaque and image.area > self.page.area / 2:
            # Some OCR programs hide their text by drawing the scan over it.
            seen = [g for g in self.glyphs if not image.holds(*turned((g.x, g.y), -g.angle))]
            self.invisible_glyphs += len(self.glyphs) - len(seen)
            self.glyphs = seen

    def paint_path(self, _: Any, stroke: bool, fill: bool, evenodd: bool, path: Any) -> None:
        for points in self._polygons(path):
            if stroke:
                for start, end in pairwise(points):
                    self._add_line(start, end)
            else:
                self._add_if_thin(Box.around(points))

    def _add_if_thin(self, box: Box) -> None:
        left, top, right, bottom = box
        if 0 <= bottom - top <= min(right - left, _THICKEST_RULING_PT):
            self._add_line((left, (top + bottom) / 2), (right, (top + bottom) / 2))
        elif 0 <= right - left <= min(bottom - top, _THICKEST_RULING_PT):
            self._add_line(((left + right) / 2, top), ((left + right) / 2, bottom))

    def _polygons(self, path: Any) -> Iterator[list[Point]]:
        points: list[Point] = []
        start = None
        for operator, *operands in path:
            point = start if operator == "h" else self.on_page(*operands[-2:])
            if operator not in "lh":
                if len(points) > 1:
                    yield points
                points = []
                self.has_curves |= operator != "m"
                start = point if operator == "m" else start
            points += [point] if point else []
        if len(points) > 1:
            yield points

    def _add_line(self, start: Point, end: Point) -> None:
        box = Box.around([start, end])
        if min(box.right - box.left, box.bottom - box.top) < 0.5:
            left, top, right, bottom = box.within(self.clip)
            # A border may lie on the very edge of the area that clips it.
            if left > right + 1 or top > bottom + 1:
                return
            start, end = (left, top), (right, bottom)
        self.lines.append((start, end))


class _Interpreter(PDFPageInterpreter):
    """Also follows the clipping path, as the box around it, and counts the text objects."""

    device: _Recorder

    def do_q(self) -> None:
        super().do_q()
        self.device.saved_clips.append(self.device.clip)

    def do_Q(self) -> None:
        super().do_Q()
        self.device.end_figure()

    def do_W(self) -> None:
        path: Any = self.curpath
        if points := [self.device.on_page(*step[-2:]) for step in path if len(step) > 1]:
            self.device.clip = Box.around(points).within(self.device.clip)

    def do_W_a(self) -> None:
        self.do_W()

    def do_BT(self) -> None:
        super().do_BT()
        self.device.text_object += 1

    def do_Do(self, xobjid_arg: Any) -> None:
        super().do_Do(xobjid_arg)
        # A form leaves its own matrix on the device.
        self.device.set_ctm(self.ctm)
