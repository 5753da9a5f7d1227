"""How the rows of a gaugings table name their steel: by a member's id."""

from enum import StrEnum
from functools import cached_property
from typing import TypeVar

from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.member import MemberKind, Part
from hullwatch.fleet.position import Position
from hullwatch.fleet.survey import ReadingType
from hullwatch.intake.forms.cells import type_headed
from hullwatch.intake.forms.columns import FormColumn, Role
from hullwatch.intake.forms.context import hold_named
from hullwatch.intake.forms.header import Block
from hullwatch.intake.forms.labels import is_ditto, part_meant, split_part
from hullwatch.intake.forms.occasions import without_renewal
from hullwatch.intake.forms.remarks import Notes
from hullwatch.intake.forms.repeats import Repeats
from hullwatch.intake.forms.rows import PARTS_OF_GROUPS, Named, Page, Rows
from hullwatch.intake.forms.steel import Stated
from hullwatch.intake.forms.words import frame_number, side_in, words
from hullwatch.intake.numbers import CellError
from hullwatch.intake.sheet import is_nothing, text_of
from hullwatch.intake.table import choice_in, name_in

Choice = TypeVar("Choice", bound=StrEnum)

_PLACING = (Role.TANK, Role.SIDE, Role.FRAME, Role.DATE)
_DESCRIBING = (*_PLACING, Role.PART, Role.TYPE, Role.KIND, Role.COMPARTMENT_KIND, Role.POSITION)


