import shlex
from datetime import date
from glob import glob

import pytest

from hullwatch.demo.files import demo_ship
from hullwatch.demo.fleet import FLEET
from hullwatch.strength.section import Section, section_properties


@pytest.mark.parametrize(("demo", "k"), list(zip(FLEET, (0.78, 0.78, 0.72), strict=True)))
def test_the_sections_meet_ur_s7(demo, k):
    ship = demo_ship(demo, date(2026, 1, 1))
    c = 10.75 - (max(300 - ship.length_m, 0) / 100) ** 1.5
    modulus_m3 = c * ship.length_m**2 * ship.breadth_m * (ship.block_coefficient + 0.7) * 1e-6
    built = section_properties(Section.of(ship, "midship"))
    assert built.z_deck_m3 >= modulus_m3 * k
    assert built.z_bottom_m3 >= modulus_m3 * 0.78
    assert built.inertia_m4 >= 3 * ship.length_m * modulus_m3 / 100


def test_the_demo_tells_its_story_and_what_it_suggests_works(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = cli.text("demo").partition("Try next:")[2]
    assert not (tmp_path / "fleet.db").exists()
    commands = [shlex.split(line) for line in printed.splitlines() if line.strip()]
    for export in (words[1] for words in commands if words[0] == "export"):
        if export.startswith("HULLWATCH"):
            monkeypatch.setenv(*export.split("=", 1))
    assert [ship["severity"] for ship in cli.json("status")["ships"]] == [
        "critical",
        "warning",
        None,
    ]
    assert "suspect_survey" not in {alert["rule"] for alert in cli.json("alerts", "list")["alerts"]}
    trend = cli.json("trend", "Demo Albatross")
    at_25 = trend["years"][25]["annual_pf_at_median"]
    assert trend["annual_pf_target"] < at_25 < trend["annual_pf_limit"]
    suggested = [words[1:] for words in commands if words[0] == "hullwatch"]
    assert len(suggested) == 6
    for words in suggested:
        output = cli.text(*(each for word in words for each in glob(word) or [word]))  # noqa: PTH207
        assert max(map(len, output.splitlines())) <= 80
