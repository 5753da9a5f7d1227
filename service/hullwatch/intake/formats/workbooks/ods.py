"""OpenDocument spreadsheets, zipped or flat, read as a stream.

Calamine gives neither their merged cells nor their errors, and a few bytes of "repeat this cell"
can ask it for gigabytes. The format is simple enough to follow here.
"""

import re
from bisect import bisect_right
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import TypeAlias
from xml.parsers import expat

from hullwatch.intake.formats.workbooks.cells import (
    MIN_HEIGHT_PT,
    MIN_WIDTH_PT,
    CellGrid,
    Content,
    Font,
    Struck,
    TextRun,
    percentage,
    text_content,
)
from hullwatch.intake.sheet import UNCALCULATED, Cell, Sheet, SizeCounter

_Attributes: TypeAlias = dict[str, str]

_CELL_TAGS = ("table:table-cell", "table:covered-table-cell")
_SPACE_TAGS = ("text:p", "text:s", "text:tab", "text:line-break")
_TEXT_FAMILIES = {"text:p": "paragraph", "text:span": "text"}
_GROUP_TAGS = ("table:table-row-group", "table:table-column-group")
_PLAIN = Font()
_POINTS = {"pt": 1.0, "pc": 12.0, "px": 0.75, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4}


def read_ods(*documents: str) -> list[Sheet]:
    """The document with the named styles, if there is one, comes before that with the cells."""
    content = _OdsParser()
    for document in documents:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = content.start
        parser.EndElementHandler = content.end
        parser.CharacterDataHandler = content.characters
        parser.Parse(document, True)
    return content.sheets


class _Styles:
    def __init__(self) -> None:
        self.has_marks = False
        """Whether any style may strike through or raise. Most files are spared the search."""
        self._own: dict[tuple[str, str], _Attributes] = {}
        self._latest: _Attributes = {}
        self._fonts: dict[tuple[str, str, Font], Font] = {}

    def start(self, tag: str, attributes: _Attributes) -> None:
        if tag == "style:style":
            key = attributes.get("style:family", ""), attributes.get("style:name", "")
            self._latest = self._own[key] = attributes
        elif tag.endswith("-properties"):
            self._latest.update(attributes)
            self.has_marks |= _changed(_PLAIN, attributes.get) != _PLAIN

    def end_style(self) -> None:
        self._latest = {}

    def get(self, family: str, name: str | None, setting: str) -> str | None:
        seen = set()
        while name not in seen and (style := self._own.get((family, name or ""))):
            if setting in style:
                return style[setting]
            seen.add(name)
            name = style.get("style:parent-style-name")
        return None

    def font(self, family: str, name: str, outer: Font) -> Font:
        if (font := self._fonts.get((family, name, outer))) is None:
            font = _changed(outer, partial(self.get, family, name))
            self._fonts[family, name, outer] = font
        return font

    def is_below(self, family: str, name: str | None, setting: str, least_pt: float) -> bool:
        length = re.fullmatch(r"([\d.]+)(\w\w)", self.get(family, name, setting) or "")
        return length is not None and float(length[1]) * _POINTS.get(length[2], 72) < least_pt


def _changed(font: Font, setting: Callable[[str], str | None]) -> Font:
    if line := setting("style:text-line-through-style") or setting("style:text-line-through-type"):
        font = font._replace(is_struck=line != "none")
    if position := setting("style:text-position"):
        is_level = re.match(r"-?0+(\.0*)?%", position)
        font = font._replace(
            script=0 if is_level else 2 if position.startswith(("sub", "-")) else 1
        )
    return font


