"""Every workbook format gives the same sheet, with all that it hides or strikes out."""

import contextlib
import io
import re
from datetime import date

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from hullwatch.intake.formats.workbooks.reader import is_workbook, read_workbook
from hullwatch.intake.sheet import MAX_ROWS, UNCALCULATED, Sheet, UnreadableError
from tests.support import marked_workbooks as marked
from tests.support.marked_workbooks import unzipped, zipped

SHOWN = Sheet(
    "UT",
    [
        ["Deck"],
        ["member", "gauged_mm", "last time"],
        ["D1", 13.1, 14.0],
        ["", 12.9],
        ["D2", 9.5],
        ["D3", "12.4"],
        ["1st", "10.2¹", "", "₂11.5"],
        ["D5", "7.7"],
        ["22%", date(2024, 5, 6), "", "#DIV/0!"],
        ["", 0.0],
    ],
    merged_down={(3, 0): "D1"},
    merged_across={(0, 0): 1},
    hidden_rows=frozenset({3, 9}),
    hidden_columns=frozenset({2}),
    struck=frozenset({(4, 1), (7, 0), (7, 1)}),
    struck_text={(5, 1): "8.1"},
    comments={(2, 1): "Pitted nearby"},
    far_cells={(60_000, 250): 7.0},
)


def rewritten_xlsx(change):
    parts = unzipped(marked.xlsx())
    for name in ("worksheets/sheet1", "sharedStrings", "styles", "workbook", "comments1"):
        parts[f"xl/{name}.xml"] = change(parts[f"xl/{name}.xml"].decode())
    return zipped(parts)


def prefixed_xlsx():
    return rewritten_xlsx(
        lambda xml: re.sub(r"<(/?)(\w+[ />])", r"<\1x:\2", xml).replace("xmlns=", "xmlns:x=")
    )


def xlsx_in_another_hand():
    def change(xml):
        xml = re.sub(r'<(c|row) (r="\w+")([^>/]*)', r"<\1\3 \2", xml).replace('"', "'")
        xml = xml.replace("</row>", "<!-- <c><v>1</v></c> --></row>")
        return xml.replace("><", ">\n  <").replace("UTF-8", "UTF-16").encode("utf-16")

    return rewritten_xlsx(change)


WRITERS = [marked.xlsx, marked.inline_xlsx, prefixed_xlsx, xlsx_in_another_hand, marked.xls]
WRITERS += [marked.xlsb, marked.ods, marked.flat_ods, marked.xml_2003]


def sheet_of(change):
    book = openpyxl.Workbook()
    change(book.active)
    book.save(buffer := io.BytesIO())
    return read_workbook(buffer.getvalue())[0]


def xlsx_with_rows(xml):
    parts = unzipped(marked.xlsx())
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{xml}</sheetData></worksheet>"
    return zipped(parts)


def flat_ods(table):
    return f'<office:document a="1"><table:table>{table}</table:table></office:document>'.encode()


def refusal(raw):
    assert is_workbook(raw)
    with pytest.raises(UnreadableError) as raised:
        read_workbook(raw)
    return str(raised.value)


@pytest.mark.parametrize("write", WRITERS)
def test_every_format_gives_every_mark(write):
    raw = write()
    assert is_workbook(raw)
    assert read_workbook(raw) == [SHOWN, Sheet("Old", [], is_hidden=True)]


@pytest.mark.parametrize("write", [marked.encrypted_xlsx, marked.encrypted_xls])
def test_the_default_password_opens_a_workbook_and_another_is_named(write):
    assert read_workbook(write("VelvetSweatshop"))[0] == SHOWN
    assert re.fullmatch(r"has a password\..* without the password\.", refusal(write("secret")))


def test_an_encrypted_ods_is_named():
    manifest = "<manifest:encryption-data/>"
    assert "has a password" in refusal(zipped({"META-INF/manifest.xml": manifest}))


