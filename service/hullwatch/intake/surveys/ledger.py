"""What became of every row and every number of a sheet.

The readers claim the numbers that they understand. A number that no reader has claimed is named
in a warning, so that an unforeseen layout cannot lose a reading without a message.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from enum import StrEnum

from hullwatch.intake.messages import FileMessages
from hullwatch.intake.sheet import Address, Sheet, column_letters, text_of
from hullwatch.intake.surveys.text.notation import mentions_thickness, says_holed
from hullwatch.intake.values.numbers import is_number
from hullwatch.text import some_of

COLUMN_REMEDY = "Say what it is with --column {0}=gauged or the like, or give --skip-column {0}."
_NO_USES: Mapping[int, "NumberUse"] = {}


class NumberUse(StrEnum):
    """What was done with a number."""

    STORED = "stored"
    """As a reading or a coating condition."""
    DESCRIPTIVE = "descriptive"
    """An item, frame, original thickness or limit, or a figure of the title block."""
    DERIVED = "derived"
    """Worked out from readings: a diminution, mean or total."""
    HELPER = "helper"
    """A counter or the like, which cannot be a thickness."""
    LEFT_OUT = "left_out"
    """Named in a warning, or left out by an option."""


@dataclass(frozen=True)
class NumberCounts:
    """Cells that hold a number, by their `NumberUse`."""

    stored: int = 0
    descriptive: int = 0
    derived: int = 0
    helper: int = 0
    left_out: int = 0

    @property
    def total(self) -> int:
        return sum(getattr(self, each.name) for each in fields(self))

    def __add__(self, other: "NumberCounts") -> "NumberCounts":
        return NumberCounts(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))


@dataclass(frozen=True, slots=True)
class SkippedRow:
    row: int
    reason: str


@dataclass(frozen=True)
class SheetAccount:
    """Each of `rows` is counted in `rows_read` or listed in `skipped`."""

    name: str
    rows: int
    layouts: list[str]
    """What the sheet was recognised as."""
    rows_read: int
    readings: int
    coatings: int
    skipped: list[SkippedRow]
    numbers: NumberCounts
    helper_columns: list[str]


class Ledger:
    """Records the use of each row and cell of one sheet."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.readings = self.coatings = 0
        self._layouts: dict[str, None] = {}
        self._reasons: dict[int, str] = {}
        self._captions: dict[int, Mapping[int, str]] = {}
        self._by_column: dict[int, Mapping[int, NumberUse]] = {}
        self._by_cell: dict[int, dict[int, NumberUse]] = defaultdict(dict)

    def recognise(self, layout: str, rows: Iterable[int], captions: Mapping[int, str]) -> None:
        """These rows stand under a header."""
        self._layouts[layout] = None
        self._captions.update(dict.fromkeys(rows, captions))

    def row(self, index: int, reason: str, uses: Mapping[int, NumberUse] = _NO_USES) -> None:
        """`reason` says why the row is skipped, should nothing of it be stored."""
        self._reasons[index] = reason
        self._by_column[index] = uses

    def whole_row(self, index: int, reason: str, use: NumberUse) -> None:
        self.row(index, reason, dict.fromkeys(range(len(self.sheet.rows[index])), use))

    def cell(self, index: int, column: int, use: NumberUse) -> None:
        cells = self._by_cell[index]
        if cells.get(column) is not NumberUse.STORED:
            cells[column] = use

    def describes_reading(self, index: int, column: int) -> bool:
        """Whether the cell names or limits steel whose reading is stored."""
        is_stored = NumberUse.STORED in self._by_cell.get(index, _NO_USES).values()
        is_used = self._by_column.get(index, _NO_USES).get(column) is NumberUse.DESCRIPTIVE
        return is_stored and is_used and self.sheet.own(index, column) != ""

    def unread_words(self, index: int) -> dict[tuple[int, str], str]:
        """By column and caption, a row's words that were not read. A derived column's are not."""
        claimed, captions = self._by_column.get(index, _NO_USES), self._captions.get(index, {})
        return {
            (column, captions.get(column, "")): cell
            for column, cell in enumerate(self.sheet.rows[index])
            if isinstance(cell, str) and cell and claimed.get(column) in (None, NumberUse.DERIVED)
        }

    def close(self, messages: FileMessages) -> SheetAccount:
        every: list[NumberUse | None] = []
        unclaimed: list[Address] = []
        helpers: set[int] = set()
        skipped = []
        for index in range(len(self.sheet.rows)):
            uses = self._uses(index)
            every += uses.values()
            said = set(uses.values())
            if None in said:
                unclaimed += [(index, column) for column, use in uses.items() if use is None]
            if NumberUse.HELPER in said:
                helpers.update(column for column, use in uses.items() if use is NumberUse.HELPER)
            if NumberUse.STORED not in said:
                skipped.append(SkippedRow(index + 1, self._reasons.get(index, "blank")))
        self._name(unclaimed, messages)
        counts = Counter(every)
        counts[NumberUse.LEFT_OUT] += counts.pop(None, 0) + self._name_far_cells(messages)
        return SheetAccount(
            name=self.sheet.name,
            rows=len(self.sheet.rows),
            layouts=list(self._layouts),
            rows_read=len(self.sheet.rows) - len(skipped),
            readings=self.readings,
            coatings=self.coatings,
            skipped=skipped,
            numbers=NumberCounts(*(counts[use] for use in NumberUse)),
            helper_columns=[column_letters(column) for column in sorted(helpers)],
        )

    def _uses(self, index: int) -> dict[int, NumberUse | None]:
        by_column = self._by_column.get(index, _NO_USES)
        uses = {
            column: by_column.get(column)
            for column, cell in enumerate(self.sheet.rows[index])
            if type(cell) is float or (cell != "" and is_number(cell))
        }
        uses.update(self._by_cell.get(index, _NO_USES))
        return uses

    def _name(self, unclaimed: Iterable[Address], messages: FileMessages) -> None:
        groups: dict[tuple[int, str] | None, list[Address]] = defaultdict(list)
        for index, column in unclaimed:
            captions = self._captions.get(index)
            key = None if captions is None else (column, captions.get(column, ""))
            groups[key].append((index, column))
        for key, cells in groups.items():
            values = some_of((text_of(self.sheet.own(*cell)) for cell in cells), 3)
            place = self.sheet.place(cells[0][0])
            if key is None:
                messages.warn_first(
                    place,
                    f"has figures under no known header, which were not read: {values}. If they "
                    "are readings, say which column is what, as in --column A=member --column "
                    f"{column_letters(cells[0][1])}=gauged.",
                    "figures stand under no known header",
                )
                continue
            letters = column_letters(key[0])
            named = f"column '{key[1]}' ({letters})" if key[1] else f"column {letters}, unheaded,"
            messages.warn_first(
                place,
                f"{named} has numbers that were not read: {values}. "
                + COLUMN_REMEDY.format(letters),
                "columns have numbers that were not read",
            )

    def _name_far_cells(self, messages: FileMessages) -> int:
        for (index, column), cell in self.sheet.far_cells.items():
            messages.warn(
                self.sheet.place(index),
                f"cell {column_letters(column)}{index + 1} ('{text_of(cell)[:40]}') is far from "
                "all others, and was not read.",
                "stray cells were not read",
            )
        return sum(map(is_number, self.sheet.far_cells.values()))


def warn_of_struck_cells_and_comments(ledger: Ledger, messages: FileMessages) -> None:
    sheet = ledger.sheet
    for address, text in sheet.struck_text.items():
        messages.warn_first(
            sheet.place(address[0]),
            f"'{text[:40]}' in cell {_cell_name(address)} is struck through. Only the rest, "
            f"'{text_of(sheet.own(*address))[:40]}', was read.",
            "cells are partly struck through",
        )
    for address in sorted(sheet.struck):
        if ledger.describes_reading(*address):
            messages.warn_first(
                sheet.place(address[0]),
                f"'{text_of(sheet.own(*address))[:40]}' in cell {_cell_name(address)} is struck "
                "through, but its row's readings are not, so it was used. Check the row.",
                "struck-through cells were used",
            )
    for address, text in sheet.comments.items():
        if says_holed(text) or mentions_thickness(text):
            messages.warn_first(
                sheet.place(address[0]),
                f"the comment on cell {_cell_name(address)}, '{text[:80]}', was not read. If it "
                "is a finding, write it in the cell.",
                "comments may hold findings",
            )


def _cell_name(address: Address) -> str:
    return f"{column_letters(address[1])}{address[0] + 1}"
