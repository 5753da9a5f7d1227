"""Characters gathered into runs and lines, with their superscripts and what is struck through.

Distances are fractions of the font size, because a form may be printed at any scale.
"""

import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from operator import attrgetter

from hullwatch.intake.formats.pdf.drawing import Glyph, Point, turned
from hullwatch.intake.sheet import plain, tidy

WIDE_GAP = 0.8
"""Parts two cells. It is over one space of a typewriter font, and under three of any other."""

_WORD_GAP = 0.15
_RAISED = str.maketrans("0123456789()+-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁺⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})
_DECIMAL = re.compile(r"(?<![\w.,])\d{0,2}[.,]\d{1,3}(?![.,]?\d)")
_FIGURES = re.compile(r"[-+(<>]?\d[\d.,/ ]*(mm)?[^\d\s]{0,2}( \W?\w?\W?)?")


class GlyphRun:
    """Glyphs that were drawn one after another, with at most one space between them."""

    __slots__ = ("angle", "glyphs", "is_clipped", "left", "right", "size", "x", "y")

    def __init__(self, glyphs: list[Glyph]) -> None:
        main = max(glyphs, key=lambda glyph: glyph.size)
        self.glyphs, self.size, self.angle = glyphs, main.size, main.angle
        start, end = glyphs[0].x, glyphs[-1].x + glyphs[-1].width
        middle = main.y - 0.3 * main.size
        (x0, y0), (x1, y1) = (turned((x, middle), -self.angle) for x in (start, end))
        # Text that is too long or too high for its cell is clipped to that cell.
        clip, margin = main.clip, 0.3 * main.size
        self.left, self.right = (min(max(x, clip.left), clip.right) for x in sorted((x0, x1)))
        self.x, self.y = (self.left + self.right) / 2, (y0 + y1) / 2
        self.is_clipped = not clip.top + margin <= self.y <= clip.bottom - margin
        if self.is_clipped:
            self.y = min(max(self.y, clip.top + margin), clip.bottom - margin)

    @property
    def middle(self) -> float:
        """Its height as it was drawn, with the page turned so that it is upright."""
        return max(self.glyphs, key=lambda glyph: glyph.size).y - 0.3 * self.size


TextLine = list[GlyphRun]


def runs_of(glyphs: list[Glyph]) -> list[GlyphRun]:
    groups: list[list[Glyph]] = []
    for glyph in _printed(glyphs):
        if groups and _continues(groups[-1][-1], glyph):
            groups[-1].append(glyph)
        else:
            groups.append([glyph])
    return list(map(GlyphRun, groups))


def _printed(glyphs: list[Glyph]) -> Iterator[Glyph]:
    """Without the second impressions that imitate bold type.

    Whole strings are compared, because overflowing text may put a digit on that of a reading.
    """
    seen: defaultdict[tuple[str, int], list[Glyph]] = defaultdict(list)
    for string in _strings(_visible(glyphs)):
        text, first = "".join(glyph.text for glyph in string), string[0]
        near = (g for step in (-2, 0, 2) for g in seen[text, int(first.y + step) // 2])
        if not any(_coincide(first, other) for other in near):
            seen[text, int(first.y) // 2].append(first)
            yield from string


def _visible(glyphs: list[Glyph]) -> Iterator[Glyph]:
    """Without spaces, a glyph that repeats the last one, and what is off the page."""
    last, follows_space = None, False
    for glyph in glyphs:
        if glyph.text.isspace():
            follows_space = True
            continue
        glyph.follows_space, follows_space = follows_space, False
        is_repeat = last and last.text_object == glyph.text_object and _coincide(last, glyph)
        # A browser draws the rows at a page break on both pages, and clips them from one.
        _, top, _, bottom = glyph.clip
        is_off = bottom - top > 10 * glyph.size and not top <= glyph.y - 0.3 * glyph.size < bottom
        if not is_repeat and (glyph.angle or not is_off):
            yield (last := glyph)


def _strings(glyphs: Iterable[Glyph]) -> Iterator[list[Glyph]]:
    for _, group in groupby(glyphs, attrgetter("text_object")):
        whole = list(group)
        strings = [list(string) for _, string in groupby(whole, attrgetter("string"))]
        # Some programs draw one glyph at a time.
        yield from [whole] if len(strings) == len(whole) else strings


def _coincide(one: Glyph, other: Glyph) -> bool:
    return (
        one.text == other.text
        and abs(one.x - other.x) <= min(0.15 * one.size, one.width / 2)
        and abs(one.y - other.y) <= 0.15 * one.size
    )


def _continues(last: Glyph, glyph: Glyph) -> bool:
    size = max(last.size, glyph.size)
    if glyph.angle != last.angle or abs(glyph.y - last.y) > 0.55 * size:
        return False
    gap = (glyph.x - last.x - last.width) / size
    if glyph.text_object != last.text_object:
        return abs(gap) < 0.04
    return -0.2 < gap < (WIDE_GAP if glyph.follows_space else 0.35)


def lines_of(runs: Iterable[GlyphRun]) -> list[TextLine]:
    """From the top down, each from left to right."""
    lines: list[TextLine] = []
    angle, middle, size = -1, 0.0, 0.0
    for run in sorted(runs, key=lambda run: (run.angle, run.middle)):
        if run.angle != angle or run.middle - middle > 0.5 * max(size, run.size):
            lines.append([])
            size = 0
        if run.size > size:
            angle, middle, size = run.angle, run.middle, run.size
        lines[-1].append(run)
    return [sorted(line, key=lambda run: run.glyphs[0].x) for line in lines]


def phrases_of(line: TextLine, gap: float = WIDE_GAP) -> list[TextLine]:
    """Where the spaces of a line are written out, any other gap parts two phrases."""
    has_spaces = any(glyph.follows_space for run in line for glyph in run.glyphs[1:])
    phrases = [[line[0]]]
    for last, run in pairwise(line):
        least = _WORD_GAP if has_spaces and not run.glyphs[0].follows_space else gap
        if run.left - last.right > least * min(last.size, run.size):
            phrases.append([])
        phrases[-1].append(run)
    return phrases


def text_in(lines: Iterable[TextLine], *, struck: bool | None = None) -> str:
    """All of it, or only what is or is not struck through."""
    return tidy(" ".join(_spelt(line, struck) for line in lines)).translate(_LIGATURES)


def _spelt(line: TextLine, struck: bool | None) -> str:
    words: list[list[Glyph]] = []
    last = None
    for glyph in (glyph for run in line for glyph in run.glyphs):
        gap = (glyph.x - last.x - last.width) / max(glyph.size, last.size) if last else math.inf
        if not -0.3 < gap < (0.05 if glyph.follows_space else _WORD_GAP):
            words.append([])
        words[-1].append(last := glyph)
    main = max((glyph for word in words for glyph in word), key=lambda glyph: glyph.size)
    return " ".join(
        "".join(
            _script(glyph, main) if struck in (None, glyph.is_struck) else " " for glyph in word
        )
        for word in words
    )


def _script(glyph: Glyph, main: Glyph) -> str:
    rise = (main.y - glyph.y) / main.size
    if glyph.size > 0.9 * main.size or -0.07 < rise < 0.12:
        return glyph.text
    return glyph.text.translate(_RAISED if rise > 0 else _LOWERED)


def has_decimal(text: str) -> bool:
    """Whether it holds a number that is written like a reading, such as 10.2."""
    return bool(_DECIMAL.search(plain(text)))


def is_figures(text: str) -> bool:
    """Whether it is a number, with at most a unit or a mark, or holds a reading."""
    return bool(_FIGURES.fullmatch(plain(text))) or has_decimal(text)


def has_adjacent_figures(texts: Iterable[str]) -> bool:
    return any(map(all, pairwise(map(is_figures, texts))))


def strike(runs: list[GlyphRun], lines: list[tuple[Point, Point]]) -> list[tuple[Point, Point]]:
    """Marks the glyphs that are struck through, and returns the lines that strike nothing."""
    upright = sorted((r for r in runs if not r.angle and not r.is_clipped), key=lambda r: r.y)
    heights = [run.y for run in upright]
    reach = 0.2 * max((run.size for run in upright), default=0)
    others = []
    for line in lines:
        (left, y0), (right, y1) = sorted(line)
        first, last = (bisect_left(heights, y) for y in (min(y0, y1) - reach, max(y0, y1) + reach))
        near = upright[first:last] if right - left > 0.5 else []
        struck = _struck(near, left, right, y0, y1)
        for glyph in struck:
            glyph.is_struck = True
        if not struck:
            others.append(line)
    return others


def _struck(near: list[GlyphRun], left: float, right: float, y0: float, y1: float) -> list[Glyph]:
    crossed = [
        run
        for run in near
        if run.left < right
        and left < run.right
        and abs(y0 + (y1 - y0) * (run.x - left) / (right - left) - run.y) < 0.2 * run.size
    ]
    glyphs = [g for run in crossed for g in run.glyphs if left < g.x + g.width / 2 < right]
    if not glyphs:
        return []
    # A ruling may cross a caption that is too high for its cell, but it goes on past the text.
    overhang = max(min(g.x for g in glyphs) - left, right - max(g.x + g.width for g in glyphs))
    is_short = overhang < glyphs[0].size
    is_level = abs(y1 - y0) < glyphs[0].size * 2
    crosses_reading = any(has_decimal(text_in([[run]])) for run in crossed)
    return glyphs if is_short or (is_level and crosses_reading) else []
