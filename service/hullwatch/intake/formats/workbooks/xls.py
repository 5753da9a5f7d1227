"""Excel 97-2003 workbooks, read by xlrd."""

import io
from typing import Any

import xlrd

from hullwatch.intake.formats.workbooks.cells import (
    CHARACTER_PT,
    MIN_HEIGHT_PT,
    MIN_WIDTH_PT,
    CellGrid,
    Content,
    Font,
    Style,
    in_font,
    number_content,
    numbered_format,
    runs_from,
    text_content,
)
from hullwatch.intake.sheet import Sheet, SizeCounter

_EMPTY = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def read_xls(raw: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=raw,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
    )
    contents = _XlsContents(book)
    size_counter = SizeCounter()
    sheets = []
    for number, sheet in enumerate(book):
        grid = CellGrid(sheet.name, size_counter, is_hidden=sheet.visibility != 0)
        for row in range(sheet.nrows):
            grid.add_row(row, contents.of_row(sheet, row))
        _read_layout(sheet, grid)
        sheets.append(grid.sheet())
        book.unload_sheet(number)
    return sheets


class _XlsContents:
    def __init__(self, book: Any) -> None:
        codes = {number: each.format_str for number, each in book.format_map.items()}
        self._from_1904 = bool(book.datemode)
        self._fonts = [
            Font(bool(getattr(font, "struck_out", 0)), getattr(font, "escapement", 0))
            for font in book.font_list
        ]
        fonts = dict(enumerate(self._fonts))
        self._styles = [
            Style(fonts.get(each.font_index, Font()), numbered_format(each.format_key, codes))
            for each in book.xf_list
        ]

    def of_row(self, sheet: Any, row: int) -> dict[int, Content]:
        cells = {}
        stored = zip(sheet.row_types(row), sheet.row_values(row), strict=True)
        for column, (kind, value) in enumerate(stored):
            if kind in _EMPTY:
                continue
            style = self._styles[sheet.cell_xf_index(row, column)]
            if kind == xlrd.XL_CELL_TEXT and (
                starts := sheet.rich_text_runlist_map.get((row, column))
            ):
                value = runs_from(value, starts, self._fonts)
            if (content := self._content(kind, value, style)) != "":
                cells[column] = content
        return cells

    def _content(self, kind: int, value: Any, style: Style) -> Content:
        if kind == xlrd.XL_CELL_TEXT:
            return text_content(value, style.font)
        if kind == xlrd.XL_CELL_ERROR:
            return in_font(xlrd.error_text_from_code.get(value, "#ERROR!"), style.font)
        if kind == xlrd.XL_CELL_BOOLEAN:
            return in_font(str(bool(value)), style.font)
        return number_content(float(value), style, self._from_1904)


def _read_layout(sheet: Any, grid: CellGrid) -> None:
    for top, below, left, beside in sheet.merged_cells:
        grid.merge(top, left, below - 1, beside - 1)
    for index, row in sheet.rowinfo_map.items():
        if row.hidden or (row.height / 20 < MIN_HEIGHT_PT and not row.has_default_height):
            grid.hide_rows(index, index)
    for index, column in sheet.colinfo_map.items():
        if column.hidden or column.width / 256 * CHARACTER_PT < MIN_WIDTH_PT:
            grid.hide_columns(index, index)
    for address, note in sheet.cell_note_map.items():
        grid.comment(address, note.text)
