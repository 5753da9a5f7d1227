"""Readings that differ in time, side, plate or standing are never averaged."""

from datetime import date

import pytest

from hullwatch.fleet.place import place_of
from hullwatch.intake.options import Hidden
from tests.support.intake_ship import BARE_SHIP
from tests.support.workbooks import styled_xlsx

HEADER = ["Member", "Gauged"]
FORM = ["Structural member", "Item", "Org. Thk."]


def stored(file):
    return sorted((r.member, r.gauged_mm) for survey in file.surveys for r in survey.readings)


def said(file):
    return "\n".join(file.warnings)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Previous reading", "Present reading"),
        ("Last survey", "Gauged"),
        ("Gauged 2019", "Gauged 2024"),
        ("2019", "2024"),
        ("Gauged 2019", "Gauged"),
        ("前回", "今回"),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_an_earlier_survey_is_left_out_and_named(read, old, new, order):
    file = read([["Member", *[old, new][::order]], ["D1-P", *[19.4, 15.1][::order]]])
    assert stored(file) == [("D1-P", 15.1)]
    assert "which are not stored with those of 2024-05-06" in said(file)
    assert (file.numbers.stored, file.numbers.left_out) == (1, 1)


def test_columns_with_full_dates_are_surveys_of_those_dates(read):
    rows = [["Member", "Gauged 2019-04-02", "Gauged 2024-05-06"], ["D1-P", 19.4, 15.1]]
    surveys = [(s.date, [r.gauged_mm for r in s.readings]) for s in read(rows).surveys]
    assert surveys == [(date(2019, 4, 2), [19.4]), (date(2024, 5, 6), [15.1])]


def test_a_sheet_for_each_year_gives_the_year_of_the_survey(read):
    sheets = {"2019": [HEADER, ["D1-P", 19.4]], "2024": [HEADER, ["D1-P", 15.1]]}
    assert read.gauged(sheets, suffix="xlsx") == [("D1-P", 15.1)]
    assert read.gauged(sheets, suffix="xlsx", date=date(2019, 4, 2)) == [("D1-P", 19.4)]
    error = read.error(sheets, suffix="xlsx", date=date(2021, 6, 1))
    assert "Give the date of one of those years with --date." in error


@pytest.mark.parametrize(
    "rows",
    [
        [["Member", "Before renewal", "After renewal"], ["D1-P", 15.1, 20.0]],
        [["Member", "Gauged", "Renewed thickness"], ["D1-P", 15.1, 20.0]],
        [[*HEADER, "Remarks"], ["D1-P", 15.1, ""], ["D1-P", 20.0, "after renewal"]],
        [[*HEADER, "Remarks"], ["D1-P", 15.1, "renewed"], ["D1-P", 20.0, "renewed"]],
        [["Member", "As found", "As left"], ["D1-P", 15.1, 20.0]],
        [HEADER, ["Readings on new steel"], ["D1-P", 20.0], ["Deck"], ["D1-P", 15.1]],
        [[*FORM, "Gauged"], ["Deck", "D1-P", 20, 15.1], ["Deck (insert)", "D1-P", 20, 20.0]],
        [HEADER, ["D1-P", 15.1], ["After renewal"], ["D1-P", 20.0]],
    ],
)
def test_new_plate_does_not_hide_the_steel_as_found(read, rows):
    file = read(rows)
    assert stored(file) == [("D1-P", 15.1)]
    assert "hullwatch repair add" in said(file)
    assert file.surveys[0].readings[0].allowable_mm is None


