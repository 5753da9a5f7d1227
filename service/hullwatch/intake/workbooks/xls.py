"""Excel 97-2003 workbooks, read by xlrd, which unlike calamine tells an error from a blank."""

import io
from typing import Any

import xlrd

from hullwatch.intake.sheet import Budget, Cell, Sheet, tidy
from hullwatch.intake.workbooks.cells import is_percent_format, percentage, sheet_from


def read_xls(raw: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=raw,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
    )
    percent_styles = {
        style.xf_index
        for style in book.xf_list
        if is_percent_format(book.format_map[style.format_key].format_str or "")
    }
    budget = Budget()
    sheets = []
    for sheet in book:
        budget.spend(sheet.nrows, sheet.nrows * sheet.ncols)
        rows = [[_cell(cell, book, percent_styles) for cell in row] for row in sheet.get_rows()]
        merges = ((top, end - 1, left) for top, end, left, _ in sheet.merged_cells)
        sheets.append(sheet_from(sheet.name, rows, merges, budget))
    return sheets


def _cell(cell: Any, book: Any, percent_styles: set[int]) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            return percentage(cell.value) if cell.xf_index in percent_styles else float(cell.value)
        case xlrd.XL_CELL_DATE:
            day: Cell = xlrd.xldate_as_datetime(cell.value, book.datemode).date()
            return day
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#ERROR!"))
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
    return tidy(cell.value)
