"""Simulated sisters inform each other through the store, with no step by the user."""

import random

import pytest

from hullwatch.app.jobs import pending_jobs
from hullwatch.corrosion.forecast import fit
from tests.support.box_ship import write_gaugings, write_ship, write_table, years_ago
from tests.support.small_fleet import add_survey_file, imo_number

PLATES = [f"P{n}" for n in range(48)]
MEMBERS = "id,kind,side_a,side_b,thickness_mm\n" + "".join(
    f"{name},side,WBT{1 + n % 2},sea,20\n" for n, name in enumerate(PLATES)
)
UNGAUGED, SISTER = imo_number(0), imo_number(1)


@pytest.fixture
def fleet(cli, tmp_path):
    for index in range(2):
        cli.text(
            "ship", "add", write_ship(tmp_path, f"Box {index}", imo_number(index), 16, MEMBERS)
        )


def heavy_losses(folder):
    rng = random.Random(0)
    return write_gaugings(folder, years_ago(1), {name: rng.uniform(17.5, 18.5) for name in PLATES})


def forecast(cli):
    cli.text("reassess", UNGAUGED)
    printed = cli.json("forecast", UNGAUGED, "--age", 20, "--all")
    return printed["members"][0]["wastage_mm"]["p50"], printed["sources"], printed["notes"]


@pytest.mark.usefixtures("fleet")
def test_a_sisters_survey_counts_until_it_is_withdrawn(cli, tmp_path):
    alone_mm, sources, _ = forecast(cli)
    assert sources["tables"] == 1
    cli.text("survey", "add", SISTER, heavy_losses(tmp_path))
    informed_mm, sources, notes = forecast(cli)
    assert informed_mm > 4 * alone_mm
    assert sources["sisters"] > 0.5
    assert sources["own"] == sources["other_ships"] == 0
    assert any("on 1 sister ship" in note for note in notes)
    cli.text("survey", "withdraw", SISTER, 1)
    assert forecast(cli)[0] == alone_mm


def test_a_survey_reassesses_no_other_ship(service, database_url, tmp_path, monkeypatch, request):
    monkeypatch.setenv("HULLWATCH_DATABASE_URL", database_url)
    request.getfixturevalue("fleet")
    add_survey_file(service, SISTER, heavy_losses(tmp_path))
    assert set(pending_jobs(service)) == {SISTER}


@pytest.mark.usefixtures("fleet")
def test_a_report_that_looks_made_up_tells_other_ships_nothing(cli, tmp_path):
    rng = random.Random(0)
    rows = [f"{years_ago(1)},{name},{rng.choice([19.9, 19.8, 19.8, 19.7])}" for name in PLATES]
    cli.text("survey", "add", SISTER, write_table(tmp_path, "date,member,gauged_mm", *rows))
    assert "suspect_survey" in {a["rule"] for a in cli.json("alerts", "list", SISTER)["alerts"]}
    assert forecast(cli)[1]["tables"] == 1


@pytest.mark.usefixtures("fleet")
def test_a_command_that_only_reads_does_not_fit_again(cli, tmp_path, monkeypatch):
    cli.text("survey", "add", SISTER, heavy_losses(tmp_path))
    fits, infer = [], fit.infer
    monkeypatch.setattr(fit, "infer", lambda *given: fits.append(1) or infer(*given))
    cli.text("plan", SISTER)
    cli.text("report", SISTER, "--output", tmp_path / "report.html")
    assert not fits
    cli.text("reassess", SISTER)
    assert fits
