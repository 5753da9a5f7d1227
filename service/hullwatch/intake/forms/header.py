"""Find the stacked headers of a sheet, and sort their columns into blocks of one steel each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from hullwatch.intake.forms.columns import (
    FormColumn,
    Role,
    is_section,
    measure_of,
    names_group,
    read_columns,
)
from hullwatch.intake.forms.words import frame_number, is_header_text, words
from hullwatch.intake.numbers import is_number
from hullwatch.intake.sheet import Cell, Sheet, fold, is_nothing, text_of

_REACH = 4
"""How many rows a header may run above or below the one that says "Gauged"."""
_MAX_COLUMNS = 500
_FRAME_CELL = re.compile(r"(at )?(fr(ame)?[ .]*(no|number)?)?[ .:#]*(-?\d[\w .,/+-]{0,12})?")
_SINGLE_ROLES = (Role.ITEM, Role.ORIGINAL, Role.ALLOWABLE, Role.RENEWAL)
_ROW_ROLES = (Role.TANK, Role.FRAME, Role.SIDE)
_CHECK_ROLES = (Role.DIMINUTION, Role.REMAINING)


@dataclass(frozen=True)
class Block:
    """The columns that describe one piece of steel, port and starboard."""

    group: str
    frame: str
    single: dict[Role, FormColumn]
    gauged: list[FormColumn]
    checks: list[FormColumn]


@dataclass(frozen=True)
class Header:
    rows: range
    columns: tuple[FormColumn, ...]

    def having(self, *roles: Role) -> list[FormColumn]:
        return [column for column in self.columns if column.role in roles]

    @property
    def has_sides(self) -> bool:
        return any(column.side for column in self.having(Role.GAUGED))

    @cached_property
    def thicknesses(self) -> list[FormColumn]:
        return self.having(Role.ORIGINAL, Role.GAUGED)

    @cached_property
    def label_indices(self) -> list[int]:
        """Failing a header of their own, whatever stands left of the figures."""
        if labels := self.having(Role.LABEL):
            return [column.index for column in labels]
        known = [each.index for each in self.columns if each.role is not Role.UNKNOWN]
        first = self.having(*_SINGLE_ROLES, Role.GAUGED)[0].index
        return [index for index in range(first) if index not in known]

    @cached_property
    def blocks(self) -> list[Block]:
        groups = dict.fromkeys(column.group for column in self.having(Role.GAUGED))
        return [self._block(group) for group in groups]

    def _block(self, group: str) -> Block:
        own = [column for column in self.columns if column.group == group]
        shared = [column for column in self.columns if not column.group]
        return Block(
            group=group,
            frame=next((column.frame for column in own if column.frame), ""),
            single={
                c.role: c for c in (own + shared)[::-1] if c.role in _SINGLE_ROLES + _ROW_ROLES
            },
            gauged=[column for column in own if column.role is Role.GAUGED],
            checks=[column for column in own if column.role in _CHECK_ROLES],
        )

    @property
    def form(self) -> str:
        """The IACS form that has these columns."""
        labels = {word for column in self.having(Role.LABEL) for word in words(column.header)}
        if self.blocks[0].group.startswith("section"):
            return "TM2" if "strake" in labels else "TM3"
        if any(column.end for column in self.having(Role.GAUGED)):
            return "TM1"
        if self.having(Role.FRAME) and not labels:
            return "TM7"
        if self.having(Role.ITEM):
            return "TM4"
        return "TM6" if "description" in labels else "TM5"

    def problems(self) -> Iterator[str]:
        """Whatever would make readings be lost, or be taken for other steel."""
        seen: dict[object, FormColumn] = {}
        for column in self.having(*_SINGLE_ROLES, Role.GAUGED):
            end = column.end if column.role is Role.GAUGED else ""
            first = seen.setdefault((column.role, column.group, end, column.unit), column)
            if first is not column and not (column.role is Role.GAUGED and column.side):
                yield (
                    f"'{first.header}' and '{column.header}' both give the {column.role}. "
                    "Head each with its side, section or part."
                )
        gauged_groups = {block.group for block in self.blocks}
        for column in self.having(Role.UNKNOWN, Role.ORIGINAL):
            if column.role is Role.UNKNOWN and column.side:
                yield f"column '{column.header}' is not understood. Head it Gauged or Diminution."
            elif column.role is Role.ORIGINAL and column.group not in {"", *gauged_groups}:
                yield f"'{column.header}' has no column headed Gauged beside it."
        for block in self.blocks:
            sides = {"", *(column.side for column in block.gauged)}
            if lone := next((check for check in block.checks if check.side not in sides), None):
                yield (
                    f"'{lone.header}' has no Gauged column for its side. Put each caption over the "
                    "first of its columns."
                )


def find_headers(sheet: Sheet) -> list[Header]:
    headers: list[Header] = []
    for index, row in enumerate(sheet.rows):
        floor = headers[-1].rows.stop if headers else 0
        if index < floor or (gauged_at := _gauged_at(row)) is None:
            continue
        rows = range(_top(sheet, index, floor), _bottom(sheet, index, gauged_at) + 1)
        header = Header(rows, _columns(sheet, rows))
        if _is_form(header):
            headers.append(header)
    return headers


def is_header_like(row: Sequence[Cell]) -> bool:
    """Mostly header words, and no figures."""
    if any(map(is_number, row)):
        return False
    texts = [text_of(cell) for cell in row if not is_nothing(cell) and words(text_of(cell))]
    return 2 * sum(map(is_header_text, texts)) >= len(texts)


def _gauged_at(row: Sequence[Cell]) -> int | None:
    if float in map(type, row) or any(map(is_number, row)):
        return None
    return next((column for column, cell in enumerate(row) if _says_gauged(cell)), None)


@lru_cache(maxsize=4096)
def _says_gauged(cell: Cell) -> bool:
    text = text_of(cell)
    return is_header_text(text) and (measure_of(text) is Role.GAUGED or "reading" in words(text))


def _top(sheet: Sheet, anchor: int, floor: int) -> int:
    top, is_unbroken = anchor, True
    for index in range(anchor - 1, max(anchor - _REACH, floor) - 1, -1):
        texts = [text for cell in sheet.rows[index] if (text := text_of(cell))]
        headings = [text for text in texts if is_header_text(text)]
        if any(is_section(text) and not text.startswith("(") for text in headings):
            return index
        is_field = bool(texts) and texts[0].endswith((":", ":-"))
        is_unbroken = is_unbroken and is_header_like(sheet.rows[index]) and not is_field
        if is_unbroken and (any(map(measure_of, headings)) or sum(map(names_group, headings)) > 1):
            top = index
    return top


def _bottom(sheet: Sheet, anchor: int, gauged_at: int) -> int:
    bottom = anchor
    for index in range(anchor + 1, min(anchor + _REACH + 2, len(sheet.rows))):
        row = sheet.rows[index]
        if not is_header_like(row) or any(text_of(cell).endswith(":") for cell in row):
            break
        if any(is_header_text(text_of(cell)) for cell in row[gauged_at:]):
            bottom = index
    return bottom


def _columns(sheet: Sheet, rows: range) -> tuple[FormColumn, ...]:
    width = min(max(len(sheet.rows[index]) for index in rows), _MAX_COLUMNS)
    band = [[text_of(sheet.own(index, column)) for column in range(width)] for index in rows]
    frames = _take_frames(band)
    columns = list(read_columns(band))
    frame_of_group = {
        next((c.group for c in reversed(columns) if c.index <= at), ""): frame
        for at, frame in frames.items()
    }
    columns = [replace(c, frame=c.frame or frame_of_group.get(c.group, "")) for c in columns]
    return tuple(_numbered(column, columns) for column in columns)


def _take_frames(band: list[list[str]]) -> dict[int, str]:
    """Frame numbers in cells of their own, beside or under a section's heading."""
    start = next((at for at, text in enumerate(band[0]) if is_section(text)), len(band[0]))
    frames = {}
    for row in band[:2]:
        for at, text in enumerate(row[start:], start):
            if text and _FRAME_CELL.fullmatch(fold(text)):
                row[at] = ""
                if any(map(str.isdigit, text)):
                    frames[at] = frame_number(text)
    return frames


def _numbered(column: FormColumn, columns: Sequence[FormColumn]) -> FormColumn:
    """A bare "No." is the item where it follows the label, and else only counts the rows."""
    if column.role is not Role.NUMBER:
        return column
    has_item = any(each.role is Role.ITEM and each.group == column.group for each in columns)
    follows_label = any(each.role is Role.LABEL and each.index < column.index for each in columns)
    return replace(column, role=Role.ITEM if follows_label and not has_item else Role.UNUSED)


def _is_form(header: Header) -> bool:
    """A gauge's calibration record also has nominal and measured thickness, but nothing more."""
    if not header.having(Role.GAUGED):
        return False
    is_judged = header.having(Role.ALLOWABLE, Role.RENEWAL, *_CHECK_ROLES)
    return header.has_sides or bool(header.having(Role.ORIGINAL) and is_judged)
