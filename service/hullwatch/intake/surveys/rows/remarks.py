"""What the words of a row say beside its figures: a hole, a renewal, a side, a part or a tank."""

from typing import NamedTuple

from hullwatch.fleet.member import Part
from hullwatch.intake.messages import FileMessages
from hullwatch.intake.sheet import Sheet, fold, is_nothing, text_of
from hullwatch.intake.surveys.context import SheetContext, may_name_other_tank
from hullwatch.intake.surveys.layout.columns import Role
from hullwatch.intake.surveys.layout.extra_columns import ExtraColumns
from hullwatch.intake.surveys.layout.header import Header
from hullwatch.intake.surveys.text.labels import PART_LETTERS, part_meant, part_named
from hullwatch.intake.surveys.text.notation import mentions_thickness, says_holed, type_headed
from hullwatch.intake.surveys.text.occasions import (
    PRESENT,
    Occasion,
    is_occasion,
    occasion_in,
    says_renewed,
)
from hullwatch.intake.surveys.text.vocabulary import is_side, side_in
from hullwatch.intake.values.numbers import is_number

_LONGEST_CODE = 3
_YES = ("yes", "y", "x", "✓", "true")


class RowNotes(NamedTuple):
    """What a row's remarks and other words say."""

    holed: str = ""
    says_renewed: bool = False
    side: str = ""
    occasion: Occasion = PRESENT
    part: Part | None = None


NO_NOTES = RowNotes()


class RemarkReader:
    """Of the rows under one header."""

    def __init__(
        self,
        sheet: Sheet,
        header: Header,
        extra_columns: ExtraColumns,
        context: SheetContext,
        messages: FileMessages,
    ) -> None:
        self._sheet = sheet
        self._header = header
        self._extra_columns = extra_columns
        self._context = context
        self._messages = messages
        self._renewed_indices = {column.index for column in header.having(Role.NEW_PLATE)}

    def notes(self, index: int) -> RowNotes:
        row, notes = self._sheet.rows[index], NO_NOTES
        for at in self._header.name_indices:
            if at < len(row) and isinstance(text := row[at], str):
                notes = _with_finding(notes, text)
        for at in self._extra_columns.notes:
            if at < len(row) and (text := text_of(row[at])) and not is_number(text):
                notes = self._with_remark(index, _with_finding(notes, text), text)
                if at in self._renewed_indices and fold(text) in _YES:
                    notes = notes._replace(says_renewed=True)
                if at in self._extra_columns.part_letters:
                    notes = notes._replace(part=PART_LETTERS.get(fold(text), notes.part))
        return notes

    def check_tank(self, index: int, text: str, *, is_heading: bool = False) -> None:
        tank = self._context.where.tank
        if tank and may_name_other_tank(text, tank, is_heading=is_heading):
            self._messages.warn_first(
                self._sheet.place(index),
                f"'{text[:60]}' may name another tank, but its steel is stored in '{tank}'. If it "
                "does, write that tank's full name in a subheading.",
                "rows may be of another tank",
            )

    def check_type(self, index: int, text: str) -> None:
        """To take wasted plate for a pit would hide a renewal, so a word alone does not do it."""
        if (kind := type_headed(text)) and not self._header.first(Role.TYPE):
            self._messages.warn(
                self._sheet.place(index),
                f"says '{text[:40]}', but readings are stored as general. If they are {kind}s, "
                "say so in a column headed type, and give the thickness that is left.",
                "general readings may be of pits or grooves",
            )

    def quote(self, index: int) -> None:
        """A remark in place of a reading often says that the steel is too wasted to gauge."""
        cells = (
            self._sheet.own(index, column.index) for column in self._header.having(Role.REMARKS)
        )
        for cell in cells:
            if not (is_nothing(cell) or is_number(cell)) and len(text_of(cell)) > _LONGEST_CODE:
                self._messages.warn_first(
                    self._sheet.place(index),
                    f"has no reading, and says '{text_of(cell)[:60]}'. If the steel is wasted, "
                    "write its thickness, or holed.",
                    "rows have a remark but no reading",
                )

    def _with_remark(self, index: int, notes: RowNotes, text: str) -> RowNotes:
        self.check_tank(index, text)
        if not type_headed(self._context.where.subject):
            self.check_type(index, text)
        if is_side(text) and len(text) > 1:
            return notes._replace(side=side_in(text))
        if fold(text) in ("after", "new"):
            return notes._replace(says_renewed=True)
        if is_occasion(text) and not says_renewed(text):
            said = occasion_in(text)
            return notes._replace(occasion=said._replace(date="") if said.date else said)
        if mentions_thickness(text) and "|" not in text:
            self._messages.warn_first(
                self._sheet.place(index),
                f"the remark '{text[:60]}' has a figure that was not read. If it is a reading, "
                "give it a row.",
                "remarks have figures",
            )
        part = part_named(text)
        if part is None and part_meant(text) is Part.FLANGE and self._header.member_column:
            self._messages.warn(
                self._sheet.place(index),
                f"the remark '{text[:60]}' does not make it a reading of the flange. If it is "
                "one, say so in a column headed part.",
                "remarks mention a flange",
            )
        return notes._replace(part=part) if part else notes


def _with_finding(notes: RowNotes, text: str) -> RowNotes:
    if says_holed(text):
        notes = notes._replace(holed=text)
    return notes._replace(says_renewed=True) if says_renewed(text) else notes
