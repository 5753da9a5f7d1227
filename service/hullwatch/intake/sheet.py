"""A grid of cells, whatever kind of file it came from, and the limits on its size."""

import re
import unicodedata
from bisect import bisect_right
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import TypeAlias

MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 300_000
MAX_CELLS = 10_000_000

Cell: TypeAlias = str | float | date
"""Blank is "". An error cell is its text, "#DIV/0!"; a cell shown as a percentage is "22%"."""

Address: TypeAlias = tuple[int, int]
"""Row and column, from 0."""

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula that was saved without its result."""

_INVISIBLE = dict.fromkeys([*range(0x20), 0x7F], " ") | dict.fromkeys(
    map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"), ""
)
_LOOKALIKES = str.maketrans(
    dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("‘’′´", "'")
    | dict.fromkeys("“”″", '"')
    | {"×": "x", "⁄": "/"}
    | {glyph: " " + unicodedata.normalize("NFKC", glyph).replace("⁄", "/") for glyph in "¼½¾⅛⅜⅝⅞"}
)
_RAISED = "⁰¹²³⁴-⁹₀-₉①-⑳"
_FOOTNOTE = re.compile(rf"(?<=[\d.,])[{_RAISED}]+|^[{_RAISED}]+(?=\d)")
_ERROR = re.compile(r"#(n/a|[a-z_/0]+[!?]|#+)|err:\d+")
_NOTHING = re.compile(
    r"[-_./ー]*|n[./]? ?[agm]\.?|nil|none|null|not (gauged|measured|taken)"
    r"|no access|(not |in)accessible"
)


class UnreadableError(Exception):
    """The file as a whole cannot be read. The text continues a sentence about it."""


@dataclass(frozen=True)
class Sheet:
    name: str
    """Empty for a text file."""
    rows: list[list[Cell]]
    """Trimmed, and of uneven length."""
    merged_down: dict[Address, Cell] = field(default_factory=dict)
    """By row and column, the value that a cell merged with those above it shows."""
    merged_across: dict[Address, int] = field(default_factory=dict)
    """By the first cell of a merge over several columns, the last of those columns."""
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    """Hidden, filtered out, or of no height."""
    hidden_columns: frozenset[int] = frozenset()
    struck: frozenset[Address] = frozenset()
    """Cells that are struck through as a whole. `rows` still holds their values."""
    struck_text: dict[Address, str] = field(default_factory=dict)
    """What is struck through in cells that are so only in part. `rows` holds the rest."""
    comments: dict[Address, str] = field(default_factory=dict)
    far_cells: dict[Address, Cell] = field(default_factory=dict)
    """Stray cells so far from all others that `rows` makes no room for them."""
    page_starts: tuple[int, ...] = ()
    """A PDF is one sheet. These are the indices of the first row of each of its pages."""

    def place(self, index: int) -> str:
        if page := bisect_right(self.page_starts, index):
            return f"page {page}, row {index - self.page_starts[page - 1] + 1}"
        return f"{self.name}, row {index + 1}" if self.name else f"row {index + 1}"

    def own(self, index: int, column: int) -> Cell:
        row = self.rows[index]
        return row[column] if column < len(row) else ""

    def shown(self, index: int, column: int | None) -> Cell:
        if column is None:
            return ""
        cell = self.own(index, column)
        return self.merged_down.get((index, column), "") if cell == "" else cell


class SizeCounter:
    """Counts a file's rows and cells before room is made for them."""

    def __init__(self) -> None:
        self._rows = self._cells = 0

    def add(self, rows: int, cells: int) -> None:
        self._rows += rows
        self._cells += cells
        if self._rows > MAX_ROWS or self._cells > MAX_CELLS:
            raise UnreadableError(
                f"is over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells. "
                "Split it, or delete stray cells far below or beside the table."
            )


def column_letters(column: int) -> str:
    """As a spreadsheet names the column of this index: A, B, ... Z, AA."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def tidy(text: str) -> str:
    """Without invisible characters, and with single spaces."""
    return " ".join((text if text.isprintable() else text.translate(_INVISIBLE)).split())


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell:.12g}" if isinstance(cell, float) else cell.isoformat()


def plain(text: str) -> str:
    """With full-width and typographic characters in their ASCII form. 10.2¹ is 10.2^1."""
    if text.isascii():
        return text
    marked = _FOOTNOTE.sub(r"^\g<0>", text)
    return tidy(unicodedata.normalize("NFKC", marked.translate(_LOOKALIKES)))


@lru_cache(maxsize=1 << 16)
def fold(text: str) -> str:
    """The form in which two spellings of one name are equal."""
    return plain(tidy(text)).casefold()


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell.casefold()))


@lru_cache(maxsize=4096)
def is_nothing(cell: Cell) -> bool:
    """Blank, or one of the ways of writing "not gauged"."""
    return isinstance(cell, str) and bool(_NOTHING.fullmatch(fold(cell)))
