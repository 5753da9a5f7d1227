"""Simulated reports, drawn as PDFs, give back the cells that were drawn or are refused by name."""

import logging
import random
import re
from collections import Counter

import pytest
from PIL import Image
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth

from hullwatch.errors import InputError
from hullwatch.intake.formats.files import open_file
from hullwatch.intake.formats.pdf.document import MAX_PAGES
from hullwatch.intake.messages import FileMessages
from hullwatch.intake.options import ReadOptions
from tests.support.pdfs import FONT, RULINGS, SIZE, draw_table, save_pdf
from tests.support.tm_forms import FORMS, Steel, form_page, groups_of

HEADER = ["Member", "Item", "Original", "P", "S"]
BODY = [
    ["Floor", "1", "14.0", "13.1", "12.9"],
    ["Girder", "2", "12.0", "", "10.2"],
    ["Bracket", "3", "11.0", "9.8"],
]
TABLE = [HEADER, *BODY]
WIDTHS = [60, 40, 50, 50, 50]
"""So the edges are at x = 0, 60, 100, 150, 200, 250, and row n has its baseline at -10 - 14 n."""
GAP = [HEADER, BODY[0], ["Girder", "2", "12.0"], BODY[2]]
"""Has room for a reading at (203, -38)."""


class Pdf:
    def __init__(self, path):
        self.path = path

    def save(self, pages, **drawing):
        return save_pdf(self.path, pages, **{"widths": WIDTHS} | drawing)

    def open(self, skip=()):
        findings = FileMessages("report.pdf")
        (sheet,) = open_file(self.path, ReadOptions(skip_sheets=skip), findings).sheets
        self.warnings = findings.warnings
        return sheet

    def __call__(self, *pages, skip=(), **drawing):
        self.save(pages, **drawing)
        return self.open(skip)

    def error(self, *pages, **drawing):
        if pages:
            self.save(pages, **drawing)
        with pytest.raises(InputError) as raised:
            self.open()
        return str(raised.value)


@pytest.fixture
def pdf(tmp_path):
    return Pdf(tmp_path / "report.pdf")


def writing(*texts, on=0):
    def draw(canvas, page):
        for x, y, text in texts if page == on else ():
            canvas.drawString(x, y, text)

    return draw


def table_on(on, rows, widths=WIDTHS, **style):
    return lambda canvas, page: page == on and draw_table(canvas, rows, widths, **style)


def scan(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (8, 8), 230)), -40, -320, 600, 400)


@pytest.mark.parametrize("rulings", RULINGS)
@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_a_table_however_it_is_ruled_and_turned(pdf, rulings, turn):
    sheet = pdf(TABLE, rulings=rulings, turn=turn)
    assert (sheet.name, sheet.rows, sheet.page_starts) == ("", TABLE, (0,))
    assert not (sheet.merged_down or sheet.merged_across or sheet.struck or pdf.warnings)


@pytest.mark.parametrize("rotation", [90, 180, 270])
def test_a_page_that_the_viewer_turns(pdf, rotation):
    raw = pdf.save([TABLE]).read_bytes()
    assert b"/Rotate 0 /Trans" in raw
    pdf.path.write_bytes(raw.replace(b"/Rotate 0 /Trans", b"/Rotate %3d/Tran" % rotation))
    assert pdf.open().rows == TABLE


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_the_readings_of_its_workbook(read, tmp_path, form):
    blocks = range(len(groups_of(form)))
    body = [
        [f"Plate {n}", *(Steel(f"A{n}{block}", 14, 13 - n / 4, 12.5 - block) for block in blocks)]
        for n in range(1, 5)
    ]
    rows = form_page(form, body, {"TANK DESCRIPTION:": "No. 4 W.B.T. (Port)"})
    raw = save_pdf(tmp_path / "form.pdf", [rows[:-4], rows[-4:]]).read_bytes()
    expected = read.gauged(rows, suffix="xlsx")
    assert len(expected) >= 8
    assert read.gauged(raw, suffix="pdf") == expected


def test_text_around_tables_comes_in_reading_order(pdf):
    def draw(canvas, page):
        writing((0, -200, "Page 1"), (0, -76, "Frame 52"), (0, 30, "TM4 Report"))(canvas, page)
        writing((0, 10, "Ship's name     Test Carrier"), (200, 10, "Date: 4.5.2024"))(canvas, page)
        draw_table(canvas, [["Member", "Gauged"], ["Web", "9.5"]], [80, 80], top=-90)

    assert pdf(TABLE, draw=draw).rows == [
        ["TM4 Report"],
        ["Ship's name", "Test Carrier", "Date: 4.5.2024"],
        *TABLE,
        ["Frame 52"],
        ["Member", "Gauged"],
        ["Web", "9.5"],
        ["Page 1"],
    ]


