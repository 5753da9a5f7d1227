"""What the three workbook formats share."""

import re
from collections.abc import Iterable
from typing import TypeAlias

from hullwatch.intake.sheet import Budget, Cell, Sheet

Merge: TypeAlias = tuple[int, int, int]
"""First row, last row and first column."""


def percentage(fraction: float) -> str:
    return f"{fraction * 100:.10g}%"


def is_percent_format(code: str) -> bool:
    """A quoted or escaped % is only printed; a bare one also multiplies by 100."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", code)


def sheet_from(name: str, rows: list[list[Cell]], merges: Iterable[Merge], budget: Budget) -> Sheet:
    sheet = Sheet(name, rows)
    for first, last, column in merges:
        below = range(first + 1, min(last + 1, len(rows)))
        budget.spend(0, len(below))
        for index in below:
            sheet.merged_down[index, column] = sheet.own(first, column)
    return sheet
