"""Equipment from the ship file to an alert, and on to its resolution."""

import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from hullwatch.demo.files import simulated_equipment
from tests.support.box_ship import write_gaugings, write_ship, years_ago
from tests.support.records import tanker

TODAY = datetime.now(UTC).date()
READ_ON = TODAY - timedelta(days=2)
RECORDS = Path(__file__).parents[2] / "docs" / "cases" / "overhauls.csv"
PROPELLER = "propeller = { blades = 4, shaft_rpm = 230, engine_ps = 3500 }"
EQUIPMENT = f"""
[equipment]
overhaul_records = "overhauls.csv"
{PROPELLER}
stern_panels = [{{ member = "side-p", short_side_m = 1.0, long_side_m = 4, tank_head_m = 4 }}]

[[equipment.berths]]
id = "Quay 4"
installed = {years_ago(19)}
rated_energy_knm = 600
berthings_per_year = 20
traffic = [[9000, 0, 1]]

[[equipment.parts]]
id = "Valve 3"
part = "Exhaust Valve"
load_group = "Heavy"
running_hours = 3500
hours_read_on = {READ_ON}
hours_per_year = 3000
next_overhaul = {TODAY + timedelta(days=200)}
"""


def ship_with(folder, equipment):
    shutil.copy(RECORDS, folder)
    path = write_ship(folder)
    path.write_text(path.read_text() + equipment)
    return path


def alerts(cli, *rules):
    listed = cli.json("alerts", "list")["alerts"]
    return {(a["rule"], a["location"]): a["severity"] for a in listed if a["rule"] in rules}


def test_fenders_and_parts_alert_until_the_corrected_file_is_added(cli, tmp_path):
    cli.text("ship", "add", ship_with(tmp_path, EQUIPMENT))
    assert alerts(cli, "fender", "machinery") == {
        ("fender", "Quay 4"): "warning",
        ("machinery", "Valve 3"): "warning",
    }
    replaced = EQUIPMENT.replace(str(years_ago(19)), str(READ_ON))
    cli.text("ship", "add", ship_with(tmp_path, replaced))
    assert list(alerts(cli, "fender", "machinery")) == [("machinery", "Valve 3")]
    overhauled = replaced.replace("running_hours = 3500", "running_hours = 0")
    cli.text("ship", "add", ship_with(tmp_path, overhauled))
    assert alerts(cli, "fender", "machinery") == {}
    assert cli.json("ship", "add", ship_with(tmp_path, overhauled))["outcome"] == "unchanged"


def test_a_replacement_on_record_clears_its_alert_until_it_is_withdrawn(cli, tmp_path):
    cli.text("ship", "add", ship_with(tmp_path, EQUIPMENT))
    cli.text("repair", "add", "Box", "--date", TODAY, "--replace", "quay 4")
    assert list(alerts(cli, "fender", "machinery")) == [("machinery", "Valve 3")]
    cli.text("repair", "add", "Box", "--date", TODAY, "--replace", "Valve 3")
    assert alerts(cli, "fender", "machinery") == {}
    cli.text("repair", "withdraw", "Box", 1)
    assert list(alerts(cli, "fender", "machinery")) == [("fender", "Quay 4")]


def test_a_replacement_before_the_hours_were_read_changes_nothing(cli, tmp_path):
    cli.text("ship", "add", ship_with(tmp_path, EQUIPMENT))
    work = ("repair", "add", "Box", "--date", years_ago(1), "--replace", "Valve 3")
    assert "--next-overhaul" in cli.error(*work, "--next-overhaul", years_ago(2))
    assert "still holds" in cli.json(*work)["warnings"][0]
    assert list(alerts(cli, "machinery")) == [("machinery", "Valve 3")]


def test_a_thin_stern_panel_alerts_until_it_is_renewed(cli, tmp_path):
    cli.text("ship", "add", ship_with(tmp_path, EQUIPMENT))
    cli.text("survey", "add", "Box", write_gaugings(tmp_path, years_ago(1), {"SIDE-P": 17.9}))
    assert alerts(cli, "stern_plating") == {("stern_plating", "WBT2"): "critical"}
    cli.text("repair", "add", "Box", "--date", READ_ON, "--renew", "SIDE-P")
    assert alerts(cli, "stern_plating") == {}


def test_the_demos_equipment_has_its_fenders_and_one_part_due(cli, tmp_path):
    cli.text("ship", "add", ship_with(tmp_path, simulated_equipment(tanker(), TODAY)))
    assert set(alerts(cli, "fender", "machinery")) == {
        ("fender", "Crude jetty"),
        ("machinery", "Exhaust valve 3"),
    }


@pytest.mark.parametrize(
    ("written", "instead", "message"),
    [
        ('"side-p"', '"SIDE-PP"', "Did you mean 'SIDE-P'?"),
        ('"side-p"', '"DECK"', "not shell plating"),
        (PROPELLER, "", "equipment.propeller: is missing"),
        (str(years_ago(19)), "2999-01-01", "berths[1].installed: 2999-01-01 is in the future"),
        ("traffic = [[9000, 0, 1]]", "", "the ship's deadweight_t"),
        ('"Exhaust Valve"', '"piston"', "'piston' has no overhaul records"),
        ('"Heavy"', '"light"', "Its groups are normal, heavy"),
        (f"read_on = {READ_ON}", "read_on = 1990-01-01", "before her delivery"),
        (f"read_on = {READ_ON}", "read_on = 2999-01-01", "not after hours_read_on"),
        ('"overhauls.csv"', '"lost.csv"', "lost.csv: cannot be read"),
        ("[[equipment.berths]]", "[[equipment.berth]]", "Did you mean 'berths'?"),
    ],
)
def test_faulty_equipment_is_named_and_nothing_is_stored(cli, tmp_path, written, instead, message):
    path = ship_with(tmp_path, EQUIPMENT.replace(written, instead))
    assert message in cli.error("ship", "add", path)
    assert cli.json("ship", "list")["ships"] == []


def test_two_parts_cannot_share_an_id(cli, tmp_path):
    twice = EQUIPMENT + EQUIPMENT[EQUIPMENT.index("[[equipment.parts]]") :]
    assert "parts[2].id" in cli.error("ship", "add", ship_with(tmp_path, twice))
