"""An open defect always counts in a row, and steel outside any tank is named for itself."""

import re

import pytest

from hullwatch.alerts.finding import Finding
from hullwatch.store.documents import from_json
from tests.support.box_ship import IMO, write_ship, write_table, years_ago
from tests.support.small_fleet import NO_GIRDER

OUTSIDE = (
    NO_GIRDER
    + "TOP,inner_bottom,WBT1,WBT2,20\nHATCH,hatch_cover,air,air,10\n"
    + "BULWARK,side,air,air,10\nPOOP,deck,air,air,10\n"
)


@pytest.fixture
def add(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, age=3, members=OUTSIDE))
    return lambda *options: cli.json("defect", "add", IMO, "--kind", "crack", *options)


def critical_rows(cli):
    rows = cli.json("status", "--compartments")["compartments"]
    return {row["id"] for row in rows if row["severity"] == "critical"}


def said(cli, *command):
    return " ".join(cli.text(*command).split())


@pytest.mark.parametrize(
    ("options", "row", "name"),
    [
        (("--member", "BOTTOM", "--compartment", "sea"), "WBT2", "WBT2"),
        (("--member", "TOP", "--compartment", "WBT2"), "WBT1", "WBT1"),
        (("--compartment", "sea"), "sea", "outer shell"),
        (
            ("--kind", "coc", "--note", "Renew.", "--date", years_ago(1), "--due", years_ago(1)),
            "ship",
            "whole ship",
        ),
    ],
)
def test_every_open_defect_counts_in_a_row(add, cli, tmp_path, options, row, name):
    add(*options)
    assert critical_rows(cli) == {row}
    assert f"{name} critical" in said(cli, "status", IMO)
    cli.text("status", "--compartments", "--plot", tmp_path / "worst.svg")
    cli.text("report", IMO, "--output", tmp_path / "report.html")
    table = (tmp_path / "report.html").read_text().split('<section id="compartments">')[1]
    first_row = table.split("<tr>")[2]
    assert f"<th>{name}<" in first_row
    assert "critical" in first_row.lower()
    cli.text("defect", "close", IMO, 1, "--note", "Welded.")
    rows = cli.json("status", "--compartments")["compartments"]
    assert {each["id"] for each in rows} == {"WBT1", "WBT2", "air"}


def test_a_renamed_tank_or_member_is_reported_until_its_defect_is_moved(add, cli, tmp_path):
    add("--compartment", "WBT2")
    add("--member", "DECK")
    alerts = [each["id"] for each in cli.json("alerts", "list", IMO)["alerts"]]
    path = write_ship(tmp_path, age=3, members=OUTSIDE.replace("WBT2", "DB").replace("DECK", "DK"))
    path.write_text(path.read_text().replace("WBT2", "DB"))
    remedies = [f"defect amend {IMO} 1 --compartment", f"defect amend {IMO} 2 --member"]
    warnings = " ".join(cli.json("ship", "add", path)["warnings"])
    assert all(each in warnings and each in said(cli, "status", IMO) for each in remedies)
    assert critical_rows(cli) == {"WBT1", "WBT2"}

    assert "no member" in cli.error("defect", "amend", IMO, 2, "--member", "X", "--note", "New.")
    cli.text("defect", "amend", IMO, 1, "--compartment", "db", "--note", "Renamed.")
    cli.text("defect", "amend", IMO, 2, "--member", "DK", "--note", "Renamed.")
    assert critical_rows(cli) == {"WBT1", "DB"}
    assert "defect amend" not in said(cli, "status", IMO)
    assert [each["id"] for each in cli.json("alerts", "list", IMO)["alerts"]] == alerts
    assert "entered as critical, DECK, WBT1" in said(cli, "defect", "show", IMO, 2)
    assert add("--member", "DK")["duplicate"]


def test_a_compartment_that_the_member_does_not_touch_is_refused_or_doubted(add, cli, tmp_path):
    wrong = ("--member", "DECK", "--compartment", "WBT2")
    assert "does not touch" in cli.error("defect", "add", IMO, "--kind", "dent", *wrong)
    assert add("--member", "DECK", "--compartment", "air")["warnings"] == []
    assert "does not touch" in cli.error("defect", "amend", IMO, 1, *wrong[2:], "--note", "No.")
    report = write_table(
        tmp_path, "member,gauged_mm,compartment,kind,original_mm", "B1,11.9,WBT1,bulkhead,12"
    )
    cli.text("survey", "add", IMO, report, "--date", years_ago(1))
    [warning] = add("--member", "B1", "--compartment", "WBT2")["warnings"]
    assert "not known to be in WBT2" in warning


def test_a_crack_in_the_tank_on_a_plates_other_face_is_a_repeat(add):
    add("--member", "TOP", "--frame", 20, "--date", years_ago(1))
    [sentence] = add("--compartment", "WBT2", "--frame", 20)["defect"]["recurrences"]
    assert sentence.startswith("The same detail has cracked before")


def test_the_names_that_are_printed_are_accepted(add, cli):
    for name, location in {
        "weather deck": "air",
        "Hatch covers": "air",
        "side shell": "air",
        "the bottom shell": "sea",
        "outer shell": "sea",
        "hatch covers and side shell and weather deck": "air",
    }.items():
        added = add("--compartment", name)
        assert (added["defect"]["compartment"], added["duplicate"]) == (location, False)
        assert added["defect"]["where"] == f"on the {name.lower().removeprefix('the ')}"
    assert add("--compartment", "air")["duplicate"]
    assert "POOP" not in cli.text("forecast", IMO, "--compartment", "hatch covers")


def test_steel_outside_any_tank_is_named_for_its_own_structure(add, cli, tmp_path):
    assert add("--member", "HATCH")["defect"]["where"] == "HATCH on the hatch covers"
    report = write_table(tmp_path, "member,gauged_mm", "BULWARK,6.0")
    cli.text("survey", "add", IMO, report, "--date", years_ago(0))
    alerts = said(cli, "alerts", "list", IMO)
    assert "renewal at side shell" in alerts
    assert "Renew BULWARK on the side shell now" in alerts
    assert "on the hatch covers: Box" in said(cli, "member", "show", IMO, "HATCH")
    assert "HATCH hatch covers" in said(cli, "forecast", IMO)
    status = said(cli, "status", IMO)
    assert not re.search(r"\b(air|sea)\b", status + alerts + said(cli, "plan", IMO, "--all"))


def test_the_forecasts_note_names_steel_outside_any_tank(cli, tmp_path):
    covers = "".join(f"HC{number},hatch_cover,air,air,10\n" for number in range(30))
    cli.text("ship", "add", write_ship(tmp_path, age=3, members=NO_GIRDER + covers))
    report = write_table(tmp_path, "member,gauged_mm", "HC0,9.8")
    cli.text("survey", "add", IMO, report, "--date", years_ago(0))
    assert re.search(r"is wide in WBT[^.]* and on the hatch covers\.", said(cli, "status", IMO))


def test_an_alert_that_an_earlier_release_stored_does_not_say_air():
    stored = (
        '{"rule": "renewal", "location": "air", "severity": "critical", "observation": "", '
        '"action": "", "due": null}'
    )
    assert from_json(stored, Finding).where == "weather deck"
