import pytest
from openpyxl import load_workbook

from tests.support.box_ship import IMO, MEMBERS, write_gaugings, write_ship, years_ago

NEXT_YEAR = years_ago(-1)


def add_ship(cli, folder, deck_mm, name="Box", imo=IMO, deck="DECK"):
    cli.text("ship", "add", write_ship(folder, name, imo, members=MEMBERS.replace("DECK", deck)))
    thickness_mm = {deck: deck_mm, "BOTTOM": 19.7, "SIDE-P": 19.7, "SIDE-S": 19.7}
    cli.text("survey", "add", imo, write_gaugings(folder, years_ago(1), thickness_mm))


@pytest.fixture
def thin_deck(cli, tmp_path):
    add_ship(cli, tmp_path, 15.5)


def test_one_screen_says_what_to_do_what_it_costs_and_why(cli, thin_deck):
    text = cli.text("plan", "Box")
    for phrase in ("Cannot wait", "gauged below", "Next docking", "Do nothing", "placeholders"):
        assert phrase in text
    assert len(text.splitlines()) <= 40
    assert max(map(len, text.splitlines())) <= 80
    assert "Plate gauged 15.50 mm" in cli.text("plan", "Box", "--all")


def test_prices_come_from_the_configuration(cli, thin_deck, tmp_path, monkeypatch):
    (tmp_path / "config.toml").write_text("[plan]\nsteel_cost_per_tonne = 1000\ncurrency = 'EUR'")
    monkeypatch.setenv("HULLWATCH_CONFIG", str(tmp_path / "config.toml"))
    plan = cli.json("plan", "Box")
    [deck] = plan["recommended"]["stops"][0]["renewals"]
    tonnes = 20 * 20 * 0.020 * 7.85
    assert (deck["member"], deck["reason"], deck["estimated"]) == ("DECK", "gauged", True)
    assert (deck["tonnes"], deck["cost"]) == pytest.approx((tonnes, 1000 * tonnes))
    assert plan["currency"] == "EUR"
    assert "steel_cost_per_tonne" not in plan["placeholders"]

    (tmp_path / "config.toml").write_text("[plan]\nconfidence = 90")
    assert "plan.confidence" in cli.error("plan", "Box")


def test_a_what_if_takes_dates_and_stores_nothing(cli, thin_deck):
    what_if = ("plan", "Box", "--recoat", "wbt1", "--renew", f"deck@{NEXT_YEAR}")
    before = cli.json("alerts", "list")
    plan = cli.json(*what_if)
    dockings = [docking for docking in plan["what_if"]["stops"] if docking["cost"]]
    assert {(docking["docking"], len(docking["recoatings"])) for docking in dockings} == {
        (True, 1),
        (False, 0),
    }
    assert str(NEXT_YEAR) in [docking["date"] for docking in dockings if docking["renewals"]]
    assert "does not hold the limits" in cli.text(*what_if)
    assert cli.json("repair", "list", "Box") == {"repairs": []}
    assert cli.json("alerts", "list") == before


def test_bad_requests_name_the_remedy(cli, thin_deck):
    for arguments, remedy in {
        ("Box", "--recoat", "WBT11"): "Did you mean 'WBT1'?",
        ("Box", "--renew", "DECK@2030-13-01"): "Write it as",
        ("Box", "--renew", "DECK", "--date", "2001-01-01"): "before her delivery",
        ("Box", "--renew", f"DECK@{years_ago(1)}"): "repair add",
        ("Box", "--date", NEXT_YEAR): "--recoat or --renew",
        ("Box", "--output", "list.csv"): ".xlsx",
        ("--recoat", "WBT1"): "Name the SHIP",
    }.items():
        assert remedy in cli.error("plan", *arguments)


def test_the_repair_list_has_the_plans_steel_and_keeps_names_as_text(cli, tmp_path):
    add_ship(cli, tmp_path, 15.5, deck="=1+1")
    plan = cli.json("plan", "Box", "--output", tmp_path / "yard.xlsx")
    sheet = load_workbook(tmp_path / "yard.xlsx")["Renewals"]
    header, *rows = sheet.values
    rows = [dict(zip(header, row, strict=True)) for row in rows]
    tonnes = sum(docking["tonnes_renewed"] for docking in plan["recommended"]["stops"])
    assert sum(row["Weight, t"] for row in rows) == pytest.approx(tonnes)
    assert (rows[0]["Member"], sheet["D2"].data_type) == ("=1+1", "s")
    assert (rows[0]["Occasion"], rows[0]["Thickness, mm"]) == ("cannot wait", 20)


def test_the_fleets_budget_adds_up_the_ships_plans(cli, thin_deck, tmp_path):
    add_ship(cli, tmp_path, 18.4, "[bold]Crate", "9000015")
    dockings = [
        s for ship in (IMO, "9000015") for s in cli.json("plan", ship)["recommended"]["stops"]
    ]
    expected = {}
    for docking in (docking for docking in dockings if docking["cost"]):
        year = int(docking["date"][:4])
        expected[year] = expected.get(year, 0) + docking["cost"]
    assert {y["year"]: y["total"] for y in cli.json("plan")["years"]} == pytest.approx(expected)
    assert "[bold]Crate" in cli.text("plan")


def test_an_empty_fleet_has_no_budget(cli):
    assert "no ships" in cli.text("plan")
    assert cli.json("plan")["years"] == []
