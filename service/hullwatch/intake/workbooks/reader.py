"""Tell the workbook formats apart, and refuse oversized ones before they are unpacked."""

import io
import zipfile

from hullwatch.intake.sheet import MAX_UNPACKED_BYTES, Sheet, UnreadableError
from hullwatch.intake.workbooks.ods import read_ods
from hullwatch.intake.workbooks.xls import read_xls
from hullwatch.intake.workbooks.xlsx import read_xlsx

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(raw: bytes) -> bool:
    return raw.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(raw: bytes) -> list[Sheet]:
    try:
        return _read_zipped(raw) if raw.startswith(_ZIP) else read_xls(raw)
    except (UnreadableError, KeyboardInterrupt, SystemExit):
        raise
    # A damaged file makes the parsers raise anything, and a Rust panic is not an Exception.
    except BaseException as error:
        raise UnreadableError(
            "cannot be opened as a workbook: it is damaged or has a password. "
            "Open it in a spreadsheet program and save it again as xlsx."
        ) from error


def _read_zipped(raw: bytes) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        entries = archive.infolist()
        if sum(entry.file_size for entry in entries) > MAX_UNPACKED_BYTES:
            raise UnreadableError(
                f"unpacks to over the limit of {MAX_UNPACKED_BYTES // 10**6} MB. Split it."
            )
        parts = {}
        for entry in entries:
            if entry.filename.lower().endswith((".xml", ".rels")):
                with archive.open(entry) as part:
                    parts[entry.filename] = part.read(entry.file_size)
    if "content.xml" in parts:
        return read_ods(parts["content.xml"])
    if any(name.lower().endswith("workbook.xml") for name in parts):
        return read_xlsx(parts)
    raise UnreadableError("is an archive, but not an xlsx or ods workbook. Save it as xlsx.")
