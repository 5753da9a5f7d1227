"""HTML tables, which many programs save under the name .xls. Nothing that they link is fetched.

A page is one sheet, with its tables and the lines between them in order. Cells are read as the
text that they show. A sheet can hide only whole rows and columns, so any other text that the page
hides counts as struck through: it must not be taken for a reading either.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from email import message_from_bytes
from html import unescape
from html.parser import HTMLParser
from typing import NamedTuple, cast

from hullwatch.intake.formats.workbooks.cells import (
    CellGrid,
    Content,
    Font,
    Struck,
    TextRun,
    text_content,
)
from hullwatch.intake.formats.workbooks.containers import decode
from hullwatch.intake.sheet import Sheet, SizeCounter, UnreadableError, tidy

_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "wbr"}
_NOT_SHOWN = {"script", "style", "title", "xml", "template"}
_BREAKS = {"br", "hr", "p", "div", "li", "dt", "dd", "pre", "center", "caption", "blockquote"}
_BREAKS |= {"h1", "h2", "h3", "h4", "h5", "h6", "section", "header", "footer", "table"}
_SECTIONS = {"thead", "tbody", "tfoot", "colgroup", "caption"}
_CELLS = {"td", "th"}
_TAG_STYLES = {
    **dict.fromkeys(("s", "del", "strike"), "text-decoration:line-through"),
    "sup": "vertical-align:super",
    "sub": "vertical-align:sub",
}
_SCRIPTS = {"super": 1, "sub": 2}
_MAX_COLUMN_SPAN = 16_384

_STYLE_SHEET = re.compile(r"<style\b[^<>]*>(.*?)(?:</style|\Z)", re.IGNORECASE | re.DOTALL)
_STYLE_REMARK = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_SELECTOR = re.compile(r"(\w*)((?:[.#][\w-]+)*)")
_ZERO = re.compile(r"0+(\.0*)?[a-z]*")
_FILLED_ROW = re.compile(
    r"<tr\b[^<>]*+>(?:\s|&nbsp;|&#160;|<(?!/?tr\b)[^<>]*+>)*+[^<]", re.IGNORECASE
)
_ARCHIVED_SHEET = re.compile(r"<x:ExcelWorksheet>(.*?)(?:</x:ExcelWorksheet>|\Z)", re.DOTALL)


def read_web_page(html: str) -> list[Sheet]:
    grid = CellGrid("", SizeCounter())
    if not _read_page(html, "", grid):
        if re.search("<frameset", html, re.IGNORECASE):
            raise UnreadableError(
                "is only the frame of a workbook saved as a web page. Its sheets are in a folder "
                "beside it, whose name ends in _files. Open it in Excel where that folder is, and "
                "save it as xlsx."
            )
        raise UnreadableError("is a web page without a table. Export the table as xlsx or CSV.")
    return [grid.sheet()]


def read_web_archive(raw: bytes) -> list[Sheet]:
    """A "single file web page" (MHTML). That of a workbook has a page for each sheet."""
    pages, css = {}, ""
    for part in message_from_bytes(raw).walk():
        if part.get_content_type() in ("text/html", "text/css"):
            text = decode(cast(bytes, part.get_payload(decode=True)), part.get_content_charset())
            if part.get_content_subtype() == "css":
                css += text
            else:
                pages[str(part["Content-Location"]).strip().rpartition("/")[2]] = text
    size_counter = SizeCounter()
    sheets = []
    for entry in _ARCHIVED_SHEET.findall(next(iter(pages.values()))):
        if source := re.search(r'WorksheetSource HRef="(?:[^"]*/)?([^"]*)"', entry):
            name = unescape(re.findall("<x:Name>([^<]*)", entry)[0])
            grid = CellGrid(
                name, size_counter, bool(re.search("<x:Visible>Sheet(Very)?Hidden", entry))
            )
            _read_page(pages.pop(source[1]), css, grid)
            sheets.append(grid.sheet())
    return sheets or read_web_page(f"<style>{css}</style>{''.join(pages.values())}")


def _read_page(html: str, css: str, grid: CellGrid) -> bool:
    """Whether it has a table."""
    # Parsing is slow, so a first count refuses an oversized page.
    SizeCounter().add(len(_FILLED_ROW.findall(html)), 0)
    page = _HtmlParser(_CssRules(css + "".join(_STYLE_SHEET.findall(html))))
    page.feed(html)
    page.close()
    _lay_out(page, grid)
    return any(row.table for row in page.rows)


class _CssRules:
    """A page's style rules that select by tag, class or id."""

    def __init__(self, css: str) -> None:
        self._rules: list[tuple[str, set[str], str]] = []
        self._found: dict[tuple[str, str, str, str], dict[str, str]] = {}
        css = _STYLE_REMARK.sub("", css).lower()
        # What holds only on paper or on a small screen does not hide anything.
        css = re.sub(r"@media[^{}]*+\{(?:[^{}]*+\{[^{}]*+\})*+\s*\}", "", css)
        for rule in css.split("}"):
            selectors, _, settings = rule.rpartition("{")
            if not re.search("display|visibility|text-|vertical-align|height|width", settings):
                continue
            for selector in selectors.split(","):
                # Ancestors are not followed, so only a class or id makes such a rule sure enough.
                *ancestors, last = re.split(r"[\s>]+", selector.strip())
                simple = _SELECTOR.fullmatch(last)
                if simple and (simple[2] or (simple[1] and not ancestors)):
                    names = set(re.findall(r"[.#][\w-]+", simple[2]))
                    self._rules.append((simple[1], names, settings))
        self._rules.sort(key=lambda rule: len(rule[1]))

    def settings(self, tag: str, attributes: dict[str, str]) -> dict[str, str]:
        key = (
            tag,
            attributes.get("class", ""),
            attributes.get("id", ""),
            attributes.get("style", ""),
        )
        if key not in self._found:
            _, classes, identifier, inline = map(str.lower, key)
            names = {f".{name}" for name in classes.split()} | {f"#{identifier}"}
            found = [
                text for of, wanted, text in self._rules if of in ("", tag) and wanted <= names
            ]
            written = ";".join([_TAG_STYLES.get(tag, ""), *found, inline]).replace("!important", "")
            pairs = (setting.partition(":") for setting in written.split(";"))
            self._found[key] = {name.strip(): value.strip() for name, _, value in pairs}
        return self._found[key]


