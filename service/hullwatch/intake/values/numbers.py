"""Numbers as people type them: either decimal mark, any digits, a unit, fractions of an inch."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from hullwatch.intake.options import DecimalMark, Unit
from hullwatch.intake.sheet import UNCALCULATED, Cell, Sheet, fold, is_error, is_nothing, text_of

ROUNDING_MM = 0.11
"""How far two statements of one thickness may differ, if each is rounded to 0.1 mm."""

_MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4, "ft": 304.8}
_UNIT_SPELLINGS = {
    "mm": r"mm|m/m|millimet(?:er|re)s?",
    "cm": r"cm",
    "m2": r"m2",
    "m": r"m|met(?:er|re)s?",
    "inch": r"inch(?:es)?|ins?|\"|''",
    "ft": r"ft|feet",
    "mpa": r"mpa|n/mm2",
    "%": r"%|pct|percent",
}
_UNIT = "|".join(f"({spelling})" for spelling in _UNIT_SPELLINGS.values())
_UNIT_AT_END = re.compile(rf"(?:(?<![a-z/])|(?=%))(?:{_UNIT})[.\])\s]*$")
_DECIMAL = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,3})?")
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?!\2)([.,]\d+)?")
_FRACTION = re.compile(r"(?:(\d{1,2})[ -])?(\d{1,2})/(2|4|8|16|32|64)")
_CLEAR_DECIMAL = re.compile(r"-?\d+([.,])(\d{1,2}|\d{4,})")
_THICKEST_INCHES = 3.0
# A larger share of the original is far more likely a minimum thickness in the wrong column.
_MAX_ALLOWED_SHARE = 0.68


class CellError(ValueError):
    """A cell cannot be understood. The text continues a sentence about its column."""


@dataclass(frozen=True, eq=False)
class Quantity:
    """The unit that a number is wanted in, and the range outside which it is absurd."""

    unit: str
    low: float
    high: float

    def factor(self, unit: str | None) -> float:
        if unit in (None, self.unit):
            return 1.0
        if unit in _MM_PER_UNIT and self.unit in _MM_PER_UNIT:
            return _MM_PER_UNIT[unit] / _MM_PER_UNIT[self.unit]
        raise CellError(f"is given in {unit}, which is not a unit for it. Mend the unit.")


THICKNESS = Quantity("mm", 1.0, 200.0)
GAUGED = Quantity("mm", 0.1, 250.0)
LOSS = Quantity("mm", 0.0, 100.0)
PERCENT = Quantity("%", 0.0, 100.0)


def split_unit(folded: str) -> tuple[str, str | None]:
    """Part the unit from the end of a header or a value."""
    found = _UNIT_AT_END.search(folded[-40:])
    if not found or not found.lastindex:
        return folded, None
    return folded[: -len(found[0])].rstrip(" ([,"), list(_UNIT_SPELLINGS)[found.lastindex - 1]


@lru_cache(maxsize=1 << 14)
def unit_in(cell: Cell) -> str | None:
    return split_unit(fold(cell))[1] if isinstance(cell, str) and not cell[-1:].isdigit() else None


@lru_cache(maxsize=1 << 14)
def is_number(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(_meanings(split_unit(fold(cell))[0], inches=True))
    return isinstance(cell, float)


def refuse_error(cell: Cell) -> None:
    if cell == UNCALCULATED:
        raise CellError("is a formula saved without its result. Recalculate and save the workbook.")
    if is_error(cell):
        raise CellError(f"holds the spreadsheet error {cell}. Mend the cell, or empty it.")


def allowable_problem(loss_mm: float | None, original_mm: float | None) -> str | None:
    if loss_mm is None or not original_mm or 0 < loss_mm <= original_mm * _MAX_ALLOWED_SHARE:
        return None
    return (
        f"{loss_mm:g} mm is not a possible allowable loss for {original_mm:g} mm. Give the loss "
        "that is permitted, not the thickness that must remain, and write % after a percentage."
    )


class Numbers:
    """Reads the numbers of one sheet."""

    def __init__(self, sheet: Sheet, decimal: DecimalMark | None) -> None:
        self._sheet = sheet
        self._stated_mark = decimal
        self._seen: dict[tuple[Cell, Quantity, str | None], float | None] = {}

    def read(self, cell: Cell, quantity: Quantity, unit: str | None) -> float | None:
        """The value in the quantity's unit; None for a blank. `unit` is the column's."""
        key = (cell, quantity, unit)
        try:
            return self._seen[key]
        except KeyError:
            self._seen[key] = None if is_nothing(cell) else self._read(cell, quantity, unit)
            return self._seen[key]

    def allowable(self, cell: Cell, original_mm: float | None, unit: str | None) -> float | None:
        """A permitted loss in mm, which may be written as a percentage of the original."""
        if (unit_in(cell) or unit) == "%":
            percent = self.read(cell, PERCENT, "%")
            loss_mm = None if percent is None else round(percent * (original_mm or 0) / 100, 9)
        else:
            loss_mm = self.read(cell, LOSS, unit)
        if problem := allowable_problem(loss_mm, original_mm):
            raise CellError(problem)
        return loss_mm

    def unit_of_thickness(
        self, stated: set[str], cells: Iterable[Cell], option: Unit | None
    ) -> str:
        """For bare thicknesses: the --unit option, the table's other headers, or else mm."""
        stated = stated & set(_MM_PER_UNIT)
        if option or len(stated) == 1:
            return str(option or stated.pop())
        bare = (text_of(cell) for cell in set(cells) if not unit_in(cell))
        values = [
            min(each.values()) for text in bare if (each := _meanings(fold(text), inches=True))
        ]
        if not stated and values and 0 < max(values) <= _THICKEST_INCHES:
            raise CellError(
                f"the thicknesses state no unit, and none is over {max(values):g}: they may be "
                "inches. Say which with --unit inch or --unit mm."
            )
        return "mm"

    def _read(self, cell: Cell, quantity: Quantity, unit: str | None) -> float:
        refuse_error(cell)
        if isinstance(cell, float):
            meanings: Mapping[DecimalMark, float] = {DecimalMark.POINT: cell}
        else:
            digits, own_unit = split_unit(fold(text_of(cell)))
            unit = own_unit or unit
            meanings = _meanings(digits, inches=unit == "inch")
        if not meanings:
            raise CellError(f"'{text_of(cell)[:40]}' is not a number. Mend the cell.")
        factor = quantity.factor(unit)
        sensible = {
            mark: round(value * factor, 9)
            for mark, value in meanings.items()
            if quantity.low <= value * factor <= quantity.high
        }
        if not sensible:
            span = f"{quantity.low:g} to {quantity.high:g} {quantity.unit}".strip()
            raise CellError(f"{text_of(cell)[:40]} is outside the possible {span}. Mend the cell.")
        if len(sensible) == 1:
            return next(iter(sensible.values()))
        mark = self._mark or (DecimalMark.POINT if "." in text_of(cell) else None)
        if mark is None:
            raise CellError(
                f"'{cell}' may have a decimal comma or a thousands separator. "
                "Say which with --decimal comma or --decimal point."
            )
        return sensible[mark]

    @cached_property
    def _mark(self) -> DecimalMark | None:
        """As the user says, or as the sheet's unambiguous numbers have it."""
        texts = {fold(cell) for row in self._sheet.rows for cell in row if isinstance(cell, str)}
        marks = {found[1] for text in texts if (found := _CLEAR_DECIMAL.fullmatch(text))}
        if self._stated_mark or len(marks) != 1:
            return self._stated_mark
        return DecimalMark.COMMA if "," in marks else DecimalMark.POINT


def _meanings(digits: str, *, inches: bool) -> dict[DecimalMark, float]:
    """What the text is worth under each decimal mark that makes sense of it."""
    meanings = {}
    if len(digits) > 40:
        return {}
    if grouped := _GROUPED.fullmatch(digits):
        mark = DecimalMark.COMMA if grouped[2] == "." else DecimalMark.POINT
        decimals = (grouped[3] or "").replace(",", ".")
        meanings[mark] = float(grouped[1].replace(grouped[2], "") + decimals)
    if _DECIMAL.fullmatch(digits):
        mark = DecimalMark.COMMA if "," in digits else DecimalMark.POINT
        meanings[mark] = float(digits.replace(",", "."))
    elif inches and (fraction := _FRACTION.fullmatch(digits)):
        meanings[DecimalMark.POINT] = int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
    return meanings