def test_tables_side_by_side_each_keep_their_heading(pdf):
    def draw(canvas, page):
        writing((0, 6, "Tank 1"), (280, 6, "Tank 2"))(canvas, page)
        draw_table(canvas, [HEADER, BODY[2]], WIDTHS, left=280)

    assert pdf(TABLE, draw=draw).rows == [["Tank 1"], *TABLE, ["Tank 2"], HEADER, BODY[2]]


def test_helper_columns_stay_beside_their_rows(pdf):
    def draw(canvas, page):
        writing((270, -24, "1"))(canvas, page)
        draw_table(canvas, [["Code"], ["7"], ["8"]], [30], left=300)

    rows = pdf(TABLE, draw=draw).rows
    assert rows == [[*HEADER, "Code"], [*BODY[0], "7", "1"], [*BODY[1], "8"], BODY[2]]


def test_merged_and_wrapped_cells(pdf):
    rows = [
        ["Structural\nmember", "Item", "Org.\nThk.", "Gauged"],
        ["", "", "", "P", "S"],
        BODY[0],
        ["", "2", "12.0", "11.0"],
    ]
    merges = [(0, 0, 1, 0, 0), (0, 0, 0, 3, 4), (0, 2, 3, 0, 0)]
    sheet = pdf(rows, merges=merges)
    assert sheet.rows == [["Structural member", "Item", "Org. Thk.", "Gauged"], *rows[1:]]
    assert sheet.merged_down == {(1, 0): "Structural member", (3, 0): "Floor"}
    assert sheet.merged_across == {(0, 3): 4}


def test_a_header_set_on_end(pdf):
    def draw(canvas, page):
        canvas.rotate(90)
        canvas.drawString(-40, -112, "Original")
        canvas.drawString(-40, -122, "thickness")

    rows = pdf([["Member\n\n\n", "Item", "", "P", "S"], *BODY], draw=draw).rows
    assert rows == [["Member", "Item", "Original thickness", "P", "S"], *BODY]


def test_a_title_block_adds_no_columns(pdf):
    title = [["Ship", "Test Carrier", "Report", "17"]]
    sheet = pdf(TABLE, BODY, draw=table_on(0, title, [30, 95, 55, 70], top=14))
    assert [cell for cell in sheet.rows[0] if cell] == title[0]
    assert sheet.rows[1:] == [*TABLE, *BODY]


def test_a_table_keeps_its_columns_on_a_page_that_lacks_one_of_its_rulings(pdf):
    rows = [["Deck", "", "20.0", "19.1", "18.7"]]
    sheet = pdf(TABLE, [], rows, merges=[(2, 0, 0, 0, 1)])
    assert sheet.rows == [*TABLE, *rows]
    assert sheet.page_starts == (0, 4, 4)
    assert sheet.place(4) == "page 3, row 1"


def test_a_table_runs_on_with_other_widths(pdf):
    assert pdf(TABLE, [], draw=table_on(1, BODY, [90, 30, 30, 40, 40])).rows == [*TABLE, *BODY]


def test_other_columns_under_no_header_are_refused(pdf):
    message = pdf.error(TABLE, [], draw=table_on(1, [["Deck", "20.0", "19.1"]], [70, 70, 70]))
    assert "page 2 with no header" in message
    assert message.endswith('--skip-sheet "page 2"')


def test_a_header_or_a_last_row_without_rulings_keeps_to_the_columns(pdf):
    last = ["Deck", "", "20.0", "", "18.7"]

    def draw(canvas, page):
        draw_table(canvas, [["Member", "", "Original", "P", "S"]], WIDTHS, top=14, rulings=None)
        draw_table(canvas, [last], WIDTHS, top=-42, rulings=None)

    assert pdf(BODY, draw=draw).rows == [["Member", "", "Original", "P", "S"], *BODY, last]


def test_a_stacked_header_without_rulings_keeps_to_the_columns(pdf):
    draw = writing((0, 18, "Member"), (170, 18, "Gauged, mm"), (153, 5, "P"), (203, 5, "S"))
    rows = pdf(BODY, draw=draw).rows
    assert rows == [["Member", "", "", "Gauged, mm"], ["", "", "", "P", "S"], *BODY]


