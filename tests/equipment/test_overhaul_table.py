import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.errors import InputError
from hullwatch.fleet.equipment import OverhaulRecord, PartStatus
from hullwatch.intake.options import DecimalMark, ReadOptions
from hullwatch.intake.ships.overhaul_records import MAX_RECORDS, read_overhaul_table

HEADER = "part,running_hours,status,load_group,count,last_sound_hours\n"
EXPECTED = (
    OverhaulRecord("Liner", 12_500, PartStatus.EXCHANGED, "B"),
    OverhaulRecord("Liner", 800, PartStatus.IN_SERVICE, "B", 5),
)


def read(folder, text, encoding="utf-8", **options):
    path = folder / "overhauls.csv"
    path.write_text(text, encoding=encoding)
    return read_overhaul_table(path, ReadOptions(**options))


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "Liner,12500,exchanged,B,,\nLiner,800,in_service,B,5,\n",
        "Engine log\n\nComponent;Running hours (h);Status;Group;Qty\n"
        "Liner;12 500 h;Replaced;B;1\n liner ;800,0;Still in service;b;5\n",
        "Part\tHours\tExchanged?\tLoad group\tCount\nLiner\t12500\tYes\tB\t1\n"
        "LINER\t800\tno\tB\t5\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_usual_spellings_give_the_same_records(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == (EXPECTED, ())


def test_a_workbook_is_read_and_what_was_passed_over_is_named(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Part", "Running hours", "Exchanged", "Load group", "Count"],
        ["Liner", 12_500, True, "B"],
        ["Liner", 800, False, "B", 5],
        ["Total", None, None, None, 6],
    ):
        book.active.append(row)
    book.create_sheet("Notes").append(["Liner", 3000, "exchanged"])
    book.save(tmp_path / "overhauls.xlsx")
    records, (sheet, total) = read_overhaul_table(tmp_path / "overhauls.xlsx", ReadOptions())
    assert records == EXPECTED
    assert "Notes" in sheet
    assert "row 4" in total


@pytest.mark.parametrize(("hours", "mark"), [("12.500", "comma"), ('"12,500"', "point")])
def test_a_thousands_separator_is_never_guessed(tmp_path, hours, mark):
    text = f"{HEADER}Liner,{hours},exchanged,B\n"
    with pytest.raises(InputError, match="--decimal"):
        read(tmp_path, text)
    assert read(tmp_path, text, decimal=DecimalMark(mark))[0] == EXPECTED[:1]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("", "holds no records"),
        ("Liner,,exchanged", "row 2: running_hours left blank"),
        ("Liner,800,", "row 2: status left blank"),
        ("Liner,-5,exchanged", "outside the possible"),
        ("Liner,0,exchanged", "running_hours of 1 or more"),
        ("Liner,800,yes", "'yes' is not known"),
        ("Liner,800,exchanged,,1.5", "not a whole number"),
        ("Liner,800,exchanged,,,900", "more than running_hours"),
        ("Liner,800,in service,,,400", "for exchanged parts only"),
        ("Liner,800,exchanged,B\nLiner,900,exchanged,", "only some records of 'Liner'"),
        pytest.param("a,1,running\n" * (MAX_RECORDS + 1), "over 50,000 records", id="too many"),
    ],
)
def test_a_faulty_row_is_refused_rather_than_dropped(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, HEADER + rows)


def test_a_misspelt_part_is_pointed_out(tmp_path):
    _, (warning,) = read(tmp_path, HEADER + "exhaust valve,800,failed\nexaust valve,900,failed\n")
    assert "spell them alike" in warning


@given(st.lists(st.text("019.,- hexin#/", max_size=6) | st.just("exchanged"), max_size=6))
def test_any_row_is_read_or_refused(tmp_path_factory, cells):
    row = ",".join(f'"{cell}"' for cell in ["Liner", *cells])
    try:
        records, _ = read(tmp_path_factory.mktemp("row"), HEADER + row)
    except InputError as error:
        assert "overhauls.csv" in str(error)
    else:
        assert len(records) == 1
