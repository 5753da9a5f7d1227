"""How the rows of a gaugings table name their steel: by a member's id.

A long table repeats a few rows with other members and readings, so each of them is read only once.
"""

from enum import StrEnum
from functools import cache, cached_property, partial
from itertools import chain
from typing import TypeVar

from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.member import MemberKind, Part
from hullwatch.fleet.survey import Position, ReadingType
from hullwatch.intake.sheet import Cell, is_nothing, text_of
from hullwatch.intake.simple_tables import choice_in, name_in
from hullwatch.intake.surveys.context import hold_named
from hullwatch.intake.surveys.draft import SurveyDraft
from hullwatch.intake.surveys.layout.columns import FormColumn, Role
from hullwatch.intake.surveys.layout.header import ColumnBlock
from hullwatch.intake.surveys.rows.gauged_steel import GaugedSteel, Spot, TableFields
from hullwatch.intake.surveys.rows.reader import (
    PARTS_OF_GROUPS,
    ReportTable,
    RowIdentity,
    RowReader,
)
from hullwatch.intake.surveys.rows.remarks import RowNotes
from hullwatch.intake.surveys.text.labels import is_ditto, part_meant, split_part
from hullwatch.intake.surveys.text.notation import says_holed, type_headed
from hullwatch.intake.surveys.text.occasions import says_renewed, without_renewal
from hullwatch.intake.surveys.text.vocabulary import frame_number, side_in, words
from hullwatch.intake.values.numbers import CellError

Choice = TypeVar("Choice", bound=StrEnum)

_PLACING = (Role.TANK, Role.SIDE, Role.FRAME, Role.DATE)
_DESCRIBING = (*_PLACING, Role.PART, Role.TYPE, Role.KIND, Role.COMPARTMENT_KIND, Role.POSITION)


class RepeatedRows:
    """Of a table in which no row depends on the row above."""

    def __init__(self, table: ReportTable, member_column: FormColumn) -> None:
        self._sheet = table.ledger.sheet
        self._figures = table.figures
        (self._block,) = table.header.blocks
        self._name_at, self._reading_at = member_column.index, self._block.gauged[0].index
        self._models: dict[tuple[object, ...], GaugedSteel] = {}
        self._sort_of = cache(partial(_sort_of, table.survey))
        self._spots_of: dict[Cell, tuple[Spot, ...]] = {}

    @classmethod
    def of(cls, table: ReportTable) -> "RepeatedRows | None":
        sheet, header = table.ledger.sheet, table.header
        blocks, member = header.blocks, header.member_column
        if not member or sheet.merged_down or len(blocks) > 1:
            return None
        if len(blocks[0].gauged) != 1 or blocks[0].checks:
            return None
        if sheet.merged_across and blocks[0].gauged[0].side:
            return None
        rows = sheet.rows[table.body.start : table.body.stop]
        names = {text_of(sheet.own(i, member.index)) for i in table.body if any(sheet.rows[i])}
        is_named = all(split_part(name)[0].strip("-–—_. ") for name in names)
        has_ditto = any(is_ditto(text_of(cell)) for cell in {*chain.from_iterable(rows)})
        is_within = max(map(len, rows), default=0) <= header.columns[-1].index + 1
        return cls(table, member) if is_named and is_within and not has_ditto else None

    def remember(self, index: int, steel: GaugedSteel) -> None:
        if (key := self._key(index)) and steel.spots and steel.spots == self._spots(index):
            self._models[key] = steel

    def forget(self) -> None:
        self._models.clear()

    def recall(self, index: int) -> GaugedSteel | None:
        model = self._models.get(self._key(index))
        if model is None or not (spots := self._spots(index)):
            return None
        position, name = model.position, text_of(self._sheet.rows[index][self._name_at])
        if self._sort_of(name) != name:
            position = Position(name, *position[1:])
        return model.at(position, spots, index)

    def _spots(self, index: int) -> tuple[Spot, ...]:
        cell = self._sheet.own(index, self._reading_at)
        if cell not in self._spots_of:
            spot = self._figures.plain_spot(index, self._block.gauged[0])
            self._spots_of[cell] = (spot,) if spot else ()
        return self._spots_of[cell]

    def _key(self, index: int) -> tuple[object, ...]:
        row: list[object] = [*self._sheet.rows[index]]
        if len(row) <= max(self._name_at, self._reading_at):
            return ()
        row[self._name_at] = self._sort_of(text_of(self._sheet.rows[index][self._name_at]))
        row[self._reading_at] = None
        return tuple(row)


def _sort_of(survey: SurveyDraft, name: str) -> str | bool:
    """The rows of members on record are read alike, but for whether they have a flange."""
    member = survey.member_named(name)
    if member is None or says_holed(name) or says_renewed(name):
        return name
    return member.flange_thickness_mm is not None


