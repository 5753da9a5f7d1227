"""OpenDocument spreadsheets, read as a stream.

Calamine gives neither their merged cells nor their errors, and a few bytes of "repeat this cell"
can ask it for gigabytes. The format is simple enough to follow here.
"""

from datetime import date
from xml.parsers import expat

from hullwatch.intake.sheet import UNCALCULATED, Budget, Cell, Sheet, tidy
from hullwatch.intake.workbooks.cells import Merge, percentage, sheet_from

_CELL_TAGS = ("table:table-cell", "table:covered-table-cell")
_SPACE_TAGS = ("text:p", "text:s", "text:tab", "text:line-break")


def read_ods(content_xml: bytes) -> list[Sheet]:
    content = _Content()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = content.start
    parser.EndElementHandler = content.end
    parser.CharacterDataHandler = content.characters
    parser.Parse(content_xml, True)
    return content.sheets


class _Content:
    """Blank rows and cells are only counted until something follows: files end in millions."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._budget = Budget()
        self._name = ""
        self._rows: list[list[Cell]] = []
        self._merges: list[Merge] = []
        self._row: list[Cell] = []
        self._row_index = self._row_repeats = self._column = 0
        self._attributes: dict[str, str] = {}
        self._text: list[str] = []
        self._in_comment = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELL_TAGS:
            self._attributes, self._text = attributes, []
        elif tag in _SPACE_TAGS:
            self.characters(" ")
        elif tag == "table:table-row":
            self._row, self._column = [], 0
            self._row_repeats = _count(attributes, "table:number-rows-repeated")
        elif tag == "table:table":
            self._name = attributes.get("table:name", f"Sheet{len(self.sheets) + 1}")
            self._rows, self._merges, self._row_index = [], [], 0
        elif tag == "office:annotation":
            self._in_comment = True

    def characters(self, text: str) -> None:
        if not self._in_comment:
            self._text.append(text)

    def end(self, tag: str) -> None:
        if tag in _CELL_TAGS:
            self._end_cell()
        elif tag == "table:table-row":
            self._end_row()
        elif tag == "table:table":
            self.sheets.append(sheet_from(self._name, self._rows, self._merges, self._budget))
        elif tag == "office:annotation":
            self._in_comment = False

    def _end_cell(self) -> None:
        repeats = _count(self._attributes, "table:number-columns-repeated")
        value = _value(self._attributes, "".join(self._text))
        if value != "":
            gap = self._column - len(self._row)
            self._budget.spend(0, (gap + repeats) * self._row_repeats)
            self._row += [""] * gap
            self._row += [value] * repeats
            if (span := _count(self._attributes, "table:number-rows-spanned")) > 1:
                self._merges.append((self._row_index, self._row_index + span - 1, self._column))
        self._column += repeats

    def _end_row(self) -> None:
        if self._row:
            gap = self._row_index - len(self._rows)
            self._budget.spend(gap + self._row_repeats, 0)
            self._rows += [[]] * gap + [self._row] * self._row_repeats
        self._row_index += self._row_repeats


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1


def _value(attributes: dict[str, str], text: str) -> Cell:
    kind = attributes.get("office:value-type")
    text = text.strip()
    if text.startswith(("#", "Err:")) and "table:formula" in attributes:
        return text
    if kind in ("float", "currency", "percentage") and "office:value" in attributes:
        number = float(attributes["office:value"])
        return percentage(number) if kind == "percentage" else number
    if kind == "date":
        return date.fromisoformat(attributes["office:date-value"][:10])
    if kind != "string" and not text and "table:formula" in attributes:
        return UNCALCULATED
    return tidy(text or attributes.get("office:string-value", ""))
