"""Tell a row of totals from steel whose label merely contains the word."""

import re
from collections.abc import Sequence

from hullwatch.intake.forms.columns import Role
from hullwatch.intake.forms.header import Header
from hullwatch.intake.sheet import Sheet, fold, is_nothing, text_of

_WORD = re.compile(r"\b((sub|grand)-?)?totals?\b|^(sum|average|avg|mean)\b|\b(average|mean)\W*$")
_ONLY_TOTAL = re.compile(
    r"((topside|deck|bottom|section|page|grand|sub)[ -]?)?totals?\W*(mm|readings|spots|points)?\W*"
    r"|(sum|average|avg|mean|minimum|min|maximum|max|count)( (thickness|reading|value|mm))?\W*"
)
_THICKEST_MM = 100.0
_ROUNDING = 0.005


def is_total(sheet: Sheet, index: int, header: Header | None, above: Sequence[int]) -> bool:
    """`above` are the rows of readings since the last total or header."""
    label = fold(next(text_of(cell) for cell in sheet.rows[index] if cell != "")[:100])
    if _ONLY_TOTAL.fullmatch(label):
        return True
    if header is None or not _WORD.search(label):
        return False
    columns = [column.index for column in header.thicknesses]
    figures = {at: mm for at in columns if (mm := _number(sheet, index, at)) is not None}
    items = (sheet.own(index, c.index) for c in header.having(Role.ITEM))
    if not figures or max(figures.values()) > _THICKEST_MM:
        return all(is_nothing(sheet.own(index, at)) for at in columns) or bool(figures)
    if not header.member_column and not all(map(is_nothing, items)):
        return False
    return all(_sums_up(mm, sheet, above, at) for at, mm in figures.items())


def _sums_up(figure: float, sheet: Sheet, above: Sequence[int], column: int) -> bool:
    """Whether it is the sum or the mean of the last few rows."""
    total, count = 0.0, 0
    for index in reversed(above):
        if (mm := _number(sheet, index, column)) is not None:
            total, count = total + mm, count + 1
            if min(abs(figure - total), abs(figure - total / count)) <= 0.05 + _ROUNDING:
                return True
    return False


def _number(sheet: Sheet, index: int, column: int) -> float | None:
    text = text_of(sheet.own(index, column)).replace(",", ".")
    return float(text) if re.fullmatch(r"\d+\.?\d*", text) else None
