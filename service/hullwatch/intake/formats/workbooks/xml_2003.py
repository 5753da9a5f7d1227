"""Excel 2003 XML (SpreadsheetML), which many programs save under the name .xls."""

import io
import re
from collections.abc import Iterator
from datetime import date
from xml.etree.ElementTree import Element, iterparse

from hullwatch.intake.formats.workbooks.cells import (
    MIN_HEIGHT_PT,
    MIN_WIDTH_PT,
    CellGrid,
    Content,
    Font,
    NumberFormat,
    Style,
    TextRun,
    format_of,
    in_font,
    number_content,
    text_content,
)
from hullwatch.intake.formats.workbooks.containers import is_true, local_name
from hullwatch.intake.sheet import UNCALCULATED, Sheet, SizeCounter

_SCRIPTS = {"Superscript": 1, "Subscript": 2, "Sup": 1, "Sub": 2}
_NAMED_FORMATS = {
    "Percent": NumberFormat.PERCENT,
    **dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), NumberFormat.DATE),
    **dict.fromkeys(("Long Time", "Medium Time", "Short Time"), NumberFormat.DATE),
    **dict.fromkeys(
        ("General Number", "Fixed", "Scientific", "Currency", "Euro Currency"), NumberFormat.NUMBER
    ),
    **dict.fromkeys(("Yes/No", "True/False"), NumberFormat.NUMBER),
}
_FILLED_ROW_END = re.compile(r"</Data>\s*</Cell>\s*</Row>")


def read_xml_2003(xml: str) -> list[Sheet]:
    # A first count, which is never too high, refuses most oversized files before they are read.
    SizeCounter().add(len(_FILLED_ROW_END.findall(xml)), 0)
    workbook = _Workbook()
    for event, element in iterparse(io.StringIO(xml), ("start", "end")):
        if event == "end":
            workbook.end(local_name(element.tag), element)
        elif element.tag.endswith(("Worksheet", "Table")):
            workbook.start(local_name(element.tag), _attributes(element))
    return workbook.sheets


class _Workbook:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._size_counter = SizeCounter()
        self._styles: dict[str | None, Style] = {}
        self._from_1904 = False
        self._grid = CellGrid("", self._size_counter)
        self._table_style = "Default"
        self._column_styles: list[tuple[range, str]] = []
        self._next_row = self._next_column = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "Worksheet":
            self._grid = CellGrid(
                attributes.get("Name", f"Sheet{len(self.sheets) + 1}"), self._size_counter
            )
            self._column_styles, self._next_row, self._next_column = [], 0, 0
        elif tag == "Table":
            self._table_style = attributes.get("StyleID", "Default")

    def end(self, tag: str, element: Element) -> None:
        if tag == "Row":
            self._read_row(element)
            element.clear()
        elif tag == "Column":
            self._read_column(_attributes(element))
        elif tag == "Style":
            self._read_style(element)
        elif tag == "Date1904":
            self._from_1904 = True
        elif tag == "Worksheet":
            state = element.findtext("{*}WorksheetOptions/{*}Visible", "")
            self._grid.is_hidden = "Hidden" in state
            self.sheets.append(self._grid.sheet())

    def _read_style(self, element: Element) -> None:
        attributes = _attributes(element)
        font, number_format = self._styles.get(attributes.get("Parent", "Default"), Style())
        for child in element:
            settings = _attributes(child)
            if local_name(child.tag) == "Font":
                script = _SCRIPTS.get(settings.get("VerticalAlign", ""), 0)
                font = Font(is_true(settings.get("StrikeThrough")), script)
            elif local_name(child.tag) == "NumberFormat":
                code = settings.get("Format", "")
                number_format = _NAMED_FORMATS.get(code) or format_of(code)
        self._styles[attributes.get("ID")] = Style(font, number_format)

    def _read_column(self, attributes: dict[str, str]) -> None:
        first, last = _extent(attributes, self._next_column, "Span")
        if (
            is_true(attributes.get("Hidden"))
            or float(attributes.get("Width", "inf")) < MIN_WIDTH_PT
        ):
            self._grid.hide_columns(first, last)
        if "StyleID" in attributes:
            self._column_styles.append((range(first, last + 1), attributes["StyleID"]))
        self._next_column = last + 1

    def _read_row(self, element: Element) -> None:
        row = _attributes(element)
        index, last_row = _extent(row, self._next_row, "Span")
        if is_true(row.get("Hidden")) or float(row.get("Height", "inf")) < MIN_HEIGHT_PT:
            self._grid.hide_rows(index, last_row)
        cells: dict[int, Content] = {}
        right = -1
        for cell in (child for child in element if local_name(child.tag) == "Cell"):
            attributes = _attributes(cell)
            column, right = _extent(attributes, right + 1, "MergeAcross")
            self._grid.merge(index, column, index + int(attributes.get("MergeDown", 0)), right)
            style = self._style(attributes.get("StyleID") or row.get("StyleID"), column)
            content = in_font(UNCALCULATED if "Formula" in attributes else "", style.font)
            for child in cell:
                if local_name(child.tag) == "Data":
                    content = self._content(child, style)
                elif local_name(child.tag) == "Comment":
                    self._grid.comment((index, column), "".join(child.itertext()))
            if content != "":
                cells[column] = content
        self._grid.add_row(index, cells)
        self._next_row = last_row + 1

    def _style(self, name: str | None, column: int) -> Style:
        inherited = (name for columns, name in self._column_styles if column in columns)
        return self._styles.get(name or next(inherited, self._table_style)) or Style()

    def _content(self, data: Element, style: Style) -> Content:
        kind, text = _attributes(data).get("Type"), "".join(data.itertext()).strip()
        try:
            if kind == "Number":
                return number_content(float(text), style, self._from_1904)
            if kind == "DateTime":
                is_time = text.startswith("1899-12-31T")
                return in_font(
                    text[11:19] if is_time else date.fromisoformat(text[:10]), style.font
                )
        except ValueError:
            pass  # Some programs give text the type of its column.
        if kind == "Boolean":
            text = str(is_true(text))
        if not len(data):
            return text_content(text, style.font)
        # Where the text says what is struck through, the cell's font is only that of its start.
        says_so = data.find(".//{*}S") is not None
        return text_content(_runs(data, Font() if says_so else style.font), style.font)


def _attributes(element: Element) -> dict[str, str]:
    return {local_name(name): value for name, value in element.items()}


def _extent(attributes: dict[str, str], following: int, more: str) -> tuple[int, int]:
    """The first and last index of a row, column or cell."""
    first = int(attributes["Index"]) - 1 if "Index" in attributes else following
    if first < following:
        raise ValueError("Rows, columns or cells overlap")
    return first, first + max(int(attributes.get(more, 0)), 0)


def _runs(element: Element, outer: Font) -> Iterator[TextRun]:
    tag = local_name(element.tag)
    font = Font(outer.is_struck or tag == "S", _SCRIPTS.get(tag, outer.script))
    yield element.text or "", font
    for child in element:
        yield from _runs(child, font)
        yield child.tail or "", font
