"""`survey add` with firms' reports, its dry run, and `survey export`."""

import csv
import random

import openpyxl
import pytest

from tests.support.intake_ship import PARTICULARS
from tests.support.tm_forms import Steel, form_page
from tests.support.workbooks import save

SHIP = "Test Carrier"
DAY = ("--date", "2024-05-06")
FLOORS = [
    ("Floor", Steel("F1", 12.0, 11.5, 10.4)),
    ("Floor", Steel("F2", 12.0, 9.9)),
    ("Floor", Steel("F3", 12.0, "-")),
]
TABLE = """member,part,compartment,kind,original_mm,gauged_mm,type,date
=1+1,,@tank,deck,20,19.5,,2019-02-03
=1+1,,@tank,deck,20,11,pit,2019-02-03
'-x,web,@tank,longitudinal,12,11,,2019-02-03
'-x,flange,@tank,longitudinal,15,14,,2019-02-03
"""


@pytest.fixture
def ship(cli, tmp_path):
    path = tmp_path / "ship.toml"
    path.write_text(PARTICULARS)
    cli.text("ship", "add", path)
    return path


@pytest.fixture
def report(tmp_path):
    sheets = {
        "Cover": [["IMO number:", 9000003]],
        "Floors": form_page("TM4", FLOORS, {"TANK DESCRIPTION:": "No.1 WBT"}),
        "Deck": form_page("TM2", [("Stringer plate", *[Steel("A", 20.0, 19.0)] * 2)]),
    }
    return save(tmp_path / "report.xlsx", sheets)


def test_a_dry_run_accounts_for_every_row_and_stores_nothing(cli, ship, report):
    (file,) = cli.json("survey", "add", SHIP, report, *DAY, "--dry-run")["files"]
    assert [sheet["layouts"] for sheet in file["sheets"]] == [[], ["TM4"], ["TM2"]]
    assert file["surveys"] == [{"date": "2024-05-06", "readings": 5, "coatings": 0}]
    text = cli.text("survey", "add", SHIP, report, *DAY, "--dry-run")
    assert "10 rows = 2 read + 8 skipped" in text
    assert "skipped, header: rows 4-5" in text
    assert "skipped, not gauged: row 8" in text
    assert cli.json("survey", "list", SHIP)["surveys"] == []


def test_a_ship_gets_her_members_and_alerts_from_her_first_report(cli, ship, report):
    cli.text("survey", "add", SHIP, report, *DAY)
    readings = cli.json("survey", "export", SHIP)["readings"]
    assert [(r["member"], r["compartment"], r["minimum_mm"], r["status"]) for r in readings] == [
        ("F1-P", "No.1 WBT", 10, "sound"),
        ("F1-S", "No.1 WBT", 10, "substantial"),
        ("F2-P", "No.1 WBT", 10, "renewal"),
        ("A@Fr120-P", "unassigned", 18, "sound"),
        ("A@Fr140-P", "unassigned", 18, "sound"),
    ]
    alerts = cli.json("alerts", "list", SHIP)["alerts"]
    assert [alert["members"] for alert in alerts if alert["rule"] == "renewal"] == [["F2-P"]]
    assert cli.json("survey", "add", SHIP, report, *DAY)["surveys"][0]["duplicate"]
    assert "substantial" in cli.text("survey", "export", SHIP)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_importing_an_export_gives_the_same_data(cli, ship, report, tmp_path, monkeypatch, suffix):
    (tmp_path / "table.csv").write_text(TABLE)
    cli.text("survey", "add", SHIP, tmp_path / "table.csv", report, *DAY)
    output = tmp_path / f"export.{suffix}"
    exported = cli.json("survey", "export", SHIP, "--output", output)
    assert exported["readings"][1]["status"] == "below_minimum"
    if suffix == "xlsx":
        cell = openpyxl.load_workbook(output).active["B2"]
        assert (cell.value, cell.data_type) == ("=1+1", "s")
    else:
        assert list(csv.reader(output.read_text().splitlines()))[1][1] == "'=1+1"
    assert all(each["duplicate"] for each in cli.json("survey", "add", SHIP, output)["surveys"])

    monkeypatch.setenv("HULLWATCH_DATABASE_URL", f"sqlite:///{tmp_path / 'other.db'}")
    cli.text("ship", "add", ship)
    cli.text("survey", "add", SHIP, output)
    assert cli.json("survey", "export", SHIP) == exported
    assert cli.json("survey", "add", SHIP, report, *DAY)["surveys"][0]["duplicate"]


def test_a_faulty_file_stores_nothing_and_does_not_hide_earlier_steel(cli, ship, report, tmp_path):
    noise, later = tmp_path / "noise.xlsx", tmp_path / "later.csv"
    later.write_text("member,gauged_mm\nF1-P,11\n")
    for seed in range(5):
        noise.write_bytes(random.Random(seed).randbytes(2000))
        message = cli.error("survey", "add", SHIP, report, noise, later, *DAY)
        assert "noise.xlsx" in message and "later.csv" not in message
    assert cli.json("survey", "list", SHIP)["surveys"] == []


def test_options_settle_what_a_file_leaves_open(cli, ship, tmp_path):
    path = tmp_path / "open.csv"
    path.write_bytes("member,original,gauged,date\n甲板,0.5,0.45,03/04/2024\n".encode("big5"))
    given = []
    for option in (("--encoding", "big5"), ("--unit", "inch"), ("--date-order", "dmy")):
        assert option[0] in cli.error("survey", "add", SHIP, path, *given)
        given += option
    cli.text("survey", "add", SHIP, path, *given)
    (only,) = cli.json("survey", "export", SHIP)["readings"]
    assert (only["date"], only["member"], only["gauged_mm"]) == ("2024-04-03", "甲板", 11.43)


def test_an_export_that_cannot_be_written_says_why(cli, ship, tmp_path):
    assert ".csv or .xlsx" in cli.error("survey", "export", SHIP, "-o", tmp_path / "out.pdf")
    assert "cannot be written" in cli.error("survey", "export", SHIP, "-o", tmp_path / "no/a.csv")
