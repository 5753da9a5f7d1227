"""The rows under one header, each as the steel that it describes."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hullwatch.fleet.member import MemberKind, Part
from hullwatch.fleet.position import Position
from hullwatch.intake.findings import Findings
from hullwatch.intake.forms.columns import FormColumn, Role
from hullwatch.intake.forms.figures import Figures, Scantling
from hullwatch.intake.forms.header import Block, Header
from hullwatch.intake.forms.labels import Labels, is_ditto, kind_of, split_part
from hullwatch.intake.forms.title import MAX_TEXT, Field, is_label
from hullwatch.intake.forms.words import frame_in, frame_number, side_in
from hullwatch.intake.numbers import CellError, is_number, refuse_error
from hullwatch.intake.sheet import Cell, Sheet, fold, is_error, is_nothing, plain, text_of
from hullwatch.intake.tanks import tank_key

_MISTYPED_NUMBER = re.compile(r"[<>~]? ?\d[\d.,]* ?\S{0,4}")
_PARTS_OF_GROUPS = {"web": Part.WEB, "flange": Part.FLANGE}


class GaugedSteel(NamedTuple):
    """One side of one block of a row."""

    position: Position
    """Without the words web and flange, so that the two are found to be one member."""
    part: Part | None
    """As far as the row says."""
    gauged_mm: tuple[float, ...]
    """Empty for steel that was not gauged, which still counts among rows that are alike."""
    scantling: Scantling
    kind: MemberKind
    form: str
    run: str
    """The place of the header or subheading above. Only rows of one run can be one piece."""
    sheet: str
    date: str
    place: str

    @property
    def is_flange(self) -> bool:
        return self.part is Part.FLANGE


class FormRows:
    def __init__(
        self,
        sheet: Sheet,
        header: Header,
        form: str,
        figures: Figures,
        findings: Findings,
        earlier: "FormRows | None",
    ) -> None:
        """`earlier` read the page before, if that was of the same form."""
        self.header = header
        self.form = form
        self._sheet = sheet
        self._figures = figures
        self._findings = findings
        self._labels: Labels = earlier._labels if earlier else Labels()
        self._above: dict[str, tuple[str, str]] = earlier._above if earlier else {}
        """By block, the item and label of the last row."""
        self._last_cells: dict[int, str] = earlier._last_cells if earlier else {}
        self._run = sheet.place(header.rows.start)
        self._heading_frame = ""
        self._headed = {column.index for column in header.columns}

    def has_figures(self, index: int) -> bool:
        """A number that follows a label, as in "Report No. 12", is not one."""
        row = self._sheet.rows[index]
        for column in self.header.thicknesses:
            cell = self._sheet.own(index, column.index)
            if _is_figure(cell):
                before = next((each for each in row[: column.index][::-1] if each != ""), "")
                if not (isinstance(before, str) and is_label(before)):
                    return True
        return False

    def read_text(self, index: int) -> str:
        """A row with a label alone is unused, or is a subheading of the rows below."""
        if any(not is_nothing(self._sheet.own(index, c.index)) for c in self.header.thicknesses):
            self._check_unread_text(index)
            return "text"
        written = self._written_label(index)
        if self.form != "TM7" and frame_in(written):
            self._heading_frame = frame_in(written)
        label = self._labels.complete(written)
        self._above = {block.group: ("", label) for block in self.header.blocks}
        self._run = self._sheet.place(index)
        return "no readings"

    def _check_unread_text(self, index: int) -> None:
        items = (self._sheet.own(index, column.index) for column in self.header.having(Role.ITEM))
        if not all(map(is_nothing, items)):
            self._findings.warn(
                self._sheet.place(index),
                "has words where thicknesses should be, and was not read.",
                "rows were not read",
            )

    def read(self, index: int, fields: Mapping[Field, str]) -> Iterator[GaugedSteel]:
        label = self._labels.complete(self._written_label(index))
        self._check_width(index)
        for block in self.header.blocks:
            readings = self._figures.gauged(index, block)
            item = self._text(index, block.single.get(Role.ITEM))
            if not (readings or item or self._is_described(index, block)):
                continue
            scantling = self._figures.scantling(index, block, is_gauged=bool(readings))
            self._figures.cross_check(index, block, scantling, readings)
            position, part = self._position(index, block, item, label, fields)
            if readings and not (position.item or position.label):
                self._findings.fault(self._sheet.place(index), "has readings but no item or label.")
            kind = kind_of(
                self.form, item, label, position.label, position.location, self._sheet.name
            )
            for side in dict.fromkeys(column.side for column in block.gauged):
                yield GaugedSteel(
                    position=Position(position.item, side or position.side, *position[2:]),
                    part=part,
                    gauged_mm=tuple(value for column, value in readings if column.side == side),
                    scantling=scantling,
                    kind=kind,
                    form=self.form,
                    run=self._run,
                    sheet=self._sheet.name,
                    date=fields.get(Field.DATE, ""),
                    place=self._sheet.place(index),
                )

    def _is_described(self, index: int, block: Block) -> bool:
        original = block.single.get(Role.ORIGINAL)
        return original is not None and is_number(self._sheet.shown(index, original.index))

    def _position(
        self, index: int, block: Block, item: str, label: str, fields: Mapping[Field, str]
    ) -> tuple[Position, Part | None]:
        item, label, part = self._named(block, item, label)
        tank, frame, side = (
            self._carried(index, block.single.get(role))
            for role in (Role.TANK, Role.FRAME, Role.SIDE)
        )
        tank = tank or fields.get(Field.TANK) or _hold(fields.get(Field.HOLD, ""))
        stated = (fields.get(key) for key in (Field.STRAKE, Field.STRUCTURE, Field.LOCATION))
        location = ", ".join(filter(None, stated))
        frame = frame_number(frame or block.frame or self._heading_frame) or (
            frame_number(fields.get(Field.FRAME, ""))
            or frame_in(location)
            or frame_in(label)
            or frame_in(self._sheet.name)
        )
        if frame and not (item or label):
            label = f"Fr{frame}"
        if block.group.startswith("section"):
            location = location if frame else f"{location} {block.group}".strip()
        elif block.group not in _PARTS_OF_GROUPS:
            label = f"{label} {block.group}".strip()
        side = side_in(side or fields.get(Field.SIDE, "")) or tank_key(tank).side.upper()
        return Position(item, side, tank, frame, location, label), part

    def _named(self, block: Block, item: str, label: str) -> tuple[str, str, Part | None]:
        """A row that says only "flange", or ditto, is of the member above it."""
        item_above, label_above = self._above.get(block.group, ("", ""))
        item, item_part = split_part(item_above if is_ditto(item) else item)
        bare_label, label_part = split_part(label)
        part = item_part or label_part or _PARTS_OF_GROUPS.get(block.group)
        if part is Part.FLANGE and bare_label in ("", label_above):
            item, bare_label = item or item_above, label_above
        self._above[block.group] = item, bare_label or label
        return item, bare_label or label, part

    def _written_label(self, index: int) -> str:
        texts = (self._cell_text(index, column) for column in self.header.label_indices)
        return " ".join(dict.fromkeys(filter(None, texts)))[:MAX_TEXT].strip()

    def _carried(self, index: int, column: FormColumn | None) -> str:
        """Such columns are filled only where they change."""
        if column is None:
            return ""
        if (text := self._text(index, column)) and not is_ditto(text):
            self._last_cells[column.index] = text
        return self._last_cells.get(column.index, "")

    def _text(self, index: int, column: FormColumn | None) -> str:
        text = self._cell_text(index, column.index) if column else ""
        # Some programs save item 12 as 12.0.
        return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text

    def _cell_text(self, index: int, column: int) -> str:
        cell = self._sheet.shown(index, column)
        try:
            refuse_error(cell)
        except CellError as error:
            self._findings.fault(self._sheet.place(index), f"a name {error}")
        return plain(text_of(cell))[:MAX_TEXT].strip(" ") if text_of(cell).strip("-–—_. ") else ""

    def _check_width(self, index: int) -> None:
        row = self._sheet.rows[index]
        for column in range(self.header.thicknesses[0].index, len(row)):
            if column not in self._headed and is_number(row[column]):
                self._findings.fault(
                    self._sheet.place(index),
                    f"{text_of(row[column])} stands under no header. Head its column, or if "
                    "commas are both the separator and the decimal mark, use semicolons.",
                )


def _is_figure(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return True
    return is_number(cell) or is_error(cell) or bool(_MISTYPED_NUMBER.fullmatch(fold(cell)))


def _hold(written: str) -> str:
    """Under "Cargo hold No." most write only the number."""
    return f"Hold {written}" if written and "hold" not in tank_key(written).terms else written
