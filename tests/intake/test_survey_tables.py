"""Gaugings and coating tables, however they were typed and saved."""

from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.fleet.member import Member, MemberKind
from hullwatch.intake.options import DateOrder, DecimalMark, Unit
from tests.support.intake_ship import BARE_SHIP, LISTED_SHIP
from tests.support.workbooks import FORMATS, save

HEAD = "member,part,gauged_mm\n"


@given(
    readings=st.lists(
        st.tuples(st.sampled_from(["D1-P", "D1-S", "KEEL"]), st.integers(100, 220)), min_size=1
    ),
    suffix=st.sampled_from(["csv", "csv", *FORMATS]),
    separator=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    mark=st.sampled_from(".,"),
    case=st.sampled_from([str.upper, str.lower]),
    order=st.sampled_from([1, -1]),
)
def test_any_table_reads_back(read, readings, suffix, separator, encoding, mark, case, order):
    rows = [[case("Member"), case("Gauged (mm)")]]
    rows += [[case(name), f"{tenths / 10}".replace(".", mark)] for name, tenths in readings]
    sheets = {"Sheet1": [["Relevé"], [], *(row[::order] for row in rows)]}
    path = save(read.folder / f"table.{suffix}", sheets, (), separator, encoding)
    assert read.gauged(path.read_bytes()) == sorted((name, n / 10) for name, n in readings)


def test_parts_types_and_allowances(read):
    text = "member,part,gauged_mm,type,allowable_mm\nL1-P,,11,,\nL1-P,Flange,9,PIT,25%\n"
    found = [(r.part, r.original_mm, r.type, r.allowable_mm) for r in read.readings(text)]
    assert found == [("web", 12, "general", None), ("flange", 16, "pit", 4)]


def test_coating_as_a_grade_or_as_seen(read):
    text = "compartment,condition,breakdown_pct,hard_scale_pct\nWBT4P,fair,,\nwbt4s,,22 %,4\n"
    first, second = read(text).surveys[0].coatings
    assert (first.compartment, first.condition) == ("WBT4P", "FAIR")
    assert (second.compartment, second.breakdown_pct, second.hard_scale_pct) == ("WBT4S", 22, 4)


def test_every_fault_is_listed_with_its_row_and_a_near_match(read):
    rows = [
        "D1-PP,,19",
        "D1-P,,0",
        "D1-P,,190",
        "D1-P,flang,19",
        "D1-P,flange,19",
        "KEEL,,x",
        "",
        ",,19",
    ]
    lines = read.error(HEAD + "\n".join(rows)).splitlines()[1:]
    expected = [
        "mean 'D1-P'?",
        "outside",
        "absurd",
        "mean 'flange'?",
        "no flange",
        "'x'",
        "no member",
    ]
    for number, (line, text) in zip(
        (2, 3, 4, 5, 6, 7, 9), zip(lines, expected, strict=True), strict=True
    ):
        assert f"row {number}:" in line and text in line


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("compartment,condition\nWBT4X,POOR", "unknown compartment. Did you mean 'WBT4"),
        ("compartment,breakdown_pct\nWBT4P,120", "outside the possible 0 to 100"),
        ("member,gauged_mm,date\nD1-P,19,2008-01-01", "before her delivery"),
        ("member,gauged_mm,date\nD1-P,19,2030-01-01", "in the future"),
        ("member,gauged_mm,date\nD1-P,19,2023-02-30", "is not a date"),
        ("member,gauged_mm\nD1-P,19,4", "stands under no header"),
        ("member,gauged_mm,gauged\nD1-P,19,18", "both give the gauged thickness"),
        ("member,part\nD1-P,web", "has no column gauged_mm"),
        ('member,gauged_mm\n"D1-P,19\nD1-S,18', "quotation mark"),
        ("member,gauged_mm\nD1-P,0.75\nD1-S,0.74", "as if inches were taken for mm"),
        ("member,gauged_mm\nD1-P,nan", "not a number"),
        (HEAD, "holds no readings"),
    ],
)
def test_bad_input_is_named(read, text, message):
    assert message in read.error(text)


def test_rows_without_a_reading_are_skipped_aloud(read):
    file = read(HEAD + "D1-P,,19\nD1-S,,-\nTotal,,19\n")
    assert [each.reason for each in file.sheets[0].skipped] == ["header", "not gauged", "total"]
    assert "row 3: 'D1-S' has no gauged thickness" in file.warnings[0]


