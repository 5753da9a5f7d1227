"""Steel is looked at before it may be too thin: at the early end of the forecast's band."""

from dataclasses import replace
from datetime import date

import pytest

from hullwatch.fleet.equipment import Equipment, Propeller, SternPanel
from tests.support.known_forecast import FAST, assessed_at, found_at
from tests.support.records import at_age, gauged, tanker

TODAY = at_age(15)
PANELS = tuple(
    SternPanel(member=name, short_side_m=1.0, long_side_m=4, tank_head_m=4) for name in ("A1", "A4")
)
SHIP = tanker(equipment=Equipment(Propeller(blades=4, shaft_rpm=230, engine_ps=3500), PANELS))
MAY_LOSE_MM = {
    "wastage_forecast": 0.2 * 20,
    "stern_plating": 20 - 10.12 * (0.5 * (13 * 0.4 + 0.3 * 4)) ** 0.5,  # Tagashira, eq. 11
}
each_rule = pytest.mark.parametrize("rule", MAY_LOSE_MM)


def reaching_the_limit(rule, **median_age):
    return {name: MAY_LOSE_MM[rule] / age for name, age in median_age.items()}


@each_rule
@pytest.mark.parametrize(("first", "second"), [("A1", "A4"), ("A4", "A1")])
def test_the_due_date_is_the_early_end_of_the_first_members_band(rule, first, second):
    rates = reaching_the_limit(rule, **{first: 15.54 * FAST, second: 19.9})
    finding = found_at(rule, SHIP, TODAY, rates)["WBT1"]
    assert (finding.severity, finding.members) == ("warning", ("A1", "A4"))
    assert finding.due == date(2020, 7, 1)
    assert "2023-08 (90 % range: 2020-07 to 2028-04)" in finding.observation


@each_rule
@pytest.mark.parametrize("early_age", [14, 15.04])
def test_an_early_end_that_has_come_means_now(rule, early_age):
    finding = found_at(rule, SHIP, TODAY, reaching_the_limit(rule, A1=early_age * FAST))["WBT1"]
    assert (finding.severity, finding.due) == ("warning", None)


@each_rule
@pytest.mark.parametrize(("median_age", "raised"), [(19.9, True), (20.1, False)])
def test_the_median_decides_whether_it_is_within_the_horizon(rule, median_age, raised):
    assert bool(found_at(rule, SHIP, TODAY, reaching_the_limit(rule, A1=median_age))) is raised


def test_the_stored_band_runs_from_early_to_late():
    rates = reaching_the_limit("wastage_forecast", A0=24)
    ages = assessed_at(SHIP, TODAY, rates).detail.parts[0].limit_age
    assert (ages.p05, ages.p50) == (20, 24)


@each_rule
def test_a_sound_first_tank_does_not_hide_the_second(rule):
    ship = replace(SHIP, compartments=SHIP.compartments[::-1])
    assert list(found_at(rule, ship, TODAY, reaching_the_limit(rule, A1=18))) == ["WBT1"]


def test_a_panel_gauged_too_thin_is_critical_beside_one_that_is_only_forecast_thinner():
    survey = gauged(SHIP, TODAY, {"A4": 18.0})
    finding = found_at("stern_plating", SHIP, TODAY, {"A1": 0.3}, [survey])["WBT1"]
    assert (finding.severity, finding.members, finding.due) == ("critical", ("A1", "A4"), None)
