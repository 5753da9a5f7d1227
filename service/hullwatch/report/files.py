"""Writing pages and spreadsheets. A spreadsheet program must never run users' text as a formula."""

import csv
import errno
import io
import math
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import Any, TypeAlias

from hullwatch.errors import HullwatchError

Value: TypeAlias = str | float | date | None
Rows: TypeAlias = Iterable[Sequence[Value]]
"""The first row is the header."""

_MAX_ROWS = 1_048_576
_WIDEST_COLUMN = 60
_FORMULA_START = re.compile(r"'*[-=+@\t\r]")


def save(path: Path, content: bytes) -> None:
    """An earlier file stays as it was until the new one is complete."""
    with _writing(path):
        _replace(Path(os.path.realpath(path)), content)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise HullwatchError(
            f"{path} cannot be written ({error.strerror}). Check the folder, and close the file "
            "if it is open."
        ) from None


def _replace(target: Path, content: bytes) -> None:
    # Renaming would go over a read-only file or a device without asking.
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "not a writable file")
    draft = target.with_name(f".hullwatch-{secrets.token_hex(8)}.part")
    try:
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def write_xlsx(path: Path, sheets: Mapping[str, Rows]) -> None:
    """Each sheet gets a frozen header with filters. NaN and infinity are left blank."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        for name, rows in sheets.items():
            _write_sheet(workbook, name, rows)
    with _writing(path):
        path.write_bytes(buffer.getvalue())


def write_csv(path: Path, rows: Rows) -> None:
    """UTF-8 with the mark that Excel needs. Text like a formula gets a leading apostrophe."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(_guarded, row) for row in rows)
    with _writing(path):
        path.write_bytes(buffer.getvalue().encode("utf-8-sig"))


def _guarded(value: Value) -> Value:
    return f"'{value}" if isinstance(value, str) and _FORMULA_START.match(value) else value


def _write_sheet(workbook: Any, name: str, rows: Rows) -> None:
    sheet = workbook.add_worksheet(name)
    bold = workbook.add_format({"bold": True})
    day = workbook.add_format({"num_format": "yyyy-mm-dd"})
    widths: dict[int, int] = {}
    number = 0
    for number, row in enumerate(rows):
        if number == _MAX_ROWS:
            raise HullwatchError(f"'{name}' has more rows than a worksheet holds. Write CSV.")
        for column, value in enumerate(row):
            if isinstance(value, str):
                sheet.write_string(number, column, str(value), None if number else bold)
                widths[column] = max(widths.get(column, 10), len(value))
            elif isinstance(value, date):
                sheet.write_datetime(number, column, value, day)
            elif value is not None and math.isfinite(value):
                sheet.write_number(number, column, value)
    for column, width in widths.items():
        sheet.set_column(column, column, min(width + 3, _WIDEST_COLUMN))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, number, max(widths, default=0))
