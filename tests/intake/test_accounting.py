"""Every number of a file is stored, recognised or named, and no steel is dropped."""

import pytest

from hullwatch.fleet.survey import ReadingType
from hullwatch.intake.surveys.ledger import NumberCounts
from hullwatch.intake.surveys.survey_file import summary
from tests.support.intake_ship import BARE_SHIP
from tests.support.pdfs import save_pdf
from tests.support.tm_forms import Steel, form_page

HEADER = ["Member", "Gauged"]
FORM = ["Structural member", "Item", "Org. Thk.", "Gauged", "Diminution mm"]
TANK = {"TANK DESCRIPTION:": "No.1 WBT"}


def said(file):
    return "\n".join(file.warnings)


def test_each_number_has_one_fate(read):
    rows = [
        [*FORM, "Probe", "", ""],
        ["Floor", 7, 12.0, 11.5, 0.5, 4.25, "", 1],
        ["Girder", 8, 14.0, 12.5, 1.5, 4.25, "", 1],
    ]
    file = read(rows, BARE_SHIP)
    assert file.numbers == NumberCounts(stored=2, descriptive=4, derived=2, helper=2, left_out=2)
    assert "column 'Probe' (F) has numbers that were not read: 4.25" in said(file)
    assert summary(file) == (
        "survey.csv has 12 numbers: 2 stored, 4 descriptive (items, frames, originals, limits), "
        "2 derived, 2 helpers (in H), 2 left out. Members: 0 matched, 2 new."
    )


@pytest.mark.parametrize(
    "content",
    [
        [HEADER, ["D1-P", 19.4, "", 15.1]],
        [[*HEADER, "Second look"], ["D1-P", 19.4, 15.1]],
        [[*HEADER, "Remarks"], ["D1-P", 19.4, "15.1 mm at the aft end"]],
        [HEADER, ["D1-P", 19.4], ["Note: D1-S was found at 15.1 mm"]],
        {"UT": [HEADER, ["D1-P", 19.4]], "Extra": [["Where", "What"], ["D1-S", 15.1]]},
    ],
)
def test_a_number_that_is_not_understood_is_named(read, content):
    file = read(content, suffix="xlsx")
    assert [r.gauged_mm for r in file.surveys[0].readings] == [19.4]
    assert "15.1" in said(file)


@pytest.mark.parametrize(
    ("caption", "loss"), [("Diminution mm", 4.9), ("Loss", -4.9), ("Diminution %", 24.5)]
)
def test_a_diminution_alone_stands_for_its_reading(read, caption, loss):
    file = read([[*HEADER, caption], ["D1-P", "", loss]])
    assert file.surveys[0].readings[0].gauged_mm == pytest.approx(15.1)
    assert "less the diminution" in said(file)


@pytest.mark.parametrize(
    "row",
    [
        ["D1-P", "holed"],
        ["D1-P", "HOLE"],
        ["D1-P", "wasted through"],
        ["D1-P", "穿孔"],
        ["D1-P", "", "Plate holed"],
    ],
)
def test_a_hole_is_a_pit_of_no_thickness(read, row):
    (reading,) = read.readings([[*HEADER, "Remarks"], row])
    assert (reading.member, reading.gauged_mm, reading.type) == ("D1-P", 0, ReadingType.PIT)


@pytest.mark.parametrize("remark", ["no holes found", "near manhole", "lightening hole edge"])
def test_not_every_hole_in_a_remark_is_one(read, remark):
    assert read.gauged([[*HEADER, "Remarks"], ["D1-P", 19.4, remark]]) == [("D1-P", 19.4)]


def test_a_hole_on_a_form_keeps_its_side(read):
    page = form_page("TM4", [("Floor", Steel(7, 12.0, 11.5, "holed"))], TANK)
    assert read.gauged(page, BARE_SHIP) == [("7-P", 11.5), ("7-S", 0)]


