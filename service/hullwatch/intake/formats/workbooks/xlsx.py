"""Office Open XML workbooks (ECMA-376 part 1, chapter 18).

Calamine gives no fonts, hidden rows or comments, and makes room for a sheet's whole rectangle.
Openpyxl takes several times too long. So does an XML parser, which is therefore used for all but
the cells: they are cut out as text, and each distinct text is worked out once.
"""

import re
from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from itertools import islice, product
from string import ascii_uppercase
from xml.etree.ElementTree import Element, fromstring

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
    text_content,
)
from hullwatch.intake.formats.workbooks.containers import (
    Package,
    is_true,
    local_name,
    xml_text,
    xml_tree,
)
from hullwatch.intake.sheet import MAX_ROWS, UNCALCULATED, Address, Sheet, SizeCounter

_LAST_COLUMN = 16_383
_SHEET_ROWS = 1_048_576
_COLUMNS = {
    "".join(letters): index
    for index, letters in enumerate(
        letters for length in (1, 2, 3) for letters in product(ascii_uppercase, repeat=length)
    )
}
_SCRIPTS = {"superscript": 1, "subscript": 2}
_NOT_WORKSHEETS = ("chartsheet", "dialogsheet", "xlMacrosheet", "xlIntlMacrosheet")

_PREFIX = re.compile(r"(</?)[\w.-]+:")
_REMARK = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_SHEET_DATA = re.compile(r"<([\w.-]+:|)sheetData\b[^<>]*>")
_FORMULA = re.compile(r"<f\b[^<>]*+>(?:(?<=/>)|[^<]*+</f>)")
_ROW = re.compile(r'<row\b(?: r="(\d+)")?([^<>]*)>')
_CELL = re.compile(
    r'<c\b(?: r="([A-Z]+)\d+")?'
    r"([^>]*+>(?:(?<=/>)|<v>[^<]*+</v></c>|(?:[^<]++|<(?!/c\s*>))*+))"
)
_PLAIN_CELL = re.compile(r"([^>]*+)>(?:<f/>)?(?:<v>([^<&]++)</v></c>|<is><t>([^<&]++)</t></is>)")
_SHARED_STRING = re.compile(
    r'<si><t(?: xml:space="preserve")?>([^<&]*+)</t></si>'
    r"|<si\b[^>]*+>(?:(?<=/>)|((?:[^<]++|<(?!/si\s*>))*+))"
)
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*["']([^"']*)["']""")
_CELL_ADDRESS = re.compile(r"""<c\b[^<>]*\sr\s*=\s*["']([^"']+)""")
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([1-9]\d*)")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


def read_xlsx(package: Package, workbook_part: str) -> list[Sheet]:
    workbook = xml_tree(package.read(workbook_part))
    contents = _XlsxContents(
        _styles(package.linked(workbook_part, "styles")),
        _shared_strings(package.linked(workbook_part, "sharedStrings")),
        any(is_true(each.get("date1904")) for each in workbook.iterfind("{*}workbookPr")),
    )
    links = package.links(workbook_part)
    size_counter = SizeCounter()
    sheets = []
    for entry in workbook.iterfind("{*}sheets/{*}sheet"):
        link = links[next(value for key, value in entry.items() if local_name(key) == "id")]
        if link.kind not in _NOT_WORKSHEETS:
            grid = CellGrid(
                entry.attrib["name"], size_counter, entry.get("state", "visible") != "visible"
            )
            _read_sheet(xml_text(package.read(link.part)), grid, contents)
            for address, text in _comments(package, link.part):
                grid.comment(address, text)
            sheets.append(grid.sheet())
    return sheets


class _XlsxContents(dict[str, Content]):
    """By a cell's XML from after its address, what the cell holds."""

    def __init__(self, styles: list[Style], strings: list[str | list[TextRun]], from_1904: bool):
        self._styles = styles
        self._strings = strings
        self._from_1904 = from_1904
        self._kinds: dict[str, tuple[str, Style]] = {}

    def style(self, number: str | None) -> Style:
        index = int(number or 0)
        return self._styles[index] if index < len(self._styles) else Style()

    def __missing__(self, xml: str) -> Content:
        plain = _PLAIN_CELL.fullmatch(xml)
        start_tag, value, text = plain.groups() if plain else (xml.partition(">")[0], "", "")
        if start_tag not in self._kinds:
            attributes = _attributes(start_tag)
            self._kinds[start_tag] = attributes.get("t", "n"), self.style(attributes.get("s"))
        kind, style = self._kinds[start_tag]
        if value:
            content = self._content(value, kind, style)
        elif text:
            content = text_content(_unescaped(text), style.font)
        else:
            inside = xml.partition(">")[2].removesuffix("</c>")
            content = self._parsed(fromstring(f"<c>{inside}</c>"), kind, style)
        self[xml] = content
        return content

    def _parsed(self, cell: Element, kind: str, style: Style) -> Content:
        if (inline := cell.find("is")) is not None:
            return text_content(_runs(inline), style.font)
        if value := cell.findtext("v", "").strip():
            return self._content(value, kind, style)
        is_uncalculated = kind != "str" and cell.find("f") is not None
        return in_font(UNCALCULATED if is_uncalculated else "", style.font)

    def _content(self, value: str, kind: str, style: Style) -> Content:
        try:
            if kind == "n":
                return number_content(float(value), style, self._from_1904)
            if kind == "d":
                return in_font(date.fromisoformat(value[:10]), style.font)
        except ValueError:
            pass  # Some programs write text without saying so.
        if kind == "b":
            return in_font(str(is_true(value)), style.font)
        text = self._strings[int(value)] if kind == "s" else _unescaped(value)
        return text_content(text, style.font)


def _read_sheet(xml: str, grid: CellGrid, contents: _XlsxContents) -> None:
    if "<!--" in xml:
        xml = _REMARK.sub("", xml)
    rows = ""
    start = _SHEET_DATA.search(xml)
    if start and not start[0].endswith("/>"):
        end = xml.rindex(f"</{start[1]}sheetData")
        xml, rows = xml[: start.end()] + xml[end:], xml[start.end() : end]
    sheet = fromstring(xml)
    struck_columns: dict[int, str] = {}
    for column in sheet.iterfind("{*}cols/{*}col"):
        first, last = int(column.attrib["min"]) - 1, int(column.attrib["max"]) - 1
        width_pt = float(column.get("width") or "inf") * CHARACTER_PT
        if is_true(column.get("hidden")) or width_pt < MIN_WIDTH_PT:
            grid.hide_columns(first, last)
        if contents.style(style := column.get("style", "0")).font.is_struck:
            struck_columns |= dict.fromkeys(range(first, min(last, _LAST_COLUMN) + 1), style)
    for merge in sheet.iterfind("{*}mergeCells/{*}mergeCell"):
        corners = merge.attrib["ref"].split(":")
        grid.merge(*_address(corners[0]), *_address(corners[-1]))
    if start and start[1]:
        rows = _PREFIX.sub(r"\1", rows)
    # A first count, which is never too high, refuses most oversized sheets before they are read.
    if (count := rows.count("<row")) > MAX_ROWS:
        filled = rows.count("</v></c></row>") + rows.count("</is></c></row>")
        SizeCounter().add(count if count > _SHEET_ROWS else filled, 0)
    _read_rows(_FORMULA.sub("<f/>", rows), grid, contents, struck_columns)


def _read_rows(
    xml: str, grid: CellGrid, contents: _XlsxContents, struck_columns: dict[int, str]
) -> None:
    """Rows and cells need not state their address.

    A cell without a style of its own is struck through if its row or column is.
    """
    index = -1
    pieces = islice(_ROW.split(xml), 1, None)
    for number, start_tag, inside in zip(pieces, pieces, pieces, strict=True):
        index = int(number) - 1 if number else _row_index(start_tag, inside, index + 1)
        is_hidden, row_style = _row_look(start_tag)
        if is_hidden:
            grid.hide_rows(index, index)
        inherits = struck_columns or (row_style and contents.style(row_style).font.is_struck)
        cells: dict[int, Content] = {}
        column = -1
        for letters, cell in _CELL.findall(inside):
            if letters:
                column = _COLUMNS[letters]
            else:
                address = _attributes(cell.partition(">")[0]).get("r")
                column = _address(address)[1] if address else column + 1
            if inherits and "s" not in _attributes(cell.partition(">")[0]):
                cell = f' s="{row_style or struck_columns.get(column, 0)}"{cell}'
            content = contents[cell]
            if content or content == 0:
                if column in cells and cells[column] != content:
                    raise ValueError("Two values claim one cell")
                cells[column] = content
        grid.add_row(index, cells)


def _row_index(start_tag: str, inside: str, following: int) -> int:
    if number := _attributes(start_tag).get("r"):
        return int(number) - 1
    first_cell = _CELL_ADDRESS.search(inside)
    return _address(first_cell[1])[0] if first_cell else following


@lru_cache(maxsize=4096)
def _row_look(start_tag: str) -> tuple[bool, str | None]:
    """Whether the row is hidden, and its style."""
    row = _attributes(start_tag)
    is_hidden = is_true(row.get("hidden")) or float(row.get("ht") or "inf") < MIN_HEIGHT_PT
    return is_hidden, row.get("s") if is_true(row.get("customFormat")) else None


@lru_cache(maxsize=4096)
def _attributes(start_tag: str) -> dict[str, str]:
    return dict(_ATTRIBUTE.findall(start_tag))


def _address(text: str) -> Address:
    if not (address := _ADDRESS.match(text)):
        raise ValueError(f"{text} is not the address of a cell")
    return int(address[2]) - 1, _COLUMNS[address[1].upper()]


def _styles(raw: bytes | None) -> list[Style]:
    if not raw:
        return []
    styles = xml_tree(raw)
    fonts = dict(enumerate(map(_font, styles.iterfind("{*}fonts//{*}font"))))
    codes = {
        int(each.attrib["numFmtId"]): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return [
        Style(
            fonts.get(int(each.get("fontId", 0)), Font()),
            numbered_format(int(each.get("numFmtId", 0)), codes),
        )
        for each in styles.iterfind("{*}cellXfs/{*}xf")
    ]


def _font(element: Element) -> Font:
    settings = {local_name(each.tag): each.get("val", "1") for each in element}
    return Font(is_true(settings.get("strike")), _SCRIPTS.get(settings.get("vertAlign", ""), 0))


def _shared_strings(raw: bytes | None) -> list[str | list[TextRun]]:
    xml = _REMARK.sub("", xml_text(raw or b""))
    if ":si" in xml:
        xml = _PREFIX.sub(r"\1", xml)
    SizeCounter().add(0, xml.count("<si"))
    return [
        _runs(fromstring(f"<si>{rich}</si>")) if rich else _unescaped(plain)
        for plain, rich in _SHARED_STRING.findall(xml)
    ]


def _runs(string: Element) -> list[TextRun]:
    """Without the phonetic guide that Japanese text carries."""
    runs: list[TextRun] = []
    for child in string:
        if local_name(child.tag) == "t":
            runs.append((_unescaped(child.text or ""), None))
        elif local_name(child.tag) == "r":
            font = child.find("{*}rPr")
            text = _unescaped(child.findtext("{*}t", ""))
            runs.append((text, None if font is None else _font(font)))
    return runs


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _comments(package: Package, sheet_part: str) -> Iterator[tuple[Address, str]]:
    """A thread comes last, to replace the note that Excel adds for its older versions."""
    if notes := package.linked(sheet_part, "comments"):
        for note in xml_tree(notes).iterfind("{*}commentList/{*}comment"):
            runs = (run for text in note.iterfind("{*}text") for run in _runs(text))
            yield _address(note.attrib["ref"]), "".join(text for text, _ in runs)
    if threads := package.linked(sheet_part, "threadedComment"):
        said: dict[Address, str] = {}
        for reply in xml_tree(threads).iterfind("{*}threadedComment[@ref]"):
            address = _address(reply.attrib["ref"])
            said[address] = f"{said.get(address, '')} {reply.findtext('{*}text', '')}"
        yield from said.items()
