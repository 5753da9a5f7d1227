"""Which ship a file or a name means, archiving, and the log of changes."""

import getpass
import re
import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.support.box_ship import years_ago

NUMBER, OTHER_NUMBER = "9000003", "9000015"
BARGE = {
    "name": "'Barge'",
    "type": "'other'",
    "rules": "'percentage'",
    "delivered": years_ago(12),
    "length_m": 60,
    "breadth_m": 18,
    "depth_m": 4.2,
    "draught_m": 3.3,
    "block_coefficient": 0.9,
    "compartments": "[{id = 'WBT1', kind = 'ballast'}]",
}
TUG = {"delivered": years_ago(20), "length_m": 28, "breadth_m": 9.8, "depth_m": 4.6}
THIN = "member,gauged_mm,compartment,kind,original_mm\nDK1,6.5,WBT1,deck,10\n"


@pytest.fixture
def file(tmp_path):
    """Write the barge's file, with some keys changed."""

    def write(name="Barge", imo=None, **changed):
        keys = BARGE | {"name": repr(name)} | ({"imo": repr(imo)} if imo else {}) | changed
        path = tmp_path / "ship.toml"
        path.write_text("".join(f"{key} = {value}\n" for key, value in keys.items()))
        return path

    return write


@pytest.fixture
def report(tmp_path):
    (path := tmp_path / "thin.csv").write_text(THIN)
    return path, "--date", years_ago(1)


@pytest.fixture
def gauged(cli, file, report):
    """Register the barge with one survey, which finds her deck past its limit."""

    def add(imo=None):
        cli.text("ship", "add", file(imo=imo))
        cli.text("survey", "add", "Barge", *report)

    return add


def words(text):
    return " ".join(text.split())


def fleet(cli):
    """Each ship's name and number of surveys."""
    return {
        ship["imo"]: (ship["name"], len(cli.json("survey", "list", ship["imo"])["surveys"]))
        for ship in cli.json("ship", "list", "--archived")["ships"]
    }


@pytest.mark.parametrize("imo", [None, "0000000", "n/a"])
@pytest.mark.parametrize("particulars", [TUG, {}], ids=["another hull", "a twin"])
def test_a_second_vessel_without_a_number_inherits_nothing(cli, file, gauged, imo, particulars):
    gauged(imo)
    cli.text("ship", "add", file("Ajax", imo, **particulars))
    assert fleet(cli) == {"HW-0001": ("Barge", 1), "HW-0002": ("Ajax", 0)}


def test_without_a_number_her_revised_file_is_known_by_name_and_build(cli, file, gauged):
    gauged()
    assert "updated" in cli.text("ship", "add", file(draught_m=3.1, length_m=58))
    assert fleet(cli) == {"HW-0001": ("Barge", 1)}


def test_a_namesake_of_another_build_is_another_vessel(cli, file, gauged):
    gauged()
    cli.text("ship", "add", file(**TUG))
    assert fleet(cli) == {"HW-0001": ("Barge", 1), "HW-0002": ("Barge", 0)}
    assert "Several ships are called 'Barge'" in cli.error("status", "Barge")


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (["--new"], {"HW-0001": ("Barge", 1), "HW-0002": ("Barge", 0)}),
        (["--corrects", "HW-0001"], {"HW-0001": ("Barge", 1)}),
    ],
)
def test_a_doubt_is_put_to_the_user(cli, file, gauged, answer, expected):
    gauged()
    path = file(delivered=years_ago(11))
    assert re.search("--corrects HW-0001.*--new", words(cli.error("ship", "add", path)))
    cli.text("ship", "add", path, *answer)
    assert fleet(cli) == expected


def test_a_vessel_without_a_number_is_renamed_and_then_given_one(cli, file, gauged):
    gauged()
    cli.text("ship", "add", file("Hector"), "--corrects", "Barge")
    assert "--corrects HW-0001" in words(cli.error("ship", "add", file("Hector", NUMBER)))
    cli.text("ship", "add", file("Hector", NUMBER), "--corrects", "HW-0001")
    assert fleet(cli) == {NUMBER: ("Hector", 1)}
    shown = cli.json("ship", "show", "hw-0001")
    assert (shown["former_names"], shown["former_numbers"]) == (["Barge"], ["HW-0001"])


@pytest.mark.parametrize(
    ("name", "particulars"),
    [
        ("Sister", {"delivered": years_ago(11)}),
        ("Longer", {"length_m": 66}),
        ("Tanker", {"type": "'oil_tanker'"}),
        ("Barge", TUG),
    ],
)
def test_a_copied_file_that_kept_the_number_is_refused(cli, file, gauged, name, particulars):
    gauged(NUMBER)
    refusal = words(cli.error("ship", "add", file(name, NUMBER, **particulars)))
    assert f"{NUMBER} is the number of Barge, but this file describes another ship" in refusal
    assert fleet(cli) == {NUMBER: ("Barge", 1)}


