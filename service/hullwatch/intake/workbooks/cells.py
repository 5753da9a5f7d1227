"""A stored number or text as its cell shows it, in whichever workbook format."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from enum import Enum, auto
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

from hullwatch.intake.sheet import Cell, tidy

_SUPERSCRIPT = str.maketrans("0123456789０１２３４５６７８９", "⁰¹²³⁴⁵⁶⁷⁸⁹" * 2)
_SUBSCRIPT = str.maketrans("0123456789０１２３４５６７８９", "₀₁₂₃₄₅₆₇₈₉" * 2)
_PART_OF_A_WORD = re.compile(r"[\w.,-]*")

# ECMA-376 part 1, 18.8.30. Numbers 27 to 36 and 50 to 58 are East Asian dates.
_BUILT_IN_PERCENT_FORMATS = {9, 10}
_BUILT_IN_DATE_FORMATS = {*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)}
_BUILT_IN_DURATION_FORMAT = 46
_ONLY_PRINTED = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|standard|(?<=s)\.0+')


class Font(NamedTuple):
    is_struck: bool = False
    script: int = 0
    """As Excel counts: 0 on the line, 1 superscript, 2 subscript."""


class Format(Enum):
    NUMBER = auto()
    PERCENT = auto()
    DATE = auto()
    DURATION = auto()


class Style(NamedTuple):
    font: Font = Font()
    format: Format = Format.NUMBER


_PLAIN = Style()


class Struck(NamedTuple):
    value: Cell
    part: str = ""
    """What was taken out of `value`. Empty if the whole cell is struck through."""


Content: TypeAlias = Cell | Struck

Run: TypeAlias = tuple[str, Font | None]
"""A stretch of text in one font. None is the font of the cell."""


def percentage(fraction: float) -> str:
    return f"{fraction * 100:.10g}%"


def format_of(code: str) -> Format:
    """A quoted or escaped % is only printed; a bare one also multiplies by 100."""
    code = _ONLY_PRINTED.sub("", code.lower())
    if "%" in code:
        return Format.PERCENT
    code = code.partition(";")[0]
    if re.search(r"[0#]", code) or not re.search(r"[dmyhs]", code):
        return Format.NUMBER
    return Format.DURATION if "[" in code else Format.DATE


def numbered_format(number: int, codes: Mapping[int, str]) -> Format:
    if codes.get(number):
        return format_of(codes[number])
    if number in _BUILT_IN_PERCENT_FORMATS:
        return Format.PERCENT
    if number == _BUILT_IN_DURATION_FORMAT:
        return Format.DURATION
    return Format.DATE if number in _BUILT_IN_DATE_FORMATS else Format.NUMBER


def number_content(number: float, style: Style, from_1904: bool) -> Content:
    if style == _PLAIN:
        return number
    value: Cell = number
    if style.format is Format.PERCENT:
        value = percentage(number)
    elif style.format is not Format.NUMBER and 0 <= number < 2_900_000:  # to about the year 9999
        elapsed = timedelta(seconds=round(number * 86_400))
        if style.format is Format.DURATION:
            value = str(elapsed)
        elif from_1904:
            value = _day_or_time(datetime.fromisoformat("1904-01-01"), elapsed)
        else:
            # Excel counts a 29 February 1900, which never was.
            start = "1899-12-31" if number < 60 else "1899-12-30"
            value = _day_or_time(datetime.fromisoformat(start), elapsed)
    return in_font(value, style.font)


def _day_or_time(start: datetime, elapsed: timedelta) -> Cell:
    moment = start + elapsed
    return moment.date() if elapsed.days else str(moment.time())


def in_font(value: Cell, font: Font) -> Content:
    return Struck(value) if font.is_struck and value != "" else value


def text_content(text: str | Iterable[Run], cell_font: Font) -> Content:
    """Raised or lowered digits become characters of their own, so they cannot join a number."""
    if isinstance(text, str):
        return in_font(tidy(text), cell_font)
    runs = [(words, font or cell_font) for words, font in text]
    fonts = {font for words, font in runs if tidy(words)}
    if len({font.script for font in fonts}) > 1:
        runs = [(words.translate(({}, _SUPERSCRIPT, _SUBSCRIPT)[f.script]), f) for words, f in runs]
    if len({font.is_struck for font in fonts}) < 2:
        return in_font(tidy("".join(words for words, _ in runs)), next(iter(fonts), cell_font))
    kept, removed = [], []
    for is_struck, group in groupby(runs, lambda run: run[1].is_struck):
        stretch = "".join(words for words, _ in group)
        if is_struck:
            removed.append(stretch)
            stretch = "" if _PART_OF_A_WORD.fullmatch(stretch) else " "
        kept.append(stretch)
    return Struck(tidy("".join(kept)), tidy(" ".join(removed)))


def runs_from(text: str, starts: Iterable[tuple[int, int]], fonts: Sequence[Font]) -> list[Run]:
    """The binary formats say where each font starts, counting in UTF-16."""
    units = text.encode("utf-16-le", "replace")
    changes = [(0, None), *((2 * at, fonts[font]) for at, font in starts), (len(units), None)]
    return [
        (units[start:end].decode("utf-16-le", "replace"), font)
        for (start, font), (end, _) in pairwise(changes)
    ]
