"""The plan keeps to the same girder limits as the alerts, at the fast end of the forecast."""

import math
from dataclasses import replace

import pytest

from hullwatch.planning.recoatings import may_pass_a_limit
from hullwatch.settings import Thresholds
from tests.support.box_girder import (
    BOX,
    BOX_MODULUS_M3,
    FLANGES,
    gauged_when_new,
    loss_leaving_mm,
    modulus_m3,
)
from tests.support.known_forecast import FAST, wasting_at
from tests.support.planning import TODAY, plan_under, settings_of
from tests.support.records import at_age

END = at_age(17)
SHIP = replace(BOX, dockings=(at_age(15),), end_of_service=END)
ONLY = {
    "flange_area": Thresholds(modulus_pct=50, annual_pf=0.5),
    "section_modulus": Thresholds(flange_loss_pct=50, annual_pf=0.5),
}


def leaving_at_the_end(rule, flange, pct, gauged=FLANGES):
    rates = {flange: loss_leaving_mm(rule, pct) / FAST / SHIP.age_on(END)}
    return wasting_at(SHIP, TODAY, rates, gauged_when_new(SHIP, gauged))


def renewed(plan):
    return [r.member for docking in plan.recommended.dockings for r in docking.renewals]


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
    assert renewed(plan) == [flange] * passed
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
    ship = replace(SHIP, members=tuple(members))
    assessment = wasting_at(ship, TODAY, {"bottom": 3.1 / FAST / 17}, gauged_when_new(ship))
    _, nothing = plan_and_doing_nothing(assessment, ONLY["flange_area"])
    assert ["bottom flange area" in breach.message for breach in nothing.breaches] == [True]
    assert nothing.sections[0].least_z_bottom_m3 == pytest.approx(0.5 * modulus_m3(30))
    # That loss leaves the bottom under 95 % of its modulus, and the deck over it.
    for thresholds in (ONLY["flange_area"], replace(ONLY["section_modulus"], modulus_pct=95)):
        assert may_pass(assessment, thresholds, 16.5)


@pytest.mark.parametrize(("times", "passed"), [(1.05, False), (0.95, True)])
def test_the_plan_holds_the_limit_of_the_failure_probability(times, passed):
    assessment = wasting_at(SHIP, TODAY, {"deck": 0.2}, gauged_when_new())
    (trend,) = assessment.sections
    end_pf = next(year.at_median.pf for year in trend.years if year.age == 17)
    thresholds = Thresholds(
        flange_loss_pct=50, modulus_pct=50, annual_pf=times * end_pf, annual_pf_times_as_built=1
    )
    plan, nothing = plan_and_doing_nothing(assessment, thresholds)
    assert [breach.rule for breach in nothing.breaches] == ["reliability"] * passed
    assert plan.recommended.holds
    assert may_pass(assessment, thresholds, 17) == passed


@pytest.mark.parametrize("rule", ONLY)
def test_an_ungauged_flange_is_gauged_and_not_renewed(rule):
    plan, _ = plan_and_doing_nothing(leaving_at_the_end(rule, "deck", 85, ["bottom"]), ONLY[rule])
    assert renewed(plan) == []
    assert plan.recommended.lowest_modulus_pct < 90
    assert "every limit on the gauged steel" in plan.verdict
    assert "may be past the limit of its deck" in plan.verdict
    assert plan.gauge_next[0].member == "deck"


@pytest.mark.parametrize(
    ("gauged", "failure_cost", "steel"),
    [(FLANGES, 5e7, ["deck"]), (FLANGES, None, []), (["bottom"], 5e7, []), ([], 1e12, [])],
)
def test_only_a_written_failure_cost_buys_steel_within_the_limit_and_only_if_it_is_gauged(
    gauged, failure_cost, steel
):
    """She is far above the target, and her deck loses at most 8 % by the end."""
    ship = replace(SHIP, length_m=190.0)
    surveys = gauged_when_new(ship, gauged) if gauged else []
    assessment = wasting_at(ship, TODAY, {"deck": 1.6 / FAST / 17}, surveys)
    plan = plan_under(assessment, settings_of(failure_cost=failure_cost))
    assert plan.recommended.highest_pf_at_median > 1e-2
    assert (set(renewed(plan)), plan.recommended.holds) == (set(steel), True)
