"""A defect's whole life, on both databases."""

import hashlib

from tests.support.box_ship import years_ago

FOUND = years_ago(1)


def test_a_defect_follows_its_amendments_closings_and_repairs(imo, cli, tmp_path):
    def state():
        [defect] = cli.json("defect", "list", imo, "--all")["defects"]
        is_alerted = "defect 1" in cli.text("alerts", "list", imo)
        assert is_alerted == (defect["state"] != "closed")
        return defect["state"]

    (photo := tmp_path / "toe.jpg").write_bytes(content := bytes(range(256)) * 40)
    add = ("defect", "add", imo, "--kind", "crack", "--member", "deck", "--date", FOUND)
    cli.text(*add, "--due", FOUND, "--attach", photo, "--author", "chief officer")
    assert state() == "overdue"
    assert "critical" in cli.text("defect", "list", imo)
    cli.text("defect", "amend", imo, 1, "--due", years_ago(-2), "--note", "Extended by class.")
    assert state() == "open"
    cli.text("repair", "add", imo, "--date", FOUND, "--renew", "DECK")
    assert state() == "open"
    assert f"defect close {imo} 1 --repair 1" in " ".join(cli.text("alerts", "list").split())
    assert cli.json("defect", "close", imo, 1, "--repair", 1)["warnings"] == []
    assert state() == "closed"
    assert cli.json("defect", "list", imo)["defects"] == []
    cli.text("repair", "withdraw", imo, 1)
    assert state() == "open"
    assert "withdrawn" in cli.error("defect", "close", imo, 1, "--repair", 1)
    cli.text("defect", "close", imo, 1, "--note", "Gouged and welded.")
    assert state() == "closed"
    cli.text("defect", "reopen", imo, 1)
    assert state() == "open"

    shown = cli.json("defect", "show", imo, 1)
    assert shown["defect"]["first_due"] == str(FOUND)
    assert shown["defect"]["attachments"][0]["sha256"] == hashlib.sha256(content).hexdigest()
    assert shown["changes"][0]["author"] == "chief officer"
    actions = " ".join(change["action"] for change in shown["changes"])
    assert actions == "added attached amended closed reopened closed reopened"
    assert shown["changes"][4]["note"] == "Repair 1 was withdrawn."
    cli.text("defect", "export", imo, 1, "--output", tmp_path / "out")
    assert (tmp_path / "out" / "toe.jpg").read_bytes() == content

    move = ("defect", "amend", imo, 1, "--member", "BOTTOM", "--note", "Wrong plate.")
    assert cli.json(*move)["defect"]["where"] == "BOTTOM in WBT2"
    assert cli.json(*move)["duplicate"]

    cli.text("defect", "withdraw", imo, 1)
    assert cli.json("defect", "list", imo, "--all")["defects"] == []
    assert "defect 1" not in cli.text("alerts", "list", imo)
    assert "already" in cli.text("defect", "withdraw", imo, 1)
