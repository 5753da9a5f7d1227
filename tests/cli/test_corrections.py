"""What the user is told when a later record changes what an earlier one said."""

import pytest

from tests.support.box_ship import (
    IMO,
    open_alerts,
    write_gaugings,
    write_ship,
    write_table,
    years_ago,
)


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
    assert "differs for DECK" in warning
    assert {"renewal", "conflicting_reports"} <= open_alerts(cli).keys()
    cli.text("survey", "add", IMO, wrong, "--replaces", 1)
    assert not {"renewal", "conflicting_reports"} & open_alerts(cli).keys()


@pytest.mark.parametrize("rows", [["DECK,15.4,"], ["DECK,15.4,7", "DECK,15.5,7", "DECK,15.6,7"]])
def test_the_same_thickness_alone_or_at_another_place_is_no_repeat(thin_deck, cli, tmp_path, rows):
    path = write_table(tmp_path, "member,gauged_mm,frame", *rows)
    [added] = cli.json("survey", "add", IMO, path, "--date", years_ago(2))["surveys"]
    assert not added["duplicate"]


def test_the_same_readings_with_a_stricter_allowance_are_no_repeat(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path))
    for allowable_mm, is_repeat in (("", False), (2, False), ("", True), (2, True)):
        path = write_table(tmp_path, "member,gauged_mm,allowable_mm", f"DECK,17.5,{allowable_mm}")
        [added] = cli.json("survey", "add", IMO, path, "--date", years_ago(2))["surveys"]
        assert added["duplicate"] == is_repeat
    assert "renewal" in open_alerts(cli)


@pytest.mark.parametrize("added_before", [False, True])
def test_a_corrected_report_replaces_the_wrong_one_once(thin_deck, cli, tmp_path, added_before):
    path = write_gaugings(tmp_path, years_ago(2), {"DECK": 18.5})
    if added_before:
        cli.text("survey", "add", IMO, path)
        assert {"renewal", "conflicting_reports"} <= open_alerts(cli).keys()
    for _ in range(2):
        added = cli.json("survey", "add", IMO, path, "--replaces", 1, "--author", "surveyor")
        assert (added["replaced"], added["surveys"][0]["id"], added["warnings"]) == ([1], 2, [])
    assert not {"renewal", "conflicting_reports"} & open_alerts(cli).keys()
    [old] = cli.json("survey", "list", IMO, "--withdrawn")["surveys"]
    assert (old["withdrawn_reason"], old["withdrawn_by"]) == ("Replaced by survey 2.", "surveyor")


@pytest.mark.parametrize("dry_run", [(), ("--dry-run",)])
def test_a_replacement_that_is_refused_changes_nothing(thin_deck, cli, tmp_path, dry_run):
    cli.text("ship", "add", write_ship(tmp_path, "Other", "9000015"))
    good = write_gaugings(tmp_path, years_ago(2), {"DECK": 18.5})
    cli.text("survey", "add", "Other", good)
    bad = write_table(tmp_path, "date,member,gauged_mm", f"{years_ago(2)},DECK,thin")

    def refusal(path, *ids):
        replaces = (word for each in ids for word in ("--replaces", each))
        return cli.error("survey", "add", IMO, path, *dry_run, *replaces)

    assert "thin" in refusal(bad, 1)
    assert "has no survey 2" in refusal(good, 1, 2)
    assert [each["id"] for each in cli.json("survey", "list", IMO)["surveys"]] == [1]
    cli.text("survey", "withdraw", IMO, 1, "--reason", "Misread.")
    assert "already withdrawn (Misread.)" in refusal(good, 1)
    assert cli.json("survey", "list", IMO)["surveys"] == []


def test_a_replacement_says_what_it_drops_and_which_days_it_leaves(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path))
    day, next_day = years_ago(2), years_ago(2).replace(day=2)
    rows = f"{day},DECK,15,60", f"{day},DECK,18,90", f"{next_day},BOTTOM,19,60"
    cli.text("survey", "add", IMO, write_table(tmp_path, "date,member,gauged_mm,frame", *rows))
    corrected = write_table(tmp_path, "date,member,gauged_mm,frame", rows[1])
    dropped, left = cli.json("survey", "add", IMO, corrected, "--replaces", 1)["warnings"]
    assert "lacks what survey 1 had for DECK at frame 60." in dropped
    assert "still count: survey 2." in left


def test_a_replacement_may_correct_what_only_the_wrong_report_described(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path))
    header = "member,gauged_mm,original_mm,kind,compartment"
    for replaces, row in (
        ((), "W1,11,21,web_frame,WBT1"),
        (("--replaces", 1), "W1,11,12,floor,WBT2"),
    ):
        path = write_table(tmp_path, header, row)
        cli.text("survey", "add", IMO, path, "--date", years_ago(2), *replaces)
    [reading] = cli.json("survey", "export", IMO)["readings"]
    assert (reading["original_mm"], reading["kind"], reading["compartment"]) == (
        12,
        "floor",
        "WBT2",
    )
    assert "renewal" not in open_alerts(cli)


def test_old_steel_dated_after_its_renewal_is_settled_by_the_right_date(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path))
    path, day = write_table(tmp_path, "member,gauged_mm", "DECK,15.5"), years_ago(1)
    cli.text("repair", "add", IMO, "--date", day.replace(day=10), "--renew", "DECK")
    cli.text("survey", "add", IMO, path, "--date", day.replace(day=15))
    assert "--replaces 1" in open_alerts(cli)["suspect_survey"]["action"]
    cli.text("survey", "add", IMO, path, "--date", day, "--replaces", 1)
    assert not {"renewal", "suspect_survey"} & open_alerts(cli).keys()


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
