"""One simulated report given to two ships."""

import random

import pytest

from hullwatch.app.assessments import load_assessment
from hullwatch.app.jobs import pending_jobs
from hullwatch.app.ships import add_ship
from hullwatch.store import surveys
from tests.support.box_ship import write_gaugings, write_ship, years_ago
from tests.support.small_fleet import add_survey_file, imo_number

MEMBERS = "id,kind,side_a,side_b,thickness_mm\n" + "".join(
    f"P{n},side,WBT1,sea,20\n" for n in range(12)
)
FIRST, SECOND = imo_number(0), imo_number(1)


@pytest.fixture
def gaugings(service, tmp_path):
    """Adds ship `index`, and writes a report in which P0 is due for renewal."""

    def write(index, seed, ago=1):
        add_ship(service, write_ship(tmp_path, f"Box {index}", imo_number(index), members=MEMBERS))
        rng = random.Random(seed)
        thickness_mm = {f"P{n}": rng.uniform(18, 19.5) for n in range(12)} | {"P0": 15.0}
        return write_gaugings(tmp_path, years_ago(ago), thickness_mm)

    return write


def alerts(cli, imo):
    return {alert["rule"]: alert for alert in cli.json("alerts", "list", imo)["alerts"]}


def test_both_ships_are_told_until_one_report_is_withdrawn(cli, gaugings):
    cli.text("survey", "add", FIRST, gaugings(0, seed=1, ago=3))
    assert "suspect_survey" not in alerts(cli, FIRST)
    cli.text("survey", "add", SECOND, gaugings(1, seed=1))
    for imo, other in ((FIRST, "survey 2 of Box 1"), (SECOND, "survey 1 of Box 0")):
        assert other in alerts(cli, imo)["suspect_survey"]["message"]
        assert alerts(cli, imo)["renewal"]["members"] == ["P0"]
    cli.text("survey", "withdraw", SECOND, 2)
    assert "suspect_survey" not in alerts(cli, FIRST) | alerts(cli, SECOND)
    assert not any(ship["pending"] for ship in cli.json("status")["ships"])


def test_honest_sisters_are_neither_read_nor_reassessed(cli, service, gaugings, monkeypatch):
    for index in range(1, 4):
        cli.text("survey", "add", imo_number(index), gaugings(index, seed=index))
    loaded, load = [], surveys.load_survey
    monkeypatch.setattr(surveys, "load_survey", lambda c, id: loaded.append(id) or load(c, id))
    add_survey_file(service, FIRST, gaugings(0, seed=0))
    assert load_assessment(service, FIRST)[1].copies == ()
    assert set(loaded) == {4}
    assert set(pending_jobs(service)) == {FIRST}
