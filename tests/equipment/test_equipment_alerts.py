from dataclasses import replace
from datetime import date

import pytest

from hullwatch.equipment.results import EquipmentResults
from hullwatch.fleet.equipment import (
    Berth,
    Equipment,
    FittedPart,
    HullClass,
    Propeller,
    SternPanel,
)
from hullwatch.fleet.repair import Repair
from tests.support.overhauls import records_of, simulated_hours
from tests.support.records import assessed, at_age, found, gauged, tanker, whole_tank

TODAY = at_age(15, month=6)
PROPELLER = Propeller(blades=4, shaft_rpm=230, engine_ps=3500)


def with_panels(short_side_m, **changes):
    """A side of 0.8 m needs 14.48 mm, 1.0 m needs 18.10, and 1.2 m 21.72: all for fatigue."""
    panels = tuple(
        SternPanel(member=name, short_side_m=short_side_m, long_side_m=4, tank_head_m=4)
        for name in ("A1", "A4")
    )
    return tanker(equipment=Equipment(PROPELLER, panels), **changes)


def surveys_of(ship, *thickness_mm):
    years = (10, 15)
    return [
        gauged(ship, at_age(year), whole_tank("A", mm))
        for year, mm in zip(years, thickness_mm, strict=True)
    ]


def test_a_ship_without_equipment_has_no_results():
    assert assessed(tanker(), TODAY).detail.equipment == EquipmentResults()


def test_wastage_that_will_take_a_panel_under_both_is_one_warning_with_its_year():
    ship = with_panels(1.0)
    evaluation = assessed(ship, TODAY, surveys_of(ship, 19.2, 18.45))
    (finding,) = (each for each in evaluation.findings if each.rule == "stern_plating")
    panel = evaluation.detail.equipment.stern_panels[0]
    assert (finding.location, finding.severity, finding.members) == (
        "WBT1",
        "warning",
        ("A1", "A4"),
    )
    # At 0.15 mm a year, the last 0.35 mm take until early 2022.
    assert 2021 <= panel.below_on.year <= 2023
    assert finding.due is None or finding.due <= panel.below_earliest < panel.below_on
    assert "18.1 mm for fatigue" in finding.message
    assert f"fall under both in {panel.below_on.year}" in finding.message


def test_a_panel_with_steel_to_spare_raises_nothing():
    ship = with_panels(0.8)
    assert found("stern_plating", ship, TODAY, surveys_of(ship, 19.2, 18.45)) == {}


@pytest.mark.parametrize(("length_m", "severity"), [(150, "critical"), (250, "warning")])
def test_a_panel_gauged_under_both_is_critical_within_the_papers_range(length_m, severity):
    ship = with_panels(1.0, length_m=length_m)
    finding = found("stern_plating", ship, TODAY, surveys_of(ship, 18.8, 18.0))["WBT1"]
    assert (finding.severity, finding.due) == (severity, None)
    assert "was gauged at 18.0 mm" in finding.message
    assert ("outside the range" in finding.message) == (length_m > 150)


def test_renewal_clears_a_panel_unless_it_was_built_too_thin():
    renewal = [Repair(at_age(15, month=3), renewed=("A1", "A4"), id=1)]
    sound, thin = with_panels(1.0), with_panels(1.2)
    assert found("stern_plating", sound, TODAY, surveys_of(sound, 18.8, 18.0), renewal) == {}
    finding = found("stern_plating", thin, TODAY, surveys_of(thin, 18.8, 18.0), renewal)["WBT1"]
    assert "was built 20.0 mm thick" in finding.message


def test_ungauged_plating_is_not_taken_as_new():
    panel = assessed(with_panels(1.0), at_age(25)).detail.equipment.stern_panels[0]
    assert panel.gauged_mm is None
    assert panel.thickness_mm.p05 < panel.thickness_mm.p50 < 20


def with_berth(**changes):
    berth = Berth(id="Quay", installed=date(2002, 1, 1), rated_energy_knm=600, berthings_per_year=9)
    return tanker(deadweight_t=20_000, equipment=Equipment(berths=(replace(berth, **changes),)))


@pytest.mark.parametrize(
    ("today", "severities"),
    [(date(2019, 6, 1), []), (date(2019, 7, 1), ["info"]), (date(2020, 1, 1), ["warning"])],
)
def test_fenders_fall_due_at_their_median_life_with_six_months_notice(today, severities):
    assert [f.severity for f in found("fender", with_berth(), today).values()] == severities


def test_fenders_are_announced_and_due_to_the_day():
    due = assessed(with_berth(), TODAY).detail.equipment.berths[0].due
    assert found("fender", with_berth(), due.replace(month=due.month - 6))["Quay"].due == due
    assert found("fender", with_berth(), due)["Quay"].severity == "warning"


def test_costly_hull_damage_brings_the_replacement_forward():
    ship = with_berth(
        rated_energy_knm=300,
        rated_reaction_kn=1000,
        panel_area_m2=5,
        hulls=(HullClass(400, damage_cost=50e6),),
        prices=((300, 100e3), (600, 190e3)),
    )
    finding = found("fender", ship, date(2015, 1, 1))["Quay"]
    assert "the interval of least life-cycle cost" in finding.message
    assert "600 kNm would cost least" in finding.action


def with_part(records, **changes):
    part = FittedPart(
        id="Valve 3",
        part="valve",
        running_hours=2000,
        hours_read_on=date(2020, 1, 1),
        hours_per_year=3652.5,
        next_overhaul=date(2021, 1, 1),
    )
    parts = (replace(part, **changes),)
    return tanker(equipment=Equipment(parts=parts, overhaul_records=tuple(records)))


WEARING = records_of(*simulated_hours(3.0, 2000, seed=1), "B")


def test_a_part_is_due_on_the_day_that_it_reaches_its_target():
    # The true 90 % life is 10,000 (−ln 0.9)^(1/3) = 4,723 h: 272 days on, at 10 h a day.
    finding = found("machinery", with_part(WEARING), TODAY)["Valve 3"]
    assert abs((finding.due - date(2020, 1, 1)).days - 272) <= 15
    assert finding.action.startswith("Exchange Valve 3 by 2020-")
    assert finding.severity == "warning"


def test_a_part_that_lasts_raises_nothing_until_its_overhaul_is_missed():
    ship = with_part(WEARING, running_hours=0)
    assert found("machinery", ship, TODAY) == {}
    late = assessed(ship, date(2021, 9, 1))
    assert "no overhaul is recorded" in late.detail.equipment.notes[0]
    assert [f.due for f in late.findings if f.rule == "machinery"] == [None]


def test_a_part_is_judged_by_its_own_load_group():
    records = WEARING + records_of([9000] * 30, [False] * 30, "A")
    assert found("machinery", with_part(records, load_group="A"), TODAY) == {}
    assert list(found("machinery", with_part(records, load_group="B"), TODAY)) == ["Valve 3"]


def test_exchange_is_not_advised_against_early_failure():
    ship = with_part(records_of(*simulated_hours(0.5, 200, seed=1)))
    assert "look for the cause" in found("machinery", ship, TODAY)["Valve 3"].action


def test_records_that_allow_no_fit_still_alert_or_say_that_they_cannot_tell():
    all_at_once = with_part(records_of([5000] * 12, [True] * 12))
    assert "at 5,000 running hours" in found("machinery", all_at_once, TODAY)["Valve 3"].message
    too_short = assessed(with_part(records_of([3000] * 12, [False] * 12)), TODAY)
    assert too_short.detail.equipment.parts[0].reliability_at_overhaul is None
    assert any("reliability then is unknown" in note for note in too_short.detail.notes)
