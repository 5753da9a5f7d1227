"""Excel binary workbooks. The records are named as in Microsoft's specification [MS-XLSB]."""

from collections.abc import Iterator
from struct import iter_unpack, unpack, unpack_from

from xlrd import error_text_from_code

from hullwatch.intake.formats.workbooks.cells import (
    CHARACTER_PT,
    MIN_HEIGHT_PT,
    MIN_WIDTH_PT,
    CellGrid,
    Content,
    Font,
    Style,
    TextRun,
    in_font,
    number_content,
    numbered_format,
    runs_from,
    text_content,
)
from hullwatch.intake.formats.workbooks.containers import Package
from hullwatch.intake.sheet import Sheet, SizeCounter

_WB_PROP, _BUNDLE_SH = 153, 156
_FONT, _FMT, _XF, _BEGIN_CELL_XFS = 43, 44, 47, 617
_SST_ITEM = 19
_ROW_HDR, _COL_INFO, _END_SHEET_DATA, _MERGE_CELL = 0, 60, 146, 176
_BEGIN_COMMENT, _COMMENT_TEXT = 635, 637

_BLANK, _RK, _ERROR, _BOOL, _REAL, _ST, _ISST, _RSTRING = 1, 2, 3, 4, 5, 6, 7, 62
# A formula's record starts as that of its result does.
_CELLS = {kind: kind for kind in (*range(1, 8), _RSTRING)} | {
    8: _ST,
    9: _REAL,
    10: _BOOL,
    11: _ERROR,
}
# These leave out the column, which is the next one.
_SHORT_CELLS = {kind + 11: kind for kind in range(1, 8)} | {61: _RSTRING}

_STRIKEOUT = 0x0008
_ROW_IS_HIDDEN = 0x1000


def read_xlsb(package: Package, workbook_part: str) -> list[Sheet]:
    workbook = list(_records(package.read(workbook_part)))
    contents = _XlsbContents(
        package.linked(workbook_part, "styles") or b"",
        package.linked(workbook_part, "sharedStrings") or b"",
        any(kind == _WB_PROP and record[0] & 1 for kind, record in workbook),
    )
    links = package.links(workbook_part)
    size_counter = SizeCounter()
    sheets = []
    for record in (record for kind, record in workbook if kind == _BUNDLE_SH):
        link_id, end = _string(record, 8)
        if link_id and links[link_id].kind == "worksheet":
            grid = CellGrid(_string(record, end)[0], size_counter, is_hidden=record[0] != 0)
            _read_sheet(package.read(links[link_id].part), grid, contents)
            _read_comments(package.linked(links[link_id].part, "comments") or b"", grid)
            sheets.append(grid.sheet())
    return sheets


class _XlsbContents:
    def __init__(self, styles: bytes, strings: bytes, from_1904: bool) -> None:
        self._from_1904 = from_1904
        self._fonts: list[Font] = []
        self._styles: dict[int, Style] = {}
        codes: dict[int, str] = {}
        are_of_cells = False
        for kind, record in _records(styles):
            if kind == _FONT:
                _, flags, _, script = unpack_from("<4H", record)
                self._fonts.append(Font(bool(flags & _STRIKEOUT), script))
            elif kind == _FMT:
                codes[unpack_from("<H", record)[0]] = _string(record, 2)[0]
            elif kind == _BEGIN_CELL_XFS:
                are_of_cells = True
            elif kind == _XF and are_of_cells:
                _, number, font = unpack_from("<3H", record)
                style = Style(self._fonts[font], numbered_format(number, codes))
                self._styles[len(self._styles)] = style
        self._strings = [self._rich(r) for kind, r in _records(strings) if kind == _SST_ITEM]

    def of(self, kind: int, cell: bytes) -> Content:
        """`cell` is a cell's record from after its column."""
        style = self._styles.get(int.from_bytes(cell[:3], "little")) or Style()
        if kind in (_RK, _REAL):
            number = _rk(cell[4:8]) if kind == _RK else unpack_from("<d", cell, 4)[0]
            return number_content(number, style, self._from_1904)
        if kind == _ISST:
            return text_content(self._strings[unpack_from("<I", cell, 4)[0]], style.font)
        if kind in (_ST, _RSTRING):
            text = _string(cell, 4)[0] if kind == _ST else self._rich(cell[4:])
            return text_content(text, style.font)
        if kind == _ERROR:
            return in_font(error_text_from_code.get(cell[4], "#ERROR!"), style.font)
        return in_font(str(bool(cell[4])), style.font) if kind == _BOOL else ""

    def _rich(self, record: bytes) -> str | list[TextRun]:
        text, end = _string(record, 1)
        if not record[0] & 1:
            return text
        (count,) = unpack_from("<I", record, end)
        starts = iter_unpack("<HH", record[end + 4 : end + 4 + 4 * count])
        return runs_from(text, starts, self._fonts)


