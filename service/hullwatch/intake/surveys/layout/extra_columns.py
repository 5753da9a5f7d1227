"""The columns around a table's figures: remarks, counters, and whatever is not understood."""

import re
from collections.abc import Sequence
from itertools import pairwise

from hullwatch.errors import near_match
from hullwatch.intake.messages import FileMessages
from hullwatch.intake.sheet import Cell, Sheet, fold, is_nothing, text_of
from hullwatch.intake.surveys.layout.columns import FormColumn, Role, may_be_lowest_reading
from hullwatch.intake.surveys.layout.header import Header
from hullwatch.intake.surveys.ledger import COLUMN_REMEDY, NumberUse
from hullwatch.intake.surveys.text.labels import PART_LETTERS, part_named
from hullwatch.intake.surveys.text.vocabulary import is_header_text
from hullwatch.intake.values.numbers import is_number, unit_in

_NOT_UNDERSTOOD = (Role.UNKNOWN, Role.REMARKS, Role.NUMBER)
_USES = {
    **dict.fromkeys((Role.DIMINUTION, Role.REMAINING, Role.MEAN, Role.UNUSED), NumberUse.DERIVED),
    **dict.fromkeys((Role.SKIPPED, Role.NEW_PLATE), NumberUse.LEFT_OUT),
}
_SPELT_OUT = ("compartment", "compartment_kind", "allowable_mm", "original_mm", "position")
_MAX_COUNTER = 3
_LONGEST_BY_CHANCE = 4
_THICKEST_MM = 250


class ExtraColumns:
    """Finds the use of each column of one table. The ledger names a column that has none."""

    def __init__(self, sheet: Sheet, header: Header, body: range, messages: FileMessages) -> None:
        self._sheet = sheet
        self._header = header
        self._messages = messages
        self._place = sheet.place(header.rows.start)
        self._columns = {column.index: column for column in header.columns}
        understood = {c.index for c in header.columns if c.role not in _NOT_UNDERSTOOD}
        understood |= set(header.label_indices)
        self._edge = max(understood)
        self.uses = {
            c.index: _USES.get(c.role, NumberUse.DESCRIPTIVE)
            for c in header.columns
            if c.index in understood and c.role is not Role.GAUGED
        } | dict.fromkeys(header.label_indices, NumberUse.DESCRIPTIVE)
        width = max((len(sheet.rows[index]) for index in body), default=0)
        self.notes: list[int] = []
        """The columns whose words may say that steel is holed or renewed."""
        self.part_letters: set[int] = set()
        """The columns that hold both W and F. An F alone may mean forward, or fair."""
        self.helpers: dict[int, NumberUse] = {}
        for index in range(width):
            if index not in understood or self._role(index) in (Role.NEW_PLATE, Role.POSITION):
                cells = [sheet.own(row, index) for row in body]
                self._sort(index, [cell for cell in cells if not is_nothing(cell)])
        self.uses |= self.helpers
        for column in header.columns:
            if may_be_lowest_reading(column, header.having(Role.GAUGED), sheet, body):
                messages.warn_first(
                    self._place,
                    f"column {column} is taken as the renewal thickness. If it is the lowest "
                    f"reading, withdraw the survey and give --skip-column {column.letters}.",
                    "minimums are taken as limits",
                )

    def _role(self, index: int) -> Role | None:
        return self._columns[index].role if index in self._columns else None

    def _sort(self, index: int, cells: Sequence[Cell]) -> None:
        column, numbers = self._columns.get(index), [cell for cell in cells if is_number(cell)]
        if len(numbers) < len(cells):
            self.notes.append(index)
        if PART_LETTERS.keys() <= {fold(text_of(cell)) for cell in cells}:
            self.part_letters.add(index)
        if not cells or self._role(index) is Role.POSITION:
            return
        if column and column.role is Role.NEW_PLATE:
            self._messages.warn_first(
                self._place,
                f"column {column} is of new plate, and is neither a reading nor a limit. Record "
                "the renewals with `hullwatch repair add`.",
                "columns are of new plate",
            )
        elif numbers and self._is_helper(index, numbers):
            self.helpers[index] = NumberUse.HELPER
        elif self._header.member_column and all(part_named(text_of(cell)) for cell in cells):
            return
        elif column and column.role is Role.UNKNOWN and not self._is_apart(index):
            self._warn_of_unknown(column, has_numbers=bool(numbers))

    def _is_helper(self, index: int, numbers: Sequence[Cell]) -> bool:
        """Beside the form or under no caption, and nothing in it can be a thickness."""
        role = self._role(index)
        texts = [text_of(cell) for cell in numbers]
        is_whole = all(map(str.isdecimal, texts))
        if role is Role.NUMBER:
            return is_whole
        # A few readings may be 12, 13 and 14 by chance.
        is_long = len(texts) > (2 if texts[0] == "1" else _LONGEST_BY_CHANCE)
        if is_whole and is_long and all(int(b) - int(a) == 1 for a, b in pairwise(texts)):
            return True
        if role is not None and not self._is_apart(index):
            return False
        return all(
            unit_in(text) == "%"
            or (text.isdecimal() and not _MAX_COUNTER < int(text[:9]) <= _THICKEST_MM)
            for text in set(texts)
        )

    def _is_apart(self, index: int) -> bool:
        return any(between not in self._columns for between in range(self._edge + 1, index))

    def _warn_of_unknown(self, column: FormColumn, *, has_numbers: bool) -> None:
        remedy = COLUMN_REMEDY.format(column.letters)
        gauged = (c for c in self._header.having(Role.GAUGED) if c.captions[1:])
        # Of two columns under "Gauged" that are not understood, the first is no better a guess.
        above = {c.captions[0] for c in gauged if not is_header_text(c.captions[-1])}
        is_under_gauged = len(column.captions) > 1 and column.captions[0] in above
        is_sided = column.side and self._header.has_sides
        if has_numbers and (is_sided or is_under_gauged):
            self._messages.fault(
                self._place, f"column {column} is not understood. {remedy}", "columns are unknown"
            )
        elif not has_numbers:
            hint = near_match(column.header, _SPELT_OUT)
            self._messages.warn(
                self._place, f"column {column} was not read.{hint}", "columns were not read"
            )

    def check_split_decimals(self, index: int) -> None:
        """In a text file, a whole number past the last caption is half of an unquoted 26,4."""
        sheet, row = self._sheet, self._sheet.rows[index]
        if sheet.name or sheet.page_starts or not self._header.rows:
            return
        width = max(len(sheet.rows[above]) for above in self._header.rows)
        beyond = [text for cell in row[width:] if (text := text_of(cell)).isdecimal()]
        if beyond and not any(re.fullmatch(r"\d+[.,]\d+", text_of(cell)) for cell in row):
            self._messages.fault(
                sheet.place(index),
                f"{beyond[0]} stands under no header. If commas are both the separator and the "
                "decimal mark, quote the numbers or use semicolons; else head its column.",
            )
