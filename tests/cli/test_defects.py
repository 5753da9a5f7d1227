import pytest
from openpyxl import load_workbook

from hullwatch.intake import defect as intake
from hullwatch.report.attachments import write_attachment
from tests.support.box_ship import IMO, write_ship, years_ago
from tests.support.small_fleet import NO_GIRDER, imo_number

SISTER = imo_number(1)
CRACK = ("--kind", "crack", "--member", "DECK", "--frame", 60)


@pytest.fixture
def add(cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, age=3, members=NO_GIRDER))
    return lambda *options, ship=IMO: cli.json("defect", "add", ship, *options)


def alerts(cli, ship=IMO):
    return [a for a in cli.json("alerts", "list", ship)["alerts"] if a["rule"] == "defect"]


def test_the_same_defect_is_stored_once_and_a_new_severity_is_not_dropped(add, cli):
    first = add(*CRACK, "--date", years_ago(1))["defect"]
    assert (first["severity"], first["compartment"]) == ("critical", "WBT1")
    assert add(*CRACK, "--date", years_ago(1))["duplicate"]
    assert add("--kind", "crack", "--member", "deck", "--frame", "Fr. 60")["duplicate"]
    assert "defect amend" in cli.error("defect", "add", IMO, *CRACK, "--severity", "minor")
    assert len(cli.json("defect", "list", IMO)["defects"]) == 1
    assert cli.text("defect", "list", IMO).startswith("Box")


def test_the_usual_other_words_are_understood(add, tmp_path):
    (photo := tmp_path / "hatch.jpg").write_text("photo")
    said = ("--note", "Renew the hatch.", "--found", years_ago(1), "--due", years_ago(-1))
    defect = add("--type", "Condition of class", "--severity", "low", "--photo", photo, *said)
    stored = [defect["defect"][key] for key in ("kind", "severity", "description", "date")]
    assert stored == ["condition_of_class", "minor", "Renew the hatch.", str(years_ago(1))]
    assert defect["defect"]["attachments"][0]["name"] == "hatch.jpg"


def test_an_archived_sisters_cracks_count_but_she_is_not_changed(add, cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, "Twin", SISTER, age=4, members=NO_GIRDER))
    add(*CRACK, ship=SISTER)
    cli.text("ship", "archive", SISTER, "--reason", "Sold.")
    assert "on a sister ship: Twin" in add(*CRACK)["defect"]["recurrences"][0]
    assert "archived" in cli.error("defect", "close", SISTER, 1, "--note", "Welded.")
    assert len(cli.json("defect", "list", SISTER)["defects"]) == 1


def test_a_second_defect_is_not_hidden_by_the_acknowledged_first(add, cli):
    add(*CRACK)
    cli.text("alerts", "ack", alerts(cli)[0]["id"])
    add("--kind", "leak", "--member", "DECK")
    assert sorted(bool(alert["acknowledged_at"]) for alert in alerts(cli)) == [False, True]


def test_a_crack_recurs_on_her_and_her_sisters_alert_learns_of_it(add, cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, "Twin", SISTER, age=4, members=NO_GIRDER))
    cli.text("ship", "add", write_ship(tmp_path, "Old", imo_number(2), age=12, members=NO_GIRDER))
    add(*CRACK, "--date", years_ago(2))
    cli.text("defect", "close", IMO, 1, "--note", "Welded.", "--date", years_ago(2))
    before = f"The same detail has cracked before: defect 1 of {years_ago(2)}."
    assert add(*CRACK)["defect"]["recurrences"] == [before]
    assert before in " ".join(cli.text("defect", "list", IMO).split())
    assert add(*CRACK, ship="Old")["defect"]["recurrences"] == []
    assert "on a sister ship: Box" in add(*CRACK, ship=SISTER)["defect"]["recurrences"][0]
    assert "on a sister ship: Twin, defect 4" in str(alerts(cli))
    cli.text("defect", "withdraw", SISTER, 4)
    assert "sister" not in str(alerts(cli))


def test_a_defect_on_an_old_id_follows_the_merge_and_its_undoing(add, cli, tmp_path):
    report = tmp_path / "renamed.csv"
    report.write_text("member,gauged_mm,compartment,kind,original_mm\nD1,19.8,WBT1,deck,20")
    cli.text("survey", "add", IMO, report, "--date", years_ago(1))
    cli.text("member", "merge", IMO, "DECK", "D1")
    assert add("--kind", "dent", "--member", "d1")["defect"]["member"] == "DECK"
    cli.text("member", "unmerge", IMO, "D1")
    assert cli.json("defect", "list", IMO)["defects"][0]["member"] == "D1"


