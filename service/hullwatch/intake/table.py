"""Tables with one header row: gaugings, coating and members."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from enum import StrEnum
from functools import cache, cached_property, lru_cache
from itertools import chain
from typing import TypeVar

from hullwatch.errors import near_match
from hullwatch.intake.findings import Findings, SheetAccount
from hullwatch.intake.numbers import (
    CellError,
    Numbers,
    Quantity,
    is_number,
    refuse_error,
    split_unit,
)
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.sheet import Cell, Sheet, fold, is_nothing, text_of

T = TypeVar("T")
Choice = TypeVar("Choice", bound=StrEnum)

MAX_NAME_LENGTH = 200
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
        return self.read(name, _text)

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
        return self.read(name, lambda cell: _choice(cell, choices))


def thickness_unit(table: Table, main: str) -> str:
    """The unit of the table's thicknesses where neither their header nor their cell has one."""
    thicknesses = [column for name, column in table.columns.items() if name.endswith("_mm")]
    stated = {column.unit for column in thicknesses if column.unit}
    try:
        return table.numbers.unit_of_thickness(stated, table.cells(main), table.options.unit)
    except CellError as error:
        table.findings.stop(table.sheet.place(table.header), str(error))


@lru_cache(maxsize=1 << 16)
def _text(cell: Cell) -> str | None:
    refuse_error(cell)
    if len(text := text_of(cell)) > 5 * MAX_NAME_LENGTH:
        raise CellError(f"is longer than {5 * MAX_NAME_LENGTH} characters.")
    return None if fold(text) == "-" else text


@cache
def _choices(choices: type[Choice]) -> dict[str, Choice]:
    return {choice.value.casefold(): choice for choice in choices}


@lru_cache(maxsize=256)
def _choice(cell: Cell, choices: type[Choice]) -> Choice | None:
    refuse_error(cell)
    known = _choices(choices)
    written = fold(text_of(cell)).replace(" ", "_").replace("-", "_")
    if written in known or is_nothing(cell):
        return known.get(written)
    hint = near_match(written[:40], known) or f" Use one of {', '.join(known)}."
    raise CellError(f"'{text_of(cell)[:40]}' is not known.{hint}")


def find_tables(
    sheet: Sheet,
    layouts: Sequence[Layout],
    options: ReadOptions,
    findings: Findings,
    account: SheetAccount,
) -> list[Table]:
    """Every header row starts a table. Rows that belong to none are accounted for here."""
    tables: list[Table] = []
    headers = header_rows(sheet, layouts)
    for index, row in enumerate(sheet.rows):
        if layout := headers.get(index):
            columns = _columns(row, layout, findings, sheet.place(index))
            tables.append(Table(layout, sheet, index, columns, findings, options))
            account.recognise(layout.name)
            account.skip(index, "header")
        elif row.count("") == len(row):
            account.skip(index, "blank")
        elif not tables:
            account.skip(index, "above the header")
        elif _is_comment(row):
            account.skip(index, "comment")
        else:
            tables[-1].indices.append(index)
            _check_width(tables[-1], index)
    return tables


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


def _is_comment(row: list[Cell]) -> bool:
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