def test_new_steel_is_introduced_once_and_known_afterwards(read):
    head = "member,compartment,kind,original_mm,gauged_mm\n"
    file = read(head + "B1,,,,11.5\nB1,No.1 WBT,bulkhead,12,11\n", BARE_SHIP)
    assert (file.new_members, file.new_compartments) == (("B1",), ("No.1 WBT",))
    (later,) = read.readings(HEAD + "b1,,10", BARE_SHIP, file.surveys)
    assert (later.member, later.original_mm, later.compartment_kind) == ("B1", 12, "ballast")
    assert "different ids" in read.error(head + "B1,T,deck,12,11\nB1,T,deck,15,14\n", BARE_SHIP)


@pytest.mark.parametrize(
    "text",
    [
        "member,gauged (in)\nD1-P,0.75",
        'member;gauged\nD1-P;3/4"',
        "member,gauged_mm\nD1-P,0.75 inch",
        "member,gauged\nD1-P,19.05mm",
        "ｍｅｍｂｅｒ，ｇａｕｇｅｄ\nＤ１－Ｐ，１９．０５",
        "sep=;\nmember;gauged\n D1-P ;\u00a019,05",
    ],
)
def test_units_and_digits(read, text):
    assert read.gauged(text) == [("D1-P", 19.05)]


def test_an_ambiguous_unit_or_decimal_mark_is_settled_by_its_option(read):
    assert "--unit inch" in read.error("member,gauged\nD1-P,0.75")
    assert read.gauged("member,gauged\nD1-P,0.75", unit=Unit.INCH) == [("D1-P", 19.05)]
    assert read.gauged("member;gauged_mm\nD1-P;19,050", decimal=DecimalMark.COMMA)[0][1] == 19.05


@pytest.mark.parametrize(
    "written",
    [
        *("2024-03-31", "2024/3/31", "31/03/2024", "3/31/2024", "31.03.2024", "31-Mar-24"),
        *("March 31st, 2024", "20240331", "2024年3月31日", "2024-03-31T08:00:00Z", 45382),
        date(2024, 3, 31),
    ],
)
def test_date_spellings(read, written):
    rows = [["member", "gauged_mm", "date"], ["D1-P", 19, written]]
    assert read(rows, suffix="xlsx", date=None).surveys[0].date == date(2024, 3, 31)


def test_day_and_month_are_never_guessed(read):
    text = "member,gauged_mm,date\nD1-P,19,03/04/2024\n"
    assert "--date-order dmy or --date-order mdy" in read.error(text, date=None)
    assert read(text, date=None, date_order=DateOrder.MDY).surveys[0].date == date(2024, 3, 4)
    told_by_another = read(text + "D1-P,20,25/04/2019\n", date=None).surveys
    assert [survey.date for survey in told_by_another] == [date(2019, 4, 25), date(2024, 4, 3)]


@pytest.mark.parametrize(("encoding", "name"), [("shift_jis", "上甲板"), ("big5", "艙壁")])
def test_east_asian_encodings_need_their_option(read, encoding, name):
    raw = f"member,original_mm,gauged_mm\n{name},20,19\n".encode(encoding)
    assert "--encoding" in read.error(raw, BARE_SHIP)
    assert read.gauged(raw, BARE_SHIP, encoding=encoding) == [(name, 19)]


def test_rows_that_differ_only_in_member_and_reading_keep_what_is_their_own(read):
    holed = Member("D2 holed", MemberKind.DECK, "WBT4P", "air", 20.0)
    ship = replace(LISTED_SHIP, members=(*LISTED_SHIP.members, holed))
    rows = ["Flanges", "D1-P,19.5", "d1-s,19.1", "L1-P,15.5", "L1-S,15.2", "D2 holed,19.5"]
    readings = read.readings("\n".join(["member,gauged_mm", *rows]), ship)
    assert [(r.member, r.part, r.gauged_mm, r.place) for r in readings] == [
        ("D1-P", "plate", 19.5, "row 3"),
        ("D1-S", "plate", 19.1, "row 4"),
        ("L1-P", "flange", 15.5, "row 5"),
        ("L1-S", "flange", 15.2, "row 6"),
        ("D2 holed", "plate", 19.5, "row 7"),
        ("D2 holed", "plate", 0.0, "row 7"),
    ]
