import pytest

from tests.support.box_ship import IMO, PLATES, write_gaugings, write_ship, years_ago


@pytest.fixture
def add_survey(cli, tmp_path):
    """The box ship is 16 years old, and her plates were 20 mm thick."""
    cli.text("ship", "add", write_ship(tmp_path))

    def add(years, thickness_mm, plates=PLATES):
        path = write_gaugings(tmp_path, years_ago(years), dict.fromkeys(plates, thickness_mm))
        cli.text("survey", "add", IMO, path)

    return add


def test_the_latest_survey_is_forecast_three_ways(cli, add_survey):
    for years, thickness_mm in ((11, 19.9), (6, 19.0), (1, 18.1)):
        add_survey(years, thickness_mm)
    result = cli.json("backtest")
    (ship,) = result["ships"]
    assert (ship["imo"], ship["hidden_date"], ship["parts"]) == (IMO, str(years_ago(1)), 4)
    assert ship["years_ahead"] == pytest.approx(5, abs=0.01)
    assert ship["straight_line"]["bias_mm"] == pytest.approx(1.0 * 15 / 10 - 1.9, abs=0.01)
    assert ship["straight_line"]["coverage"] is None
    errors_mm = [
        ship[way]["mean_absolute_error_mm"] for way in ("forecast", "straight_line", "fleet_table")
    ]
    assert errors_mm == sorted(errors_mm)
    assert ship["forecast"]["coverage"] == 1
    assert result["fleet"]["forecast"] == pytest.approx(ship["forecast"])
    text = cli.text("backtest", "box")
    assert "Straight line" in text
    assert max(map(len, text.splitlines())) <= 80


def test_the_hidden_survey_does_not_reach_the_forecast(cli, add_survey):
    add_survey(6, 19.5)
    add_survey(1, 16.5)
    forecast = cli.json("backtest")["fleet"]["forecast"]
    assert forecast["bias_mm"] < -2
    assert (forecast["coverage"], forecast["above"]) == (0, 1)


def test_renewed_steel_is_counted_but_not_compared(cli, add_survey):
    add_survey(6, 19.0)
    cli.text("repair", "add", IMO, "--date", years_ago(5), "--renew", "DECK")
    add_survey(1, 18.5)
    (ship,) = cli.json("backtest")["ships"]
    assert (ship["parts"], ship["not_compared"]) == (3, 1)


def test_a_ship_that_cannot_be_tested_is_listed_with_the_reason(cli, add_survey):
    assert cli.json("backtest")["skipped"][0]["reason"] == "no gaugings"
    add_survey(6, 19.0, ["DECK"])
    assert "only one survey" in cli.text("backtest")
    add_survey(1, 18.5, [plate for plate in PLATES if plate != "DECK"])
    result = cli.json("backtest")
    assert (result["fleet"], result["ships"]) == (None, [])
    assert "gauged before" in result["skipped"][0]["reason"]


def test_an_empty_fleet_and_an_unknown_ship(cli):
    assert cli.json("backtest") == {"fleet": None, "ships": [], "skipped": []}
    assert "no ship 'Nobody'" in cli.error("backtest", "Nobody")
