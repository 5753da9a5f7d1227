"""Office Open XML workbooks, read by calamine.

Calamine gives an error cell or an uncalculated formula as a blank, and 22 % as 0.22. Such cells
are turned into text before it sees them. It also makes room for a sheet's whole rectangle, so
that is measured first.
"""

import io
import re
import zipfile
from datetime import date, datetime
from functools import lru_cache
from string import ascii_letters, digits
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum

from hullwatch.intake.sheet import UNCALCULATED, Budget, Cell, Sheet, tidy
from hullwatch.intake.workbooks.cells import is_percent_format, percentage, sheet_from

_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_FILLED_CELL = re.compile(rb"""r=["']([A-Za-z]+\d+)["'][^<>]*(?<!/)>""")
_ERROR_TYPE = re.compile(rb"""t=["']e["'](?<=\st=...)""")
_UNCALCULATED_CELL = re.compile(
    rb"""<c\b(?![^<>]*\st="str")([^<>]*)><f\b(?:[^<>]*/>|[^<>]*>[^<]*</f>)(?:<v\s*/>|<v></v>)?</c>"""
)


def read_xlsx(parts: dict[str, bytes]) -> list[Sheet]:
    budget = Budget()
    percent_styles = _percent_styles(parts.get("xl/styles.xml"))
    mended = io.BytesIO()
    with zipfile.ZipFile(mended, "w") as archive:
        for name, xml in parts.items():
            is_sheet = b"sheetData" in xml
            if is_sheet:
                budget.spend(*_extent(xml))
            archive.writestr(name, _as_shown(xml, percent_styles) if is_sheet else xml)
    mended.seek(0)
    with CalamineWorkbook.from_filelike(mended) as workbook:
        return [
            _sheet(workbook, each.name, budget)
            for each in workbook.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet
        ]


def _extent(xml: bytes) -> tuple[int, int]:
    """The rows and cells of the rectangle from A1 to the furthest cell that holds anything."""
    # Cells need not state their address, so the tags are counted too.
    rows = xml.count(b"</row>")
    Budget().spend(rows, xml.count(b"</c>"))
    addresses = b" ".join([b"A1", *_FILLED_CELL.findall(xml)])
    columns = set(addresses.translate(None, digits.encode()).split())
    rows = max(rows, *map(int, set(addresses.translate(None, ascii_letters.encode()).split())))
    width = 0
    for letter in max(columns, key=lambda name: (len(name), name.upper())).upper():
        width = width * 26 + letter - ord("A") + 1
    return rows, rows * width


def _percent_styles(styles_xml: bytes | None) -> list[bytes]:
    if styles_xml is None:
        return []
    styles = ElementTree.fromstring(styles_xml)
    formats = _BUILT_IN_PERCENT_FORMATS | {
        each.attrib["numFmtId"]
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if is_percent_format(each.get("formatCode", ""))
    }
    return [
        b"%d" % number
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if style.get("numFmtId") in formats
    ]


def _as_shown(xml: bytes, percent_styles: list[bytes]) -> bytes:
    xml = _ERROR_TYPE.sub(b't="str"', xml)
    if b"<f" in xml:
        xml = _UNCALCULATED_CELL.sub(lambda cell: _text_cell(cell[1], UNCALCULATED), xml)
    if percent_styles:
        percent_cell = (
            rb'<c\b(?![^<>]*\st="[^n])([^<>]*\ss="(?:%b)"[^<>]*)>'
            rb"(?:<f\b(?:[^<>]*/>|[^<>]*>[^<]*</f>))?<v>([^<]+)</v></c>"
        ) % b"|".join(percent_styles)
        xml = re.sub(percent_cell, lambda c: _text_cell(c[1], percentage(float(c[2]))), xml)
    return xml


def _text_cell(attributes: bytes, text: str) -> bytes:
    untyped = re.sub(rb'\st="\w*"', b"", attributes)
    return b'<c%b t="str"><v>%b</v></c>' % (untyped, text.encode())


def _sheet(workbook: CalamineWorkbook, name: str, budget: Budget) -> Sheet:
    sheet = workbook.get_sheet_by_name(name)
    rows = [
        [value if type(value) is float else _cell(value) for value in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    merges = ((top, end[0], left) for (top, left), end in sheet.merged_cell_ranges or ())
    return sheet_from(name, rows, merges, budget)


@lru_cache(maxsize=4096, typed=True)
def _cell(value: object) -> Cell:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    return tidy(str(value))
