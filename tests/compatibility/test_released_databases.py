"""Each released schema has a database of simulated ships here, and what that release printed of it.

Neither file is ever regenerated. A new schema adds a pair, the database by `hullwatch db backup`.
"""

import json
import shutil
from pathlib import Path

import pytest

from hullwatch.store.schema import REVISIONS
from tests.support.service_fixtures import postgresql  # noqa: F401

HERE = Path(__file__).parent
IMO = "9000003"
CHANGES_WITH_TIME = ("stale", "silenced_until")


def assert_kept(then, now, path):
    """Keys may have been added since."""
    if isinstance(then, dict):
        for key in then.keys() - CHANGES_WITH_TIME:
            assert_kept(then[key], now[key], f"{path}.{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), path
        for index, pair in enumerate(zip(then, now, strict=True)):
            assert_kept(*pair, f"{path}[{index}]")
    else:
        assert now == (pytest.approx(then, rel=1e-6) if isinstance(then, float) else then), path


@pytest.mark.parametrize("way", ["opened in place", "restored to PostgreSQL"])
@pytest.mark.parametrize("revision", REVISIONS)
def test_it_opens_whole_and_carries_on(revision, way, cli, tmp_path, monkeypatch, request):
    copy = shutil.copy(HERE / f"{revision}.db", tmp_path / "released.db")
    if way == "opened in place":
        monkeypatch.setenv("HULLWATCH_DATABASE_URL", f"sqlite:///{copy}")
    else:
        url = request.getfixturevalue("postgresql").new_database()
        monkeypatch.setenv("HULLWATCH_DATABASE_URL", url)
        cli.text("db", "restore", copy)

    printed = json.loads((HERE / f"{revision}.json").read_text(encoding="utf-8"))
    for command, then in printed.items():
        assert_kept(then, cli.json(*command.split()), command)
    assert cli.json("trend", IMO)["years"][25]["annual_pf"] > 0

    cli.text("reassess", IMO)
    renewal = next(a for a in cli.json("alerts", "list", IMO)["alerts"] if a["rule"] == "renewal")
    assert (renewal["id"], renewal["members"]) == (6, ["DECK-P"])
    assert renewal["acknowledged_by"] == "superintendent"
    assert "own calibration" in cli.json("forecast", IMO)["prior"]