class _InheritedStyle(NamedTuple):
    """What an element passes on to those in it."""

    font: Font = Font()
    is_hidden: bool = False
    is_text: bool = True
    comment: str = ""
    """The id of the comment that this is part of."""


@dataclass(slots=True)
class _HtmlCell:
    column: int = 0
    columns: int = 1
    rows: int = 1
    is_hidden: bool = False
    comment: str = ""
    runs: list[TextRun] = field(default_factory=list)


@dataclass(slots=True)
class _HtmlTable:
    outer_cell: _HtmlCell | None
    rows: list["_HtmlRow"] = field(default_factory=list)
    columns_hidden: list[bool] = field(default_factory=list)
    taken_until: dict[int, int] = field(default_factory=dict)
    """By column, the number of rows down to the end of a merge from above."""


@dataclass(slots=True)
class _HtmlRow:
    index: int
    is_hidden: bool
    table: _HtmlTable | None = None
    position: int = 0
    """In its table."""
    cells: list[_HtmlCell] = field(default_factory=list)


class _HtmlParser(HTMLParser):
    """Closes what was left open as a browser does: at the next cell, row or end of the table."""

    def __init__(self, rules: _CssRules) -> None:
        super().__init__()
        self.rows: list[_HtmlRow] = []
        self.comments: dict[str, str] = defaultdict(str)
        self._rules = rules
        self._size_counter = SizeCounter()
        self._open: list[tuple[str, _InheritedStyle]] = [("", _InheritedStyle())]
        self._tables: list[_HtmlTable] = []
        self._cell: _HtmlCell | None = None
        self._line: _HtmlCell | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        self._close_before(tag)
        settings = self._rules.settings(tag, attributes)
        style = self._inherited_style(tag, attributes, settings)
        if tag in _BREAKS:
            self._break()
        if tag == "table":
            self._tables.append(_HtmlTable(self._cell))
            self._cell = None
        elif self._tables and tag == "tr":
            table = self._tables[-1]
            table.rows.append(_HtmlRow(len(self.rows), style.is_hidden, table, len(table.rows)))
            self.rows.append(table.rows[-1])
        elif self._tables and tag in _CELLS:
            self._start_cell(attributes, settings, style)
        elif self._tables and tag == "col":
            count = min(_span(attributes, "span"), _MAX_COLUMN_SPAN)
            self._size_counter.add(0, count)
            self._tables[-1].columns_hidden += [style.is_hidden] * count
        if tag not in _VOID:
            self._open.append((tag, style))

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_starttag(tag, attrs)
        if tag != "tr":
            self.handle_endtag(tag)

    def handle_endtag(self, tag: str) -> None:
        is_of_table = tag in _CELLS or tag in _SECTIONS or tag in ("tr", "table")
        for depth in range(len(self._open) - 1, 0, -1):
            name = self._open[depth][0]
            if name == tag or (name in _CELLS and tag in _CELLS):
                self._close_to(depth)
                return
            if name == "table" or (name in _CELLS and not is_of_table):
                return

    def handle_data(self, data: str) -> None:
        style = self._open[-1][1]
        if not style.is_text:
            return
        if style.comment:
            self.comments[style.comment] += data
        elif cell := self._cell or self._line:
            hides_part = style.is_hidden and not cell.is_hidden
            cell.runs.append((data, Font(is_struck=True) if hides_part else style.font))
        elif tidy(data):
            self._line = _HtmlCell(is_hidden=style.is_hidden, runs=[(data, style.font)])
            self.rows.append(_HtmlRow(len(self.rows), style.is_hidden, cells=[self._line]))

    def _inherited_style(
        self, tag: str, attributes: dict[str, str], settings: dict[str, str]
    ) -> _InheritedStyle:
        font, is_hidden, is_text, comment = self._open[-1][1]
        line = settings.get("text-decoration", "") + settings.get("text-decoration-line", "")
        if "line-through" in line or settings.get("text-line-through", "none") != "none":
            font = font._replace(is_struck=True)
        elif tag == "font" and line == "none" and self._open[-1][0] in _CELLS:
            font = font._replace(is_struck=False)  # So Excel marks the rest of a struck cell.
        if settings.get("vertical-align") in _SCRIPTS:
            font = font._replace(script=_SCRIPTS[settings["vertical-align"]])
        is_hidden |= "hidden" in attributes or settings.get("display") == "none"
        is_hidden |= settings.get("visibility") in ("hidden", "collapse")
        if size := {"tr": "height", "col": "width"}.get(tag):
            is_hidden |= bool(_ZERO.fullmatch(settings.get(size) or attributes.get(size, "")))
        # LibreOffice puts a comment in its cell. Excel puts a mark there, and the text at the end.
        kind = attributes.get("class", "")
        if self._cell and tag == "comment":
            comment = self._cell.comment = str(self.getpos())
        elif self._cell and kind == "msocomanchor":
            self._cell.comment = attributes.get("href", "").rpartition("_")[2]
        elif kind == "msocomtxt":
            comment = attributes.get("id", "").rpartition("_")[2]
        is_text &= tag not in _NOT_SHOWN and kind not in ("msocomanchor", "msocomoff")
        return _InheritedStyle(font, is_hidden, is_text, comment)

    def _close_before(self, tag: str) -> None:
        if tag in ("p", "li") and self._open[-1][0] == tag:
            self.handle_endtag(tag)
        elif not self._tables:
            if tag == "tr" or tag in _CELLS:
                self.handle_starttag("table", [])
                self._close_before(tag)
        elif tag in _CELLS:
            if self._close_inside("tr", "thead", "tbody", "tfoot") != "tr":
                self.handle_starttag("tr", [])
        elif tag == "tr":
            self._close_inside("thead", "tbody", "tfoot")
        elif tag in _SECTIONS:
            self._close_inside()
        elif tag == "table" and not self._cell:
            self.handle_endtag("table")

    def _close_inside(self, *parents: str) -> str:
        """Closes all inside the nearest of these elements, or else the table, and names it."""
        depth = len(self._open) - 1
        while (name := self._open[depth][0]) != "table" and name not in parents:
            depth -= 1
        self._close_to(depth + 1)
        return name

    def _close_to(self, depth: int) -> None:
        while len(self._open) > depth:
            tag, _ = self._open.pop()
            if tag in _CELLS:
                self._cell = None
            elif tag == "table":
                self._end_table()
            if tag in _BREAKS:
                self._break()

    def _break(self) -> None:
        self._line = None
        if comment := self._open[-1][1].comment:
            self.comments[comment] += " "
        elif self._cell:
            self._cell.runs.append((" ", None))

    def _start_cell(
        self, attributes: dict[str, str], settings: dict[str, str], style: _InheritedStyle
    ) -> None:
        table = self._tables[-1]
        row = table.rows[-1]
        column = row.cells[-1].column + row.cells[-1].columns if row.cells else 0
        while table.taken_until.get(column, 0) > row.position:
            column += 1
        columns = min(_span(attributes, "colspan"), _MAX_COLUMN_SPAN)
        rows = _span(attributes, "rowspan")
        if rows > 1:
            self._size_counter.add(0, columns)
            table.taken_until |= dict.fromkeys(range(column, column + columns), row.position + rows)
        is_hidden = style.is_hidden or all(
            table.columns_hidden[column : column + columns] or [False]
        )
        self._cell, self._line = _HtmlCell(column, columns, rows, is_hidden), None
        row.cells.append(self._cell)
        # Excel also spans the empty cells that a long text runs over.
        if settings.get("mso-ignore") == "colspan" and columns > 1 and rows == 1:
            self._cell.columns = 1
            row.cells.append(_HtmlCell(column + columns - 1))

    def _end_table(self) -> None:
        """A table of one cell inside a cell is only that cell's text."""
        table = self._tables.pop()
        self._cell = table.outer_cell
        row = self.rows[-1] if self.rows else None
        is_one_cell = row and row.table is table and len(table.rows) == len(row.cells) == 1
        if self._cell and row and is_one_cell and row.cells[0].is_hidden == self._cell.is_hidden:
            self._cell.runs += self.rows.pop().cells[0].runs