@pytest.mark.parametrize(
    "content",
    [
        [["Item", "Port", "Starboard"], ["D1", 19.4, 15.1]],
        [["Item", "Gauged"], ["", "L", "R"], ["D1", 19.4, 15.1]],
        [["Item", "Gauged"], ["", "BB", "SB"], ["D1", 19.4, 15.1]],
        [[*FORM, "Gauged"], ["Deck (P)", "D1", 20, 19.4], ["Stbd deck", "D1", 20, 15.1]],
        [["Item", "Gauged P/S"], ["D1", "19.4/-"], ["D1", "-/15.1"]],
        [["Item", "Gauged P/S"], ["D1", "19.4/15.1"]],
        [["Item", "Side", "Gauged"], ["D1", "P", 19.4], ["D1", "Stbd", 15.1]],
        [[*FORM, "Side", "Gauged"], ["Deck", "D1", 20, "P", 19.4], ["", "", "", "S", 15.1]],
        [["Item", "Gauged"], ["Port side"], ["D1", 19.4], ["Starboard side"], ["D1", 15.1]],
        {"Port": [["Item", "Gauged"], ["D1", 19.4]], "Stbd": [["Item", "Gauged"], ["D1", 15.1]]},
    ],
)
def test_port_and_starboard_are_two_members(read, content):
    assert read.gauged(content, suffix="xlsx") == [("D1-P", 19.4), ("D1-S", 15.1)]


def test_two_sides_of_one_listed_member_are_two_places(read):
    (survey,) = read([["Member", "Port", "Starboard"], ["KEEL", 21.4, 17.1]]).surveys
    places = [(str(place_of(each)), each.gauged_mm) for each in survey.readings]
    assert places == [("port", 21.4), ("starboard", 17.1)]


@pytest.mark.parametrize(
    "names", [("No.1 WBT", "No.2 WBT"), ("2. Hold 1", "1. Hold 2"), ("Hold #1", "#2 hold")]
)
def test_a_sheet_for_each_tank_gives_each_its_own_steel(read, names):
    sheets = {
        name: [[*FORM, "Gauged"], ["Floor", 7, 12.0, mm]]
        for name, mm in zip(names, (11.5, 8.2), strict=True)
    }
    first, second = read.readings(sheets, BARE_SHIP, suffix="xlsx")
    assert (first.member != second.member, first.frame, second.frame) == (True, None, None)
    assert ("1" in first.compartment, "2" in first.compartment) == (True, False)
    assert ("1" in second.compartment, "2" in second.compartment) == (False, True)


def test_two_columns_with_one_caption_need_the_users_word(read):
    rows = [["Member", "Gauged", "Gauged"], ["D1-P", 19.4, 15.1]]
    assert "--column" in read.error(rows)
    assert read.gauged(rows, skip_columns=("B",)) == [("D1-P", 15.1)]
    assert read.gauged(rows, columns={"B": "previous"}) == [("D1-P", 15.1)]


def test_two_sheets_that_differ_about_a_member_need_the_users_word(read):
    sheets = {"Rev A": [HEADER, ["D1-P", 19.4]], "Rev B": [HEADER, ["D1-P", 15.1]]}
    assert "--skip-sheet 'Rev A'" in read.error(sheets, suffix="xlsx")
    assert read.gauged(sheets, suffix="xlsx", skip_sheets=("rev a",)) == [("D1-P", 15.1)]
    assert len(read.gauged(sheets, suffix="xlsx", pool_sheets=True)) == 2


def test_readings_far_apart_are_named(read):
    assert "run from 12.1 to 19.4 mm" in said(read([HEADER, ["D1-P", 19.4], ["D1-P", 12.1]]))


def test_a_hidden_sheet_is_named_and_read_only_when_asked(read):
    sheets = {"UT": [HEADER, ["D1-P", 15.1]], "Draft": [HEADER, ["D1-S", 19.4]]}
    book = styled_xlsx(sheets, hidden_sheets=["Draft"])
    file = read(book)
    assert stored(file) == [("D1-P", 15.1)]
    assert "Draft: the sheet is hidden, and was not read. Its numbers are 19.4" in said(file)
    assert read(book, hidden=Hidden.SKIP).warnings == ()
    assert read.gauged(book, hidden=Hidden.READ) == [("D1-P", 15.1), ("D1-S", 19.4)]


