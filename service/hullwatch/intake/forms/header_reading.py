"""From a header's rows to its columns: by their captions, the user's word, and what they hold."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from hullwatch.intake.forms.columns import FormColumn, Role, declared, is_section, read_columns
from hullwatch.intake.forms.header import CHECK_ROLES, NAMING_ROLES, Header
from hullwatch.intake.forms.occasions import PRESENT, Occasion, is_occasion
from hullwatch.intake.forms.statistics import with_ranges, without_statistics
from hullwatch.intake.forms.words import frame_number, words
from hullwatch.intake.names import Names
from hullwatch.intake.numbers import is_number
from hullwatch.intake.options import ReadOptions, column_meaning, fits
from hullwatch.intake.sheet import Cell, Sheet, column_letters, fold, is_nothing, text_of
from hullwatch.intake.tanks import split_tank

_MAX_COLUMNS = 500
_SAMPLE_ROWS = 200
_FRAME_CELL = re.compile(r"(at )?(fr(ame)?s?[ .]*(no|number)?)?[ .:#]*(-?\d[\w .,/+~〜&-]{0,14})?")
_LETTERS = {column_letters(index): index for index in range(_MAX_COLUMNS)}
_FIGURES = {Role.GAUGED, Role.ORIGINAL, Role.ALLOWABLE, Role.RENEWAL, Role.DIMINUTION}
_SIDE_PAIRS = (("l", "r"), ("left", "right"), ("bb", "sb"), ("bb", "stb"), ("bb", "be"))
_BARE = {"thickness", "plate", "mm", "inch"}
_ID = re.compile(r"\S*[^\W\d_]\S*\d\S*|\S*\d\S*[^\W\d_]\S*")
_SEVERAL = re.compile(r"\b(readings|gaugings|measurements|points|spots)\b")


class Declarations:
    """What --column and --skip-column say of one sheet. A meaning of None skips the column."""

    def __init__(self, sheet: Sheet, options: ReadOptions, used: set[str]) -> None:
        """Each option that finds its column is added to `used`."""
        self._used = used
        self._saved = options.saved
        self.by_index: dict[int, tuple[str, str | None]] = {}
        self.by_caption: dict[str, tuple[str, str | None]] = {}
        width = max(map(len, sheet.rows), default=0)
        stated = {**options.columns, **dict.fromkeys(options.skip_columns)}
        for written, meaning in stated.items():
            sheet_name, _, name = written.rpartition("!")
            if sheet_name and not fits(sheet.name, sheet_name.strip("'")):
                continue
            if _LETTERS.get(name, width) < width:
                self.by_index[_LETTERS[name]] = written, meaning
            else:
                self.by_caption[name] = written, meaning

    def names_readings(self, cell: Cell) -> bool:
        return cell != "" and any(
            _is_reading(meaning) and fits(text_of(cell), caption)
            for caption, (_, meaning) in self.by_caption.items()
        )

    def reading_columns(self) -> list[int]:
        return [index for index, (_, meaning) in self.by_index.items() if _is_reading(meaning)]

    def applied(self, columns: Sequence[FormColumn]) -> list[FormColumn]:
        by_index = {index: FormColumn(index, "", Role.UNKNOWN) for index in self.by_index}
        by_index |= {column.index: column for column in columns}
        return [self._apply(by_index[index]) for index in sorted(by_index)]

    def _apply(self, column: FormColumn) -> FormColumn:
        captions = (column.header, *column.captions)
        named = (
            stated
            for pattern, stated in reversed(self.by_caption.items())
            if any(fits(caption, pattern) for caption in captions)
        )
        if (stated := self.by_index.get(column.index) or next(named, None)) is None:
            return column
        written, meaning = stated
        self._used.add(written)
        if meaning is None:
            return replace(column, role=Role.SKIPPED)
        said = declared(column, meaning)
        # A firm changes its layout without notice, and a letter then names another column.
        is_saved_letter = written in self._saved and column.index in self.by_index
        is_other = column.role is not said.role and {column.role, said.role} <= _FIGURES
        return replace(said, captioned_as=column.role) if is_saved_letter and is_other else said


def _is_reading(meaning: str | None) -> bool:
    return meaning is not None and column_meaning(meaning)[0] in ("gauged", "diminution")


def read_header(
    sheet: Sheet, rows: range, declarations: Declarations, members: Names
) -> Header | None:
    """None if these rows head no readings."""
    body = range(rows.stop, min(rows.stop + _SAMPLE_ROWS, len(sheet.rows)))
    columns = _captioned(tuple(tuple(sheet.rows[index][:_MAX_COLUMNS]) for index in rows))
    if any(fold(column.header) == "side_a" for column in columns):
        return None  # A members table, whose thicknesses are as built.
    columns = [*_with_tanks([*_spread(columns, sheet, rows)], sheet, body)]
    columns = _settled(with_ranges(declarations.applied(columns), sheet, body))
    header = Header(rows, tuple(without_statistics(columns, sheet, body)))
    if not header.measured:
        return None
    if member := _member_column(header, sheet, body, members):
        return Header(rows, tuple(_in_table(each, member) for each in header.columns), member)
    return _as_form(header)


@lru_cache(maxsize=256)
def _captioned(rows: tuple[tuple[Cell, ...], ...]) -> Sequence[FormColumn]:
    if not rows:
        return []
    width = max(map(len, rows))
    band = [[*map(text_of, row), *[""] * (width - len(row))] for row in rows]
    frames = _take_frames(band)
    for row in band:
        row[:] = _as_sides(["" if _is_helper_total(text) else text for text in row])
    columns = list(read_columns(band))
    frame_of_group = {
        next((c.group for c in reversed(columns) if c.index <= at), ""): frame
        for at, frame in frames.items()
    }
    columns = [replace(c, frame=c.frame or frame_of_group.get(c.group, "")) for c in columns]
    return [_numbered(column, columns) for column in columns]


def _as_sides(texts: Sequence[str]) -> list[str]:
    """Alone an L may be a longitudinal, but beside an R it is port."""
    said = [fold(text) for text in texts]
    pair = next((each for each in pairwise(said) if each in _SIDE_PAIRS), ())
    sides = dict(zip(pair, "PS", strict=False))
    return [sides.get(word, text) for word, text in zip(said, texts, strict=True)]


def _is_helper_total(text: str) -> bool:
    is_counter = text.isdecimal() and int(text[:9]) <= 20
    return is_number(text) and not (is_counter or is_occasion(text))


def _take_frames(band: list[list[str]]) -> dict[int, str]:
    """Frame numbers in cells of their own, beside or under a section's heading."""
    start = next((at for at, text in enumerate(band[0]) if is_section(text)), len(band[0]))
    frames = {}
    for row in band[:2]:
        for at, text in enumerate(row[start:], start):
            if text and not is_section(text) and _FRAME_CELL.fullmatch(fold(text)):
                row[at] = ""
                if any(map(str.isdigit, text)):
                    frames[at] = frame_number(text)
    return frames


