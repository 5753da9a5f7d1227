"""Repairs as yards make them. The plates are 20 mm, renewed below 16 mm, and pits below 14 mm."""

from datetime import timedelta

import pytest

from tests.support.box_ship import IMO, open_alerts, write_ship, write_table, years_ago

MEMBERS = """\
id,kind,side_a,side_b,thickness_mm,flange_thickness_mm,flange_width_mm
DECK,deck,WBT1,air,20,,
KEEL,bottom,WBT2,sea,20,,
L1,girder,WBT2,WBT2,20,20,200
"""
DOCKING = years_ago(1)


@pytest.fixture
def gauge(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, members=MEMBERS))

    def add(*rows, day=DOCKING):
        path = write_table(tmp_path, "member,part,gauged_mm,type,frame,position", *rows)
        cli.text("survey", "add", IMO, path, "--date", day)

    return add


@pytest.fixture
def repair(cli):
    return lambda *work: cli.json("repair", "add", IMO, "--date", DOCKING, *work)


def places(cli, rule):
    return open_alerts(cli).get(rule, {"places": []})["places"]


@pytest.mark.parametrize("option", ["--insert", "--renew"])
def test_an_insert_clears_only_its_own_frames(cli, gauge, repair, option):
    gauge("DECK,,15,,60,", "DECK,,9,pit,61,", "DECK,,15.5,,90,")
    stored = repair(option, "deck", "--frame", "Fr. 58-62")["repair"]
    assert (stored["renewed"], stored["local_repairs"][0]["frame"]) == ([], "58-62")
    assert (places(cli, "renewal"), places(cli, "local_corrosion")) == (["DECK at frame 90"], [])
    assert repair(option, "DECK", "--frame", "58 to 62")["duplicate"]
    cli.text("repair", "withdraw", IMO, stored["id"])
    assert places(cli, "renewal") == ["DECK at frame 60", "DECK at frame 90"]


def test_welding_clears_the_pit_there_and_no_general_wastage(cli, gauge, repair):
    gauge("DECK,,15,,60,", "DECK,,9,pit,60,", "DECK,,10,pit,75,")
    assert repair("--weld", "DECK", "--frame", 60)["warnings"] == []
    assert places(cli, "local_corrosion") == ["DECK at frame 75"]
    assert places(cli, "renewal") == ["DECK at frame 60"]
    gauge("DECK,,11,pit,60,", day=DOCKING + timedelta(days=200))
    assert places(cli, "local_corrosion") == ["DECK at frame 60", "DECK at frame 75"]


def test_a_part_renewal_leaves_the_other_part(cli, gauge, repair):
    gauge("L1,web,15,,60,", "L1,flange,15,,60,")
    repair("--insert", "L1", "--frame", 60, "--part", "flange")
    assert places(cli, "renewal") == ["L1 web at frame 60"]


def test_the_only_position_goes_without_saying_and_one_of_two_does_not(cli, gauge, repair):
    gauge("DECK,,15,,60,port", "KEEL,,15,,60,port", "KEEL,,15,,60,stbd")
    [work] = repair("--insert", "DECK", "--frame", 60)["repair"]["local_repairs"]
    assert work["position"] == "port"
    keel = ("--insert", "KEEL", "--frame", 60)
    assert "--position" in cli.error("repair", "add", IMO, "--date", DOCKING, *keel)
    repair(*keel, "--position", "P")
    assert places(cli, "renewal") == ["KEEL at frame 60, starboard"]


@pytest.mark.parametrize(
    ("rows", "work", "warning"),
    [
        (["DECK,,15,,,"], "--insert", "It has readings at no stated place."),
        (["DECK,,15,,75,"], "--insert", 'It has readings at "frame 75".'),
        (["DECK,,15,,60,"], "--weld", "Welding clears no general wastage."),
        (["DECK,,18,,60,", "DECK,,15,,60,aft"], "--insert", "record it with --position."),
    ],
)
def test_work_that_misses_the_finding_is_pointed_out(cli, gauge, repair, rows, work, warning):
    gauge(*rows)
    [said] = repair(work, "DECK", "--frame", 60)["warnings"]
    assert warning in said
    assert "renewal" in open_alerts(cli)


def test_thinner_new_steel_starts_with_part_of_its_allowance_used(cli, gauge, repair):
    gauge("DECK,,15,,,")
    repair("--renew", "DECK", "--thickness", 17)
    assert "renewal" not in open_alerts(cli)
    deck = next(each for each in cli.json("forecast", IMO)["members"] if each["id"] == "DECK")
    assert deck["wastage_mm"]["p05"] >= 20 - 17


def test_thicker_new_steel_is_not_suspect(cli, gauge, repair):
    gauge("DECK,,15,,,")
    repair("--renew", "DECK", "--thickness", 24)
    gauge("DECK,,23.9,,,", day=DOCKING + timedelta(days=200))
    assert not {"renewal", "suspect_survey"} & open_alerts(cli).keys()
    assert "DECK is 24.0 mm" in " ".join(cli.text("repair", "list", IMO).split())


@pytest.mark.parametrize(
    ("work", "message"),
    [
        ("", "Name the work"),
        ("--insert DECK", 'It has readings at "frame 60".'),
        ("--renew DECK --part web", "say where on DECK"),
        ("--recoat WBT1 --frame 60", "go with --insert or --weld"),
        ("--renew KEEL --insert DECK --frame 60", "not clear"),
        ("--weld DECK --frame 60 --thickness 20", "Give --renew or --insert"),
        ("--renew DECK --thickness 15.9", "below the renewal thickness"),
        ("--renew DECK --thickness 200", "cannot be right"),
        ("--renew DECK --thickness nan", "cannot be right"),
        ("--renew DECK --flange-thickness 20", "has no flange"),
        ("--replace Quay", "no berth or part 'Quay'"),
    ],
)
def test_unclear_work_is_refused(cli, gauge, work, message):
    gauge("DECK,,15,,60,")
    assert message in cli.error("repair", "add", IMO, "--date", DOCKING, *work.split())
    assert cli.json("repair", "list", IMO)["repairs"] == []