def test_a_filtered_row_is_read_and_named(read):
    book = styled_xlsx({"UT": [HEADER, ["D1-P", 19.4], ["D1-S", 15.1]]}, hidden_rows=[2])
    file = read(book)
    assert stored(file) == [("D1-P", 19.4), ("D1-S", 15.1)]
    assert "D1-S at 15.1 mm (column B) is hidden or filtered out, and was read" in said(file)
    assert read.gauged(book, hidden=Hidden.SKIP) == [("D1-P", 19.4)]


@pytest.mark.parametrize(
    "hide",
    [
        lambda *mm: styled_xlsx({"UT": [HEADER, *(["D1-P", each] for each in mm)]}, (), [2]),
        lambda *mm: styled_xlsx({"UT": [["Member", "UT 1", "UT 2"], ["D1-P", *mm]]}, (), (), [2]),
    ],
    ids=["row", "column"],
)
def test_a_hidden_reading_is_never_averaged_with_a_visible_one(read, hide):
    file = read(hide(15.1, 19.4))
    assert stored(file) == [("D1-P", 15.1)]
    assert "19.4 mm" in said(file)
    assert "Give --hidden read if it holds too" in read.error(hide(19.4, 15.1))


def test_a_struck_reading_is_left_out_and_named(read):
    file = read(styled_xlsx({"UT": [HEADER, ["D1-P", 19.4], ["D1-P", 15.1]]}, struck=[(1, 1)]))
    assert stored(file) == [("D1-P", 15.1)]
    assert "19.4 in column B is struck through" in said(file)


@pytest.mark.parametrize("cell", ["15.1*", "15.1²", "15.1 (1)", "15.1 a"])
def test_a_mark_is_no_digit(read, cell):
    file = read([HEADER, ["D1-P", cell]])
    assert stored(file) == [("D1-P", 15.1)]
    assert "Look up its mark" in said(file)


PREVIOUS = ["Member", "Gauged", "Previous"]


def test_a_date_beside_previous_readings_is_asked_about(read):
    rows = [[*PREVIOUS, "Date"], ["D1-P", 15.1, 19.4, "2019-04-02"]]
    assert "may date the previous readings or the present ones" in read.error(rows)
    assert read.gauged(rows, columns={"D": "date"}) == [("D1-P", 15.1)]


@pytest.mark.parametrize("caption", ["Previous date", "Date of last gauging"])
def test_previous_readings_take_their_own_date(read, caption):
    file = read([[*PREVIOUS, caption], ["D1-P", 15.1, 19.4, "2019-04-02"]])
    surveys = [(s.date.year, [r.gauged_mm for r in s.readings]) for s in file.surveys]
    assert surveys == [(2019, [19.4]), (2024, [15.1])]


@pytest.mark.parametrize(
    "rows",
    [
        [["Member", "Date", "Previous", "Gauged"], ["D1-P", "2024-05-06", 19.4, 15.1]],
        [["Date", *PREVIOUS], ["2024-05-06", "D1-P", 15.1, 19.4]],
        [[*PREVIOUS, "Previous date"], ["D1-P", 15.1, 19.4, "2024-05-06"]],
        [["Member", "Thickness"], ["", "Last", "Now"], ["D1-P", 19.4, 15.1]],
    ],
)
def test_previous_readings_never_get_the_present_date(read, rows):
    assert read.gauged(rows) == [("D1-P", 15.1)]


def test_undated_previous_readings_do_not_block_dated_rows(read):
    rows = [["Date", *PREVIOUS], ["2024-05-06", "D1-P", 15.1, 19.4]]
    assert read.gauged(rows, date=None) == [("D1-P", 15.1)]


def test_rows_of_several_surveys_are_asked_about(read):
    rows = [["Member", "Survey", "Gauged"], ["D1-P", "SS2", 19.4], ["D1-P", "SS3", 18.9]]
    assert "says 'SS3' and 'SS2'" in read.error(rows)
    assert len(read.gauged(rows, skip_columns=("B",))) == 2


