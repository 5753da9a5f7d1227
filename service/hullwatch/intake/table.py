"""Tables with one header row: gaugings, coating and members."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from enum import StrEnum
from functools import cache, cached_property, lru_cache
from itertools import chain, pairwise
from typing import TypeVar

from hullwatch.errors import near_match
from hullwatch.intake.findings import Findings
from hullwatch.intake.numbers import (
    CellError,
    Numbers,
    Quantity,
    is_number,
    refuse_error,
    split_unit,
)
from hullwatch.intake.options import Hidden, ReadOptions, fits
from hullwatch.intake.sheet import Cell, Sheet, column_letters, fold, is_nothing, text_of

T = TypeVar("T")
Choice = TypeVar("Choice", bound=StrEnum)

MAX_NAME_LENGTH = 200
_HIDDEN = "is hidden, and was read. Give --hidden skip to leave it out."
TOTAL = re.compile(r"(\w+ ){0,2}(sub-?|grand )?totals?\b.*|(sum|average|mean)( \w+)?\W*")


@dataclass(frozen=True, eq=False)
class Layout:
    name: str
    columns: Mapping[str, str]
    """Each column's name, and a pattern for its other spellings, without the unit."""
    required: tuple[str, ...]
    one_of: tuple[str, ...]
    """A header row has all of `required` and one or more of these."""
    derived: frozenset[str] = frozenset()
    """Headers that are passed over without a warning."""


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    unit: str | None


@dataclass
class Table:
    layout: Layout
    sheet: Sheet
    header: int
    columns: dict[str, Column]
    findings: Findings
    options: ReadOptions
    indices: list[int] = field(default_factory=list)

    @cached_property
    def numbers(self) -> Numbers:
        return Numbers(self.sheet, self.options.decimal)

    @property
    def captions(self) -> dict[int, str]:
        return dict(enumerate(map(text_of, self.sheet.rows[self.header])))

    def cells(self, name: str) -> list[Cell]:
        column = self.columns.get(name)
        return [self.sheet.shown(row, column.index) for row in self.indices] if column else []

    def __iter__(self) -> Iterator["Row"]:
        return (Row(self, index) for index in self.indices)


class Row:
    """A cell that cannot be read is noted as a fault, and then counts as blank."""

    __slots__ = ("_cells", "index", "is_sound", "place", "table")

    def __init__(self, table: Table, index: int) -> None:
        self.table = table
        self.index = index
        self.place = table.sheet.place(index)
        self.is_sound = True
        shown = table.sheet.shown
        self._cells = {name: shown(index, column.index) for name, column in table.columns.items()}

    def fault(self, problem: str) -> None:
        self.is_sound = False
        self.table.findings.fault(self.place, problem)

    def cell(self, name: str) -> Cell:
        return self._cells.get(name, "")

    def read(self, name: str, parse: Callable[[Cell], T]) -> T | None:
        if (cell := self._cells.get(name, "")) == "":
            return None
        try:
            return parse(cell)
        except CellError as error:
            self.fault(f"{self.table.columns[name].header} {error}")
            return None

    def text(self, name: str) -> str | None:
        return self.read(name, name_in)

    def number(self, name: str, quantity: Quantity, unit: str | None = None) -> float | None:
        """`unit` applies where neither the header nor the cell has one."""
        table = self.table
        return self.read(
            name, lambda cell: table.numbers.read(cell, quantity, table.columns[name].unit or unit)
        )

    def allowable(self, name: str, original_mm: float | None, unit: str) -> float | None:
        column = self.table.columns.get(name)
        unit = (column and column.unit) or unit
        return self.read(name, lambda cell: self.table.numbers.allowable(cell, original_mm, unit))

    def choice(self, name: str, choices: type[Choice]) -> Choice | None:
        return self.read(name, lambda cell: choice_in(cell, choices))


def thickness_unit(table: Table, main: str) -> str:
    """The unit of the table's thicknesses where neither their header nor their cell has one."""
    thicknesses = [column for name, column in table.columns.items() if name.endswith("_mm")]
    stated = {column.unit for column in thicknesses if column.unit}
    try:
        return table.numbers.unit_of_thickness(stated, table.cells(main), table.options.unit)
    except CellError as error:
        table.findings.stop(table.sheet.place(table.header), str(error))


