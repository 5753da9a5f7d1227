"""Tables with one header row and known column names: members, coating and overhaul records."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from enum import StrEnum
from functools import cache, cached_property, lru_cache
from itertools import chain, pairwise
from typing import TypeVar

from hullwatch.errors import near_match
from hullwatch.intake.messages import FileMessages
from hullwatch.intake.options import Hidden, ReadOptions, fits
from hullwatch.intake.sheet import Cell, Sheet, column_letters, fold, is_nothing, text_of
from hullwatch.intake.values.numbers import (
    CellError,
    Numbers,
    Quantity,
    is_number,
    refuse_error,
    split_unit,
)

T = TypeVar("T")
Choice = TypeVar("Choice", bound=StrEnum)

MAX_NAME_LENGTH = 200
_HIDDEN = "is hidden, and was read. Give --hidden skip to leave it out."
TOTAL = re.compile(r"(\w+ ){0,2}(sub-?|grand )?totals?\b.*|(sum|average|mean)( \w+)?\W*")


@dataclass(frozen=True, eq=False)
class TableSchema:
    """The columns that one kind of table has."""

    name: str
    columns: Mapping[str, str]
    """Each column's name, and a pattern for its other spellings, without the unit."""
    required: tuple[str, ...]
    one_of: tuple[str, ...]
    """A header row has all of `required` and one or more of these."""
    derived: frozenset[str] = frozenset()
    """Headers that are passed over without a warning."""


@dataclass(frozen=True)
class SimpleColumn:
    index: int
    header: str
    unit: str | None


@dataclass
class SimpleTable:
    schema: TableSchema
    sheet: Sheet
    header: int
    columns: dict[str, SimpleColumn]
    messages: FileMessages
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

    def __iter__(self) -> Iterator["SimpleRow"]:
        return (SimpleRow(self, index) for index in self.indices)


class SimpleRow:
    """A cell that cannot be read is noted as a fault, and then counts as blank."""

    __slots__ = ("_cells", "index", "is_valid", "place", "table")

    def __init__(self, table: SimpleTable, index: int) -> None:
        self.table = table
        self.index = index
        self.place = table.sheet.place(index)
        self.is_valid = True
        shown = table.sheet.shown
        self._cells = {name: shown(index, column.index) for name, column in table.columns.items()}

    def fault(self, problem: str) -> None:
        self.is_valid = False
        self.table.messages.fault(self.place, problem)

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


def thickness_unit(table: SimpleTable, main: str) -> str:
    """The unit of the table's thicknesses where neither their header nor their cell has one."""
    thicknesses = [column for name, column in table.columns.items() if name.endswith("_mm")]
    stated = {column.unit for column in thicknesses if column.unit}
    try:
        return table.numbers.unit_of_thickness(stated, table.cells(main), table.options.unit)
    except CellError as error:
        table.messages.stop(table.sheet.place(table.header), str(error))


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
    sheets: Sequence[Sheet], schema: TableSchema, options: ReadOptions, messages: FileMessages
) -> list[SimpleTable]:
    """Every header row starts a table. A sheet or figures that belong to none are named."""
    tables = []
    for sheet in sheets:
        is_left_out = sheet.is_hidden and options.hidden is Hidden.SKIP
        if is_left_out or (sheet.name and options.skips_sheet(sheet.name)):
            continue
        bounds = [*header_rows(sheet, [schema]), len(sheet.rows)]
        tables += [table_at(sheet, schema, range(*r), options, messages) for r in pairwise(bounds)]
        above = [at for at in range(bounds[0]) if sum(map(is_number, sheet.rows[at])) > 1]
        if len(bounds) == 1 and any(sheet.rows):
            messages.warn_first(
                sheet.name,
                f"the sheet has no header of {schema.name}, and was not read."
                f"{missing_columns([sheet], [schema])} If it holds any, head it so.",
                "sheets were not read",
            )
        elif above:
            messages.warn_first(
                sheet.place(above[0]),
                "has figures above the header, which were not read. Move the header above them.",
                "figures stand above the header",
            )
        if len(bounds) > 1 and sheet.is_hidden and options.hidden is None:
            messages.warn_first(sheet.name, f"the sheet {_HIDDEN}", "hidden sheets were read")
    return tables


def table_at(
    sheet: Sheet, schema: TableSchema, rows: range, options: ReadOptions, messages: FileMessages
) -> SimpleTable:
    """The first of `rows` is the header."""
    header = [
        "" if _is_skipped(sheet, at, cell, options) else cell
        for at, cell in enumerate(sheet.rows[rows.start])
    ]
    columns = _columns(header, schema, messages, sheet.place(rows.start))
    table = SimpleTable(schema, sheet, rows.start, columns, messages, options)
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


