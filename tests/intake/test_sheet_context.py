"""A row is read with what stands above and around it."""

from datetime import date

import pytest

from hullwatch.fleet.member import MemberKind, Part
from hullwatch.fleet.survey import ReadingType
from tests.support.intake_ship import BARE_SHIP, LISTED_SHIP
from tests.support.tm_forms import Steel, form_page

HEADER = ["Member", "Gauged"]
FORM = ["Structural member", "Item", "Org. Thk.", "Gauged"]


def floor(mm, item=7):
    return ["Floor", item, 12.0, mm]


def test_a_subheading_changes_the_tank(read):
    rows = [FORM, ["No.4 W.B.T. (P)"], floor(11.5), ["No.4 W.B.T. (S)"], floor(8.2)]
    rows += [["Cargo hold No. 4"], floor(10.0)]
    readings = read.readings(rows, LISTED_SHIP)
    assert [r.compartment for r in readings] == ["WBT4P", "WBT4S", "HOLD4"]
    assert len({r.member for r in readings}) == 3


@pytest.mark.parametrize(
    "heading", ["Fr.91-92", "FRAME 91~92", "Frs. 91 to 92", "Fr 91 & 92", "Fr.91/92", "#91 – 92"]
)
def test_a_subheading_gives_the_frames(read, heading):
    readings = read.readings([FORM, [heading], floor(11.5), ["Fr. 95"], floor(8.2)], BARE_SHIP)
    assert [r.frame for r in readings] == ["91-92", "95"]
    assert readings[0].member != readings[1].member


def test_a_row_without_a_name_continues_the_row_above(read):
    rows = [FORM, floor(11.5), ["", "", "", 11.1], floor(8.2, item=8)]
    assert read.gauged(rows, BARE_SHIP) == [("7", 11.1), ("7", 11.5), ("8", 8.2)]


def test_a_row_says_what_steel_it_is_whatever_the_sheet(read):
    rows = [
        ("Floor plate", Steel(1, 12.0, 11.5)),
        ("Bottom Plate", Steel(2, 18.0, 17.5)),
        ("Face plate", Steel(3, 15.0, 14.5)),
    ]
    fields = {"TANK DESCRIPTION:": "No.1 WBT", "LOCATION OF STRUCTURE:": "Solid floor Fr.92"}
    first, second, third = read.readings(form_page("TM4", rows, fields), BARE_SHIP)
    assert (first.kind, second.kind) == (MemberKind.FLOOR, MemberKind.BOTTOM)
    assert "flange" in third.position


@pytest.mark.parametrize(
    "rows",
    [
        [["Member", "Gauged web/flange"], ["L1-P", "11.2/14.8"]],
        [["Member", "Gauged"], ["L1-P", "11.2 / 14.8"]],
        [["Member", "Web", "Flange"], ["L1-P", 11.2, 14.8]],
        [["Member", "Part", "Gauged"], ["L1-P", "web", 11.2], ["", "face plate", 14.8]],
        [["Member", "Gauged"], ["L1-P", 11.2], ["face plate", 14.8]],
        [["Member", "Gauged"], ["Webs"], ["L1-P", 11.2], ["Face plates"], ["L1-P", 14.8]],
        [["Member", "Gauged", "Remarks"], ["L1-P", 11.2, "near flange"], ["L1-P", 14.8, "flange"]],
        [[*HEADER, "Remarks"], ["L1-P", 11.2, "W"], ["L1-P", 14.8, "F"]],
        {"Webs": [HEADER, ["L1-P", 11.2]], "Flanges": [HEADER, ["L1-P", 14.8]]},
        [FORM, ["Longitudinal", "L1-P", 12.0, 11.2], ["Face plate", "", 16.0, 14.8]],
    ],
)
def test_web_and_flange_are_kept_apart(read, rows):
    readings = read.readings(rows, suffix="xlsx")
    found = [(r.member, r.part, r.gauged_mm, r.original_mm) for r in readings]
    assert found == [("L1-P", Part.WEB, 11.2, 12.0), ("L1-P", Part.FLANGE, 14.8, 16.0)]


@pytest.mark.parametrize("order", [1, -1])
def test_a_calibration_date_is_not_the_surveys(read, order):
    title = [["Calibration date:", "2023-11-20"], ["Date of measurement:", "31.03.24"]][::order]
    (survey,) = read([*title, FORM, floor(11.5)], BARE_SHIP, date=None).surveys
    assert survey.date == date(2024, 3, 31)


