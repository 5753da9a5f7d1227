"""The plan keeps to the same girder limits as the alerts, at the fast end of the forecast."""

import math
from dataclasses import replace

import pytest

from hullwatch.assessment.rules.recoating_due import plan_targets
from hullwatch.assessment.settings import Thresholds
from hullwatch.monitoring.planning import plan_for
from tests.support.box_girder import BOX, BOX_MODULUS_M3, FLANGES, loss_leaving_mm
from tests.support.known_forecast import FAST, wasting_at
from tests.support.planning import TODAY, settings_of
from tests.support.records import at_age

END = at_age(17)
SHIP = replace(BOX, dockings=(at_age(15),), end_of_service=END)
ONLY = {
    "flange_area": Thresholds(modulus_pct=50, annual_pf=0.5),
    "section_modulus": Thresholds(flange_loss_pct=50, annual_pf=0.5),
}


def leaving_at_the_end(rule, flange, pct):
    return wasting_at(SHIP, TODAY, {flange: loss_leaving_mm(rule, pct) / FAST / SHIP.age_on(END)})


def plan_and_doing_nothing(outlook, thresholds):
    plan = plan_for(outlook, replace(settings_of(failure_cost=0), thresholds=thresholds))
    return plan, next(each for each in plan.alternatives if each.name == "do_nothing")


@pytest.mark.parametrize("rule", ONLY)
@pytest.mark.parametrize("flange", FLANGES)
@pytest.mark.parametrize(("pct", "passed"), [(90.05, False), (89.95, True)])
def test_either_flange_is_renewed_before_it_passes_a_limit(rule, flange, pct, passed):
    outlook = leaving_at_the_end(rule, flange, pct)
    plan, nothing = plan_and_doing_nothing(outlook, ONLY[rule])
    assert [(b.rule, flange in b.message) for b in nothing.breaches] == [(rule, True)] * passed
    assert [r.member for stop in plan.recommended.stops for r in stop.renewals] == [flange] * passed
    assert plan.recommended.holds
    targets = plan_targets(outlook, ONLY[rule])
    assert targets.may_be_passed(outlook.sections[0], 16.5) == passed


def test_the_plan_shows_the_moduli_against_90_percent_of_those_required():
    outlook = leaving_at_the_end("section_modulus", "bottom", 92)
    _, nothing = plan_and_doing_nothing(outlook, ONLY["section_modulus"])
    (section,) = nothing.sections
    least_m3 = [section.least_z_deck_m3, section.least_z_bottom_m3]
    assert least_m3 == pytest.approx([0.9 * BOX_MODULUS_M3] * 2)
    assert nothing.lowest_modulus_pct == pytest.approx(92, abs=1e-3)


def test_a_probability_that_did_not_converge_is_a_breach():
    outlook = wasting_at(replace(SHIP, still_water_sagging_knm=math.nan), TODAY, {"deck": 0.01})
    plan, _ = plan_and_doing_nothing(outlook, Thresholds())
    (breach,) = plan.recommended.breaches
    assert (breach.rule, plan.recommended.holds) == ("reliability", False)
    assert "did not converge" in breach.message