def _is_in_force(table: SimpleTable, index: int) -> bool:
    """Rows are not averaged here, so a hidden one is read. One that is struck out is a fault."""
    sheet, hidden = table.sheet, table.options.hidden
    if index in sheet.hidden_rows and hidden is Hidden.SKIP:
        return False
    if index in sheet.hidden_rows and hidden is None:
        table.messages.warn_first(sheet.place(index), f"the row {_HIDDEN}", "hidden rows were read")
    for column in table.columns.values() if sheet.struck else ():
        if (index, column.index) in sheet.struck and sheet.own(index, column.index) != "":
            table.messages.fault(
                sheet.place(index),
                f"{column.header} is struck through. Delete what is void, or remove the line.",
                "cells are struck through",
            )
            break
    return True


def header_rows(sheet: Sheet, schemas: Sequence[TableSchema]) -> dict[int, TableSchema]:
    texts = [cell for cell in set(chain.from_iterable(sheet.rows)) if isinstance(cell, str)]
    required_captions = {
        text for text in texts for each in schemas if _column_name(text, each) in each.one_of
    }
    return {
        index: schema
        for index, row in enumerate(sheet.rows)
        if not required_captions.isdisjoint(row) and (schema := _schema_of(row, schemas))
    }


def _schema_of(row: Sequence[Cell], schemas: Sequence[TableSchema]) -> TableSchema | None:
    for schema in schemas:
        names = {_column_name(cell, schema) for cell in row if isinstance(cell, str)}
        if names.issuperset(schema.required) and not names.isdisjoint(schema.one_of):
            return schema
    return None


def missing_columns(sheets: Sequence[Sheet], schemas: Sequence[TableSchema]) -> str:
    """A sentence on the row that comes nearest to being a header; empty if none does."""
    best = (0, "")
    for sheet in sheets:
        for index, row in enumerate(sheet.rows[:50]):
            for schema in schemas:
                names = {_column_name(text_of(cell), schema) for cell in row} - {None}
                missing = [name for name in schema.required if name not in names]
                missing += schema.one_of[:1] if names.isdisjoint(schema.one_of) else ()
                if len(names) > best[0]:
                    lacks = f"{sheet.place(index)} has no column {' or '.join(missing)}"
                    best = (len(names), f" As a header for {schema.name}, {lacks}.")
    return best[1]


def _bare(header: str) -> tuple[str, str | None]:
    words, unit = split_unit(fold(header).replace("_", " ").rstrip(":* "))
    return " ".join(re.findall(r"[^\W_]+", words)), unit


@cache
def _pattern(schema: TableSchema) -> re.Pattern[str]:
    spellings = (
        f"(?P<{name}>{_bare(name)[0].replace(' ', ' ?')}{'|' if other else ''}{other})"
        for name, other in schema.columns.items()
    )
    return re.compile(f"(?:{'|'.join(spellings)})(?: ?mm)?")


@lru_cache(maxsize=1 << 16)
def _column_name(header: str, schema: TableSchema) -> str | None:
    found = _pattern(schema).fullmatch(_bare(header[:80])[0])
    return found.lastgroup if found else None


def _columns(
    row: list[Cell], schema: TableSchema, messages: FileMessages, place: str
) -> dict[str, SimpleColumn]:
    columns: dict[str, SimpleColumn] = {}
    unknown = []
    for index, header in enumerate(map(text_of, row)):
        name = _column_name(header, schema)
        if name in columns:
            messages.fault(
                place, f"'{columns[name].header}' and '{header}' are both {name}. Rename one."
            )
        elif name:
            columns[name] = SimpleColumn(index, header, _bare(header)[1])
        elif header and _bare(header)[0] not in schema.derived:
            unknown.append(header)
    absent = {_bare(name)[0]: name for name in schema.columns if name not in columns}
    for header in unknown:
        if meant := get_close_matches(_bare(header[:80])[0], absent, n=1, cutoff=0.85):
            messages.fault(
                place, f"column '{header}' is unknown. Did you mean '{absent[meant[0]]}'?"
            )
        else:
            messages.warn(place, f"column '{header}' was not read.", "columns were not read")
    return columns


def is_comment(row: Sequence[Cell]) -> bool:
    return text_of(row[0]).startswith(("# ", "//")) and not any(map(is_number, row[1:]))


def _check_width(table: SimpleTable, index: int) -> None:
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
            table.messages.fault(
                place,
                f"{text_of(cell)} stands under no header. If commas are both the separator and "
                "the decimal mark, quote the numbers or use semicolons.",
            )
        else:
            table.messages.warn(
                place, f"'{text_of(cell)[:40]}' has no header and was not read.", "stray cells"
            )
