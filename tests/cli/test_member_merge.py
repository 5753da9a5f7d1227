"""The box ship's plates are 20 mm, and are renewed below 16 mm."""

import json
from contextlib import closing
from itertools import count

import pytest

from hullwatch.app.assessments import load_assessment
from hullwatch.app.service import service_from_environment
from tests.support.box_ship import IMO, write_ship, years_ago
from tests.support.small_fleet import NO_GIRDER

FORM = """\
TM4 Report on thickness measurement
TANK DESCRIPTION:,WBT1
LOCATION OF STRUCTURE:,Frame 52
Structural member,Item,Org. Thk. mm,Max. Alwb. Dim. mm,Gauged,
,,,,P,S
"""


@pytest.fixture(autouse=True)
def ship(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, members=NO_GIRDER))


@pytest.fixture
def gauge(cli, tmp_path):
    numbers = count()

    def add(ago, name, gauged_mm, original_mm=20, tank="WBT1", allowable_mm=""):
        path = tmp_path / f"{next(numbers)}.csv"
        row = f"{name},{gauged_mm},{tank},deck,{original_mm},{allowable_mm}\n"
        path.write_text("member,gauged_mm,compartment,kind,original_mm,allowable_mm\n" + row * 3)
        return cli.json("survey", "add", IMO, path, "--date", years_ago(ago))

    return add


@pytest.fixture
def form(cli, tmp_path):
    def add(ago, original_mm=14, allowable_mm=3, **gauged_mm):
        path = tmp_path / "form.csv"
        rows = (f"Floor,{k},{original_mm},{allowable_mm},{mm},-\n" for k, mm in gauged_mm.items())
        path.write_text(FORM + "".join(rows))
        return cli.run("survey", "add", IMO, path, "--date", years_ago(ago), "--json")

    return add


def exported(cli, key="member"):
    return [reading[key] for reading in cli.json("survey", "export", IMO)["readings"]]


def alerts(cli):
    return {a["rule"]: a["members"] for a in cli.json("alerts", "list", IMO)["alerts"]}


@pytest.mark.parametrize("ids", [("DECK", "d1"), ("D1", "DECK")])
def test_the_ship_files_member_is_kept_and_undoing_restores_all(cli, gauge, ids):
    gauge(6, "D1", 17.5)
    gauge(1, "DECK", 15.5)
    before = cli.json("survey", "export", IMO), cli.json("forecast", IMO)["members"]
    merged = cli.json("member", "merge", IMO, *ids)
    assert (merged["kept"], merged["merged"], merged["warnings"]) == ("DECK", "D1", [])
    assert exported(cli) == ["DECK"] * 6
    assert [m["id"] for m in cli.json("forecast", IMO)["members"]] == ["DECK", "BOTTOM"]
    with closing((service := service_from_environment()).database):
        assessment, inputs = load_assessment(service, IMO)
    assert (assessment.history.aliases, inputs.merges) == ({"D1": "DECK"}, (1,))

    assert cli.json("member", "unmerge", IMO, ids[0])["warnings"] == []
    assert (cli.json("survey", "export", IMO), cli.json("forecast", IMO)["members"]) == before
    assert cli.json("member", "merges", IMO) == {"merges": []}


def test_the_older_name_is_kept_along_a_chain(cli, gauge):
    for ago, name in ((3, "C"), (9, "A"), (6, "B"), (1, "D")):
        gauge(ago, name, 18 + ago / 10)
    assert cli.json("member", "merge", IMO, "C", "B")["kept"] == "B"
    assert "B is merged into A" in cli.text("member", "merge", IMO, "C", "A")
    cli.text("member", "merge", IMO, "D", "A")
    assert set(exported(cli)) == {"A"}
    assert [e["member"] for e in cli.json("member", "merges", IMO)["merges"]] == ["A"] * 3
    assert "take out: B, D" in cli.error("member", "unmerge", IMO, "A")
    cli.text("member", "unmerge", IMO, "B")
    assert exported(cli)[::3] == ["A", "B", "B", "A"]


def test_refusals_name_the_remedy_and_store_nothing(cli, gauge):
    gauge(2, "D1", 19)
    gauge(2, "D2", 15)
    gauge(4, "D3", 19)
    cli.text("member", "merge", IMO, "D3", "D1")
    for ids, said in {
        ("DEKC", "D1"): "Did you mean 'DECK'?",
        ("D2", "d2"): "already one member",
        ("D1", "D3"): "already one member, D3",
        ("DECK", "BOTTOM"): "take one out of the file",
        ("D2", "D3"): f"both gauged on {years_ago(2)}",
    }.items():
        assert said in cli.error("member", "merge", IMO, *ids)
    assert "is in no merge" in cli.error("member", "unmerge", IMO, "D2")
    assert len(cli.json("member", "merges", IMO)["merges"]) == 1


def test_growth_across_a_merge_is_suspect_and_clears_nothing(cli, gauge):
    gauge(4, "DECK", 15.5)
    gauge(1, "D1", 18.5)
    cli.text("member", "merge", IMO, "DECK", "D1")
    assert alerts(cli)["renewal"] == alerts(cli)["suspect_survey"] == ["DECK"]


def test_a_finding_that_a_merge_resolves_is_named_though_its_alert_stays_open(cli, gauge):
    gauge(4, "D0", 15.0)
    gauge(4, "DECK", 15.9)
    gauge(1, "D1", 16.1)
    (warning,) = cli.json("member", "merge", IMO, "DECK", "D1")["warnings"]
    assert "resolves the renewal finding of DECK" in warning
    assert warning.endswith(f"hullwatch member unmerge {IMO} D1")
    assert alerts(cli)["renewal"] == ["D0"]


