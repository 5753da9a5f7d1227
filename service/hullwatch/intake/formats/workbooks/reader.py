"""Tell the workbook formats apart by their content, and open those with the default password."""

import io
import re
import zipfile

from xlrd import XLRDError

from hullwatch.intake.formats.workbooks.containers import (
    SAVE_AS_XLSX,
    Package,
    decode,
    marked_encoding,
    xml_text,
)
from hullwatch.intake.formats.workbooks.ods import read_ods
from hullwatch.intake.formats.workbooks.web_page import read_web_archive, read_web_page
from hullwatch.intake.formats.workbooks.xls import read_xls
from hullwatch.intake.formats.workbooks.xlsb import read_xlsb
from hullwatch.intake.formats.workbooks.xlsx import read_xlsx
from hullwatch.intake.formats.workbooks.xml_2003 import read_xml_2003
from hullwatch.intake.sheet import Sheet, UnreadableError

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DEFAULT_PASSWORD = "VelvetSweatshop"
"""Excel encrypts a protected workbook with this, and opens it without asking."""
_HAS_PASSWORD = (
    "has a password. Open it in a spreadsheet program and save a copy without the password."
)

_PROLOG = r"\s*+(?:(?:<\?[^<>]*+>|<!--.*?-->|<!doctype[^<>\[]*+(?:\[.*?\]\s*)?>)\s*+)*+"
# The first that fits decides. A text file may start with "<", or even with "<b>".
_MARKUP = {
    kind: re.compile(pattern, re.IGNORECASE | re.DOTALL)
    for kind, pattern in {
        "xml 2003": _PROLOG + r"<(\w+:)?Workbook\s[^<>]*urn:schemas-microsoft-com:office:",
        "flat ods": _PROLOG + r"<office:document\s",
        "web page": rf"\s*<!doctype\s+html|{_PROLOG}(<html[\s>]"
        r"|(?=<[a-z][a-z1-6]*(\s[^<>]*)?/?>(?![,;|]))(?>.*?<table[\s>]).*?<t[rdh][\s>])",
        "web archive": r"(?=([\w-]+:[^\n]*+\n([ \t][^\n]*+\n)*+){0,20}MIME-Version:)"
        r"(?=.{0,2000}Content-Type:\s*(multipart/related|text/html))",
        "other xml": r"\s*<\?xml\s",
    }.items()
}


def is_workbook(raw: bytes) -> bool:
    return raw.startswith((_ZIP, _COMPOUND_FILE)) or _markup_kind(raw) is not None


def read_workbook(raw: bytes, encoding: str | None = None) -> list[Sheet]:
    """`encoding` overrides what an HTML or XML file declares."""
    try:
        if raw.startswith(_ZIP):
            return _read_zipped(raw)
        if raw.startswith(_COMPOUND_FILE):
            return _read_compound_file(raw)
        return _read_markup(raw, encoding)
    except UnreadableError:
        raise
    # A damaged file makes the parsers raise anything.
    except Exception as error:
        raise UnreadableError(f"is damaged, or is not a workbook. {SAVE_AS_XLSX}") from error


def _markup_kind(raw: bytes) -> str | None:
    start = raw[:500_000].decode(marked_encoding(raw) or "latin-1", "replace")
    return next((kind for kind, pattern in _MARKUP.items() if pattern.match(start)), None)


def _read_markup(raw: bytes, encoding: str | None) -> list[Sheet]:
    match _markup_kind(raw):
        case "xml 2003":
            return read_xml_2003(xml_text(raw, encoding))
        case "flat ods":
            return read_ods(xml_text(raw, encoding))
        case "web page":
            return read_web_page(decode(raw, encoding))
        case "web archive":
            return read_web_archive(raw)
    raise UnreadableError("is XML, but not a spreadsheet. Export the table as xlsx or CSV.")


def _read_zipped(raw: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        package = Package(archive)
        manifest = "meta-inf/manifest.xml"
        if manifest in package and b"encryption-data" in package.read(manifest):
            raise UnreadableError(_HAS_PASSWORD)
        if "content.xml" in package:
            parts = (part for part in ("styles.xml", "content.xml") if part in package)
            return read_ods(*(xml_text(package.read(part)) for part in parts))
        if part := package.find("workbook.xml"):
            return read_xlsx(package, part)
        if part := package.find("workbook.bin"):
            return read_xlsb(package, part)
    raise UnreadableError(
        "is an archive, but not an xlsx, xlsb or ods workbook. Unpack it, or save it as xlsx."
    )


def _read_compound_file(raw: bytes) -> list[Sheet]:
    """It holds an xls workbook, or an encrypted one of any of Excel's formats."""
    try:
        return read_xls(raw)
    except XLRDError:
        plain = _decrypted(raw)
    return _read_zipped(plain) if plain.startswith(_ZIP) else read_xls(plain)


def _decrypted(raw: bytes) -> bytes:
    import msoffcrypto  # type: ignore[import-untyped]

    file = msoffcrypto.OfficeFile(io.BytesIO(raw))
    if not file.is_encrypted():
        return raw
    try:
        if file.format == "ooxml":
            file.load_key(_DEFAULT_PASSWORD, verify_password=True)
        else:
            file.load_key(_DEFAULT_PASSWORD)
        file.decrypt(plain := io.BytesIO())
    # Whatever keeps the encryption from being undone, the remedy is the same.
    except Exception as error:
        raise UnreadableError(_HAS_PASSWORD) from error
    return plain.getvalue()
