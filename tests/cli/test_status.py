import subprocess
import sys

import pytest

from tests.support.box_ship import IMO, write_gaugings, write_ship, years_ago


def test_the_fleet_is_ranked_worst_first(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, "A new one", "9000015", age=1))
    cli.text("ship", "add", write_ship(tmp_path, "Worn"))
    cli.text("survey", "add", "worn", write_gaugings(tmp_path, years_ago(1), {"DECK": 15.5}))
    ships = cli.json("status")["ships"]
    assert [(s["name"], s["severity"], s["pending"]) for s in ships] == [
        ("Worn", "critical", False),
        ("A new one", None, False),
    ]


def test_a_terminal_that_knows_only_ascii_still_gets_the_figures(cli, tmp_path, monkeypatch):
    cli.text("ship", "add", write_ship(tmp_path, "Bøx"))
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    printed = subprocess.check_output([sys.executable, "-m", "hullwatch_cli", "status", IMO])
    assert b"Deck modulus" in printed


def test_names_stay_text(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, "[red]:ship:[/]"))
    assert "[red]:ship:[/]" in cli.text("status")


def test_figures_made_under_other_settings_are_not_shown_as_current(cli, tmp_path, monkeypatch):
    cli.text("ship", "add", write_ship(tmp_path))
    config = tmp_path / "config.toml"
    config.write_text("[thresholds]\nhorizon_years = 3")
    monkeypatch.setenv("HULLWATCH_CONFIG", str(config))
    assert "other settings" in cli.text("status", IMO)
    cli.text("reassess")
    assert cli.json("status", IMO)["ships"][0]["stale"] is None


def test_status_starts_without_the_heavy_libraries(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path))
    command = [sys.executable, "-X", "importtime", "-m", "hullwatch_cli", "status", IMO]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "sqlalchemy" in imported
    assert not imported & {"numpy", "scipy", "alembic", "celery", "httpx", "matplotlib"}


@pytest.mark.parametrize(
    "arguments",
    [
        *("ship list", f"repair list {IMO}", "calibrate --versions", "report --output f.html"),
        *("status --compartments", f"member merges {IMO}"),
    ],
)
def test_other_quick_commands_load_neither_numpy_nor_the_file_readers(cli, tmp_path, arguments):
    cli.text("ship", "add", write_ship(tmp_path))
    command = [sys.executable, "-X", "importtime", "-m", "hullwatch_cli", *arguments.split()]
    log = subprocess.run(command, capture_output=True, text=True, check=True, cwd=tmp_path).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "sqlalchemy" in imported
    assert not imported & {"numpy", "xlrd", "xlsxwriter"}


def test_archived_ships_are_said_to_be_archived(cli, tmp_path):
    assert "No ships yet" in cli.text("status")
    cli.text("ship", "add", write_ship(tmp_path, age=1))
    cli.text("ship", "archive", IMO, "--reason", "Sold.")
    for command in (["status"], ["status", "--compartments"], ["plan"]):
        assert "1 ship is archived" in cli.text(*command)
    assert "archived since" in cli.text("plan", IMO)
    assert "archived" in cli.text("plan", IMO, "--recoat", "WBT1")
