"""What the user is told when a later record changes what an earlier one said."""

import pytest

from tests.support.box_ship import IMO, write_gaugings, write_ship, years_ago


@pytest.fixture
def thin_deck(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path))
    return cli.text("survey", "add", IMO, write_gaugings(tmp_path, years_ago(2), {"DECK": 15.5}))


def test_a_second_report_of_the_same_day_names_the_one_to_withdraw(thin_deck, cli, tmp_path):
    def add(**thickness_mm):
        path = write_gaugings(tmp_path, years_ago(2), thickness_mm)
        return cli.json("survey", "add", IMO, path)["warnings"]

    assert add(BOTTOM=19.0) == []
    (warning,) = add(DECK=18.5)
    assert "DECK" in warning
    assert warning.endswith(f"hullwatch survey withdraw {IMO} 1")


def test_two_reports_of_one_day_given_together_are_questioned(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path))
    wrong = write_gaugings(tmp_path, years_ago(2), {"DECK": 18.5}).rename(tmp_path / "wrong.csv")
    right = write_gaugings(tmp_path, years_ago(2), {"DECK": 15.5})
    (warning,) = cli.json("survey", "add", IMO, wrong, right)["warnings"]
    assert "steel that wrong.csv has for the same day: DECK" in warning


def test_a_loose_allowance_is_questioned_and_the_alert_it_clears_is_named(thin_deck, cli, tmp_path):
    path = tmp_path / "loose.csv"
    path.write_text("member,gauged_mm,allowable_mm\nDECK,15.5,9")
    added = cli.run("survey", "add", IMO, path, "--date", years_ago(1))
    assert "DECK is allowed to lose 9 of 20 mm" in added.stderr
    assert "renewal at WBT1" in " ".join(thin_deck.partition("Opened:")[2].split())
    assert "Resolved: renewal at WBT1" in added.stdout


def test_a_wildcard_renews_every_member_that_fits(thin_deck, cli):
    repair = cli.json("repair", "add", IMO, "--date", years_ago(1), "--renew", "side-*")["repair"]
    assert repair["renewed"] == ["SIDE-P", "SIDE-S"]
    for name in ("X*", "[DS]*"):
        assert "no member" in cli.error(
            "repair", "add", IMO, "--date", years_ago(1), "--renew", name
        )


def test_another_ship_under_the_same_number_is_questioned(thin_deck, cli, tmp_path):
    assert "Her delivered changed" in cli.run("ship", "add", write_ship(tmp_path, age=17)).stderr


def test_of_several_missed_surveys_the_latest_is_named(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, age=16))
    (due,) = [a["due"] for a in cli.json("alerts", "list")["alerts"] if a["rule"] == "survey_due"]
    assert due == str(years_ago(1))