@pytest.mark.parametrize(("first_mm", "second_mm"), [(20, 18), (18, 20)])
def test_differences_are_named_and_the_stricter_limit_holds(cli, gauge, first_mm, second_mm):
    gauge(4, "A-P", 17.5, first_mm, allowable_mm=3.9 if first_mm == 18 else "")
    gauge(1, "B-S", 17.2, second_mm, "WBT2", allowable_mm=3.9 if second_mm == 18 else "")
    side, tank, thickness = cli.json("member", "merge", IMO, "A-P", "B-S")["warnings"]
    assert "different sides" in side
    assert "It now counts in WBT1" in tank
    assert "rests on 20 mm" in thickness
    assert set(exported(cli, "minimum_mm")) == {16.0}


def test_a_reports_higher_renewal_thickness_outlasts_the_ship_files_as_built(cli, gauge):
    gauge(1, "D1", 17.5, original_mm=22, allowable_mm=4)
    cli.text("member", "merge", IMO, "DECK", "D1")
    assert set(exported(cli, "minimum_mm")) == {18.0}
    assert alerts(cli)["renewal"] == ["DECK"]


def test_a_repair_by_the_old_id_counts_and_follows_it_out(cli, gauge):
    gauge(6, "D1", 15.8)
    gauge(4, "DECK", 15.5)
    cli.text("member", "merge", IMO, "DECK", "D1")
    renew = ("repair", "add", IMO, "--date", years_ago(1), "--renew")
    assert cli.json(*renew, "d1")["repair"]["renewed"] == ["DECK"]
    assert cli.json(*renew, "DECK")["duplicate"]
    assert cli.json("repair", "list", IMO)["repairs"][0]["renewed"] == ["DECK"]
    assert "renewal" not in alerts(cli)
    cli.text("member", "unmerge", IMO, "D1")
    assert alerts(cli)["renewal"] == ["DECK"]


def test_later_reports_find_the_member_by_either_position(cli, form):
    form(9, F1=13.5)
    form(6, K7=13.2)
    positions = exported(cli, "position")
    cli.text("member", "merge", IMO, "F1-P", "K7-P")
    assert exported(cli, "position") == positions
    assert json.loads(form(6, K7=13.2).stdout)["surveys"][0]["duplicate"]
    assert f"member unmerge {IMO} K7-P" in form(4, F1=13.1, K7=10.0).stderr
    form(3, K7=13.0)
    form(1, F1=12.8)
    assert exported(cli) == ["F1-P"] * 4
    (warning,) = cli.json("member", "unmerge", IMO, "K7-P")["warnings"]
    assert "stay with F1-P: survey 4." in warning
    assert exported(cli) == ["F1-P", "K7-P", "K7-P", "F1-P"]


@pytest.mark.parametrize(("allowable_mm", "minimum_mm"), [(4, 18.0), (1, 19.0)])
def test_a_later_form_of_a_listed_member_keeps_its_limit(cli, form, allowable_mm, minimum_mm):
    form(6, original_mm=22, allowable_mm=4, K7=19.5)
    cli.text("member", "merge", IMO, "DECK", "K7-P")
    form(1, original_mm=22, allowable_mm=allowable_mm, K7=18.5)
    assert exported(cli) == ["DECK"] * 2
    assert exported(cli, "minimum_mm")[-1] == minimum_mm
    assert ("renewal" in alerts(cli)) == (minimum_mm > 18.5)
    cli.text("member", "unmerge", IMO, "K7-P")
    assert exported(cli) == ["K7-P"] * 2
    assert exported(cli, "minimum_mm")[-1] == 22 - allowable_mm


def test_a_later_table_lands_on_the_member_by_the_old_id_and_follows_it_out(cli, gauge):
    gauge(6, "D1", 18.0)
    cli.text("member", "merge", IMO, "DECK", "D1")
    gauge(1, "D1", 15.5)
    assert (exported(cli), alerts(cli)["renewal"]) == (["DECK"] * 6, ["DECK"])
    cli.text("member", "unmerge", IMO, "D1")
    assert (exported(cli), alerts(cli)["renewal"]) == (["D1"] * 6, ["D1"])


def test_a_later_ship_file_has_the_last_word(cli, gauge, tmp_path):
    def list_too(*names):
        rows = "".join(f"{name},deck,WBT1,air,20\n" for name in names)
        return cli.run("ship", "add", write_ship(tmp_path, members=NO_GIRDER + rows)).stderr

    gauge(4, "A", 19)
    gauge(1, "B", 18.5)
    cli.text("member", "merge", IMO, "A", "B")
    assert "apart" not in list_too("B")
    assert set(exported(cli)) == {"B"}
    assert "count apart again: A and B" in list_too("A", "B")
    assert exported(cli)[::3] == ["A", "B"]
    assert cli.json("member", "merges", IMO)["merges"][0]["member"] is None


def test_a_merge_outlives_the_withdrawal_of_its_readings(cli, gauge):
    gauge(4, "A", 19)
    gauge(1, "B", 15)
    cli.text("member", "merge", IMO, "A", "B")
    cli.text("survey", "withdraw", IMO, 1)
    assert alerts(cli)["renewal"] == ["A"]
    cli.text("survey", "withdraw", IMO, 2)
    assert "has no member" in cli.error("member", "merge", IMO, "B", "DECK")
