"""Workbooks' traps, damaged files and the limits on size."""

import contextlib
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.errors import InputError
from hullwatch.intake.sheet import MAX_FILE_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES
from tests.support.tm_forms import Steel, form_page
from tests.support.workbooks import FORMATS, save

ROWS = [["member", "gauged_mm"], ["D1-P", 19.0]]
PAGE = form_page("TM3", [("Deck", Steel("D1", 20.0, 19.0, 18.0))] * 2, {"Date:": "2024-05-06"})


def xlsx(rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize("suffix", FORMATS)
def test_an_error_cell_is_not_a_blank_and_rows_keep_their_numbers(read, suffix):
    message = read.error([[], [], *ROWS, ["D1-S", "#DIV/0!"]], suffix=suffix)
    assert "row 5: gauged_mm holds the spreadsheet error #DIV/0!" in message


def test_a_formula_without_its_result_is_not_a_blank(read):
    assert "Recalculate" in read.error(xlsx([*ROWS, ["D1-S", "=B2-1"]]))


def test_a_cell_shown_as_a_percentage_is_read_as_shown(read):
    rows = [["compartment", "breakdown_pct"], ["WBT4P", 0.22]]
    raw = xlsx(rows, lambda sheet: setattr(sheet["B2"], "number_format", "0%"))
    assert read(raw).surveys[0].coatings[0].breakdown_pct == 22


def test_a_stray_cell_far_away_does_not_block_the_readings(read):
    raw = xlsx(ROWS, lambda sheet: sheet.cell(1_048_576, 16_384, " "))
    assert read.gauged(raw) == [("D1-P", 19.0)]


def test_the_stated_limits(read):
    assert "limit of 50 MB" in read.error(b"x" * (MAX_FILE_BYTES + 1))
    assert "300,000 rows" in read.error("member,gauged_mm\n" + "D1-P,19\n" * MAX_ROWS)
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.filelist[0].file_size = MAX_UNPACKED_BYTES + 1
    assert "unpacks to over the limit" in read.error(buffer.getvalue())


@pytest.mark.parametrize(
    ("raw", "message"),
    [(b"", "is empty"), (b"%PDF-1.7", "damaged PDF"), (b"PK\x03\x04 cut short", "damaged")],
)
def test_files_that_are_no_table(read, raw, message):
    assert message in read.error(raw)


@given(
    start=st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe"]), raw=st.binary()
)
def test_arbitrary_bytes_give_a_clear_error(read, start, raw):
    assert "survey.csv" in read.error(start + raw)


@given(suffix=st.sampled_from(FORMATS), at=st.floats(0, 1), noise=st.binary(max_size=8))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(read, suffix, at, noise):
    raw = save(read.folder / f"whole.{suffix}", {"TM3": PAGE}).read_bytes()
    cut = int(at * len(raw))
    with contextlib.suppress(InputError):
        assert read(raw[:cut] + noise + raw[cut + 4 :]).surveys


@given(
    changes=st.lists(
        st.tuples(
            st.integers(0, len(PAGE) - 3),
            st.integers(0, 12),
            st.sampled_from([cell for row in PAGE for cell in row] + ['"', "flange", "#N/A", 0]),
        ),
        max_size=12,
    )
)
def test_a_scrambled_form_is_read_or_refused_but_never_crashes(read, changes):
    rows = [row + [""] * 13 for row in PAGE]
    for row, column, cell in changes:
        rows[row][column] = cell
    with contextlib.suppress(InputError):
        assert read(rows).surveys