def _read_sheet(raw: bytes, grid: CellGrid, contents: _XlsbContents) -> None:
    records = _records(raw)
    _read_rows(records, grid, contents)
    for kind, record in records:
        if kind == _MERGE_CELL:
            top, bottom, left, right = unpack_from("<4I", record)
            grid.merge(top, left, bottom, right)


def _read_rows(
    records: Iterator[tuple[int, bytes]], grid: CellGrid, contents: _XlsbContents
) -> None:
    index = column = -1
    cells: dict[int, Content] = {}
    for kind, record in records:
        if kind in _CELLS or kind in _SHORT_CELLS:
            if kind in _CELLS:
                column, content = (
                    unpack_from("<I", record)[0],
                    contents.of(_CELLS[kind], record[4:]),
                )
            else:
                column, content = column + 1, contents.of(_SHORT_CELLS[kind], record)
            if content != "":
                cells[column] = content
        elif kind == _ROW_HDR:
            grid.add_row(index, cells)
            cells, column = {}, -1
            index, _, height_twips, flags = unpack_from("<IIHH", record)
            if flags & _ROW_IS_HIDDEN or height_twips / 20 < MIN_HEIGHT_PT:
                grid.hide_rows(index, index)
        elif kind == _COL_INFO:
            first, last, width, _, flags = unpack_from("<4IH", record)
            if flags & 1 or width / 256 * CHARACTER_PT < MIN_WIDTH_PT:
                grid.hide_columns(first, last)
        elif kind == _END_SHEET_DATA:
            grid.add_row(index, cells)
            return
    raise ValueError("The sheet is cut short")


def _read_comments(raw: bytes, grid: CellGrid) -> None:
    row = column = 0
    for kind, record in _records(raw):
        if kind == _BEGIN_COMMENT:
            _, row, _, column = unpack_from("<4I", record)
        elif kind == _COMMENT_TEXT:
            grid.comment((row, column), _string(record, 1)[0])


def _records(raw: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(raw):
        kind, at = _variable_integer(raw, at)
        size, at = _variable_integer(raw, at)
        yield kind, raw[at : at + size]
        at += size


def _variable_integer(raw: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, the lowest first. The eighth says that more follow."""
    number = 0
    for shift in (0, 7, 14, 21):
        number |= (raw[at] & 0x7F) << shift
        at += 1
        if raw[at - 1] < 0x80:
            break
    return number, at


def _string(record: bytes, at: int) -> tuple[str, int]:
    """The text and where it ends. A length of -1 means none."""
    end = at + 4 + 2 * max(unpack_from("<i", record, at)[0], 0)
    if end > len(record):
        raise ValueError("The text is cut short")
    return record[at + 4 : end].decode("utf-16-le", "replace"), end


def _rk(raw: bytes) -> float:
    """30 bits of an integer or of a double's upper half, perhaps in hundredths."""
    (bits,) = unpack("<i", raw)
    number = (
        bits >> 2 if bits & 2 else unpack("<d", bytes([0, 0, 0, 0, raw[0] & 0xFC]) + raw[1:])[0]
    )
    return float(number / 100 if bits & 1 else number)
