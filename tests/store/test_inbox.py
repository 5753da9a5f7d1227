import os
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from hullwatch.app import inbox
from hullwatch.app.history import ship_history
from hullwatch.app.inbox import take_inbox
from hullwatch.app.surveys import list_surveys
from hullwatch.config import Config, InboxSettings
from hullwatch.intake.options import Firm
from hullwatch.store.database import DatabaseUnavailable
from tests.support.box_ship import years_ago

DATED = f"coating {years_ago(0)}.csv"
GRADES = "compartment,condition\nWBT1,POOR\n"


@pytest.fixture
def folder(tmp_path, imo):
    (path := tmp_path / "inbox" / imo).mkdir(parents=True)
    return path


@pytest.fixture
def take(service, folder, clock):
    """Go through the inbox, a while after the last change."""
    service = replace(service, config=Config(inbox=InboxSettings(str(folder.parent), 3600)))

    def take_after(hours=2):
        clock.advance(hours=hours)
        return take_inbox(service)

    return take_after


def reason(taken):
    return Path(f"{taken.file}.reason.txt").read_text()


def test_a_file_is_taken_once_it_has_settled_and_is_stored_once(take, folder, service, imo):
    (folder / DATED).write_text(GRADES)
    os.utime(folder / DATED, (0, 0))
    assert take(hours=0) == []
    (first,) = take()
    assert Path(first.file) == folder / "accepted" / DATED
    assert reason(first).startswith(f"Survey 1 of {years_ago(0)} added")
    (folder / DATED).write_text(GRADES)
    (again,) = take()
    assert again.file != first.file
    assert "already on record" in reason(again)
    assert len(list_surveys(service, imo)) == 1
    assert take() == []


@pytest.mark.parametrize(
    ("place", "content", "why"),
    [
        (DATED, "compartment,condition\nWBT1,AWFUL\n", "AWFUL"),
        ("undated.csv", GRADES, "date"),
        ("2021-02-30.csv", GRADES, "does not exist"),
        (f"../{DATED}", GRADES, "folder named with the ship's IMO number"),
        (f"../1234567/{DATED}", GRADES, "no ship '1234567'"),
    ],
)
def test_a_wrong_file_is_rejected_with_its_reason(take, folder, service, imo, place, content, why):
    (path := (folder / place).resolve()).parent.mkdir(exist_ok=True)
    path.write_text(content)
    (taken,) = take()
    assert Path(taken.file) == path.parent / "rejected" / path.name
    assert why in reason(taken)
    assert list_surveys(service, imo) == []


def test_a_firms_saved_options_read_its_files(service, folder, clock, imo):
    firm = Firm(files=("ex-*",), columns={"Where": "member", "Nu": "gauged"})
    config = Config(inbox=InboxSettings(str(folder.parent), 0), firms={"example": firm})
    member = ship_history(service, imo).ship.members[0]
    for name in ("EX", "other"):
        (folder / f"{name}-{years_ago(0)}.csv").write_text(f"Where,Nu\n{member.id},9.5\n")
    clock.advance(hours=1)
    known, other = take_inbox(replace(service, config=config))
    assert "read with the options of example, has 1 number: 1 stored" in reason(known)
    assert "The inbox takes such options from a table [firms.NAME]" in reason(other)
    assert len(list_surveys(service, imo)) == 1


def test_a_link_is_not_followed(take, folder, tmp_path):
    (tmp_path / "private.csv").write_text(GRADES)
    (folder / DATED).symlink_to(tmp_path / "private.csv")
    (taken,) = take()
    assert not taken.accepted


def test_unfinished_files_are_left(take, folder):
    for name in (f".{DATED}.x7Gq", f"{DATED}.part", f"~${DATED}"):
        (folder / name).write_text(GRADES)
    assert take() == []


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells")
def test_a_stalled_upload_is_left_however_long_it_stalls(take, folder):
    with (folder / DATED).open("w") as upload:
        print(GRADES, file=upload, flush=True)
        assert take() == []
    assert take()[0].accepted


def test_a_file_that_grows_while_it_is_read_is_left(take, folder, service, imo, monkeypatch):
    def read_as_it_grows(*args):
        files = read(*args)
        (folder / DATED).write_text(GRADES + "WBT2,FAIR\n")
        return files

    read = inbox.read_survey_files
    monkeypatch.setattr(inbox, "read_survey_files", read_as_it_grows)
    (folder / DATED).write_text(GRADES)
    assert (take(), list_surveys(service, imo)) == ([], [])


def test_a_file_is_left_while_another_process_takes_or_the_database_is_down(
    take, folder, monkeypatch
):
    def down(*_):
        raise DatabaseUnavailable("down")

    (folder / DATED).write_text(GRADES)
    with inbox.sole_taker(folder.parent):
        assert take() == []
    monkeypatch.setattr(inbox, "add_surveys", down)
    with pytest.raises(DatabaseUnavailable):
        take()
    assert (folder / DATED).exists()


def test_reassess_takes_the_inbox_that_the_configuration_names(folder, cli, configure):
    configure("[inbox]\npath = 'inbox'\nsettle_seconds = 0")
    (folder / DATED).write_text(GRADES)
    (folder / "notes.csv").write_text("nothing")
    assert "Not taken from the inbox" in cli.run("reassess").stderr
    assert cli.json("alerts", "list")["alerts"][0]["rule"] == "coating"
    assert "1 rejected" in cli.text("doctor")