@lru_cache(maxsize=1 << 16)
def name_in(cell: Cell) -> str | None:
    refuse_error(cell)
    if len(text := text_of(cell)) > 5 * MAX_NAME_LENGTH:
        raise CellError(f"is longer than {5 * MAX_NAME_LENGTH} characters. Shorten it.")
    return None if fold(text) == "-" else text


@cache
def _choices(choices: type[Choice]) -> dict[str, Choice]:
    return {choice.value.casefold(): choice for choice in choices}


@lru_cache(maxsize=256)
def choice_in(cell: Cell, choices: type[Choice]) -> Choice | None:
    refuse_error(cell)
    known = _choices(choices)
    written = fold(text_of(cell)).replace(" ", "_").replace("-", "_")
    if written in known or is_nothing(cell):
        return known.get(written)
    hint = near_match(written[:40], known) or f" Use one of {', '.join(known)}."
    raise CellError(f"'{text_of(cell)[:40]}' is not known.{hint}")


def find_tables(
    sheets: Sequence[Sheet], layout: Layout, options: ReadOptions, findings: Findings
) -> list[Table]:
    """Every header row starts a table. A sheet or figures that belong to none are named."""
    tables = []
    for sheet in sheets:
        is_left_out = sheet.is_hidden and options.hidden is Hidden.SKIP
        if is_left_out or (sheet.name and options.skips_sheet(sheet.name)):
            continue
        bounds = [*header_rows(sheet, [layout]), len(sheet.rows)]
        tables += [table_at(sheet, layout, range(*r), options, findings) for r in pairwise(bounds)]
        above = [at for at in range(bounds[0]) if sum(map(is_number, sheet.rows[at])) > 1]
        if len(bounds) == 1 and any(sheet.rows):
            findings.warn_first(
                sheet.name,
                f"the sheet has no header of {layout.name}, and was not read."
                f"{missing_columns([sheet], [layout])} If it holds any, head it so.",
                "sheets were not read",
            )
        elif above:
            findings.warn_first(
                sheet.place(above[0]),
                "has figures above the header, which were not read. Move the header above them.",
                "figures stand above the header",
            )
        if len(bounds) > 1 and sheet.is_hidden and options.hidden is None:
            findings.warn_first(sheet.name, f"the sheet {_HIDDEN}", "hidden sheets were read")
    return tables


def table_at(
    sheet: Sheet, layout: Layout, rows: range, options: ReadOptions, findings: Findings
) -> Table:
    """The first of `rows` is the header."""
    header = [
        "" if _is_skipped(sheet, at, cell, options) else cell
        for at, cell in enumerate(sheet.rows[rows.start])
    ]
    columns = _columns(header, layout, findings, sheet.place(rows.start))
    table = Table(layout, sheet, rows.start, columns, findings, options)
    for index in rows[1:]:
        row = sheet.rows[index]
        if row.count("") < len(row) and not is_comment(row) and _is_in_force(table, index):
            table.indices.append(index)
            _check_width(table, index)
    return table


def _is_skipped(sheet: Sheet, column: int, caption: Cell, options: ReadOptions) -> bool:
    specs = (written.rpartition("!") for written in options.skip_columns)
    return any(
        fits(sheet.name, of_sheet.strip("'") or "*")
        and (name == column_letters(column) or fits(text_of(caption), name))
        for of_sheet, _, name in specs
    )


def _is_in_force(table: Table, index: int) -> bool:
    """Rows are not averaged here, so a hidden one is read. One that is struck out is a question."""
    sheet, hidden = table.sheet, table.options.hidden
    if index in sheet.hidden_rows and hidden is Hidden.SKIP:
        return False
    if index in sheet.hidden_rows and hidden is None:
        table.findings.warn_first(sheet.place(index), f"the row {_HIDDEN}", "hidden rows were read")
    for column in table.columns.values() if sheet.struck else ():
        if (index, column.index) in sheet.struck and sheet.own(index, column.index) != "":
            table.findings.fault(
                sheet.place(index),
                f"{column.header} is struck through. Delete what is void, or remove the line.",
                "cells are struck through",
            )
            break
    return True