class _OdsParser:
    """Blank rows and cells are only counted: files end in millions of them."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._size_counter = SizeCounter()
        self._styles = _Styles()
        self._grid = CellGrid("", self._size_counter)
        self._column_ends: list[int] = []
        self._column_styles: list[str] = []
        self._groups_shown: list[bool] = []
        self._cells: dict[int, Content] = {}
        self._row = self._row_repeats = self._column = 0
        self._row_style = ""
        self._attributes: _Attributes = {}
        self._runs: list[TextRun] = []
        self._fonts = [_PLAIN]
        self._aside: list[str] = []
        self._aside_tags: list[str] = []
        """What is open of a comment or drawing, whose text is not the cell's."""

    def start(self, tag: str, attributes: _Attributes) -> None:
        if self._aside_tags:
            self._aside_tags.append(tag)
            self._aside.append(" " if tag in _SPACE_TAGS else "")
        elif tag in _CELL_TAGS:
            self._attributes, self._runs = attributes, []
            self._fonts = [self._cell_font() if self._styles.has_marks else _PLAIN]
        elif tag in _TEXT_FAMILIES:
            font = self._fonts[-1]
            if attributes and (name := attributes.get("text:style-name")):
                font = self._styles.font(_TEXT_FAMILIES[tag], name, font)
            self._fonts.append(font)
            if self._runs and tag == "text:p":
                self.characters(" ")
        elif tag == "office:annotation" or tag.startswith("draw:"):
            self._aside_tags.append(tag)
        elif tag in _SPACE_TAGS:
            self.characters(" ")
        elif tag.startswith("table:"):
            self._start_layout(tag, attributes)
        else:
            self._styles.start(tag, attributes)

    def characters(self, text: str) -> None:
        if not self._aside_tags:
            self._runs.append((text, self._fonts[-1]))
        elif "text:p" in self._aside_tags:
            self._aside.append(text)

    def end(self, tag: str) -> None:
        if self._aside_tags:
            self._end_aside()
        elif tag in _CELL_TAGS:
            self._end_cell()
        elif tag in _TEXT_FAMILIES:
            self._fonts.pop()
        elif tag == "table:table-row":
            self._end_row()
        elif tag == "table:table":
            self.sheets.append(self._grid.sheet())
        elif tag in _GROUP_TAGS:
            self._groups_shown.pop()
        elif tag == "style:style":
            self._styles.end_style()

    def _start_layout(self, tag: str, attributes: _Attributes) -> None:
        style = attributes.get("table:style-name")
        cell_style = attributes.get("table:default-cell-style-name", "")
        is_hidden = attributes.get("table:visibility", "visible") != "visible"
        is_hidden |= not all(self._groups_shown)
        if tag == "table:table-row":
            self._cells, self._column, self._row_style = {}, 0, cell_style
            self._row_repeats = _count(attributes, "table:number-rows-repeated")
            if is_hidden or self._styles.is_below(
                "table-row", style, "style:row-height", MIN_HEIGHT_PT
            ):
                self._grid.hide_rows(self._row, self._row + self._row_repeats - 1)
        elif tag == "table:table-column":
            first = self._column_ends[-1] if self._column_ends else 0
            self._column_ends.append(first + _count(attributes, "table:number-columns-repeated"))
            self._column_styles.append(cell_style)
            if is_hidden or self._styles.is_below(
                "table-column", style, "style:column-width", MIN_WIDTH_PT
            ):
                self._grid.hide_columns(first, self._column_ends[-1] - 1)
        elif tag in _GROUP_TAGS:
            self._groups_shown.append(attributes.get("table:display") != "false")
        elif tag == "table:table":
            name = attributes.get("table:name", f"Sheet{len(self.sheets) + 1}")
            is_hidden = self._styles.get("table", style, "table:display") == "false"
            self._grid = CellGrid(name, self._size_counter, is_hidden)
            self._column_ends, self._column_styles, self._row = [], [], 0

    def _cell_font(self) -> Font:
        style = self._attributes.get("table:style-name") or self._row_style
        position = bisect_right(self._column_ends, self._column)
        if not style and position < len(self._column_styles):
            style = self._column_styles[position]
        return self._styles.font("table-cell", style, _PLAIN)

    def _end_row(self) -> None:
        if self._cells:
            SizeCounter().add(self._row_repeats, 0)
            for index in range(self._row, self._row + self._row_repeats):
                self._grid.add_row(index, self._cells)
        self._row += self._row_repeats

    def _end_aside(self) -> None:
        tag = self._aside_tags.pop()
        if not self._aside_tags:
            if tag == "office:annotation":
                self._grid.comment((self._row, self._column), "".join(self._aside))
            self._aside = []

    def _end_cell(self) -> None:
        attributes, row, column = self._attributes, self._row, self._column
        content = _content(attributes, self._runs, self._fonts[0])
        self._column += 1
        if "table:number-columns-repeated" in attributes:
            self._column = column + _count(attributes, "table:number-columns-repeated")
            if content != "":
                SizeCounter().add(0, len(self._cells) + self._column - column)
                self._cells |= dict.fromkeys(range(column, self._column), content)
        elif content != "":
            self._cells[column] = content
        if (
            "table:number-rows-spanned" in attributes
            or "table:number-columns-spanned" in attributes
        ):
            bottom = row + _count(attributes, "table:number-rows-spanned") - 1
            right = column + _count(attributes, "table:number-columns-spanned") - 1
            self._grid.merge(row, column, bottom, right)


def _count(attributes: _Attributes, name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1


def _content(attributes: _Attributes, runs: list[TextRun], font: Font) -> Content:
    if len(runs) == 1:
        text, font = runs[0][0], runs[0][1] or font
    else:
        text = "".join([words for words, _ in runs])
    text = text.strip()
    if (value := _value(attributes, text)) is not None:
        return Struck(value) if font.is_struck else value
    if not text:
        return text_content(attributes.get("office:string-value", ""), font)
    return text_content(text if len(runs) == 1 else runs, font)


def _value(attributes: _Attributes, text: str) -> Cell | None:
    """None if the cell holds text."""
    kind = attributes.get("office:value-type")
    if text.startswith(("#", "Err:")) and "table:formula" in attributes:
        return text
    if kind in ("float", "currency", "percentage") and "office:value" in attributes:
        number = float(attributes["office:value"])
        return percentage(number) if kind == "percentage" else number
    if kind == "date":
        return date.fromisoformat(attributes["office:date-value"][:10])
    if kind != "string" and not text and "table:formula" in attributes:
        return UNCALCULATED
    return None
