"""Delimited text, in whatever encoding and with whatever separator it was saved."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from hullwatch.intake.sheet import Cell, Sheet, SizeCounter, UnreadableError, tidy
from hullwatch.intake.values.translation import header_in_english

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8"),
)
# What Windows saves under these names has characters that the standards lack.
_WINDOWS_SUPERSET = {"shift_jis": "cp932", "big5": "cp950", "gb2312": "gbk", "euc_kr": "cp949"}
_NOT_WESTERN = re.compile(r"[^\x00-\x7fÀ-ÿŒœŠšŽž\xa0°±²³µ·¼½¾ºª§©®£€–—‘’“”•…´]|[À-ÿ]{4}|[°-¾][À-ÿ]")
_ENCODING_REMEDY = "Name its encoding with --encoding (shift_jis, big5, cp1252, ...)."

_SEPARATORS = "\t;|,；，:~^ "
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', re.IGNORECASE)
_HEADER_WORD = re.compile(
    r"member|gaug|measured|reading|thickness|thk|compartment|tank|condition|grade|coating"
    r"|breakdown|scale|edge|kind|item|^id$|component|description|location|actual|original"
)
_SAMPLE_ROWS = 200
# A leading apostrophe is how a text file keeps a spreadsheet from running "=1+1".
_ESCAPED = re.compile(r"'+[-=+@]")


def read_text(raw: bytes, encoding: str | None) -> tuple[Sheet, str | None]:
    """The file's one sheet, and a warning if its encoding had to be assumed."""
    text, warning = _decode(raw, encoding)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise UnreadableError("is neither text, a workbook nor a PDF. Save it as xlsx.")
    SizeCounter().add(max(text.count("\n"), text.count("\r")), 0)
    if stated := _SEPARATOR_LINE.match(text):
        separator, text = stated[1], "\n" + text[stated.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fitness(text[:100_000], candidate))
    SizeCounter().add(0, text.count(separator))
    return Sheet("", _rows(text, separator)), warning


def _decode(raw: bytes, stated: str | None) -> tuple[str, str | None]:
    marked = next((name for marks, name in _MARKS if raw.startswith(marks)), None)
    encoding = marked or stated or _unmarked_utf16(raw) or "utf-8"
    try:
        name = codecs.lookup(encoding).name
        return raw.decode(_WINDOWS_SUPERSET.get(name, name)), None
    except LookupError:
        raise UnreadableError(f"'{encoding}' is no known encoding. {_ENCODING_REMEDY}") from None
    except ValueError as error:
        line = raw.count(b"\n", 0, getattr(error, "start", 0)) + 1
    if not (marked or stated):
        western = raw.decode("cp1252", errors="replace")
        if not _NOT_WESTERN.search(western):
            return western, f"is not UTF-8, and was read as Windows-1252. {_ENCODING_REMEDY}"
    raise UnreadableError(
        f"is not a workbook, nor {encoding} text (line {line}). {_ENCODING_REMEDY}"
    )


def _unmarked_utf16(raw: bytes) -> str | None:
    start = raw[:400]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return name
    return None


def _fitness(sample: str, separator: str) -> tuple[int, ...]:
    """The right separator parts the header's words; counting alone is fooled by decimal commas."""
    try:
        rows = list(islice(_split(sample, separator, strict=False), _SAMPLE_ROWS))
    except csv.Error:
        rows = []
    words = max(map(_header_words, rows), default=0)
    widths = {len(row) for row in rows if row}
    is_even = len(widths) == 1 and min(widths) > 1
    # Spaces and colons also stand inside captions, and so part their words by chance.
    is_usual = separator not in ": "
    parted = sum(len(row) > 1 for row in rows)
    return is_usual and words > 1, is_usual and is_even, words > 1, is_usual, words, parted


def _header_words(row: list[str]) -> int:
    return sum(bool(_HEADER_WORD.search(header_in_english(cell[:80]))) for cell in row)


def _split(text: str, separator: str, *, strict: bool) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _rows(text: str, separator: str) -> list[list[Cell]]:
    # Padding after a closing quote is harmless, but the strict reader would refuse it.
    text = re.sub(rf'" +(?=[{re.escape(separator)}\r\n])', '"', text)
    rows: list[list[Cell]] = []
    try:
        for row in _split(text, separator, strict=True):
            rows.append(list(map(_cell, row)))
    except csv.Error as error:
        raise UnreadableError(
            f"cannot be split into cells from row {len(rows) + 1} ({error}). "
            "Look there for a quotation mark that is not closed."
        ) from None
    if separator == " " and len({sum(cell != "" for cell in row) for row in rows} - {0}) > 1:
        raise UnreadableError(
            "has columns parted only by spaces, and rows of uneven length, so an empty cell "
            "cannot be placed. Save it with tabs, commas or semicolons."
        )
    return rows


@lru_cache(maxsize=1 << 16)
def _cell(written: str) -> Cell:
    cell = tidy(written)
    return cell[1:] if cell.startswith("'") and _ESCAPED.match(cell) else cell
