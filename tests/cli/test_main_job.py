"""A survey goes in; forecast, strength, risk and alerts come out."""

import pytest

from tests.support.box_ship import IMO, MEMBERS, PLATES, write_gaugings, write_ship, years_ago


@pytest.fixture
def add_survey(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path))

    def add(years, thickness_mm):
        path = write_gaugings(tmp_path, years_ago(years), thickness_mm)
        return cli.json("survey", "add", IMO, path)["surveys"][0]

    return add


def alerts_of(cli, rule):
    return [alert for alert in cli.json("alerts", "list")["alerts"] if alert["rule"] == rule]


def test_the_section_is_that_of_a_box(cli, add_survey):
    (section,) = cli.json("ship", "show", "box")["sections"]
    inertia_m4 = 2 * 20 * 0.02 * 6**2 + 2 * 0.02 * 12**3 / 12
    expected = {
        "area_m2": 64 * 0.02,
        "neutral_axis_m": 6,
        "inertia_m4": inertia_m4,
        "z_deck_m3": inertia_m4 / 6,
        "z_bottom_m3": inertia_m4 / 6,
        "plastic_moment_knm": 315e3 * (20 * 0.02 * 12 + 2 * 0.02 * 12**2 / 4),
    }
    assert {key: section[key] for key in expected} == pytest.approx(expected, rel=1e-4)


def test_forecast_and_trend_follow_the_gaugings(cli, add_survey):
    add_survey(6, dict.fromkeys(PLATES, 19.0))
    add_survey(1, dict.fromkeys(PLATES, 18.0))
    for member in cli.json("forecast", IMO, "--age", 15)["members"]:
        loss = member["wastage_mm"]
        assert loss["p05"] < 2.0 < loss["p95"]
        assert loss["p50"] == pytest.approx(2.0, abs=0.1)
    years = cli.json("trend", IMO)["years"]
    assert [year["age"] for year in years] == list(range(31))
    assert years[15]["z_deck_m3"]["p50"] / years[0]["z_deck_m3"]["p50"] == pytest.approx(
        0.9, abs=0.005
    )
    assert years[0]["annual_pf"] < years[15]["annual_pf"] < years[30]["annual_pf"]


def test_an_alert_opens_is_acknowledged_and_resolves_with_a_repair(cli, add_survey):
    add_survey(1, {"DECK": 15.5})
    (alert,) = alerts_of(cli, "renewal")
    assert (alert["ship"], alert["location"], alert["members"]) == (IMO, "WBT1", ["DECK"])
    cli.text("alerts", "ack", alert["id"], "--author", "superintendent")
    cli.text("reassess")
    assert [each["acknowledged_by"] for each in alerts_of(cli, "renewal")] == ["superintendent"]
    cli.text("repair", "add", IMO, "--date", years_ago(0), "--renew", "deck")
    assert alerts_of(cli, "renewal") == []
    changes = cli.json("alerts", "history", alert["id"])["changes"]
    assert [each["change"] for each in changes] == ["opened", "acknowledged", "resolved"]


def test_withdrawing_a_survey_undoes_it(cli, add_survey):
    before = cli.json("forecast", IMO, "--age", 25)["members"], cli.json("alerts", "list")["alerts"]
    survey = add_survey(1, {"DECK": 15.5})
    cli.text("survey", "withdraw", IMO, survey["id"], "--reason", "wrong ship")
    assert cli.json("forecast", IMO, "--age", 25)["members"] == before[0]
    assert {each["id"] for each in cli.json("alerts", "list")["alerts"]} == {
        each["id"] for each in before[1]
    }
    assert cli.json("survey", "list", IMO)["surveys"] == []
    (kept,) = cli.json("survey", "list", IMO, "--withdrawn")["surveys"]
    assert (kept["readings"], kept["withdrawn_reason"]) == (3, "wrong ship")


def test_the_same_survey_twice_is_stored_once(cli, add_survey):
    first, second = add_survey(1, {"DECK": 19.0}), add_survey(1, {"DECK": 19.0})
    assert (second["id"], second["duplicate"]) == (first["id"], True)
    assert [each["readings"] for each in cli.json("survey", "list", IMO)["surveys"]] == [3]


def test_the_order_of_arrival_does_not_matter(cli, tmp_path, monkeypatch):
    paths = [write_gaugings(tmp_path, years_ago(y), {"DECK": mm}) for y, mm in ((6, 19), (1, 18))]
    results = []
    for name, in_order in (("forward", paths), ("backward", paths[::-1])):
        monkeypatch.setenv("HULLWATCH_DATABASE_URL", f"sqlite:///{tmp_path / name}.db")
        cli.text("ship", "add", write_ship(tmp_path))
        for path in in_order:
            cli.text("survey", "add", IMO, path)
        results.append(cli.json("trend", IMO)["years"])
    assert results[0] == results[1]


def test_a_corrected_ship_file_keeps_her_history(cli, add_survey, tmp_path):
    add_survey(1, {"DECK": 17.5})
    assert alerts_of(cli, "renewal") == []
    thicker = MEMBERS.replace("air,20", "air,22")
    assert cli.json("ship", "add", write_ship(tmp_path, members=thicker))["outcome"] == "updated"
    assert [each["members"] for each in alerts_of(cli, "renewal")] == [["DECK"]]


def test_a_ship_cannot_be_delivered_after_her_surveys(cli, add_survey, tmp_path):
    add_survey(6, {"DECK": 19.0})
    assert "is after her survey" in cli.error("ship", "add", write_ship(tmp_path, age=3))


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["status", "Bux"], "Did you mean 'Box'?"),
        (["forecast", IMO, "--age", "99"], "from age 0 to 30"),
        (["forecast", IMO, "--age", "nan"], "from age 0 to 30"),
        (["trend", IMO, "--section", "midships"], "Did you mean 'midship'?"),
        (["survey", "withdraw", IMO, "7"], "has no survey 7"),
        (["alerts", "ack", "99999999999999999999"], "There is no alert"),
        (["repair", "add", IMO, "--date", years_ago(1), "--renew", "DEK"], "Did you mean 'DECK'?"),
        (["repair", "add", IMO, "--date", years_ago(-1), "--recoat", "WBT1"], "future"),
        (["repair", "add", IMO, "--date", years_ago(1)], "--recoat"),
    ],
)
def test_mistakes_name_their_remedy(cli, add_survey, args, message):
    assert message in cli.error(*args)
