"""`status`, `forecast`, `trend` and `alerts` tell one story, in the words that people use."""

import re
from dataclasses import replace
from datetime import UTC, datetime
from xml.etree import ElementTree

import pytest

from hullwatch.app.jobs import request_reassessment, run_job_now
from hullwatch.app.service import service_from_environment
from tests.support.box_ship import IMO, write_gaugings, write_ship, years_ago
from tests.support.worn_box import add_worn_box, words


@pytest.fixture(autouse=True)
def wide_terminal(own_environment, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")


def row(text, start):
    return words(next(line for line in text.splitlines() if re.match(rf"\s*{start}", line)))


def test_no_year_is_given_for_steel_that_was_measured_past_a_limit(cli, tmp_path):
    add_worn_box(cli, tmp_path)
    status, forecast = cli.text("status", IMO), cli.text("forecast", IMO)
    assert re.search(r"1/1 125 % 1\d\d % now, measured$", row(status, "WBT1"))
    assert row(status, "WBT2").endswith("now, measured locally")
    assert re.match(r"DECK at frame 60 WBT1 5.0 .* now, measured$", row(forecast, "DECK"))
    assert row(forecast, "BOTTOM").endswith("now, measured locally")
    assert row(forecast, "SIDE-P").startswith("SIDE-P WBT2 unknown")


def test_the_figure_is_the_same_for_the_member_the_compartment_and_the_ship(cli, tmp_path):
    add_worn_box(cli, tmp_path)
    [ship] = cli.json("status", IMO)["ships"]
    used_pct = ship["summary"]["allowance_used_pct"]
    assert used_pct >= 125
    for rows in (
        ship["compartments"],
        cli.json("forecast", IMO)["members"],
        cli.json("status", "--compartments")["compartments"],
    ):
        assert max(each["allowance_used_pct"] for each in rows) == used_pct
    assert cli.json("trend", IMO)["today"]["annual_pf"] == ship["summary"]["annual_pf"]
    assert f"{ship['summary']['annual_pf']:.1e}" in row(cli.text("trend", IMO), ".*< now")


def test_steel_in_no_tank_is_named_for_where_it_is(cli, tmp_path):
    add_worn_box(cli, tmp_path)
    for command in (
        *(["status", IMO], ["status", "--compartments"], ["alerts", "list"]),
        *(["forecast", IMO, "--compartment", "Hatch covers"], ["member", "show", IMO, "HATCH"]),
    ):
        text = cli.text(*command)
        assert "hatch covers" in text
        assert not re.search(r"\bair\b", text), command
    [ship] = cli.json("status", IMO)["ships"]
    assert {c["id"]: c["name"] for c in ship["compartments"]}["air"] == "hatch covers"
    alerts = [a for a in cli.json("alerts", "list")["alerts"] if a["rule"] == "renewal"]
    assert {a["location_name"]: a["places"] for a in alerts} == {
        "WBT1": ["DECK at frame 60"],
        "hatch covers": ["HATCH"],
    }


def test_a_date_that_has_passed_since_the_assessment_is_called_overdue(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, age=4))
    due = ("--date", years_ago(3), "--due", years_ago(1))
    cli.text("defect", "add", IMO, "--kind", "dent", "--member", "DECK", *due)
    assert cli.text("status", IMO).lower().count("overdue since") >= 1
    then = datetime(years_ago(2).year, 6, 1, tzinfo=UTC)
    service = replace(service_from_environment(), now=lambda: then)
    request_reassessment(service, IMO)
    assert run_job_now(service, IMO) is None
    service.database.close()
    for command in (["status"], ["status", IMO], ["alerts", "list"]):
        assert f"Overdue since {years_ago(1)}." in words(cli.text(*command))


def test_the_fleets_compartments_are_ranked_and_labelled(cli, tmp_path):
    add_worn_box(cli, tmp_path)
    cli.text("ship", "add", write_ship(tmp_path, "Young", "9000015", age=2))
    cli.text("survey", "add", "Young", write_gaugings(tmp_path, years_ago(1), {"DECK": 19.7}))
    result = cli.json("status", "--compartments")
    ranked = [(c["ship"]["name"], c["name"], c["severity"]) for c in result["compartments"]]
    assert ranked[2:] == [
        ("Box", "WBT2", "critical"),
        ("Young", "WBT1", None),
        ("Young", "WBT2", None),
    ]
    assert [c["basis"] == "unknown" for c in result["compartments"]] == [False] * 4 + [True]
    assert (result["total"], result["ungauged"]) == (5, 1)
    assert "Young WBT2 - unknown" in words(cli.text("status", "--compartments"))
    assert "3 more rank lower" in cli.text("status", "--compartments", "--limit", 2)

    cli.text("defect", "add", "Young", "--kind", "crack", "--member", "BOTTOM")
    cracked = cli.json("status", "--compartments", "--limit", 4)["compartments"][-1]
    assert (cracked["ship"]["name"], cracked["id"], cracked["rules"]) == (
        "Young",
        "WBT2",
        ["defect"],
    )


def test_stale_compartments_are_marked_in_the_table_and_the_plot(cli, tmp_path, monkeypatch):
    assert "No compartment" in cli.text("status", "--compartments", "--plot", tmp_path / "a.svg")
    cli.text("ship", "add", write_ship(tmp_path, age=2))
    (tmp_path / "config.toml").write_text("[thresholds]\nhorizon_years = 3")
    monkeypatch.setenv("HULLWATCH_CONFIG", str(tmp_path / "config.toml"))
    text = words(cli.text("status", "--compartments", "--plot", tmp_path / "a.svg"))
    assert "Box ! WBT1" in text
    assert "Not current, and may be worse: Box (she was assessed under other settings)" in text
    assert "NOT CURRENT" in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()


@pytest.mark.parametrize(
    "arguments", ["--compartments Box", "--limit 3", "--plot a.svg", "--compartments --limit 0"]
)
def test_options_that_would_be_ignored_are_refused(cli, arguments):
    assert "Usage:" in cli.error("status", *arguments.split())
