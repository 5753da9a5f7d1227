"""The figures of one block of a form's row, and the check of the firm's own arithmetic."""

import re
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from hullwatch.intake.findings import Findings
from hullwatch.intake.forms.columns import FormColumn, Role
from hullwatch.intake.forms.header import Block
from hullwatch.intake.forms.labels import is_ditto
from hullwatch.intake.numbers import (
    GAUGED,
    LOSS,
    PERCENT,
    THICKNESS,
    CellError,
    Numbers,
    Quantity,
    unit_in,
)
from hullwatch.intake.sheet import UNCALCULATED, Cell, Sheet, fold, text_of

# CSR forms mark a reading R for renewal or S for substantial corrosion.
_MARK = re.compile(r"(?<=\d) ?(\*+|\(?[RS]\)?)$")
_RENEWED = re.compile(r"renewed|new( plate)?|replaced")
_NOT_WORKED = ("", UNCALCULATED, "R", "S")
_WORKED_MM = Quantity("mm", -250.0, 250.0)
_WORKED_PCT = Quantity("%", -1000.0, 1000.0)
_ROUNDING_MM = 0.11
_ROUNDING_PCT = 0.51


class Scantling(NamedTuple):
    """What a row states of the steel as built. Any of it may be left out."""

    original_mm: float | None
    allowable_mm: float | None
    allowable_pct: float | None
    renewal_mm: float | None

    def allowable_for(self, original_mm: float) -> float | None:
        """The strictest of what is stated."""
        losses = (
            self.allowable_mm,
            self.allowable_pct and original_mm * self.allowable_pct / 100,
            self.renewal_mm and original_mm - self.renewal_mm,
        )
        return min((round(loss, 9) for loss in losses if loss is not None), default=None)


class Figures:
    """Reads the rows under one header. A cell that cannot be read is a fault, and then blank."""

    def __init__(self, sheet: Sheet, numbers: Numbers, unit: str, findings: Findings) -> None:
        self._sheet = sheet
        self._numbers = numbers
        self._unit = unit
        self._findings = findings
        self._disagreement = cache(partial(_disagreement, numbers))

    def gauged(self, index: int, block: Block) -> list[tuple[FormColumn, float]]:
        readings = []
        for column in block.gauged:
            cell = self._sheet.own(index, column.index)
            if isinstance(cell, str) and _RENEWED.fullmatch(fold(cell)):
                self._findings.warn(
                    self._sheet.place(index),
                    f"{column.header} says '{cell}', which is no reading. "
                    "Record a renewal with `hullwatch repair add`.",
                    "cells say renewed",
                )
            elif value := self._read(index, column, _unmarked(cell), GAUGED):
                readings.append((column, value))
        return readings

    def scantling(self, index: int, block: Block, *, is_gauged: bool) -> Scantling:
        """Rows that were not gauged often hold formulas over blanks, which are no fault."""
        if not is_gauged:
            return Scantling(None, None, None, None)
        allowable = block.single.get(Role.ALLOWABLE)
        cell = self._stated(index, allowable)
        is_percent = allowable is not None and (unit_in(cell) or allowable.unit) == "%"
        loss = self._read(index, allowable, cell, PERCENT if is_percent else LOSS)
        original_mm, renewal_mm = (
            self._read(index, column, self._stated(index, column), THICKNESS)
            for column in (block.single.get(Role.ORIGINAL), block.single.get(Role.RENEWAL))
        )
        loss_mm, loss_pct = (None, loss) if is_percent else (loss, None)
        return Scantling(original_mm, loss_mm, loss_pct, renewal_mm)

    def cross_check(
        self,
        index: int,
        block: Block,
        scantling: Scantling,
        readings: Sequence[tuple[FormColumn, float]],
    ) -> None:
        for check in block.checks:
            cell = self._sheet.own(index, check.index)
            base_mm = (
                scantling.original_mm if check.role is Role.DIMINUTION else scantling.renewal_mm
            )
            if base_mm is None or cell in _NOT_WORKED:
                continue
            values = [value for column, value in readings if _covers(check, column)]
            gauged_mm = sum(values) / len(values) if values else None
            unit = self._of(check)
            if problem := self._disagreement(check.role, cell, unit, base_mm, gauged_mm):
                self._findings.warn(
                    self._sheet.place(index),
                    f"{check.header} {problem}",
                    "worked figures disagree with their readings",
                )

    def _stated(self, index: int, column: FormColumn | None) -> Cell:
        if column is None:
            return ""
        cell = self._sheet.shown(index, column.index)
        while index and isinstance(cell, str) and is_ditto(cell):
            index -= 1
            cell = self._sheet.shown(index, column.index)
        return cell

    def _of(self, column: FormColumn) -> str:
        return column.unit or self._unit

    def _read(
        self, index: int, column: FormColumn | None, cell: Cell, quantity: Quantity
    ) -> float | None:
        if column is None:
            return None
        try:
            return self._numbers.read(cell, quantity, self._of(column))
        except CellError as error:
            self._findings.fault(self._sheet.place(index), f"{column.header} {error}")
            return None


def _disagreement(
    numbers: Numbers, role: Role, cell: Cell, unit: str, base_mm: float, gauged_mm: float | None
) -> str | None:
    """Diminution is worked from the original thickness, and remaining addition from renewal."""
    is_percent = (unit_in(cell) or unit) == "%"
    quantity, per_mm = (_WORKED_PCT, 100 / base_mm) if is_percent else (_WORKED_MM, 1.0)
    try:
        stated = numbers.read(_unmarked(cell), quantity, unit)
    except CellError as error:
        return f"{error} It was not checked." if gauged_mm else None
    if stated is None:
        return None
    if gauged_mm is None:
        # A formula over a blank reading gives nothing or the whole thickness.
        is_idle = round(abs(stated) / per_mm, 1) in (0, round(base_mm, 1))
        return None if is_idle else f"is {stated:g}, but its reading is blank."
    worked = (base_mm - gauged_mm) * (per_mm if role is Role.DIMINUTION else -per_mm)
    # Some firms write a loss as negative, and most write a gain as none.
    accepted = (worked, -worked, max(worked, 0)) if role is Role.DIMINUTION else (worked,)
    tolerance = _ROUNDING_PCT + _ROUNDING_MM / 2 * per_mm if is_percent else _ROUNDING_MM
    if any(abs(stated - value) <= tolerance for value in accepted):
        return None
    return (
        f"is {stated:g}, but the gauged thickness gives a {role} of {worked:.1f} "
        f"{quantity.unit}. The gauged thickness is used."
    )


def _covers(check: FormColumn, gauged: FormColumn) -> bool:
    is_at_end = check.is_mean or check.end in ("", gauged.end)
    return is_at_end and check.side in ("", gauged.side)


def _unmarked(cell: Cell) -> Cell:
    return _MARK.sub("", text_of(cell)) if isinstance(cell, str) else cell