class TableRowReader(RowReader):
    def __init__(self, table: ReportTable, member_column: FormColumn) -> None:
        super().__init__(table)
        self._member_column = member_column
        self._columns = {c.role: c for c in table.header.having(*_DESCRIBING) if c != member_column}
        self._filled_down = {r for r in _PLACING if r in self._columns and self._is_filled_down(r)}
        self._cells: dict[Role, str] = {}
        self._name = ""
        self._last = -2
        self._continues = False
        self._own_part: Part | None = None
        """Of a row that is named only "face plate" or the like."""
        self._row: RowIdentity | None = None
        self._described: dict[tuple[object, ...], RowIdentity] = {}

    def repeats(self) -> RepeatedRows | None:
        return None if self._filled_down else RepeatedRows.of(self.table)

    def _is_filled_down(self, role: Role) -> bool:
        """Whether a blank means "as above" rather than "not stated".

        It does in an outline, where the column stands left of the names, and where one name would
        otherwise join the readings that stand under two different entries.
        """
        column, sheet, survey = self._columns[role], self._sheet, self.table.survey
        cells = [sheet.shown(index, column.index) for index in self.table.body]
        if "" not in cells:
            return False
        is_date = role is Role.DATE
        if column.index < self._member_column.index and not (is_date and survey.options.date):
            return True
        under: dict[str, set[str]] = {}
        stated, last = set(), ""
        for index, cell in zip(self.table.body, cells, strict=True):
            name, last = (
                text_of(sheet.shown(index, self._member_column.index)),
                text_of(cell) or last,
            )
            if cell != "":
                stated.add(name)
            elif last and name:
                under.setdefault(name, set()).add(last)
        is_own = role is Role.TANK
        return any(
            len(entries) > 1 and name not in stated and not (is_own and survey.member_named(name))
            for name, entries in under.items()
        )

    def has_figures(self, index: int) -> bool:
        """A word where a reading should be is a fault here, since every row is a member's."""
        cells = (self._sheet.own(index, column.index) for column in self.header.measured)
        is_named = self._sheet.own(index, self._member_column.index) != ""
        name = self._cell(index, self._member_column.index)
        if is_named and self.table.survey.member_named(name) and not all(map(is_nothing, cells)):
            return True
        return super().has_figures(index)

    def read_text(self, index: int) -> str:
        said, name = self._words_in(index), self._cell(index, self._member_column.index)
        is_member = self.table.survey.member_named(name) is not None
        if not (is_member or (self._bare_part(name) and self._has_part_rows)):
            context = self.table.context
            self._heading_place = self._sheet.place(index)
            if (
                context.read_heading(" ".join(said))
                or context.where.subject == " ".join(said) != ""
            ):
                self._cells = {}
                return "subheading"
        if not all(is_nothing(self._sheet.own(index, c.index)) for c in self.header.measured):
            self._warn_of_words(index, self.header.measured)
            return "text"
        self._take_cells(index)
        self.warn_not_gauged(index)
        return "not gauged"

    def _bare_part(self, name: str) -> Part | None:
        rest, part = split_part(name)
        return None if rest or self.table.survey.member_named(name) else part

    @cached_property
    def _has_part_rows(self) -> bool:
        """Then a "Flange" without a reading was not gauged, and is no subheading."""
        names = ((i, self._cell(i, self._member_column.index)) for i in self.table.body)
        return any(self._bare_part(name) and self.has_figures(i) for i, name in names)

    def warn_not_gauged(self, index: int) -> None:
        super().warn_not_gauged(index)
        name = self._cell(index, self._member_column.index)
        self._messages.warn(
            self._sheet.place(index),
            f"'{name[:60]}' has no gauged thickness; skipped.",
            "rows were skipped",
        )

    def _take_cells(self, index: int) -> None:
        name = self._cell(index, self._member_column.index)
        self._own_part = self._bare_part(name)
        self._continues = not name or is_ditto(name) or self._own_part is not None
        if not self._continues:
            self._name = name
        elif self._last != index - 1:
            self._name = ""
        self._last = index
        above, self._cells = self._cells, {}
        for role, column in self._columns.items():
            text = (
                self._frame_cell(index, column)
                if role is Role.FRAME
                else self._cell(index, column.index)
            )
            is_carried = role in self._filled_down or (self._continues and role is not Role.TYPE)
            if (is_carried and not text) or (text and is_ditto(text)):
                text = above.get(role, "")
            self._cells[role] = text

    def _start_row(self, index: int, notes: RowNotes) -> None:
        self._take_cells(index)
        key = (
            self._name,
            self._continues,
            self._own_part,
            notes.side,
            notes.part,
            self.table.context.where,
            *self._cells.values(),
        )
        # A member has many rows that differ only in their reading, so the rest is checked once.
        self._row = self._described.get(key) or self._describe(index, notes)
        if self._row:
            self._described[key] = self._row

    def _describe(self, index: int, notes: RowNotes) -> RowIdentity | None:
        cells, where, faults = self._cells, self.table.context.where, self._messages.fault_count
        name, part = self._name, self._own_part or self._choice(index, Role.PART, Part)
        try:
            name_in(name)
        except CellError as error:
            self._messages.fault(self._sheet.place(index), f"the member's name {error}")
        if not self.table.survey.member_named(name):
            name = without_renewal(name)
            bare, named_part = split_part(name)
            if named_part and self.table.survey.member_named(bare):
                name, part = bare, part or named_part
        part = part or self._part_meant(index, name, notes)
        tank = cells.get(Role.TANK, "")
        if tank and "hold" in words(self._columns[Role.TANK].header):
            tank = hold_named(tank)
        frame = cells.get(Role.FRAME) or where.heading_frame or where.frame
        frame = frame_number(frame) if "-" in frame_number(frame)[1:] else frame
        side = side_in(cells.get(Role.SIDE, "")) or notes.side or where.side
        ends = [word for word in words(cells.get(Role.SIDE, "")) if word in ("forward", "aft")]
        kind = self._choice(index, Role.KIND, MemberKind)
        compartment_kind = self._choice(index, Role.COMPARTMENT_KIND, CompartmentKind)
        named = RowIdentity(
            Position(name, side, tank or where.tank, frame, "", ""),
            part,
            kind or MemberKind.OTHER,
            self._choice(index, Role.TYPE, ReadingType) or self._type_headed(index),
            cells.get(Role.DATE, ""),
            self._continues,
            TableFields(
                kind,
                compartment_kind,
                ", ".join(filter(None, (cells.get(Role.POSITION), *ends))) or None,
                has_tank_column=bool(tank),
                has_frame_column=bool(cells.get(Role.FRAME)),
            ),
        )
        return named if self._messages.fault_count == faults else None

    def _part_meant(self, index: int, name: str, notes: RowNotes) -> Part | None:
        """By the row's other words, or else by what stands above it."""
        survey, subject = self.table.survey, self.table.context.where.subject
        member = survey.member_named(name) or survey.member_named(f"{name}-P")
        if Role.PART in self._columns or (member and member.flange_thickness_mm is None):
            return None
        if notes.part or member is None or part_meant(subject) is not Part.FLANGE:
            return notes.part
        self._warn_of_subject(index, "flanges", Role.PART)
        return Part.FLANGE

    def _type_headed(self, index: int) -> ReadingType:
        if Role.TYPE in self._columns or not (
            kind := type_headed(self.table.context.where.subject)
        ):
            return ReadingType.GENERAL
        self._warn_of_subject(index, f"{kind}s", Role.TYPE)
        return kind

    def _warn_of_subject(self, index: int, things: str, role: Role) -> None:
        self._messages.warn(
            self._sheet.place(index),
            f"the readings under '{self.table.context.where.subject[:60]}' are stored as {things}. "
            f"If they are not, add a column headed {role}.",
            f"readings are headed as {things}",
        )

    def _choice(self, index: int, role: Role, choices: type[Choice]) -> Choice | None:
        text = self._cells.get(role, "")
        if choices is Part and (said := split_part(text)) and not said[0] and said[1]:
            text = said[1]
        if choices is ReadingType:
            text = type_headed(text) or text
        try:
            return choice_in(text, choices)
        except CellError as error:
            column = self._columns[role]
            self._messages.fault(
                self._sheet.place(index),
                f"{column.header} {error} Mend the cell, or give --skip-column {column.letters}.",
            )
            return None

    def _allows_zero(self) -> bool:
        return self._row is not None and self._row.type is ReadingType.PIT

    def _named(
        self, index: int, block: ColumnBlock, original_mm: float | None, *, is_gauged: bool
    ) -> RowIdentity | None:
        named = self._row
        if named is None or not is_gauged:
            return None
        if not self._name:
            self._messages.fault(self._sheet.place(index), "the reading names no member. Name it.")
            return None
        if self._continues and not self._own_part:
            self._messages.warn(
                self._sheet.place(index),
                f"has no name, and is taken as more readings of '{self._name[:60]}' above it.",
                "rows continue the row above",
            )
        if block.frame:
            named = named._replace(position=named.position._replace(frame=block.frame))
        part = PARTS_OF_GROUPS.get(block.group)
        return named._replace(part=part) if part else named
