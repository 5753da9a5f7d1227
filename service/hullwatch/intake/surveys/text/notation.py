"""What people write in a cell meant for one thickness: marks, several numbers, or words."""

import re
from functools import lru_cache
from typing import NamedTuple

from hullwatch.fleet.survey import ReadingType
from hullwatch.intake.sheet import Cell, fold, is_error, text_of
from hullwatch.intake.values.numbers import is_number
from hullwatch.intake.values.translation import header_in_english

_NUMBER = r"\d+(?:[.,]\d+)?(?: ?(?:mm|inch|in|\"))?"
# A lone l, o or i after a digit is more likely a mistyped digit than a mark.
_MARK = r"(?:[*†‡#!?✓]+|\^\d+\)?|[(\[](?:\d|[^\W\d_][^()\d]*)[)\]]| \d\)|(?![loi]$)[a-z]{1,2}\b)"
_MARKED = re.compile(rf"([*]*)({_NUMBER})((?: ?{_MARK})*|(?: [^\W\d_]{{3,}})+)")
_BETWEEN = re.compile(
    r" ?[/;|] ?|, |(?<=\.\d),|(?<=\.\d\d),|(?<=[.,]\d) (?=\d+[.,]\d)|(?<=[.,]\d\d) (?=\d+[.,]\d)"
)
_PROFILE = re.compile(
    r"[a-z. ]{0,8}\d[\d.,]*(?: ?[x*/+] ?[a-z. ]{0,4}\d[\d.,]*)+(?: ?[a-z().]{1,6})?"
)
_THICKEST_PROFILE_MM = 60
_HOLE = re.compile(
    r"\bholed\b|\bperforat|^\W*(pin ?)?holes?\W*$|\b(corrosion|rust|wastage|through)[ -]holes?\b"
    r"|\b(wasted|corroded|rusted|worn|pitted|eaten) (through|thru|away)\b|\bholes? (found|noted)"
)
_DENIED = re.compile(r"\b(no|not|non|without|nil)\b(?![ .]*\d)[^,;.]{0,20}(hole|perforat|through)")
_LOCAL = {"pit": ReadingType.PIT, "groov": ReadingType.GROOVE, "edge": ReadingType.EDGE}
_LOCAL_HEADING = re.compile(r"\b(?:(pit(?:s|ting)?)|groov(?:es?|ing))\b")
_ALSO_GENERAL = re.compile(r"[&/+]|\b(and|or|general|no(?![ .]*\d)|not|with\w*|[ie][nx]cl\w*)\b")
_MISTYPED_NUMBER = re.compile(r"[<>~≈]? ?\d[\d.,]* ?\S{0,4}")
_THICKNESS_IN_TEXT = re.compile(
    r"(?<![\d.,])\d{1,2}(?:[.,]\d{1,2}(?![.,/-]?\d| ?[%m]\b| ?%)| ?mm\b)"
)


class MarkedNumber(NamedTuple):
    """A number in a cell, with any footnote mark or word beside it."""

    number: Cell
    mark: str = ""


@lru_cache(maxsize=1 << 14)
def numbers_in(cell: Cell, *, inches: bool = False) -> tuple[MarkedNumber, ...]:
    """ "10.2*" is one number with a mark and "11.2/14.8" is two. Anything else is left whole."""
    text = fold(text_of(cell))
    if not isinstance(cell, str) or (
        is_number(cell) and (inches or "/" not in text or '"' in text)
    ):
        return (MarkedNumber(cell),)
    pieces = _BETWEEN.split(text[:200])
    if (
        len(pieces) == 2
        and pieces.count("-") == 1
        and all(p == "-" or is_number(p) for p in pieces)
    ):
        return tuple(map(MarkedNumber, pieces))
    found = [_MARKED.fullmatch(piece) for piece in pieces]
    marked = [MarkedNumber(each[2], (each[1] + each[3]).strip()) for each in found if each]
    return tuple(marked) if len(marked) == len(found) else (MarkedNumber(cell),)


def is_pair(cell: Cell) -> bool:
    return isinstance(cell, str) and fold(cell).count("/") == 1


@lru_cache(maxsize=1 << 14)
def thicknesses_in(cell: Cell, *, inches: bool = False) -> tuple[Cell, ...]:
    """As built: one thickness, or web and flange, as in 12/15 or T 400x12 + 150x20."""
    text = fold(text_of(cell))
    if not inches and '"' not in text and _PROFILE.fullmatch(text):
        sizes = re.findall(r"\d+(?:[.,]\d+)?", text)
        thin = [size for size in sizes if float(size.replace(",", ".")) <= _THICKEST_PROFILE_MM]
        if len(thin) in (1, 2):
            return tuple(thin)
    written = numbers_in(cell, inches=inches)
    return (written[0].number,) if len(written) == 1 else (cell,)


@lru_cache(maxsize=1 << 14)
def is_figure(cell: Cell) -> bool:
    """A number, or what is meant as one."""
    if not isinstance(cell, str):
        return True
    is_numbers = any(map(is_number, (*(n for n, _ in numbers_in(cell)), thicknesses_in(cell)[0])))
    return is_numbers or is_error(cell) or bool(_MISTYPED_NUMBER.fullmatch(fold(cell)))


@lru_cache(maxsize=1 << 14)
def says_holed(cell: Cell) -> bool:
    said = header_in_english(text_of(cell)[:500])
    return bool(_HOLE.search(said)) and not _DENIED.search(said)


def local_type(mark: str) -> ReadingType | None:
    return next((kind for word, kind in _LOCAL.items() if re.search(rf"\b{word}", mark)), None)


def type_headed(text: str) -> ReadingType | None:
    """ "Bottom pitting" heads pits. "Thickness and pitting" does not, and nor does "Deck edge"."""
    said = fold(text[:200])
    found = _LOCAL_HEADING.search(said)
    if not found or len(said.split()) > 6 or _ALSO_GENERAL.search(said):
        return None
    return ReadingType.PIT if found[1] else ReadingType.GROOVE


@lru_cache(maxsize=1 << 14)
def mentions_thickness(text: str) -> bool:
    return bool(_THICKNESS_IN_TEXT.search(fold(text[:500])))