def test_a_ship_that_was_lengthened_and_renamed_is_taken_on_the_users_word(cli, file, gauged):
    gauged(NUMBER)
    cli.text("ship", "add", file("Longer", NUMBER, length_m=66), "--corrects", NUMBER)
    assert fleet(cli) == {NUMBER: ("Longer", 1)}


def test_a_renamed_ship_keeps_her_records_and_answers_to_both_names(cli, file, gauged):
    gauged(NUMBER)
    renamed = cli.run("ship", "add", file("Hector", NUMBER))
    assert "'Barge' is now 'Hector'" in renamed.stderr
    assert fleet(cli) == {NUMBER: ("Hector", 1)}
    for command in ("status", "ship show", "ship log", "survey list", "alerts list", "forecast"):
        assert cli.json(*command.split(), "barge") == cli.json(*command.split(), NUMBER)


def test_a_name_that_two_ships_once_had_is_an_error(cli, file):
    for imo, name in ((NUMBER, "Hector"), (OTHER_NUMBER, "Ajax")):
        cli.text("ship", "add", file(imo=imo))
        cli.text("ship", "add", file(name, imo))
    assert re.search(f"{OTHER_NUMBER} .*{NUMBER} ", words(cli.error("status", "Barge")))


def test_the_successor_of_an_archived_namesake_is_shown_but_not_changed_by_name(cli, file, report):
    cli.text("ship", "add", file(imo=NUMBER))
    cli.text("ship", "archive", NUMBER, "--reason", "Sold.")
    cli.text("ship", "add", file(imo=OTHER_NUMBER, **TUG))
    assert cli.json("status", "Barge")["ships"][0]["imo"] == OTHER_NUMBER
    assert "Several ships" in cli.error("survey", "add", "Barge", *report)


def test_her_old_file_does_not_bring_back_a_corrected_number(cli, file, gauged):
    gauged(NUMBER)
    assert "check digit" in cli.error("ship", "renumber", "Barge", "9000016")
    cli.text("ship", "renumber", "Barge", OTHER_NUMBER)
    assert f'imo = "{OTHER_NUMBER}"' in words(cli.error("ship", "add", file(imo=NUMBER)))
    assert "unchanged" in cli.text("ship", "add", file(imo=OTHER_NUMBER))
    assert fleet(cli) == {OTHER_NUMBER: ("Barge", 1)}


def test_no_output_calls_an_identifier_an_imo_number(cli, gauged, tmp_path):
    gauged()
    commands = ["ship list", "status", "alerts list", "alerts history 1", "plan"]
    commands += [f"{each} Barge" for each in ("ship show", "ship log", "status", "plan")]
    outputs = [cli.text(*command.split()) for command in commands]
    for ship in ([], ["Barge"]):
        cli.text("report", *ship, "--output", tmp_path / "page.html")
        outputs.append((tmp_path / "page.html").read_text())
        assert "identifier HW-0001" in outputs[-1]
    cli.text("plan", "Barge", "--output", tmp_path / "yard.xlsx")
    outputs.append(str([list(sheet.values) for sheet in load_workbook(tmp_path / "yard.xlsx")]))
    assert [
        found for text in outputs for found in re.findall(r"\bIMO\b(?! MSC).{0,20}", text)
    ] == []


@pytest.mark.parametrize(("stated", "is_taken"), [("N/A", True), (NUMBER, False)])
def test_a_report_with_an_imo_number_is_not_hers_if_she_has_none(
    cli, file, report, stated, is_taken
):
    cli.text("ship", "add", file())
    report[0].write_text(f"IMO number:,{stated}\n{THIN}")
    result = cli.run("survey", "add", "Barge", *report)
    assert (result.exit_code == 0, "--ignore-imo" not in result.stderr) == (is_taken, is_taken)