def test_bad_entries_name_the_remedy_and_store_nothing(add, cli, tmp_path, monkeypatch):
    monkeypatch.setattr(intake, "MAX_ATTACHMENT_BYTES", 10)
    monkeypatch.setattr("hullwatch.app.defects.MAX_ATTACHMENTS", 1)
    for name, content in {"empty": "", "large": "x" * 11, "a": "a", "b": "b"}.items():
        (tmp_path / name).write_text(content)
    for options, remedy in {
        ("--kind", "crack"): "say where",
        ("--kind", "dent", "--member", "DEKC"): "Did you mean 'DECK'?",
        ("--kind", "leak", "--compartment", "WBT9"): "no compartment",
        ("--kind", "condition_of_class", "--description", "Renew."): "date that class set",
        (*CRACK, "--date", years_ago(-1)): "in the future",
        (*CRACK, "--date", years_ago(9)): "before her delivery",
        (*CRACK, "--due", years_ago(1)): "before it was found",
        (*CRACK, "--attach", tmp_path / "empty"): "is empty",
        (*CRACK, "--attach", tmp_path / "large"): "over the limit",
        (*CRACK, "--attach", tmp_path / "a", "--attach", tmp_path / "b"): "ZIP",
    }.items():
        assert remedy in cli.error("defect", "add", IMO, *options)
    assert cli.json("defect", "list", IMO, "--all")["defects"] == []


def test_only_her_own_later_work_closes_a_defect(add, cli, tmp_path):
    cli.text("ship", "add", write_ship(tmp_path, "Twin", SISTER, age=4, members=NO_GIRDER))
    add(*CRACK, "--date", years_ago(1))
    cli.text("repair", "add", IMO, "--date", years_ago(2), "--renew", "DECK")
    cli.text("repair", "add", SISTER, "--date", years_ago(0), "--renew", "DECK")
    cli.text("repair", "add", IMO, "--date", years_ago(0), "--recoat", "WBT1")
    for options, remedy in {
        (IMO, 1): "--repair ID",
        (IMO, 1, "--repair", 1): "found later",
        (IMO, 1, "--repair", 2): "no repair 2",
        (IMO, 1, "--note", "Welded.", "--date", years_ago(-1)): "in the future",
        (SISTER, 1, "--repair", 2): "no defect 1",
        (IMO, 10**30, "--note", "Welded."): "no defect",
    }.items():
        assert remedy in cli.error("defect", "close", *options)
    assert "defect close" not in str(alerts(cli))
    assert "names no steel" in cli.json("defect", "close", IMO, 1, "--repair", 3)["warnings"][0]
    assert "defect reopen" in cli.error("defect", "close", IMO, 1, "--note", "Welded.")


def test_an_insert_closes_the_crack_at_its_frame_and_is_doubted_for_another(add, cli):
    for frame in (60, 90):
        add("--kind", "crack", "--member", "DECK", "--frame", frame, "--date", years_ago(1))
    cli.text("repair", "add", IMO, "--date", years_ago(0), "--insert", "DECK", "--frame", "58-62")
    assert cli.json("defect", "close", IMO, 1, "--repair", 1)["warnings"] == []
    assert "names no steel" in cli.json("defect", "close", IMO, 2, "--repair", 1)["warnings"][0]


def test_the_plan_and_the_repair_list_show_defects_as_not_priced(add, cli, tmp_path):
    add(*CRACK, "--description", "=1+1")
    add("--kind", "dent", "--compartment", "sea")
    plan = cli.json("plan", IMO, "--output", tmp_path / "yard.xlsx")
    docking = str(years_ago(-2))
    assert [(d["docking"], d["priced"]) for d in plan["defects"]] == [
        (None, False),
        (docking, False),
    ]
    book = load_workbook(tmp_path / "yard.xlsx")
    header, *rows = book["Defects"].values
    rows = [dict(zip(header, row, strict=True)) for row in rows]
    assert [(row["Occasion"], row["Compartment"], row["Cost"]) for row in rows] == [
        ("cannot wait", "WBT1", "not priced"),
        ("docking", "outer shell", "not priced"),
    ]
    assert book["Defects"]["J2"].data_type == "s"
    assert [row[-2] for row in book["Summary"].values][1:3] == [1, 1]
    urgent, later = cli.text("plan", IMO).split(f"Next docking, {docking}")
    assert "Defect 1, not priced" in urgent
    assert "Defect 2, not priced" in later
    assert "Box (2)" in cli.text("plan")


@pytest.mark.parametrize(
    "name", ["../up.jpg", "/abs.jpg", "..\\up.jpg", "..", "", "NUL.txt", "a\0\x1b", "é" * 300]
)
def test_a_stored_name_stays_in_the_folder(name, tmp_path):
    folder = tmp_path / "inner" / "out"
    path = write_attachment(folder, name.replace("/abs", f"{tmp_path}/abs"), b"photo")
    assert [each for each in tmp_path.rglob("*") if each.is_file()] == [path]
    assert (path.parent, path.read_bytes()) == (folder, b"photo")


def test_no_file_is_overwritten_and_no_link_is_followed(tmp_path):
    (tmp_path / "toe.jpg").write_text("mine")
    (tmp_path / "toe (2).jpg").symlink_to(tmp_path / "elsewhere")
    assert write_attachment(tmp_path, "toe.jpg", b"photo").name == "toe (3).jpg"
    assert (tmp_path / "toe.jpg").read_text() == "mine"
    assert not (tmp_path / "elsewhere").exists()
