"""The plan keeps to the same girder limits as the alerts, at the fast end of the forecast."""

import math
from dataclasses import replace

import pytest

from hullwatch.planning.recoatings import may_pass_a_limit
from hullwatch.settings import Thresholds
from tests.support.box_girder import BOX, BOX_MODULUS_M3, FLANGES, loss_leaving_mm, modulus_m3
from tests.support.known_forecast import FAST, wasting_at
from tests.support.planning import TODAY, plan_under, settings_of
from tests.support.records import at_age

END = at_age(17)
SHIP = replace(BOX, dockings=(at_age(15),), end_of_service=END)
ONLY = {
    "flange_area": Thresholds(modulus_pct=50, annual_pf=0.5),
    "section_modulus": Thresholds(flange_loss_pct=50, annual_pf=0.5),
}


def leaving_at_the_end(rule, flange, pct):
    return wasting_at(SHIP, TODAY, {flange: loss_leaving_mm(rule, pct) / FAST / SHIP.age_on(END)})


def may_pass(assessment, thresholds, age):
    assessment = replace(assessment, settings=replace(assessment.settings, thresholds=thresholds))
    return may_pass_a_limit(assessment, assessment.sections[0], age)


def plan_and_doing_nothing(assessment, thresholds):
    plan = plan_under(assessment, replace(settings_of(failure_cost=0), thresholds=thresholds))
    return plan, next(each for each in plan.alternatives if each.name == "do_nothing")


@pytest.mark.parametrize("rule", ONLY)
@pytest.mark.parametrize("flange", FLANGES)
@pytest.mark.parametrize(("pct", "passed"), [(90.05, False), (89.95, True)])
def test_either_flange_is_renewed_before_it_passes_a_limit(rule, flange, pct, passed):
    assessment = leaving_at_the_end(rule, flange, pct)
    plan, nothing = plan_and_doing_nothing(assessment, ONLY[rule])
    assert [(b.rule, flange in b.message) for b in nothing.breaches] == [(rule, True)] * passed
    assert [r.member for docking in plan.recommended.dockings for r in docking.renewals] == [
        flange
    ] * passed
    assert plan.recommended.holds
    assert may_pass(assessment, ONLY[rule], 16.5) == passed


def test_the_plan_shows_the_moduli_against_90_percent_of_those_required():
    assessment = leaving_at_the_end("section_modulus", "bottom", 92)
    _, nothing = plan_and_doing_nothing(assessment, ONLY["section_modulus"])
    (section,) = nothing.sections
    least_m3 = [section.least_z_deck_m3, section.least_z_bottom_m3]
    assert least_m3 == pytest.approx([0.9 * BOX_MODULUS_M3] * 2)
    assert nothing.lowest_modulus_pct == pytest.approx(92, abs=1e-3)


def test_a_probability_that_did_not_converge_is_a_breach():
    assessment = wasting_at(replace(SHIP, still_water_sagging_knm=math.nan), TODAY, {"deck": 0.01})
    plan, _ = plan_and_doing_nothing(assessment, Thresholds())
    (breach,) = plan.recommended.breaches
    assert (breach.rule, plan.recommended.holds) == ("reliability", False)
    assert "did not converge" in breach.message


def test_each_flange_has_the_limits_of_its_own_scantlings():
    members = [replace(m, thickness_mm=30.0) if m.id == "bottom" else m for m in SHIP.members]
    assessment = wasting_at(
        replace(SHIP, members=tuple(members)), TODAY, {"bottom": 3.1 / FAST / 17}
    )
    _, nothing = plan_and_doing_nothing(assessment, ONLY["flange_area"])
    assert ["bottom flange area" in breach.message for breach in nothing.breaches] == [True]
    assert nothing.sections[0].least_z_bottom_m3 == pytest.approx(0.5 * modulus_m3(30))
    # That loss leaves the bottom under 95 % of its modulus, and the deck over it.
    for thresholds in (ONLY["flange_area"], replace(ONLY["section_modulus"], modulus_pct=95)):
        assert may_pass(assessment, thresholds, 16.5)


@pytest.mark.parametrize(("times", "passed"), [(1.05, False), (0.95, True)])
def test_the_plan_holds_the_limit_of_the_failure_probability(times, passed):
    assessment = wasting_at(SHIP, TODAY, {"deck": 0.2})
    (trend,) = assessment.sections
    end_pf = next(year.annual.pf for year in trend.years if year.age == 17)
    thresholds = Thresholds(
        flange_loss_pct=50, modulus_pct=50, annual_pf=times * end_pf, annual_pf_times_as_built=1
    )
    plan, nothing = plan_and_doing_nothing(assessment, thresholds)
    assert [breach.rule for breach in nothing.breaches] == ["reliability"] * passed
    assert plan.recommended.holds
    assert may_pass(assessment, thresholds, 17) == passed