def test_an_archived_ship_leaves_the_fleet_and_can_still_be_read(cli, gauged, tmp_path):
    gauged(NUMBER)
    exported = cli.json("survey", "export", NUMBER)
    assert "open alert" in cli.run("ship", "archive", "Barge", "--reason", "Sold.").stderr
    for command in ("ship list", "status", "reassess", "plan"):
        assert cli.json(*command.split())["ships"] == []
    assert cli.json("alerts", "list")["alerts"] == []
    assert "No alerts" not in cli.text("alerts", "list", "Barge")
    assert "1 archived ship" in cli.text("ship", "list")
    assert cli.json("ship", "list", "--archived")["ships"][0]["archived_reason"] == "Sold."
    assert "archived since" in cli.json("status", "Barge")["ships"][0]["stale"]
    assert cli.json("survey", "export", NUMBER) == exported
    cli.text("report", NUMBER, "--output", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "archived since" in page
    assert "Action is needed now" in page


def test_every_change_to_an_archived_ship_is_refused_with_the_remedy(cli, file, gauged, report):
    gauged(NUMBER)
    before = cli.json("alerts", "list")["alerts"]
    terms = ("--days", 7, "--reason", "In dock.")
    cli.text("ship", "archive", NUMBER, "--reason", "Sold.")
    log = cli.json("ship", "log", NUMBER)
    for command in (
        ("ship", "add", file(imo=NUMBER, draught_m=3)),
        ("ship", "renumber", NUMBER, OTHER_NUMBER),
        ("survey", "add", NUMBER, report[0], "--date", years_ago(2)),
        ("survey", "withdraw", NUMBER, 1),
        ("repair", "add", NUMBER, "--date", years_ago(0), "--renew", "DK1"),
        ("defect", "add", NUMBER, "--kind", "dent", "--compartment", "WBT1"),
        ("alerts", "ack", before[0]["id"]),
        ("alerts", "silence", before[0]["id"], *terms),
        ("alerts", "silence", "--ship", NUMBER, *terms),
        ("reassess", NUMBER),
    ):
        assert f"hullwatch ship restore {NUMBER}" in words(cli.error(*command)), command
    assert cli.json("ship", "log", NUMBER) == log
    cli.text("ship", "restore", "Barge")
    assert cli.json("alerts", "list")["alerts"] == before


def test_archiving_needs_a_reason_and_may_be_repeated(cli, file):
    cli.text("ship", "add", file())
    assert "Say why" in cli.error("ship", "archive", "Barge", "--reason", " ")
    assert not cli.json("ship", "restore", "Barge")["changed"]
    results = [cli.json("ship", "archive", "Barge", "--reason", why) for why in ("Sold.", "Lost.")]
    assert [(r["changed"], r["archived_reason"]) for r in results] == [
        (True, "Sold."),
        (False, "Sold."),
    ]


@pytest.mark.parametrize(("end", "is_past"), [(years_ago(1), True), (years_ago(-2), False)])
def test_a_ship_past_her_end_of_service_gets_a_hint(cli, file, end, is_past):
    for command in (
        ("ship", "add", file(end_of_service=end)),
        ("status", "Barge"),
        ("ship", "list"),
    ):
        assert ("hullwatch ship archive HW-0001" in words(cli.run(*command).output)) == is_past


def test_the_log_says_who_made_each_change(cli, file, monkeypatch):
    monkeypatch.delenv("HULLWATCH_AUTHOR", raising=False)
    cli.text("ship", "add", file())
    monkeypatch.setenv("HULLWATCH_AUTHOR", "office")
    cli.text("alerts", "ack", 1)
    cli.text("alerts", "silence", 1, "--days", 7, "--reason", "In dock.", "--author", "master")
    cli.text("alerts", "unsilence", 1, "--author", "mate")
    cli.text("ship", "renumber", "Barge", NUMBER, "--author", "clerk")
    cli.text("ship", "archive", "Barge", "--reason", "[red]Sold.", "--author", "[bold]owner")
    assert "needs an author" in cli.error("ship", "restore", "Barge", "--author", " ")
    cli.text("ship", "restore", "Barge")
    changes = cli.json("ship", "log", "Barge")["changes"]
    assert [(each["subject"], each["action"], each["author"]) for each in changes] == [
        ("ship file", "added", getpass.getuser()),
        ("alert", "acknowledged", "office"),
        ("silence", "added", "master"),
        ("silence", "ended", "mate"),
        ("ship", "renumbered", "clerk"),
        ("ship", "archived", "[bold]owner"),
        ("ship", "restored", "office"),
    ]
    assert re.search(r"\[bold]owner.*\[red]Sold", cli.text("ship", "log", "Barge"))


def test_an_earlier_releases_records_are_in_the_log_without_an_author(cli, tmp_path):
    shutil.copy(Path(__file__).parents[1] / "compatibility" / "0001.db", tmp_path / "fleet.db")
    changes = cli.json("ship", "log", NUMBER)["changes"]
    of_surveys = sorted((c["id"], c["action"]) for c in changes if c["subject"] == "survey")
    assert of_surveys == [(1, "added"), (2, "added"), (3, "added"), (3, "withdrawn")]
    assert {each["author"] for each in changes} == {None}
    cli.text("calibrate", "--use-published", "--author", "naval architect")
    (adoption,) = cli.json("ship", "log")["changes"]
    assert (adoption["subject"], adoption["author"]) == ("prior", "naval architect")
