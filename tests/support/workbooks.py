"""Save grids of cells as text, xlsx, xls or ods, with libraries that the readers do not use."""

import csv
import io
from datetime import date

FORMATS = ("csv", "xlsx", "xls", "ods")


def save(path, sheets, merges=(), separator=",", encoding="utf-8"):
    """`sheets` maps names to rows. A merge is (sheet, top, bottom, left, right), from 0."""
    if path.suffix in (".xlsx", ".xls", ".ods"):
        {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}[path.suffix](path, sheets, merges)
        return path
    with path.open("w", newline="", encoding=encoding) as file:
        for rows in sheets.values():
            csv.writer(file, delimiter=separator).writerows(rows)
    return path


def _cells(rows):
    return ((r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell != "")


def _xlsx(path, sheets, merges):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for r, c, cell in _cells(rows):
            sheet.cell(r + 1, c + 1, cell)
    for name, top, bottom, left, right in merges:
        book[name].merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(path)


def _xls(path, sheets, merges):
    import xlwt

    book = xlwt.Workbook()
    day = xlwt.easyxf(num_format_str="dd/mm/yyyy")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, c, cell in _cells(rows):
            if cell == "#DIV/0!":
                sheet.row(r).set_cell_error(c, cell)
            else:
                sheet.write(r, c, cell, day if isinstance(cell, date) else xlwt.Style.default_style)
    for name, *corners in merges:
        book.get_sheet(name).merged_ranges.append(tuple(corners))
    book.save(str(path))


def _ods(path, sheets, merges):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    spans = {
        (name, top, left): {
            "numberrowsspanned": bottom - top + 1,
            "numbercolumnsspanned": right - left + 1,
        }
        for name, top, bottom, left, right in merges
    }
    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        table = Table(name=name)
        for r, row in enumerate(rows):
            line = TableRow()
            for c, cell in enumerate(row or [""]):
                element = TableCell(**_ods_value(cell), **spans.get((name, r, c), {}))
                element.addElement(P(text=str(cell)))
                line.addElement(element)
            table.addElement(line)
        book.spreadsheet.addElement(table)
    book.save(str(path))


def _ods_value(cell):
    if isinstance(cell, date):
        return {"valuetype": "date", "datevalue": cell.isoformat()}
    if isinstance(cell, str):
        return {"valuetype": "string"}
    return {"valuetype": "float", "value": cell}


def styled_xlsx(sheets, hidden_sheets=(), hidden_rows=(), hidden_columns=(), struck=()):
    """The file's bytes. Rows, columns and struck (row, column) count from 0 on the first sheet."""
    import xlsxwriter

    book = xlsxwriter.Workbook(buffer := io.BytesIO())
    line = book.add_format({"font_strikeout": True})
    for number, (name, rows) in enumerate(sheets.items()):
        sheet = book.add_worksheet(name)
        for r, c, cell in _cells(rows):
            sheet.write(r, c, cell, line if number == 0 and (r, c) in struck else None)
        if name in hidden_sheets:
            sheet.hide()
    for row in hidden_rows:
        book.worksheets()[0].set_row(row, options={"hidden": True})
    for column in hidden_columns:
        book.worksheets()[0].set_column(column, column, options={"hidden": True})
    book.close()
    return buffer.getvalue()