def _numbered(column: FormColumn, columns: Sequence[FormColumn]) -> FormColumn:
    """A bare "No." is the item where it follows the label, and else only counts the rows."""
    if column.role is not Role.NUMBER or {"reading", "gauged", "point"} & {*words(column.header)}:
        return column
    has_item = any(each.role is Role.ITEM and each.group == column.group for each in columns)
    follows_label = any(each.role is Role.LABEL and each.index < column.index for each in columns)
    return replace(column, role=Role.ITEM) if follows_label and not has_item else column


def _spread(columns: Sequence[FormColumn], sheet: Sheet, rows: range) -> Iterator[FormColumn]:
    """ "Readings", or a caption merged across, also heads the columns that have none."""
    width = max(map(len, sheet.rows[rows.start : rows.stop + 1]), default=0)
    for column, stop in zip(columns, [*(c.index for c in columns[1:]), width], strict=False):
        yield column
        if column.role in (Role.GAUGED, Role.THICKNESS):
            merged = [sheet.merged_across.get((index, column.index), 0) for index in rows]
            last = stop if _SEVERAL.search(fold(column.header)) else max(merged) + 1
            for index in range(column.index + 1, min(last, stop, _MAX_COLUMNS)):
                yield replace(column, index=index, shares_caption=True)


def _with_tanks(columns: Sequence[FormColumn], sheet: Sheet, body: range) -> Iterator[FormColumn]:
    """A column headed "Location" may hold tanks."""
    has_tank = any(column.role is Role.TANK for column in columns)
    for column in columns:
        if not has_tank and words(column.header) == ("location",):
            cells = [fold(text_of(sheet.own(index, column.index))) for index in body]
            splits = [split_tank(text) for text in cells if len(text) > 2]
            if 2 * sum(bool(tank) and not words(rest) for tank, rest in splits) > len(splits):
                column = replace(column, role=Role.TANK)
        yield column