@pytest.mark.parametrize(
    ("code", "number", "shown"),
    [
        ('0.0"%"', 12.5, 12.5),
        ("0.0_%", 12.5, 12.5),
        ("0.0 mm", 12.5, 12.5),
        ("[Red]General", 12.5, 12.5),
        ("0.0%;[Red]-0.0%", 0.125, "12.5%"),
        ("[$-409]d mmmm yyyy;@", 45_418.5, date(2024, 5, 6)),
        ("h:mm", 0.5, "12:00:00"),
        ("dd/mm/yyyy", 1e9, 1e9),
    ],
)
def test_a_number_format_decides_what_a_number_is(code, number, shown):
    def write(sheet):
        sheet.cell(1, 1, number).number_format = code

    assert sheet_of(write).rows == [[shown]]


def test_dates_may_count_from_1904():
    def write(sheet):
        sheet.parent.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
        sheet.append([date(2024, 5, 6)])

    assert sheet_of(write).rows == [[date(2024, 5, 6)]]


def test_a_cell_without_a_style_is_struck_with_its_row_or_column():
    def write(sheet):
        for _ in range(3):
            sheet.append([1, 2])
        sheet.row_dimensions[1].font = sheet.column_dimensions["B"].font = Font(strike=True)
        sheet["B3"].font = Font(bold=True)

    assert sheet_of(write).struck == {(0, 0), (0, 1), (1, 1)}


def test_cells_need_no_address_and_text_needs_no_type():
    raw = xlsx_with_rows(
        '<row><c/><c><v>1</v></c><c t="b"><v>1</v></c></row><row/>'
        "<row><c><v>A &amp; B</v></c><c><f>1+1</f></c><c><f>1+1</f><v>2</v></c></row>"
        '<row><c r="B5" t="inlineStr"><is><t>a_x000D_b</t><rPh><t>guide</t></rPh></is></c></row>'
    )
    rows = [["", 1.0, "True"], [], ["A & B", UNCALCULATED, 2.0], [], ["", "a b"]]
    assert read_workbook(raw)[0].rows == rows


def test_no_value_is_written_over():
    raw = xlsx_with_rows('<row r="1"><c r="A1"><v>1</v></c><c r="A2"><v>2</v></c></row>')
    assert "damaged" in refusal(raw)


def test_a_run_without_a_font_has_that_of_its_cell():
    def write(sheet):
        sheet["A1"] = CellRichText("8.1", TextBlock(InlineFont(b=True), "12.4"))
        sheet["A1"].font = Font(strike=True)

    sheet = sheet_of(write)
    assert (sheet.rows, sheet.struck, sheet.struck_text) == ([["12.4"]], set(), {(0, 0): "8.1"})


def test_a_thread_replaces_the_note_that_stands_in_for_it():
    parts = unzipped(marked.xlsx())
    links = "xl/worksheets/_rels/sheet1.xml.rels"
    link = b'<Relationship Id="t" Type="x/threadedComment" Target="/xl/Thread.xml"/>'
    parts[links] = parts[links].replace(b"</Rel", link + b"</Rel")
    reply = '<threadedComment ref="B3"><text>{}</text></threadedComment>'
    parts["xl/Thread.xml"] = f"<all>{reply.format('Holed?')}{reply.format('Yes')}</all>"
    assert read_workbook(zipped(parts))[0].comments == {(2, 1): "Holed? Yes"}


def test_ods_groups_column_styles_and_drawings():
    cell = "<table:table-cell><text:p>1</text:p></table:table-cell>"
    drawn = "<draw:frame><text:p>2</text:p></draw:frame>"
    raw = flat_ods(
        '<style:style style:name="s" style:family="table-cell">'
        '<style:text-properties style:text-line-through-type="single"/></style:style>'
        '<table:table-column/><table:table-column table:default-cell-style-name="s"/>'
        f'<table:table-row-group table:display="false"><table:table-row>{cell}</table:table-row>'
        "</table:table-row-group>"
        f"<table:table-row>{cell.replace('<text', drawn + '<text')}{cell}</table:table-row>"
        '<table:table-row table:visibility="collapse" table:number-rows-repeated="1000000"/>'
    )
    (sheet,) = read_workbook(raw)
    assert (sheet.rows, sheet.hidden_rows, sheet.struck) == ([["1"], ["1", "1"]], {0}, {(1, 1)})