def test_a_label_with_the_word_total_is_steel_and_a_sum_is_not(read):
    rows = [
        FORM,
        ["Floor", 7, 12.0, 11.5],
        ["Bracket, total length", 8, 14.0, 8.5],
        ["Total", "", 26.0, 20.0],
    ]
    assert read.gauged(rows, BARE_SHIP) == [("7", 11.5), ("8", 8.5)]


def test_a_table_among_forms_is_read(read):
    page = form_page("TM4", [("Floor", Steel("F7", 12.0, 11.5))], {"TANK DESCRIPTION:": "WBT4P"})
    sheets = {"Floors": page, "Extra": [["Plate", "Actual"], ["D1-S", 15.1]]}
    assert read.gauged(sheets, suffix="xlsx") == [("D1-S", 15.1), ("F7-P", 11.5)]


@pytest.mark.parametrize(
    ("rows", "remedy"),
    [
        ([["Plate", "Original", "Min. thickness"], ["D1-P", 20, 15.1]], "--column C=gauged"),
        ([["Plate", "1", "2"], ["D1-P", 15.1, 15.3]], "--column A=member --column B=gauged"),
        ([["Where", "Gauged"], ["D1-P", 15.1]], "--column A=member"),
    ],
)
def test_the_options_that_a_refusal_names_mend_it(read, rows, remedy):
    assert read.error(rows).endswith(f"{remedy}.")
    columns = dict(option.split("=") for option in remedy.split()[1::2])
    assert read.gauged(rows, columns=columns) == [("D1-P", 15.1)]


def test_a_transposed_table_is_refused_by_name(read):
    assert "Transpose the table" in read.error([["Plate", "KEEL", "DECK"], ["Gauged", 15.1, 19.4]])


def test_faults_of_one_cause_are_counted_and_not_listed(read):
    error = read.error([HEADER, *[["D1-P", f"19.{n}.x"] for n in range(500)]])
    assert len(error.splitlines()) <= 3
    assert "the first of 500" in error


def test_a_pdf_is_checked_against_its_own_diminutions(read, tmp_path):
    def pdf(header, *row):
        return save_pdf(tmp_path / "tm.pdf", [[header, ["Floor", "7", *row]]]).read_bytes()

    assert read.gauged(pdf(FORM, "12.0", "8.5", "3.5"), BARE_SHIP) == [("7", 8.5)]
    assert "may have been misread" in read.error(pdf(FORM, "12.0", "11.5", "3.5"), BARE_SHIP)
    assert "has no diminution to check" in said(read(pdf(FORM[:4], "12.0", "8.5"), BARE_SHIP))


def test_a_remark_in_place_of_a_reading_is_quoted(read):
    rows = [[*FORM, "Remarks"], ["Floor", 7, 12.0, 11.5], ["Floor", 8, 12.0, "", "", "paper thin"]]
    assert "has no reading, and says 'paper thin'" in said(read(rows, BARE_SHIP))


def test_a_reading_marked_as_a_pit_stays_general_and_is_named(read):
    file = read([[*HEADER, "Remarks"], ["D1-P", 15.1, "pitting"]])
    assert file.surveys[0].readings[0].type is ReadingType.GENERAL
    assert "but readings are stored as general" in said(file)


def test_formulas_over_a_blank_reading_give_none(read):
    rows = [
        [*FORM, "Diminution %"],
        ["Floor", 7, 12.0, 9.0, 3.0, 25],
        ["Floor", 8, 12.0, "", 12, 1],
    ]
    assert read.gauged(rows, BARE_SHIP) == [("7", 9.0)]


def test_a_few_whole_readings_in_sequence_are_no_counter(read):
    rows = [[*HEADER, "Again"], ["D1-P", 19, 12], ["D1-S", 19, 13], ["KEEL", 19, 14]]
    assert "12, 13, 14" in said(read(rows))


def test_a_diminution_of_the_whole_thickness_is_a_hole(read):
    rows = [["Item", "Diminution P %", "Diminution S %"], ["D1", 100, ""], ["L1", 5, ""]]
    assert read.gauged(rows) == [("D1-P", 0), ("L1-P", 11.4)]