@pytest.mark.parametrize(
    "title",
    [
        [["Date of calibration:", "2023-11-20"]],
        [["Form No. 12", "Date:", "2020-01-15"]],
        [["Gauge certificate"], ["Date:", "2023-11-20"]],
    ],
)
def test_a_calibration_date_alone_dates_nothing(read, title):
    assert "--date" in read.error([*title, FORM, floor(11.5)], BARE_SHIP, date=None)


def test_the_next_pages_title_block_is_no_row_of_steel(read):
    rows = [
        [*FORM, "Diminution"],
        floor(11.5),
        ["Ship's name", "Test Carrier", "", "Report No.", 17],
    ]
    assert read.gauged(rows, BARE_SHIP) == [("7", 11.5)]


def test_helper_columns_and_counters_do_not_block_a_form(read):
    page = form_page("TM4", [("Floor", Steel(n, 12.0, 11.5, 11.4)) for n in (1, 2, 3)])
    width = max(map(len, page))
    for row in page[-5:-2]:
        row += [""] * (width + 1 - len(row)) + [1, 1, 2]
    file = read(page, BARE_SHIP, suffix="xls")
    assert (file.numbers.stored, file.numbers.helper, file.numbers.left_out) == (6, 9, 0)


@pytest.mark.parametrize(
    "header",
    [
        ["Item", "Thickness"],
        ["Plate", "Actual"],
        ["Member", "UT reading"],
        ["构件 Member", "实测厚度 Gauged"],
        ["부재", "측정 두께"],
        ["Bauteil", "Istdicke"],
        ["Элемент", "Фактическая толщина, мм"],
        ["Kết cấu", "Chiều dày thực tế"],
    ],
)
def test_common_header_words_are_known(read, header):
    assert read.gauged([header, ["D1-P", 15.1]]) == [("D1-P", 15.1)]


def test_a_units_row_gives_the_unit(read):
    ((_, gauged_mm),) = read.gauged([["Member", "Gauged"], ["", "inch"], ["D1-P", 0.75]])
    assert gauged_mm == pytest.approx(19.05)


def test_a_row_may_have_several_readings(read):
    rows = [["Member", "Reading 1", "Reading 2", "Reading 3", "Mean"], ["D1-P", 15, 16, 17, 16]]
    assert read.gauged(rows) == [("D1-P", 15), ("D1-P", 16), ("D1-P", 17)]


def test_pits_under_their_heading_are_pits_until_the_next(read):
    rows = [HEADER, ["Thickness and pitting"], ["D1-P", 19.4], ["Pitting"], ["D1-P", 12.2]]
    types = [r.type for r in read.readings([*rows, ["Bottom"], ["KEEL", 17.0]])]
    assert types == [ReadingType.GENERAL, ReadingType.PIT, ReadingType.GENERAL]


def test_a_neighbour_named_in_a_subheading_is_not_the_tank(read):
    rows = [FORM, ["In way of hold 4"], floor(11.5), ["In way of No.4 WBT (P)"], floor(8.2, 8)]
    titled = [["Tank description:", "No.4 WBT (P)"], *rows]
    assert [r.compartment for r in read.readings(titled)] == ["WBT4P", "WBT4P"]
    assert [r.compartment for r in read.readings(rows)] == ["HOLD4", "WBT4P"]


def test_a_title_block_that_contradicts_its_sheet_is_named(read):
    sheets = {"WBT4S": [["Tank description:", "No.4 WBT (P)"], FORM, floor(11.5)]}
    assert "the sheet's name is of another tank" in read(sheets, suffix="xlsx").warnings[0]


def test_a_surveys_number_is_not_a_day(read):
    (survey,) = read({"SS3 May 24": [HEADER, ["D1-P", 15.1]]}, suffix="xlsx").surveys
    assert survey.date == date(2024, 5, 6)


def test_a_reading_merged_across_both_sides_is_named(read):
    rows = [["Item", "Port", "Starboard"], ["D1", 15.1]]
    file = read(rows, suffix="xlsx", merges=[("Sheet1", 1, 1, 1, 2)])
    assert "merged across both sides" in file.warnings[0]