def _span(attributes: dict[str, str], name: str) -> int:
    digits = re.match(r"\s*(\d{1,7})", attributes[name]) if name in attributes else None
    return max(int(digits[1]), 1) if digits else 1


def _lay_out(page: _HtmlParser, grid: CellGrid) -> None:
    filled = [
        [
            (cell, content)
            for cell in row.cells
            if (content := text_content(cell.runs, Font())) != ""
        ]
        for row in page.rows
    ]
    shown_columns = {cell.column for cells in filled for cell, _ in cells if not cell.is_hidden}
    for row, cells in zip(page.rows, filled, strict=True):
        if row.is_hidden:
            grid.hide_rows(row.index, row.index)
        contents: dict[int, Content] = {}
        for cell, content in cells:
            if cell.is_hidden and not row.is_hidden:
                if cell.column in shown_columns:
                    content = Struck(tidy("".join(text for text, _ in cell.runs)))
                else:
                    grid.hide_columns(cell.column, cell.column)
            contents[cell.column] = content
        grid.add_row(row.index, contents)
        rows = row.table.rows if row.table else [row]
        for cell in row.cells:
            last = rows[min(row.position + cell.rows, len(rows)) - 1]
            grid.merge(row.index, cell.column, last.index, cell.column + cell.columns - 1)
            if cell.comment:
                grid.comment((row.index, cell.column), page.comments[cell.comment])