def _settled(columns: Sequence[FormColumn]) -> list[FormColumn]:
    """Captions that could mean several things get the meaning that the others leave."""
    columns = [
        replace(c, role=Role.GAUGED) if c.role is Role.THICKNESS and any(c.occasion) else c
        for c in columns
    ]
    roles = {c.role for c in columns if not (c.role is Role.GAUGED and c.occasion.is_previous)}
    if Role.GAUGED in roles:
        becomes = {Role.THICKNESS: Role.UNKNOWN}
    elif Role.THICKNESS not in roles:
        becomes = {Role.MEAN: Role.GAUGED}
    elif Role.DIMINUTION in roles and Role.ORIGINAL not in roles:
        becomes = {}
    else:
        becomes = {Role.THICKNESS: Role.GAUGED}
    columns = [replace(c, role=becomes[c.role]) if c.role in becomes else c for c in columns]
    if any("before" in words(c.header) for c in columns if c.role is Role.GAUGED):
        renewed = Occasion(is_renewed=True)
        columns = [
            replace(c, end="", occasion=renewed) if "after" in fold(c.header).split() else c
            for c in columns
        ]
    return columns


def _member_column(header: Header, sheet: Sheet, body: range, members: Names) -> FormColumn | None:
    """The column whose cells are members' ids, if this is a gaugings table and no form."""

    def names(column: FormColumn) -> list[str]:
        cells = (sheet.own(index, column.index) for index in body)
        return [text_of(cell) for cell in cells if not is_nothing(cell)]

    def known(column: FormColumn) -> int:
        return sum(any(members.find(name + s) for s in ("", "-P", "-S")) for name in names(column))

    naming = header.having(*NAMING_ROLES)
    if header.has_sides or not naming:
        return None
    has_original = bool(header.having(Role.ORIGINAL))
    if ids := [column for column in naming if column.is_member_id]:
        chosen = max(ids, key=lambda column: (column.is_declared, known(column)))
        has_items = any(column not in ids for column in header.having(Role.ITEM))
        if chosen.is_declared or not (has_original and has_items) or known(chosen):
            return chosen
        are_ids = [bool(_ID.fullmatch(name)) for name in names(chosen)]
        return chosen if 2 * sum(are_ids) > len(are_ids) else None
    chosen = max(naming, key=known)
    is_declared = any(column.is_declared for column in header.columns)
    return chosen if not has_original and (known(chosen) or is_declared) else None


def _in_table(column: FormColumn, member: FormColumn) -> FormColumn:
    """In a table, a bare "Limit" or "Minimum" does not say enough to replace the rule's limit."""
    said = words(column.header)
    if column.is_declared or column is member:
        return column
    if fold(column.header) == "minimum_mm":
        return replace(column, role=Role.UNUSED)
    is_vague = {"allowable", "renewal"}.isdisjoint(said) and "required" not in said
    if column.role in (Role.ALLOWABLE, Role.RENEWAL) and is_vague:
        return replace(column, role=Role.UNKNOWN)
    return replace(column, role=Role.UNKNOWN) if column.role in (Role.ITEM, Role.LABEL) else column


def _as_form(header: Header) -> Header | None:
    columns = list(header.columns)
    bare = [c for c in columns if c.role is Role.UNKNOWN and {*words(c.header)} <= _BARE]
    bare = [c for c in bare if "thickness" in words(c.header) and c.occasion == PRESENT]
    if bare and not header.having(Role.ORIGINAL):
        columns = [replace(c, role=Role.ORIGINAL) if c in bare else c for c in columns]
    header = Header(header.rows, tuple(columns))
    is_named = header.having(*NAMING_ROLES, Role.FRAME)
    is_judged = header.having(Role.ALLOWABLE, Role.RENEWAL, *CHECK_ROLES)
    if header.having(Role.ORIGINAL):
        is_form = bool(header.has_sides or is_named or (is_judged and header.having(Role.GAUGED)))
    else:
        says_gauged = any({"gauged", "reading"} & {*words(c.header)} for c in header.measured)
        is_form = header.has_sides and bool(says_gauged or (is_named and len(header.measured) > 1))
    return header if is_form else None