class TableRows(Rows):
    def __init__(self, page: Page, member_column: FormColumn) -> None:
        super().__init__(page)
        self._member_column = member_column
        self._columns = {c.role: c for c in page.header.having(*_DESCRIBING) if c != member_column}
        self._filled_down = {r for r in _PLACING if r in self._columns and self._is_filled_down(r)}
        self._cells: dict[Role, str] = {}
        self._name = ""
        self._last = -2
        self._continues = False
        self._own_part: Part | None = None
        """Of a row that is named only "face plate" or the like."""
        self._row: Named | None = None
        self._described: dict[tuple[object, ...], Named] = {}

    def repeats(self) -> Repeats | None:
        return None if self._filled_down else Repeats.of(self.page)

    def _is_filled_down(self, role: Role) -> bool:
        """Whether a blank means "as above" rather than "not stated".

        It does in an outline, where the column stands left of the names, and where one name would
        otherwise pool the readings under two different entries.
        """
        column, sheet, survey = self._columns[role], self._sheet, self.page.survey
        cells = [sheet.shown(index, column.index) for index in self.page.body]
        if "" not in cells:
            return False
        is_date = role is Role.DATE
        if column.index < self._member_column.index and not (is_date and survey.options.date):
            return True
        under: dict[str, set[str]] = {}
        stated, last = set(), ""
        for index, cell in zip(self.page.body, cells, strict=True):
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
        if is_named and self.page.survey.member_named(name) and not all(map(is_nothing, cells)):
            return True
        return super().has_figures(index)

    def read_text(self, index: int) -> str:
        said, name = self._words_in(index), self._cell(index, self._member_column.index)
        is_member = self.page.survey.member_named(name) is not None
        if not (is_member or (self._bare_part(name) and self._has_part_rows)):
            context = self.page.context
            self._run = self._sheet.place(index)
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
        return None if rest or self.page.survey.member_named(name) else part

    @cached_property
    def _has_part_rows(self) -> bool:
        """Then a "Flange" without a reading was not gauged, and is no subheading."""
        names = ((i, self._cell(i, self._member_column.index)) for i in self.page.body)
        return any(self._bare_part(name) and self.has_figures(i) for i, name in names)

    def warn_not_gauged(self, index: int) -> None:
        super().warn_not_gauged(index)
        name = self._cell(index, self._member_column.index)
        self._findings.warn(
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

    def _start_row(self, index: int, notes: Notes) -> None:
        self._take_cells(index)
        key = (
            self._name,
            self._continues,
            self._own_part,
            notes.side,
            notes.part,
            self.page.context.where,
            *self._cells.values(),
        )
        # A member has many rows that differ only in their reading, so the rest is checked once.
        self._row = self._described.get(key) or self._describe(index, notes)
        if self._row:
            self._described[key] = self._row

    def _describe(self, index: int, notes: Notes) -> Named | None:
        cells, where, faults = self._cells, self.page.context.where, self._findings.fault_count
        name, part = self._name, self._own_part or self._choice(index, Role.PART, Part)
        try:
            name_in(name)
        except CellError as error:
            self._findings.fault(self._sheet.place(index), f"the member's name {error}")
        if not self.page.survey.member_named(name):
            name = without_renewal(name)
            bare, named_part = split_part(name)
            if named_part and self.page.survey.member_named(bare):
                name, part = bare, part or named_part
        part = part or self._part_meant(index, name, notes)
        tank = cells.get(Role.TANK, "")
        if tank and "hold" in words(self._columns[Role.TANK].header):
            tank = hold_named(tank)
        frame = cells.get(Role.FRAME) or where.heading_frame or where.frame
        frame = frame_number(frame) if "-" in frame_number(frame)[1:] else frame
        side = side_in(cells.get(Role.SIDE, "")) or notes.side or where.side
        kind = self._choice(index, Role.KIND, MemberKind)
        compartment_kind = self._choice(index, Role.COMPARTMENT_KIND, CompartmentKind)
        named = Named(
            Position(name, side, tank or where.tank, frame, "", ""),
            part,
            kind or MemberKind.OTHER,
            self._choice(index, Role.TYPE, ReadingType) or self._type_headed(index),
            cells.get(Role.DATE, ""),
            self._continues,
            Stated(
                kind,
                compartment_kind,
                cells.get(Role.POSITION) or None,
                has_tank_column=bool(tank),
                has_frame_column=bool(cells.get(Role.FRAME)),
            ),
        )
        return named if self._findings.fault_count == faults else None

    def _part_meant(self, index: int, name: str, notes: Notes) -> Part | None:
        """By the row's other words, or else by what stands above it."""
        survey, subject = self.page.survey, self.page.context.where.subject
        member = survey.member_named(name) or survey.member_named(f"{name}-P")
        if Role.PART in self._columns or (member and member.flange_thickness_mm is None):
            return None
        if notes.part or member is None or part_meant(subject) is not Part.FLANGE:
            return notes.part
        self._warn_of_subject(index, "flanges", Role.PART)
        return Part.FLANGE

    def _type_headed(self, index: int) -> ReadingType:
        if Role.TYPE in self._columns or not (kind := type_headed(self.page.context.where.subject)):
            return ReadingType.GENERAL
        self._warn_of_subject(index, f"{kind}s", Role.TYPE)
        return kind

    def _warn_of_subject(self, index: int, things: str, role: Role) -> None:
        self._findings.warn(
            self._sheet.place(index),
            f"the readings under '{self.page.context.where.subject[:60]}' are stored as {things}. "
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
            self._findings.fault(
                self._sheet.place(index),
                f"{column.header} {error} Mend the cell, or give --skip-column {column.letters}.",
            )
            return None

    def _allows_zero(self) -> bool:
        return self._row is not None and self._row.type is ReadingType.PIT

    def _named(
        self, index: int, block: Block, original_mm: float | None, *, is_gauged: bool
    ) -> Named | None:
        named = self._row
        if named is None or not is_gauged:
            return None
        if not self._name:
            self._findings.fault(self._sheet.place(index), "the reading names no member. Name it.")
            return None
        if self._continues and not self._own_part:
            self._findings.warn(
                self._sheet.place(index),
                f"has no name, and is taken as more readings of '{self._name[:60]}' above it.",
                "rows continue the row above",
            )
        if block.frame:
            named = named._replace(position=named.position._replace(frame=block.frame))
        part = PARTS_OF_GROUPS.get(block.group)
        return named._replace(part=part) if part else named