def test_a_title_that_says_measurement_is_no_header(read):
    title = [["Report on thickness measurement"], ["Ship's name:", "Test Carrier"]]
    assert read([*title, [], HEADER, ["D1-P", 15.1]]).warnings == ()


@pytest.mark.parametrize(
    "period", ["12 - 14 May 2024", "12-14.05.2024", "2024-05-12 to 2024-05-14"]
)
def test_a_period_gives_its_last_day(read, period):
    (survey,) = read([["Period of gauging:", period], HEADER, ["D1-P", 15.1]], date=None).surveys
    assert survey.date == date(2024, 5, 14)


@pytest.mark.parametrize(
    "rows",
    [
        [["No.3 D.B. (P)"], floor(8.2)],
        [["Floor, No.3 WBT (P)", 7, 12.0, 8.2]],
        [[*floor(8.2), "No.3 WBT (P)"]],
    ],
)
def test_words_that_may_name_another_tank_are_named(read, rows):
    file = read([["Tank description:", "No.4 WBT (P)"], [*FORM, "Remarks"], *rows])
    assert "may name another tank" in file.warnings[0]


def test_a_location_column_may_hold_tanks(read):
    rows = [["No.4 WBT (P)", *floor(11.5)], ["No.4 WBT (S)", *floor(8.2)], ["", *floor(9.0, 8)]]
    readings = read.readings([["Location", *FORM], *rows])
    assert [r.compartment for r in readings] == ["WBT4P", "WBT4S", "WBT4S"]


def test_a_listed_member_is_not_averaged_over_the_frames_in_its_label(read):
    rows = [FORM, ["Deck at Fr.52", "D1-P", 20, 19.4], ["Deck at Fr.56", "D1-P", 20, 15.1]]
    assert [mm for member, mm in read.gauged(rows) if member == "D1-P"] == [15.1]


def test_the_centre_line_ends_a_side(read):
    rows = [FORM, ["Starboard side"], floor(11.5), ["Centre line"], floor(8.2, 8)]
    assert read.gauged(rows, BARE_SHIP) == [("7-S", 11.5), ("8", 8.2)]


def test_rows_that_differ_only_in_their_reading_keep_their_own_place_and_context(read):
    rows = [["Item", "Gauged"], ["Port side"], ["D1", 19.4], ["D1", "19.2*"], ["D1", 19.3]]
    rows += [["Starboard side"], ["D1", 15.1], ["D1", "holed"], ["D1", 15.3]]
    assert [(r.member, r.gauged_mm, r.place) for r in read.readings(rows)] == [
        ("D1-P", 19.4, "row 3"),
        ("D1-P", 19.2, "row 4"),
        ("D1-P", 19.3, "row 5"),
        ("D1-S", 15.1, "row 7"),
        ("D1-S", 0, "row 8"),
        ("D1-S", 15.3, "row 9"),
    ]


@pytest.mark.parametrize("remark", ["flange buckled", "cracked flange"])
def test_a_remark_about_the_flange_does_not_move_a_web_reading(read, remark):
    file = read([[*HEADER, "Remarks"], ["L1-P", 9.2, remark]])
    assert file.surveys[0].readings[0].part is Part.WEB
    assert "does not make it a reading of the flange" in file.warnings[0]


def test_a_column_of_parts_holds_for_new_members_too(read):
    header = ["member", "compartment", "kind", "original_mm", "Location", "gauged_mm"]
    rows = [["X1", "WBT1", "longitudinal", 12, *end] for end in (("Web", 9.4), ("Flange", 10.3))]
    assert [r.part for r in read.readings([header, *rows], BARE_SHIP)] == [Part.WEB, Part.FLANGE]


def test_only_a_word_just_before_a_tank_makes_it_a_neighbour(read):
    title = [["Tank description:", "No.4 WBT (P)"], FORM]
    (reading,) = read.readings([*title, ["Floors below deck, Hold 4"], floor(8.2)])
    assert reading.compartment == "HOLD4"
    file = read([*title, ["Shell in way of No.5 WBT (P)"], floor(8.2)])
    assert "may name another tank" in file.warnings[0]


def test_an_ungauged_centre_girder_does_not_end_a_side(read):
    rows = [FORM, ["Starboard side"], ["Centre girder"], floor(8.2)]
    assert read.gauged(rows, BARE_SHIP) == [("7-S", 8.2)]
