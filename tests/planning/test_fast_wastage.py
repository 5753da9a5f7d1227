"""Steel that wastes so fast that a new plate may not last from one docking to the next."""

from dataclasses import replace
from functools import cache

import pytest
from openpyxl import load_workbook

from hullwatch.alerts.rules.coating import recoating_due
from hullwatch.planning.results import Reason
from hullwatch.report.repair_list import write_repair_list
from tests.support.known_forecast import with_paint
from tests.support.planning import plan_under, settings_of, surveyed, two_tanks
from tests.support.records import at_age

CHEAP_PAINT = settings_of(coating_cost_per_m2=30, coating_cost_per_compartment=0)
DEAR_PAINT = settings_of(coating_cost_per_m2=1e6)


@cache
def wasting(years_apart):
    """A1 is gauged past its limit. Bare, a new plate lasts three years but not four."""
    dockings = tuple(at_age(age) for age in range(15, 26, years_apart))
    ship = two_tanks(dockings=dockings, last_special_survey=dockings[-1])
    return with_paint(surveyed(ship, {"A1": 4.2, "B1": 0.3}), {"A1": 0.9})


def test_a_tank_is_recoated_at_any_price_where_new_steel_alone_would_not_last(monkeypatch):
    # As on a large ship, only the estimate's best schedule is tried on the draws.
    monkeypatch.setattr("hullwatch.planning.problem._FEW_PARTS", 0)
    plan = plan_under(wasting(9), DEAR_PAINT)
    holds = {each.name: each.holds for each in plan.alternatives}
    assert (holds["renew_only"], holds["recoat_every_5_years"]) == (False, True)
    assert plan.recommended.holds
    assert Reason.WASTAGE in {each.reason for each in plan.next_docking.recoatings}
    assert "extra docking" not in plan.verdict


def test_the_plan_falls_back_on_an_alternative_that_holds_and_names_its_dockings(tmp_path):
    plan = plan_under(wasting(10), DEAR_PAINT)
    held = [each.costs.total for each in plan.alternatives if each.holds]
    assert plan.recommended.holds
    assert plan.recommended.costs.total == pytest.approx(min(held))
    assert "It needs extra dockings" in plan.verdict
    write_repair_list(tmp_path / "yard.xlsx", plan, wasting(10).ship)
    occasions = [row[3] for row in load_workbook(tmp_path / "yard.xlsx")["Summary"].values]
    assert occasions[1:4] == ["cannot wait", "docking", "extra docking"]


def test_recoating_is_not_said_to_save_steel_that_must_be_renewed_now():
    due = recoating_due(replace(wasting(3), settings=CHEAP_PAINT))
    [finding] = (each for each in due if each.location == "WBT1")
    assert "A1 must be renewed now" in finding.observation
    assert "Worst if left: A1" not in finding.observation
    assert "does not replace renewing A1" in finding.action
    today = plan_under(wasting(3), CHEAP_PAINT).recommended.dockings[0]
    assert "A1" in {each.member for each in today.renewals if each.reason is Reason.GAUGED}


def test_no_more_loss_is_stated_than_the_plate_is_thick():
    ship = two_tanks(members=tuple(replace(m, thickness_mm=5.0) for m in two_tanks().members))
    assessment = with_paint(surveyed(ship, {}, settings=CHEAP_PAINT), {"A1": 0.2, "A3": 0.2})
    [finding] = recoating_due(assessment)
    assert "up to all its 5.0 mm lost" in finding.observation