def header_rows(sheet: Sheet, layouts: Sequence[Layout]) -> dict[int, Layout]:
    texts = [cell for cell in set(chain.from_iterable(sheet.rows)) if isinstance(cell, str)]
    telling = {
        text for text in texts for each in layouts if _column_name(text, each) in each.one_of
    }
    return {
        index: layout
        for index, row in enumerate(sheet.rows)
        if not telling.isdisjoint(row) and (layout := _layout_of(row, layouts))
    }


def _layout_of(row: Sequence[Cell], layouts: Sequence[Layout]) -> Layout | None:
    for layout in layouts:
        names = {_column_name(cell, layout) for cell in row if isinstance(cell, str)}
        if names.issuperset(layout.required) and not names.isdisjoint(layout.one_of):
            return layout
    return None


def missing_columns(sheets: Sequence[Sheet], layouts: Sequence[Layout]) -> str:
    """A sentence on the row that comes nearest to being a header; empty if none does."""
    best = (0, "")
    for sheet in sheets:
        for index, row in enumerate(sheet.rows[:50]):
            for layout in layouts:
                names = {_column_name(text_of(cell), layout) for cell in row} - {None}
                missing = [name for name in layout.required if name not in names]
                missing += layout.one_of[:1] if names.isdisjoint(layout.one_of) else ()
                if len(names) > best[0]:
                    lacks = f"{sheet.place(index)} has no column {' or '.join(missing)}"
                    best = (len(names), f" As a header for {layout.name}, {lacks}.")
    return best[1]


def _bare(header: str) -> tuple[str, str | None]:
    words, unit = split_unit(fold(header).replace("_", " ").rstrip(":* "))
    return " ".join(re.findall(r"[^\W_]+", words)), unit


@cache
def _pattern(layout: Layout) -> re.Pattern[str]:
    spellings = (
        f"(?P<{name}>{_bare(name)[0].replace(' ', ' ?')}{'|' if other else ''}{other})"
        for name, other in layout.columns.items()
    )
    return re.compile(f"(?:{'|'.join(spellings)})(?: ?mm)?")


@lru_cache(maxsize=1 << 16)
def _column_name(header: str, layout: Layout) -> str | None:
    found = _pattern(layout).fullmatch(_bare(header[:80])[0])
    return found.lastgroup if found else None


def _columns(row: list[Cell], layout: Layout, findings: Findings, place: str) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    unknown = []
    for index, header in enumerate(map(text_of, row)):
        name = _column_name(header, layout)
        if name in columns:
            findings.fault(
                place, f"'{columns[name].header}' and '{header}' are both {name}. Rename one."
            )
        elif name:
            columns[name] = Column(index, header, _bare(header)[1])
        elif header and _bare(header)[0] not in layout.derived:
            unknown.append(header)
    absent = {_bare(name)[0]: name for name in layout.columns if name not in columns}
    for header in unknown:
        if meant := get_close_matches(_bare(header[:80])[0], absent, n=1, cutoff=0.85):
            findings.fault(
                place, f"column '{header}' is unknown. Did you mean '{absent[meant[0]]}'?"
            )
        else:
            findings.warn(place, f"column '{header}' was not read.", "columns were not read")
    return columns


def is_comment(row: Sequence[Cell]) -> bool:
    return text_of(row[0]).startswith(("# ", "//")) and not any(map(is_number, row[1:]))


def _check_width(table: Table, index: int) -> None:
    """A number under no header is most often the second half of an unquoted 26,4."""
    header, row = table.sheet.rows[table.header], table.sheet.rows[index]
    if len(row) <= len(header) and "" not in header:
        return
    first = min(column.index for column in table.columns.values())
    for column, cell in enumerate(row[first:], start=first):
        if cell == "" or table.sheet.own(table.header, column) != "":
            continue
        place = table.sheet.place(index)
        if is_number(cell):
            table.findings.fault(
                place,
                f"{text_of(cell)} stands under no header. If commas are both the separator and "
                "the decimal mark, quote the numbers or use semicolons.",
            )
        else:
            table.findings.warn(
                place, f"'{text_of(cell)[:40]}' has no header and was not read.", "stray cells"
            )
