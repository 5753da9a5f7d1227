from dataclasses import replace

import numpy as np
import pytest

from hullwatch.app.service import service_from_environment
from hullwatch.store import jobs, priors
from tests.support.wasting_fleet import Truth, imo_of, reading_of, simulated_ship, store_ship

# About three times the wastage of ClassNK's table for the same pair.
TRUTH = Truth(a_median=0.11, b=0.7)
UNSURVEYED = imo_of(99)


@pytest.fixture
def database():
    database = service_from_environment().database
    yield database
    database.close()


def simulated(number, ages=(12, 18, 25)):
    truths = {("bottom", "WB", "sea"): TRUTH}
    return simulated_ship(np.random.default_rng(number), number, truths, ages, 60)


def store_fleet(database, ships=4):
    for number in range(ships):
        store_ship(database, *simulated(number))
    store_ship(database, simulated(99)[0], [])


def prior_of(database, imo):
    with database.read() as connection:
        return priors.prior_for_ship(connection, imo)


def test_an_empty_fleet_is_told_what_to_do(cli):
    assert "survey add" in cli.text("calibrate")
    assert cli.json("calibrate")["pairs"] == []
    assert "Nothing was adopted" in cli.error("calibrate", "--adopt")
    assert cli.json("calibrate", "--use-published") == {"prior_version": None, "changed": False}
    assert cli.json("calibrate", "--versions") == {"versions": []}


def test_a_calibration_is_shown_beside_the_rules_and_stores_nothing(cli, database):
    store_fleet(database)
    result = cli.json("calibrate")
    assert (result["ships"], result["readings"]) == (4, 720)
    (pair,), (addition,) = result["pairs"], result["additions"]
    assert pair["p90_at_25_mm"] == pytest.approx(TRUTH.quantiles_mm(25, 0.9), rel=0.15)
    assert sum(side["fleet_mm"] for side in result["one_side"]) >= pair["p90_at_25_mm"]
    published = [addition[key] for key in ("classnk_p90_at_25_mm", "classnk_t_c_mm", "csr_t_c_mm")]
    assert published == [0.53, 1.5, 3.0]
    text = cli.text("calibrate", "--curves")
    assert "ballast / sea: loss by age" in text
    assert max(map(len, text.splitlines())) <= 80
    assert prior_of(database, UNSURVEYED) is None


def test_adopting_changes_forecasts_and_going_back_restores_them(cli, database):
    def median_mm():
        return cli.json("forecast", UNSURVEYED, "--age", 25)["members"][0]["wastage_mm"]["p50"]

    store_fleet(database)
    for imo in (*map(imo_of, range(4)), UNSURVEYED):
        cli.text("reassess", imo)
    published_mm = median_mm()
    assert cli.json("calibrate", "--adopt")["prior_version"] == 1
    assert not any(ship["pending"] for ship in cli.json("status")["ships"])
    assert published_mm != median_mm() == pytest.approx(TRUTH.quantiles_mm(25, 0.5), rel=0.25)
    assert prior_of(database, UNSURVEYED).pairs[0].readings == 720
    assert prior_of(database, imo_of(0)).pairs[0].readings == 540
    assert "already start from this calibration" in cli.text("calibrate", "--adopt")

    assert cli.json("calibrate", "--use-published") == {"prior_version": 2, "changed": True}
    assert median_mm() == published_mm
    versions = cli.json("calibrate", "--versions")["versions"]
    assert [(each["source"], each["in_force"]) for each in versions] == [
        ("calibration", False),
        ("published", True),
    ]
    assert cli.text("calibrate", "--versions").rstrip().endswith("in force")


def test_no_reassessment_is_pending_for_a_prior_that_was_not_stored(cli, database, monkeypatch):
    def cut_off(*_):
        raise OSError("cut off")

    store_fleet(database, ships=3)
    monkeypatch.setattr(priors, "append_version", cut_off)
    with pytest.raises(OSError, match="cut off"):
        cli.run("calibrate", "--adopt")
    with database.read() as connection:
        assert jobs.pending_jobs(connection) == {}


def test_too_few_ships_give_curves_but_no_additions_unless_accepted(cli, database):
    store_fleet(database, ships=2)
    assert "only 2 of the 3 ships needed" in cli.text("calibrate")
    result = cli.json("calibrate")
    assert (result["pairs"][0]["status"], result["additions"]) == ("too_thin", [])
    assert result["pairs"][0]["p90_at_25_mm"] > 1
    adopted = cli.run("calibrate", "--adopt", "--min-ships", 2)
    assert "For 2 ships, some or all pairs stay on the published tables" in adopted.stderr
    assert prior_of(database, imo_of(0)) is None
    assert prior_of(database, UNSURVEYED).version == 1


def test_suspect_withdrawn_and_recoated_readings_stay_out(cli, database):
    ship, surveys = simulated(0, ages=(10, 15, 20, 25))
    as_drawn = tuple(reading_of(plate, plate.thickness_mm) for plate in ship.members)
    surveys[1] = replace(surveys[1], readings=as_drawn)
    store_ship(database, ship, surveys)
    cli.text("repair", "add", ship.imo, "--date", ship.date_at(22), "--recoat", "WB")
    cli.text("survey", "withdraw", ship.imo, 1)
    result = cli.json("calibrate")
    assert result["readings"] == 60
    assert result["left_out"] == {"local": 0, "recoated": 60, "too_old": 0, "suspect": 60}
    assert "50 % of the readings are of recoated steel" in cli.run("calibrate").stderr


def test_a_suspect_reading_that_is_past_its_limit_stays_in(cli, database):
    ship, surveys = simulated(0, ages=(10, 15))
    first, *others = (reading_of(plate, plate.thickness_mm - 0.2) for plate in ship.members)
    elsewhere = [replace(each, member=f"{each.member}-2", compartment="WB2") for each in others]
    uniform = (replace(first, allowable_mm=0.1), *others, *elsewhere)
    store_ship(database, ship, [replace(surveys[1], readings=uniform)])
    result = cli.json("calibrate")
    assert (result["readings"], result["left_out"]["suspect"]) == (1, 2 * len(others))


def test_flags_that_contradict_each_other_are_refused(cli):
    assert "--use-published" in cli.error("calibrate", "--adopt", "--use-published")