def test_a_box_at_the_foot_of_each_page_does_not_end_the_table(pdf):
    box = [["Report", "17", "Revision", "1.0"]]
    sheet = pdf(TABLE, BODY, draw=lambda canvas, _: draw_table(canvas, box, [45] * 4, top=-200))
    assert (sheet.rows, pdf.warnings) == ([*TABLE, *box, *BODY, *box], ())


def test_stray_numbers_take_no_column(pdf):
    draw = writing((0, -90, "Spots gauged on this page       14       12"))
    assert pdf(TABLE, draw=draw).rows == [*TABLE, ["Spots gauged on this page 14 12"]]


def test_a_frame_around_the_page_changes_nothing(pdf):
    def draw(canvas, page):
        canvas.rect(0, -200, 250, 240)
        writing((5, 25, "TM4 Report"), (5, 10, "Tank"), (90, 10, "WBT4P"))(canvas, page)

    assert pdf(TABLE, draw=draw).rows == [["TM4 Report"], ["Tank", "WBT4P"], *TABLE]


def test_a_lone_reading_in_a_body_without_horizontal_rulings_stays_in_its_row(pdf):
    rows = [HEADER, ["Floor", "1", "14.0"], ["Inner\nbottom", "2", "12.0", "9.9"], ["Web", "3"]]
    sheet = pdf(rows, rulings="columns")
    assert sheet.rows == [*rows[:2], ["Inner bottom", "2", "12.0", "9.9"], rows[3]]
    assert not sheet.merged_down


def test_columns_that_lack_the_rulings_of_the_others_are_not_merged(pdf):
    def draw(canvas, page):
        for y in (-28, -42):
            canvas.line(0, y, 100, y)

    rows = [HEADER, BODY[0][:4], BODY[1], BODY[2]]
    sheet = pdf(rows, rulings="columns", draw=draw)
    assert (sheet.rows, sheet.merged_down) == (rows, {})


def test_readings_stacked_in_one_cell_share_the_name_beside_them(pdf):
    sheet = pdf([HEADER, ["\nFloor", "\n1", "\n14.0", "13.1\n12.2\n11.3"]])
    assert [[sheet.shown(row, column) for column in range(4)] for row in (1, 2, 3)] == [
        ["Floor", "1", "14.0", reading] for reading in ("13.1", "12.2", "11.3")
    ]


@pytest.mark.parametrize("align", ["left", "centre", "right"])
def test_text_that_overflows_stays_whole_in_its_own_cell(pdf, align):
    rows = [HEADER, ["Web", "Longitudinal stiffener No. 12", "", "13.1", "12.9"]]
    assert pdf(rows, align=align).rows == rows


def test_text_that_is_clipped_belongs_to_the_cell_that_clips_it(pdf):
    def draw(canvas, page):
        path = canvas.beginPath()
        path.rect(200, -42, 50, 14)
        canvas.clipPath(path, stroke=0)
        writing((203, -29, "not"), (203, -38, "gauged"))(canvas, page)

    assert pdf(GAP, draw=draw).rows[1:3] == [BODY[0], ["Girder", "2", "12.0", "", "not gauged"]]


@pytest.mark.parametrize("between", ["", " "])
def test_numbers_that_touch_across_a_ruling_are_two(pdf, between):
    left = 200 - stringWidth(f"11.4{between}11.3", FONT, SIZE) / 2
    texts = [(left, -38, "11.4 11.3")] if between else [(left, -38, "11.4"), (200, -38, "11.3")]
    assert pdf(GAP, draw=writing(*texts)).rows[2] == ["Girder", "2", "12.0", "11.4", "11.3"]


@pytest.mark.parametrize(("angle", "size"), [(30, 8), (30, 40), (0, 40)])
def test_a_watermark_enters_no_cell(pdf, angle, size):
    def draw(canvas, page):
        canvas.translate(40, -50)
        canvas.rotate(angle)
        canvas.setFontSize(size)
        canvas.drawString(0, 0, "COPY 1")

    assert pdf(TABLE, draw=draw).rows == [*TABLE, ["COPY 1"]]


def test_a_row_that_is_clipped_from_one_page_is_read_on_the_next_alone(pdf):
    def draw(canvas, page):
        path = canvas.beginPath()
        path.rect(-10, -242 if page else -42, 300, 200)
        canvas.clipPath(path, stroke=0)
        draw_table(canvas, TABLE, WIDTHS)

    assert pdf([], [], draw=draw).rows == TABLE


def test_text_printed_twice_is_read_once(pdf):
    rows = [HEADER, ["Wall III", "11", "11.0", "10.00", "8.88"]]
    assert pdf(rows, bold=True).rows == rows


