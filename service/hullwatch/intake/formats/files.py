"""A user's file opened as sheets. Its content decides its kind, not its name."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from hullwatch.intake.formats.delimited_text import read_text
from hullwatch.intake.formats.pdf.document import is_pdf, read_pdf
from hullwatch.intake.formats.workbooks.reader import is_workbook, read_workbook
from hullwatch.intake.messages import FileMessages
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.sheet import MAX_FILE_BYTES, Sheet, UnreadableError


@dataclass(frozen=True)
class OpenedFile:
    sha256: str
    sheets: list[Sheet]


def open_file(path: Path, options: ReadOptions, messages: FileMessages) -> OpenedFile:
    try:
        raw = _read_bytes(path)
        if is_workbook(raw):
            sheets = read_workbook(raw)
        elif is_pdf(raw):
            sheets = [read_pdf(raw, options, messages)]
        else:
            sheet, warning = read_text(raw, options.encoding)
            sheets = [sheet]
            if warning:
                messages.warn("", warning)
    except UnreadableError as error:
        messages.stop("", str(error))
    return OpenedFile(hashlib.sha256(raw).hexdigest(), sheets)


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise UnreadableError(
            f"cannot be read ({cause}). Check the path, and that you may read the file."
        ) from None
    if len(raw) > MAX_FILE_BYTES:
        raise UnreadableError(
            f"is over the limit of {MAX_FILE_BYTES // 10**6} MB. "
            "Split it, or save it without its pictures."
        )
    if not raw.strip():
        raise UnreadableError("is empty. Save or copy it again.")
    return raw
