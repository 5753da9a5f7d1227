"""A report's allowance loosens a limit only on a user's word."""

import pytest

from tests.support.box_ship import IMO, open_alerts, write_ship, write_table, years_ago

MEMBERS = """\
id,kind,side_a,side_b,thickness_mm,allowable_mm
DECK,deck,WBT1,air,20,{0}
KEEL,bottom,WBT2,sea,20,{0}
"""
REASON = ("--reason", "Class letter.")


def add_report(cli, tmp_path, ago_years, allowable_mm):
    rows = (f"{name},15.5,{allowable_mm}" for name in ("DECK", "KEEL"))
    path = write_table(tmp_path, "member,gauged_mm,allowable_mm", *rows)
    return cli.json("survey", "add", IMO, path, "--date", years_ago(ago_years))["warnings"]


def to_renew(cli):
    alerts = cli.json("alerts", "list")["alerts"]
    return sorted(name for each in alerts if each["rule"] == "renewal" for name in each["members"])


@pytest.mark.parametrize("filed_mm", [4, ""], ids=["ship file", "default with a finding"])
def test_a_looser_allowance_counts_only_while_it_is_accepted(cli, tmp_path, filed_mm):
    cli.text("ship", "add", write_ship(tmp_path, members=MEMBERS.format(filed_mm)))
    add_report(cli, tmp_path, 2, "")
    assert "5.0 mm against 4.0 mm. The stricter one holds" in add_report(cli, tmp_path, 1, 5)[-1]
    assert to_renew(cli) == ["DECK", "KEEL"]
    assert "Survey 2 allows a loss of 5.0 mm" in open_alerts(cli)["renewal"]["message"]
    looser = cli.json("allowance", "list", IMO)["looser"]
    assert [(x["reported_mm"], x["otherwise_mm"], x["applies"]) for x in looser] == [
        (5, 4, False)
    ] * 2

    accept = ("allowance", "accept", IMO, 2, *REASON, "--member", "deck", "--author", "manager")
    [change] = cli.json(*accept)["changes"]
    assert (change["renewal_before_mm"], change["renewal_mm"]) == (16, 15)
    assert cli.json(*accept)["changes"] == []
    assert to_renew(cli) == ["KEEL"]
    [accepted] = cli.json("allowance", "list", IMO)["accepted"]
    assert (accepted["members"], accepted["added_by"]) == (["DECK"], "manager")
    assert "Class letter." in cli.text("allowance", "list", IMO)

    cli.text("allowance", "withdraw", IMO, accepted["id"])
    assert to_renew(cli) == ["DECK", "KEEL"]


def test_an_acceptance_does_not_pass_to_a_later_and_looser_report(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, members=MEMBERS.format(3)))
    add_report(cli, tmp_path, 2, 4)
    cli.text("allowance", "accept", IMO, 1, *REASON)
    assert "5.0 mm against 4.0 mm" in add_report(cli, tmp_path, 1, 5)[-1]
    assert to_renew(cli) == ["DECK", "KEEL"]


def test_a_report_may_stand_in_for_a_default_percentage_and_that_is_said(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, members=MEMBERS.format("")))
    assert "than the default percentage" in add_report(cli, tmp_path, 1, 5)[-1]
    assert to_renew(cli) == []


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ((7, *REASON), "has no survey 7"),
        ((1, *REASON), "states no allowance"),
        ((2, "--reason", " "), "Give --reason"),
        ((2, *REASON, "--member", "DEK"), "Did you mean 'DECK'"),
    ],
)
def test_what_cannot_be_accepted_is_refused(cli, tmp_path, args, message):
    cli.text("ship", "add", write_ship(tmp_path, members=MEMBERS.format(4)))
    add_report(cli, tmp_path, 2, "")
    add_report(cli, tmp_path, 1, 5)
    assert message in cli.error("allowance", "accept", IMO, *args)
    assert cli.json("allowance", "list", IMO)["accepted"] == []