def test_a_column_that_says_renewed_keeps_new_plate_apart(read):
    rows = [[*HEADER, "Renewed"], ["D1-P", 15.1, "No"], ["D1-P", 19.9, "Yes"]]
    assert read.gauged(rows) == [("D1-P", 15.1)]


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([[*HEADER, "Face"], ["D1-P", 19.4, "dry"], ["D1-P", 17.9, "wet"]], "says 'wet' and 'dry'"),
        ([HEADER, ["D1-P", 19.4], ["Doublers"], ["D1-P", 17.9]], "under different headings"),
    ],
)
def test_rows_that_differ_in_what_was_not_read_are_named(read, rows, reason):
    assert reason in said(read(rows))


@pytest.mark.parametrize(
    "rows",
    [
        [["Member", "Gauged"], ["", "Max", "Min", "Mean"], ["D1-P", 16.9, 14.2, 15.1]],
        [["Item", "Original", "Average", "Min"], ["D1-P", 20, 15.1, 14.2]],
    ],
)
def test_the_lowest_reading_is_not_a_limit(read, rows):
    file = read(rows)
    assert [(r.gauged_mm, r.allowable_mm) for r in file.surveys[0].readings] == [(15.1, None)]
    assert "14.2" in said(file)


def test_a_minimum_that_may_be_the_lowest_reading_is_named(read):
    header = ["Item", "Original", "Gauged", "Minimum"]
    assert "is taken as the renewal thickness" in said(read([header, ["D1-P", 20, 17.1, 15.2]]))
    assert read([header, ["D1-P", 20, 15.1, 16]]).warnings == ()


def test_tables_side_by_side_are_read_one_at_a_time(read):
    rows = [[*HEADER, "", *HEADER], ["D1-P", 15.1, "", "D1-S", 19.4]]
    for options in ({}, {"skip_columns": ("B",)}, {"columns": {"B": "gauged", "E": "gauged"}}):
        assert "two tables side by side" in read.error(rows, **options)
    assert read.gauged(rows, skip_columns=("D", "E")) == [("D1-P", 15.1)]
    assert read.gauged(rows, skip_columns=("A", "B")) == [("D1-S", 19.4)]


def test_subcaptions_that_are_not_understood_are_asked_about(read):
    rows = [HEADER, ["", "with paint", "steel only"], ["D1-P", 16.1, 15.1]]
    assert "--column C=gauged" in read.error(rows)
    assert read.gauged(rows, columns={"C": "gauged"}, skip_columns=("B",)) == [("D1-P", 15.1)]


def test_a_column_for_each_frame_gives_each_its_own_steel(read):
    rows = [[*FORM, "Gauged"], ["", "", "", "Fr.52", "Fr.110"], ["Floor", 7, 12.0, 11.5, 8.2]]
    found = [(r.member, r.gauged_mm) for r in read.readings(rows, BARE_SHIP)]
    assert found == [("7@Fr52", 11.5), ("7@Fr110", 8.2)]


def test_new_plate_beside_a_hole_is_not_stored_as_found(read):
    rows = [["Member", "Before renewal", "After renewal"], ["D1-P", "holed", 20.0]]
    assert read.gauged(rows) == [("D1-P", 0)]


def test_a_minimum_that_a_mean_lies_below_is_the_limit(read):
    rows = [["Item", "Org. Thk.", "Min. Thk", "Mean gauged"], ["D1-P", 20, 18, 17.5]]
    assert [r.allowable_mm for r in read.readings(rows)] == [2.0]


def test_an_insert_without_an_item_is_steel_of_its_own(read):
    rows = [["Description", "Org. Thk.", "Gauged"], ["Deck", 14, 13.1], ["Deck (insert)", 25, 23.1]]
    assert read.gauged(rows, BARE_SHIP) == [("Deck", 13.1), ("Deck (insert)", 23.1)]
