"""The ruled tables of a text PDF as one sheet. What cannot be trusted is refused by name."""

import io
import logging
import re
from collections import defaultdict
from enum import Enum, auto
from typing import TYPE_CHECKING

from hullwatch.intake.messages import FileMessages
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.sheet import Sheet, UnreadableError
from hullwatch.text import number_ranges, plural, some_of

if TYPE_CHECKING:
    from pdfplumber.page import Page
    from pdfplumber.pdf import PDF

    from hullwatch.intake.formats.pdf.sheet_builder import SheetBuilder
    from hullwatch.intake.formats.pdf.table import PdfTable

MAX_PAGES = 2_000

_ASK = "Ask the firm for the workbook that it was printed from"
_DAMAGED = "is a damaged PDF. Copy it again, or ask the firm to send it again."
_MARKUP = {"StrikeOut", "FreeText", "Text", "Caret", "Ink", "Line", "Square", "Redact"}


class _OnPage(Enum):
    """What was found on a page."""

    TABLE = auto()
    PICTURE = auto()
    MARKUP = auto()
    SKETCH = auto()
    UNRULED = auto()
    NO_HEADER = auto()
    UNMAPPED = auto()
    DAMAGE = auto()


_REFUSALS = {
    _OnPage.DAMAGE: "is damaged on {pages}",
    _OnPage.UNMAPPED: "has a font on {pages} that does not say which characters it draws",
    _OnPage.UNRULED: "has an unruled table on {pages}: no lines say which column a number is in",
    _OnPage.NO_HEADER: "has a table on {pages} with no header, and with other columns than the "
    "table before it",
}
_WARNINGS = {
    _OnPage.PICTURE: "has a scan or a picture on {pages}, which was not read. "
    "If it shows readings, ask the firm for them in a workbook.",
    _OnPage.SKETCH: "has numbers on {pages} in a sketch or a grid with no header, which were not "
    "read as readings. If they are readings, ask the firm for them in a workbook.",
    _OnPage.MARKUP: "has comments, markup or form fields on {pages}, which were not read. "
    "If they correct a reading, ask the firm for a corrected report.",
}


def is_pdf(raw: bytes) -> bool:
    """Mail and download programs may put a few lines before the PDF's own first line."""
    return raw.startswith(b"%PDF") or bool(re.search(rb"[\r\n\xbf]%PDF-\d\.\d", raw[:1024]))


def read_pdf(raw: bytes, options: ReadOptions, messages: FileMessages) -> Sheet:
    from hullwatch.intake.formats.pdf.sheet_builder import SheetBuilder

    builder = SheetBuilder()
    pages: defaultdict[_OnPage, list[int]] = defaultdict(list)
    with _open(raw) as pdf:
        for page in pdf.pages:
            if options.skips_sheet(f"page {page.page_number}"):
                builder.add_empty_page()
                continue
            for found in _add_page(page, builder):
                pages[found].append(page.page_number)
            page.close()
    _refuse(pages, messages)
    for found, warning in _WARNINGS.items():
        if pages[found]:
            messages.warn("", warning.format(pages=_named(pages[found])))
    return builder.sheet()


def _open(raw: bytes) -> "PDF":
    import pdfplumber
    from pdfminer.pdfdocument import PDFEncryptionError
    from pdfminer.pdftypes import resolve1

    for library in ("pdfminer", "pdfplumber"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    # pdfminer would open what is left of a file that was cut short.
    if b"%%EOF" not in raw.rstrip(b"\0")[-2048:]:
        raise UnreadableError(_DAMAGED)
    try:
        pdf = pdfplumber.open(io.BytesIO(raw[raw.index(b"%PDF") :]))
        count = int(resolve1(resolve1(pdf.doc.catalog["Pages"])["Count"]))
        is_whole = count > MAX_PAGES or len(pdf.pages) == count
    # A damaged file makes the parser raise anything.
    except Exception as error:
        if any(isinstance(cause, PDFEncryptionError) for cause in error.args):
            raise UnreadableError(
                "is a PDF with a password. Open it, and save or print it as a PDF without one."
            ) from error
        raise UnreadableError(_DAMAGED) from error
    if count > MAX_PAGES:
        raise UnreadableError(f"has {count:,} pages, over the limit of {MAX_PAGES:,}. Split it.")
    if not is_whole:
        raise UnreadableError(_DAMAGED)
    return pdf


def _add_page(page: "Page", builder: "SheetBuilder") -> list[_OnPage]:
    from hullwatch.intake.formats.pdf.drawing import read_drawing
    from hullwatch.intake.formats.pdf.page import has_unmapped_font, read_page

    try:
        drawing, has_markup = read_drawing(page), _has_markup(page)
    except Exception:
        return [_OnPage.DAMAGE]
    if has_unmapped_font(drawing):
        return [_OnPage.UNMAPPED]
    content = read_page(drawing)
    headless = builder.add_page(content)
    found = {
        _OnPage.TABLE: any(len(table.rows) > 1 or table.has_readings for table in content.tables),
        _OnPage.PICTURE: content.has_picture,
        _OnPage.MARKUP: has_markup,
        _OnPage.UNRULED: content.has_unruled_table,
        _OnPage.NO_HEADER: any(map(_is_filled, headless)),
        _OnPage.SKETCH: bool(headless),
    }
    return [each for each, is_found in found.items() if is_found]


def _has_markup(page: "Page") -> bool:
    from pdfminer.pdftypes import dict_value, list_value

    return any(
        getattr(each.get("Subtype"), "name", "") in _MARKUP
        or (getattr(each.get("FT"), "name", "") == "Tx" and each.get("V"))
        for each in map(dict_value, list_value(page.page_obj.annots or []))
    )


def _is_filled(table: "PdfTable") -> bool:
    """Whether its rows name steel and give numbers, as those of a sketch do not."""
    from hullwatch.intake.formats.pdf.text import is_figures

    rows = [[cell.text for cell in row.cells] for row in table.rows if row.has_reading]
    return any(row[0] and not is_figures(row[0]) and sum(map(is_figures, row)) > 1 for row in rows)


def _refuse(pages: dict[_OnPage, list[int]], messages: FileMessages) -> None:
    refused = {number for found in _REFUSALS for number in pages[found]}
    has_others = bool(set(pages[_OnPage.TABLE]) - refused)
    for found, problem in _REFUSALS.items():
        if numbers := pages[found]:
            skips = " ".join(f'--skip-sheet "page {number}"' for number in numbers[:5])
            which = "that page" if len(numbers) == 1 else "each of those pages"
            alternative = f", or leave out {which}: {skips}" if has_others else "."
            messages.fault("", f"{problem.format(pages=_named(numbers))}. {_ASK}{alternative}")
    if refused:
        messages.raise_faults()
    if not has_others and pages[_OnPage.PICTURE]:
        raise UnreadableError(
            f"is a scan: the content of {_named(pages[_OnPage.PICTURE])} is a picture, and digits "
            f"from text recognition (OCR) cannot be trusted. {_ASK}."
        )
    if not has_others:
        raise UnreadableError(f"has no ruled table on any page that was read. {_ASK}.")


def _named(numbers: list[int]) -> str:
    """Such as "page 3" or "pages 1-4, 7"."""
    listed = some_of(number_ranges(numbers), shown=20)
    return f"{plural(len(numbers), 'page')} {listed}"
