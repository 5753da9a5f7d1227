"""Odd layouts, a firm's saved options, and what `survey add` says of a file."""

import shlex

import pytest

from tests.support.intake_ship import PARTICULARS
from tests.support.tm_forms import Steel, form_page
from tests.support.workbooks import save

SHIP = "Test Carrier"
DAY = ("--date", "2024-05-06")
ODD = [["Where", "Was", "Probe", "Nu"], ["WF1", 12.0, 4.25, 8.2], ["WF2", 12.0, 4.25, 11.4]]
FIRM = """
[firms.odd]
files = ["ODD-*.xlsx"]
columns = { Where = "member", B = "original", "Nu" = "gauged" }
skip_columns = ["Probe"]
skip_sheets = ["Rev*", "Photos"]
"""
TANK = {"TANK DESCRIPTION:": "No.1 WBT"}


@pytest.fixture(autouse=True)
def ship(cli, tmp_path):
    (path := tmp_path / "ship.toml").write_text(PARTICULARS)
    cli.text("ship", "add", path)


@pytest.fixture
def odd(tmp_path):
    return save(tmp_path / "odd-17.xlsx", {"UT": ODD, "Rev 0": [ODD[0], ["WF1", 12, 4.25, 11.9]]})


@pytest.fixture
def configure(tmp_path, monkeypatch):
    def write(text):
        (path := tmp_path / "hullwatch.toml").write_text(text)
        monkeypatch.setenv("HULLWATCH_CONFIG", str(path))

    return write


def gauged(cli):
    return [(r["member"], r["gauged_mm"]) for r in cli.json("survey", "export", SHIP)["readings"]]


def test_options_say_which_column_is_what(cli, odd):
    assert "--column" in cli.error("survey", "add", SHIP, odd, *DAY)
    options = "--column A=member --column was=original --column UT!D=gauged --skip-column C"
    added = cli.json("survey", "add", SHIP, odd, *DAY, *options.split(), "--skip-sheet", "Rev*")
    assert gauged(cli) == [("WF1", 8.2), ("WF2", 11.4)]
    numbers = {"stored": 2, "descriptive": 2, "derived": 0, "helper": 0, "left_out": 5}
    assert added["files"][0]["numbers"] == numbers


def test_a_firms_options_apply_to_its_files(cli, odd, configure):
    configure(FIRM)
    result = cli.run("survey", "add", SHIP, odd, *DAY)
    assert gauged(cli) == [("WF1", 8.2), ("WF2", 11.4)]
    assert "read with the options of odd" in result.stdout
    assert "did nothing" not in result.stderr


def test_a_firm_can_be_named_and_given_options_go_first(cli, odd, configure):
    configure(FIRM)
    other = odd.rename(odd.with_name("other.xlsx"))
    cli.text("survey", "add", SHIP, other, *DAY, "--firm", "odd", "--column", "D=gauged port")
    assert gauged(cli) == [("WF1-P", 8.2), ("WF2-P", 11.4)]


@pytest.mark.parametrize(
    ("config", "options", "message"),
    [
        (FIRM, "--firm od", "has no firm 'od'"),
        (FIRM + '[firms.even]\nfiles = ["*"]', "", "fits the files of the firms"),
        (FIRM.replace('"gauged"', '"guaged"'), "", "is not what a column can be"),
        ("", "--column D=guaged", "is not what a column can be"),
    ],
)
def test_wrong_options_are_refused(cli, odd, configure, config, options, message):
    configure(config)
    assert message in cli.error("survey", "add", SHIP, odd, *DAY, *options.split())


def test_a_saved_letter_does_not_overrule_a_clear_caption(cli, tmp_path, configure):
    configure('[firms.odd]\nfiles = ["*"]\ncolumns = { C = "gauged" }\nskip_columns = ["B"]')
    path = save(tmp_path / "new.csv", {"": [["Member", "Gauged", "Original"], ["WF1", 8.2, 12]]})
    assert "is headed as the original thickness" in cli.error("survey", "add", SHIP, path, *DAY)


def test_an_option_that_did_nothing_is_named(cli, tmp_path):
    page = form_page("TM4", [("Floor", Steel(7, 12.0, 11.5))], TANK)
    path = save(tmp_path / "tm4.xlsx", {"UT": page})
    (warning,) = cli.json("survey", "add", SHIP, path, *DAY, "--skip-sheet", "Old")["warnings"]
    assert "'Old', so that option did nothing" in warning


def test_a_file_of_many_faults_fills_one_screen_unless_asked(cli, tmp_path):
    words = ("1..2", "#DIV/0!", 400.0, -3.0, "12,,")
    rows = [(f"Floor {n}", Steel(n, "" if n % 7 else 12.0, words[n % 5])) for n in range(1, 400)]
    path = save(tmp_path / "bad.csv", {"": form_page("TM4", rows, TANK)})
    assert len(cli.error("survey", "add", SHIP, path, *DAY).splitlines()) <= 12
    assert len(cli.error("survey", "add", SHIP, path, *DAY, "--verbose").splitlines()) > 300


def test_a_near_miss_comes_with_the_command_that_merges_it(cli, tmp_path):
    for day, item in (("2019-04-02", 7), ("2024-05-06", 8)):
        page = form_page("TM4", [("Floor", Steel(item, 12.0, 11.5))], TANK)
        path = save(tmp_path / f"{item}.csv", {"": page})
        text = cli.text("survey", "add", SHIP, path, "--date", day)
    assert "Members: 0 matched, 1 new." in " ".join(text.split())
    (command,) = [line for line in text.splitlines() if "member merge" in line]
    cli.text(*shlex.split(command)[1:])
    assert gauged(cli) == [("7-P", 11.5), ("7-P", 11.5)]


def test_a_hole_is_critical_and_survives_export_plan_and_report(cli, tmp_path):
    page = form_page("TM4", [("Floor", Steel(7, 12.0, 11.5, "holed"))], TANK)
    cli.text("survey", "add", SHIP, save(tmp_path / "tm4.csv", {"": page}), *DAY)
    (alert,) = [a for a in cli.json("alerts", "list")["alerts"] if a["severity"] == "critical"]
    assert (alert["members"], "holed" in alert["message"]) == (["7-S"], True)
    assert "Cannot wait" in cli.text("plan", SHIP)
    cli.text("report", SHIP, "--output", tmp_path / "report.html")
    assert "holed" in (tmp_path / "report.html").read_text()
    cli.text("survey", "export", SHIP, "--output", tmp_path / "all.csv")
    assert cli.json("survey", "add", SHIP, tmp_path / "all.csv")["surveys"][0]["duplicate"]
