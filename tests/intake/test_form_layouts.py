"""Finding and reading the columns of the IACS forms."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.intake_ship import BARE_SHIP
from tests.support.tm_forms import FORMS, Steel, form_page, groups_of
from tests.support.workbooks import FORMATS

DECK = [("Deck plating", Steel("D1", 20.0, 19.1, 18.7))]
DECK_GAUGED = [("D1-P", 19.1), ("D1-S", 18.7)]
HEADER = [
    ["Member", "Item", "Org. Thk.", "Max. Alwb. Dim.", "Gauged", "", "Diminution P", ""],
    ["", "", "mm", "mm", "P", "S", "mm", "%"],
]

tenths = st.integers(0, 40).map(lambda number: number / 10)
steel = st.tuples(st.integers(10, 30), tenths, st.none() | tenths, st.integers(1, 4))


@given(
    form=st.sampled_from(FORMS),
    csr=st.booleans(),
    style=st.sampled_from(["stacked", "filled", "flat"]),
    suffix=st.sampled_from(FORMATS),
    margin=st.integers(0, 2),
    table=st.lists(st.lists(steel, min_size=3, max_size=3), min_size=1, max_size=4),
)
def test_any_survey_in_any_layout_reads_back(read, form, csr, style, suffix, margin, table):
    rows, expected = [], []
    for number, blocks in enumerate(table, start=1):
        row = [f"{100 + number}" if form == "TM7" else f"Plate {number}"]
        for original, port, starboard, allowable in blocks[: len(groups_of(form))]:
            gauged = {"P": round(original - port, 1)}
            gauged |= {} if starboard is None else {"S": round(original - starboard, 1)}
            row.append(Steel(f"A{number}", original, gauged["P"], gauged.get("S", "-"), allowable))
            expected += [(side, mm, original, allowable) for side, mm in gauged.items()]
        rows.append(row)
    page = [[""] * margin + row for row in form_page(form, rows, csr=csr, style=style)]

    file = read(page, BARE_SHIP, suffix=suffix)

    readings = file.surveys[0].readings
    found = [(r.member[-1], r.gauged_mm, r.original_mm, r.allowable_mm) for r in readings]
    assert sorted(found) == sorted(expected * (2 if form == "TM1" else 1))
    assert len({reading.member for reading in readings}) == len(expected)
    assert file.sheets[0].layouts == [form + " (CSR)" * csr]
    assert [text for text in file.warnings if "no compartment" not in text] == []


@pytest.mark.parametrize("form", FORMS)
def test_a_form_without_a_title_is_known_by_its_columns(read, form):
    page = form_page(form, [(12, Steel("A1", 12.0, 11.0))])[2:]
    assert read(page, BARE_SHIP).sheets[0].layouts == [form]


@pytest.mark.parametrize(
    "header",
    [
        [["Struct. Membr", "ITEM", "Orginal Thk", "Max Allow. Dimunition", "Guaged", ""],
         ["", "", "(mm)", "(mm)", "Port", "Stbd"]],
        [["", "No.", "Org.", "Max.", "Gauged", ""], ["PLATE", "or", "Thk.", "Alwb.", "", ""],
         ["POSITION", "Letter", "", "Dim.", "", ""], ["", "", "mm", "mm", "P", "S"]],
        [["description", "item no", "as-built", "allowable loss", "measured PS", "measured SB"]],
        [["", "", "", "", "Port", "Starboard"],
         ["Member", "Item", "Original", "Limit", "Actual thickness", "Actual thickness"]],
        [["ＭＥＭＢＥＲ", "ＩＴＥＭ", "Ｏｒｇ．", "Ｍａｘ．", "Ｇａｕｇｅｄ", ""],
         ["", "", "", "", "Ｐ", "Ｓ"]],
    ],
)  # fmt: skip
def test_headers_may_be_abbreviated_misspelt_and_split(read, header):
    readings = read.readings([*header, ["Deck", "D1", 20, 3, 19.1, 18.7]])
    assert [(r.member, r.gauged_mm, r.allowable_mm) for r in readings] == [
        ("D1-P", 19.1, 3),
        ("D1-S", 18.7, 3),
    ]


def test_columns_are_found_by_header_not_by_position(read):
    file = read(
        [
            ["Letter", "Aft Reading", "", "", "Fwd Reading", "", "", "Mean Dim. %", "Org. Thk."],
            ["", "Gauged", "", "Dim. S", "Gauged", "", "Dim. S"],
            ["", "S", "P", "mm", "S", "P", "mm", "S"],
            ["D1", 18.0, 19.0, 2.0, 17.0, 19.5, 3.0, 12.5, 20],
        ]
    )
    gauged = sorted((r.member, r.gauged_mm) for r in file.surveys[0].readings)
    assert gauged == [("D1-P", 19.0), ("D1-P", 19.5), ("D1-S", 17.0), ("D1-S", 18.0)]
    assert file.warnings == ()


@pytest.mark.parametrize("beneath", [False, True])
def test_a_frame_number_may_have_a_cell_of_its_own(read, beneath):
    page = form_page("TM3", [("Girder", *[Steel(9, 12.0, 11.0)] * 2)], frames=("", ""))
    frames = ["", "", "", "", 85, "", "", "", "", "", "", "Fr. 97"]
    if beneath:
        page.insert(3, frames)
    else:
        page[2][4], page[2][11] = frames[4], frames[11]
    assert [r.frame for r in read.readings(page, BARE_SHIP)] == ["85", "97"]


def test_the_frames_form_for_ur_s31_has_its_side_in_the_title_block(read):
    zone = ["Org. Thk.", "tREN", "tCOAT", "tM", "Diminution", ""]
    readings = read.readings(
        [
            ["TM7-BC S31"],
            ["CARGO HOLD NO.: 4", "", "", "Side:", "stb."],
            ["", "ZONE A", "", "", "", "", "", "ZONE B"],
            ["FRAME NO", *zone, *zone],
            ["", *["mm", "mm", "mm", "mm", "mm", "%"] * 2],
            [101, 12, 9.5, 10, 11.0, 1.0, 8.3, 11, 8, 9, 10.5, 0.5, 4.5],
        ]
    )
    assert [(r.member, r.compartment, r.gauged_mm, r.allowable_mm) for r in readings] == [
        ("Fr101 zone a-S", "HOLD4", 11.0, 2.5),
        ("Fr101 zone b-S", "HOLD4", 10.5, 3.0),
    ]


def test_every_row_that_is_not_read_has_its_reason(read):
    rows = [*DECK, ("2nd", None), ("3rd", Steel("D2", 20.0, "–")), ("TOPSIDE TOTAL", DECK[0][1])]
    cover = [["GENERAL PARTICULARS"], ["IMO number:-", 9000003], ["Deadweight:-", 52000]]
    file = read({"Cover": cover, "Deck": form_page("TM2", rows, frames=[120])}, suffix="xlsx")
    assert [sheet.layouts for sheet in file.sheets] == [[], ["TM2"]]
    assert [each.reason for each in file.sheets[1].skipped] == [
        *["title block"] * 2,
        *["header"] * 3,
        *["no readings", "not gauged", "total", "blank", "signature or footer"],
    ]
    assert file.warnings == ()


def test_a_tank_runs_on_over_pages_but_not_into_another_form(read):
    first = form_page("TM4", [("Floor", Steel("F1", 12.0, 11.0))], {"TANK DESCRIPTION:": "WBT4P"})
    second = form_page("TM4", [("Floor", Steel("F2", 12.0, 11.0))])
    third = form_page("TM6", [("Coaming", Steel("", 12.0, 11.0))])
    readings = read.readings(first + second + third)
    assert [r.compartment for r in readings] == ["WBT4P", "WBT4P", "unassigned"]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_cells_merged_down_and_ditto_marks_repeat_the_cell_above(read, suffix):
    rows = [["Floor", "F1", 12, 2, 11.0], ["", "F2", "", '"', 10.5]]
    readings = read.readings(HEADER + rows, suffix=suffix, merges=[("Sheet1", 2, 3, 2, 2)])
    assert [(r.kind, r.original_mm, r.allowable_mm) for r in readings] == [("floor", 12, 2)] * 2


def test_marks_percentages_and_inches(read):
    assert read.gauged([*HEADER, ["Deck", "D1", 20, "", "19.1 S", "18,7*"]]) == DECK_GAUGED
    assert read.readings([*HEADER, ["Deck", "D1", 20, "25%", 19]])[0].allowable_mm == 5
    in_inches = [HEADER[0], ["", "", "in", "in", "P", "S"], ["Web", "W1", "1/2", 0.1, 0.45]]
    (reading,) = read.readings(in_inches)
    assert (reading.original_mm, reading.allowable_mm, reading.gauged_mm) == (12.7, 2.54, 11.43)


@pytest.mark.parametrize("suffix", FORMATS)
def test_an_error_cell_is_a_fault_in_a_reading_but_not_on_an_unused_row(read, suffix):
    rows = [*HEADER, ["Deck", "D1", 20, 2, 19.1, 18.7], ["2nd", "", "", "", "", "", 0, "#DIV/0!"]]
    assert read.gauged(rows, suffix=suffix) == DECK_GAUGED
    rows[2][5] = "#DIV/0!"
    assert "row 3: Gauged S holds the spreadsheet error" in read.error(rows, suffix=suffix)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Deck", "D9", "", "", "holed"]], "row 3: 'D9-P' is holed, but has no original"),
        ([["Deck", "D1", "", "", "19.l"]], "row 3: Gauged P '19.l' is not a number"),
        ([["Deck", "D1", 20, 2, 0]], "outside the possible"),
        ([["Deck", "D1", 20, 2, 191]], "absurd"),
        ([["Deck", "D1", 20, 17, 19]], "not a possible allowable loss"),
        ([["Deck", "D9", "", 2, 19]], "'D9-P' has no original thickness"),
        ([["", "", 20, 2, 19]], "no item or label"),
        ([["Deck", "D1", 20, 2, 19, 1, 18, 7, 5]], "stands under no header"),
        (
            [["TM5"], ["Osa", "Alkup.", "Mitattu"], ["Laipio", 12, 11.5]],
            "row 5: has figures under no",
        ),
    ],
)
def test_what_could_be_misread_is_refused(read, rows, message):
    assert message in read.error(HEADER + rows)


def test_columns_that_cannot_be_told_apart_are_refused(read):
    header = ["Item", "Org. Thk.", "Gauged P", "Item", "Org. Thk.", "Gauged P"]
    assert "two tables side by side" in read.error([header, ["A1", 12, 11, "B1", 14, 13]])


def test_a_caption_that_has_slipped_off_its_readings_is_refused(read):
    header = [
        ["Item", "Org. Thk.", "Diminution S", "Diminution P", "", "Gauged"],
        ["", "", "mm", "mm", "S", "P"],
    ]
    assert "no Gauged column for its side" in read.error([*header, ["A1", 12, 2, 1, 10, 11]])


def test_an_item_saved_as_a_decimal_keeps_its_name(read):
    rows = [["Floor", item, 12, 2, 11, "-"] for item in ("7.0", "7.10")]
    assert read.gauged([*HEADER, *rows], BARE_SHIP) == [("7-P", 11), ("7.10-P", 11)]


def test_a_sheet_of_figures_that_is_not_understood_is_reported(read):
    calibration = [["Block", "Nominal", "Measured"], ["V1", 25.0, 25.1]]
    file = read({"Gauge": calibration, "TM4": form_page("TM4", DECK)}, suffix="xlsx")
    assert len(file.surveys[0].readings) == 2
    assert "Gauge, row 2: has figures under no known header" in file.warnings[0]


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        (["Deck", "D1", 20, 2, 19.1, "", 1.9, 4.5], "is 1.9, but the gauged thickness gives a"),
        (["Deck", "D1", 20, 2, 19.1, "", 0.9, 9.5], "diminution of 4.5 %"),
        (["Deck", "D1", 20, 2, "", 19.1, 0.9, ""], "less the diminution of 0.9 mm is stored: 19.1"),
        (["Deck", "D1", 21, 2, 19.1], "21 mm here but 20 mm in the ship file"),
        (["Deck", "D1", 20, 2, 19.1, "renewed"], "repair add"),
    ],
)
def test_disagreements_are_reported(read, row, warning):
    (only,) = read([*HEADER, row]).warnings
    assert "row 3" in only and warning in only


def test_a_renewal_thickness_holds_when_the_ship_file_has_another_original(read):
    page = form_page("TM4", [("Deck", Steel("D1", 21.0, 19.0, allowable=4.0))], csr=True)
    (reading,) = read.readings(page)
    assert reading.original_mm - reading.allowable_mm == 17.0


def test_another_name_is_a_warning_and_another_imo_number_a_fault(read):
    table = [*HEADER, ["Deck", "D1", 20, 2, 19]]
    assert read([["Ship's name: M/V TEST CARRIER  Report No. 4"], *table]).warnings == ()
    assert "'Other Star'" in read([["Ship’s name.......", "Other Star"], *table]).warnings[0]
    other = [["IMO No.", 9074729], *table]
    assert "--ignore-imo" in read.error(other)
    assert "9074729" in read(other, ignore_imo=True).warnings[0]


def test_the_date_is_the_last_day_of_measurement_unless_it_is_given(read):
    cover = [
        ["Date of build:-", date(2009, 3, 1)],
        ["First date of measurement:-", date(2024, 3, 2)],
        ["Last date of measurement:-", "9 March 2024"],
    ]
    sheets = {"Cover": cover, "TM4": form_page("TM4", DECK)}
    assert read(sheets, suffix="xlsx", date=None).surveys[0].date == date(2024, 3, 9)
    given_date = read(sheets, suffix="xlsx", date=date(2024, 4, 1))
    assert given_date.surveys[0].date == date(2024, 4, 1)
    assert "is dated 2024-03-09" in given_date.warnings[0]
    assert "--date" in read.error(form_page("TM4", DECK), date=None)
    ambiguous = form_page("TM4", DECK, {"Date:": "03/04/2024"})
    assert "--date-order" in read.error(ambiguous, date=None)