@pytest.mark.parametrize("line", [(202, -35.5, 220, -35.5), (202, -39, 220, -32)])
def test_a_struck_number(pdf, line):
    sheet = pdf(TABLE, draw=lambda canvas, page: canvas.line(*line))
    assert (sheet.rows, sheet.struck) == (TABLE, {(2, 4)})


def test_a_struck_row(pdf):
    sheet = pdf(TABLE, draw=lambda canvas, page: canvas.line(0, -35.5, 250, -35.5))
    assert (sheet.rows, sheet.struck) == (TABLE, {(2, 0), (2, 1), (2, 2), (2, 4)})


def test_a_struck_number_beside_its_correction(pdf):
    def draw(canvas, page):
        canvas.drawString(203, -38, "12.2 10.2")
        canvas.rect(203, -35.7, 15.5, 0.4, stroke=0, fill=1)

    sheet = pdf(GAP, draw=draw)
    assert (sheet.rows, sheet.struck, sheet.struck_text) == (TABLE, set(), {(2, 4): "12.2"})


def test_an_underline_is_neither_a_strike_nor_a_ruling(pdf):
    sheet = pdf(TABLE, draw=lambda canvas, page: canvas.line(203, -39, 219, -39))
    assert (sheet.rows, sheet.struck) == (TABLE, set())


@pytest.mark.parametrize("by_rise", [True, False])
def test_a_superscript_is_no_decimal(pdf, by_rise):
    def draw(canvas, page):
        text = canvas.beginText(203 + stringWidth("10.2", FONT, SIZE), -38 if by_rise else -35)
        text.setFont(FONT, 5)
        text.setRise(3 if by_rise else 0)
        text.textOut("1")
        canvas.drawText(text)

    assert pdf(TABLE, draw=draw).rows[2] == ["Girder", "2", "12.0", "", "10.2¹"]


@pytest.mark.parametrize("seed", range(25))
def test_no_character_is_lost_or_doubled_on_a_disorderly_page(pdf, seed):
    rng = random.Random(seed)
    words = [f"{letter}{letter.lower() * rng.randint(0, 14)}" for letter in "ABCDEFGHJKLMNQ"]

    def draw(canvas, page):
        for _ in range(6):
            x, y = rng.uniform(-20, 270), rng.uniform(-80, 20)
            canvas.line(x, y, x, y - rng.uniform(5, 60))
            canvas.line(x, y, x + rng.uniform(30, 250), y)
        for word in words:
            canvas.drawString(rng.uniform(-30, 280), rng.uniform(-90, 30), word)

    rows = [HEADER, *([row[0], "", "", "", row[2]] for row in BODY)]
    sheet = pdf(rows, draw=draw, rulings=rng.choice(RULINGS), merges=[(0, 1, 2, 1, 2)])
    cells = [*(cell for row in sheet.rows for cell in row), *sheet.struck_text.values()]
    drawn = [*words, *(cell for row in rows for cell in row)]
    assert Counter("".join(cells).replace(" ", "")) == Counter("".join(drawn))


def test_a_scan_is_refused(pdf):
    message = pdf.error([], [], draw=lambda canvas, page: scan(canvas))
    assert "is a scan: the content of pages 1-2" in message
    assert message.endswith("workbook that it was printed from.")


@pytest.mark.parametrize("hiding", ["invisible", "covered"])
def test_text_recognised_from_a_scan_is_not_trusted(pdf, hiding):
    def draw(canvas, page):
        if hiding == "invisible":
            scan(canvas)
            canvas.addLiteral("3 Tr")
        draw_table(canvas, TABLE, WIDTHS)
        if hiding == "covered":
            scan(canvas)

    assert "is a scan" in pdf.error([], draw=draw)


def test_a_table_on_a_background_image_is_read(pdf):
    sheet = pdf([], draw=lambda canvas, page: (scan(canvas), draw_table(canvas, TABLE, WIDTHS)))
    assert (sheet.rows, pdf.warnings) == (TABLE, ())


def test_pictures_among_good_pages_give_one_warning(pdf):
    def draw(canvas, page):
        if page in (1, 3):
            scan(canvas)
        writing((0, -300, "Page 4"), on=3)(canvas, page)

    assert pdf(TABLE, [], [], [], draw=draw).page_starts == (0, 4, 4, 4)
    (warning,) = pdf.warnings
    assert "picture on pages 2, 4," in warning