@pytest.mark.parametrize("address", [(1_048_575, 16_383), (1_048_575, 0), (1, 16_383)])
def test_a_stray_cell_takes_no_room(address):
    def write(sheet, value):
        sheet.append(["D1", 19])
        sheet.cell(address[0] + 1, address[1] + 1, value)

    assert sheet_of(lambda sheet: write(sheet, " ")) == Sheet("Sheet", [["D1", 19.0]])
    far = Sheet("Sheet", [["D1", 19.0]], far_cells={address: 5.0})
    assert sheet_of(lambda sheet: write(sheet, 5)) == far


def test_a_table_far_down_is_not_stray():
    def write(sheet, rows):
        for row in rows:
            sheet.cell(row + 1, 1, 19)

    for rows in ([0, *range(20_000, 20_051)], [20_000], [0, 10_001]):
        sheet = sheet_of(lambda sheet, rows=rows: write(sheet, rows))
        assert [index for index, row in enumerate(sheet.rows) if row] == rows
        assert not sheet.far_cells


def test_styled_empty_rows_do_not_count():
    raw = xlsx_with_rows("<row><c><v>1</v></c></row>" + '<row><c s="1"></c></row>' * MAX_ROWS)
    assert read_workbook(raw)[0].rows == [[1.0]]


def repeated_ods(rows, columns):
    return flat_ods(
        f'<table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>1</text:p>'
        "</table:table-cell></table:table-row>"
    )


@pytest.mark.parametrize(
    "write",
    [
        lambda: xlsx_with_rows("<row><c><v>1</v></c></row>" * (MAX_ROWS + 1)),
        lambda: xlsx_with_rows(f'<row r="1000000">{"<c><v>1</v></c>" * 51}</row>'),
        lambda: xlsx_with_rows(
            "".join(f'<row><c r="XFD{row}"><v>1</v></c></row>' for row in range(1, 1000))
        ),
        lambda: repeated_ods(10**9, 1),
        lambda: repeated_ods(1, 10**9),
        lambda: repeated_ods(10**5, 10**4),
        lambda: b"<table>" + b"<tr><td><b>1" * (MAX_ROWS + 1),
    ],
)
def test_an_oversized_workbook_is_refused(write):
    assert "over the limit" in refusal(write())


def test_xml_entities_are_refused():
    entity = '<!DOCTYPE Workbook [<!ENTITY name "Deck">]>\n<Workbook'
    raw = marked.xml_2003().replace(b"<Workbook", entity.encode()).replace(b"Deck<", b"&name;<")
    assert "entities" in refusal(raw)
    assert "entities" in refusal(zipped({"content.xml": raw}))


def test_other_xml_and_other_archives_are_named():
    assert "is XML, but not a spreadsheet" in refusal(b'<?xml version="1.0"?><survey/>')
    assert "is an archive" in refusal(zipped({"survey.csv": "member"}))


@pytest.mark.parametrize(
    ("write", "part"),
    [(marked.xlsx, "xl/worksheets/sheet1.xml"), (marked.xlsb, "xl/worksheets/sheet1.bin")],
)
def test_a_sheet_that_is_cut_short_is_refused(write, part):
    parts = unzipped(write())
    for length in range(100, len(parts[part]) // 2, 7):
        assert "damaged" in refusal(zipped(parts | {part: parts[part][:length]}))


@pytest.fixture(scope="module")
def markup():
    return [marked.xml_2003(), marked.flat_ods()]


@given(which=st.integers(0, 1), at=st.floats(0, 1), noise=st.binary(max_size=8))
def test_damaged_markup_is_read_or_refused_but_never_crashes(markup, which, at, noise):
    cut = int(at * len(raw := markup[which]))
    with contextlib.suppress(UnreadableError):
        assert read_workbook(raw[:cut] + noise + raw[cut + 4 :])