def test_a_comment_gives_a_warning(pdf):
    pdf(TABLE, draw=lambda canvas, page: canvas.textAnnotation("Read 9.2", Rect=(0, 0, 9, 9)))
    (warning,) = pdf.warnings
    assert "comments, markup or form fields on page 1" in warning


@pytest.mark.parametrize("rows", [TABLE, [[f"Plate {n}", "12.5"] for n in range(9)]])
def test_an_unruled_table_is_refused_until_its_page_is_left_out(pdf, rows):
    message = pdf.error(TABLE, BODY, [], draw=table_on(2, rows, rulings=None))
    assert "unruled table on page 3" in message
    assert message.endswith('--skip-sheet "page 3"')
    sheet = pdf.open(skip=("page 3",))
    assert (sheet.rows, sheet.page_starts) == ([*TABLE, *BODY], (0, 4, 7))


def test_a_report_with_horizontal_rulings_alone_is_refused(pdf):
    def draw(canvas, page):
        for row in range(4):
            canvas.rect(0, -14 * row, 250, -14)

    message = pdf.error(TABLE, rulings=None, draw=draw)
    assert "unruled table on page 1" in message
    assert message.endswith("workbook that it was printed from.")


def test_two_columns_of_readings_with_no_ruling_between_them_are_refused(pdf):
    rows = [["Member", "P        S"], ["Floor", "13.1     12.9"], ["Web", "11.1     10.9"]]
    assert "unruled table on page 1" in pdf.error(rows, widths=[60, 90])


def test_a_cover_page_and_a_sketch_are_no_unruled_table(pdf):
    cover = ["Length  225.0 m", "Breadth  32.26     Depth  19.3", "Draught  13.9", "Built  2004"]
    spots = [(20, -30, "12.5"), (120, -30, "12.1"), (60, -80, "11.9"), (190, -80, "12.2")]

    def draw(canvas, page):
        writing(*((0, -12 * n, line) for n, line in enumerate(cover)))(canvas, page)
        if page == 2:
            canvas.grid([0, 90, 170, 260], [0, -50, -100])
            writing(*spots, (300, -30, "14.0     13.5"), (340, -150, "9.5     9.0"), on=2)(
                canvas, 2
            )

    sheet = pdf([], TABLE, [], draw=draw)
    assert sheet.rows[4:8] == TABLE
    assert sheet.rows[8:] == [["12.5 12.1 14.0 13.5"], ["11.9 12.2"], ["9.5 9.0"]]
    (warning,) = pdf.warnings
    assert "page 3 in a sketch" in warning


def test_a_letter_has_no_table(pdf):
    assert "has no ruled table" in pdf.error([], draw=writing((0, 0, "Dear Sirs")))


def test_a_font_that_does_not_name_its_characters_is_refused(pdf):
    def draw(canvas, page):
        if page:
            canvas.addLiteral("BT /F1 8 Tf 153 -38 Td <0102> Tj ET")

    message = pdf.error(TABLE, TABLE, draw=draw)
    assert "font on page 2" in message
    assert message.endswith('--skip-sheet "page 2"')


def test_a_font_that_is_lost_is_refused(pdf):
    pdf.path.write_bytes(pdf.save([TABLE]).read_bytes().replace(b"/F1 2 0 R", b"/F9 2 0 R"))
    assert "font on page 1" in pdf.error()


def test_a_password_is_refused_unless_it_only_guards_against_editing(pdf):
    assert "with a password" in pdf.error(TABLE, password="secret")
    assert pdf(TABLE, password=StandardEncryption("", "owner", canModify=0)).rows == TABLE


def test_damage_is_refused_and_not_logged(pdf, caplog):
    caplog.set_level(logging.DEBUG)
    raw = pdf.save([TABLE, BODY]).read_bytes()
    inside = raw.rindex(b"endstream") - 12
    for damaged, message in [
        (raw[:-30], "is a damaged PDF"),
        (raw.replace(b"/Count 2", b"/Count 3"), "is a damaged PDF"),
        (raw[:inside] + b"00000" + raw[inside + 5 :], "is damaged on page 2"),
        (re.sub(rb"/Contents \d ", b"/Contents 0 ", raw), "is damaged on page"),
    ]:
        pdf.path.write_bytes(damaged)
        assert message in pdf.error()
    assert not caplog.records


def test_the_page_limit_is_checked_before_any_page_is_read(pdf):
    raw = pdf.save([TABLE]).read_bytes()
    pdf.path.write_bytes(raw.replace(b"/Count 1", b"/Count %d" % (MAX_PAGES + 1)))
    assert pdf.error().endswith("over the limit of 2,000. Split it.")
