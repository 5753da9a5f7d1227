"""The plan beside the alerts, for steel that is thin at one place or was repaired."""

from dataclasses import replace

import numpy as np
import pytest

from hullwatch.alerts.evaluation import evaluate
from hullwatch.app.plans import plan_for
from hullwatch.fleet.member import Part
from hullwatch.fleet.repair import NewThickness, Repair
from hullwatch.planning.results import Reason
from tests.support.planning import DOCKINGS, TODAY, TWO_TANKS, surveyed, two_tanks
from tests.support.records import at_age, gauged, insert

SHIP = two_tanks()
OTHERS = dict.fromkeys(TWO_TANKS[1:], 0.5)
IN_DOCK = at_age(12, 6)


def at_frame(frame, **means_mm):
    readings = {name: [mm - 0.1, mm, mm + 0.1] for name, mm in means_mm.items()}
    return gauged(SHIP, at_age(12), readings, frame=frame)


def renewals(plan, day=None):
    dockings = (d for d in plan.recommended.dockings if day in (None, d.date))
    return [renewal for docking in dockings for renewal in docking.renewals]


def fitted(repair, thickness_mm):
    return replace(repair, new_thicknesses=(NewThickness("A1", Part.PLATE, thickness_mm),))


@pytest.mark.parametrize("seed", range(4))
def test_the_plan_renews_now_what_the_alerts_do_and_explains_any_more(seed):
    random = np.random.default_rng(seed)
    means_mm = {f: dict(zip(TWO_TANKS, random.uniform(15, 19, 8), strict=True)) for f in "678"}
    cut_out = {(name, f) for name in TWO_TANKS for f in means_mm if random.random() < 0.25}
    thin = {n for f in means_mm for n in TWO_TANKS if means_mm[f][n] < 16 and (n, f) not in cut_out}
    surveys = [at_frame(frame, **means) for frame, means in means_mm.items()]
    assessment = surveyed(SHIP, {}, surveys, [insert(IN_DOCK, *each) for each in sorted(cut_out)])
    plan = plan_for(assessment)
    alerted = {n for f in evaluate(assessment).findings if f.rule == "renewal" for n in f.members}
    today = renewals(plan, TODAY)
    assert {r.member for r in today if r.reason is Reason.GAUGED} == alerted == thin != set()
    assert ("not a gauging" in " ".join(plan.cannot_wait)) == (len(today) > len(thin))


@pytest.mark.parametrize(("frame", "is_renewed"), [("60", False), ("100", True)])
def test_only_an_insert_at_the_thin_place_spares_the_renewal(frame, is_renewed):
    surveys = [at_frame("60", A1=15.1), at_frame("100", A1=19.5)]
    plan = plan_for(surveyed(SHIP, OTHERS, surveys, [insert(IN_DOCK, "A1", frame)]))
    why = "Plate gauged 15.10 mm at frame 60 on 2017-01-01; renewal at 16.00 mm."
    assert [r.why for r in renewals(plan, TODAY)] == [why] * is_renewed
    gauged_below = "Gauged below the renewal thickness in WBT1: A1."
    assert [b.message for b in plan.alternatives[0].breaches] == [gauged_below] * is_renewed


def test_steel_gauged_below_its_limit_is_renewed_whatever_the_forecast_says():
    thin, sound = (surveyed(SHIP, OTHERS, [at_frame("60", A1=mm)]) for mm in (15.9, 19.5))
    [renewal] = renewals(plan_for(replace(thin, fit=sound.fit)), TODAY)
    assert (renewal.member, renewal.reason) == ("A1", Reason.GAUGED)


def test_steel_beside_an_insert_is_to_be_gauged():
    plan = plan_for(
        surveyed(SHIP, OTHERS, [at_frame("60", A1=15.1)], [insert(IN_DOCK, "A1", "60")])
    )
    assert "beside" in {target.member: target.why for target in plan.gauge_next}["A1"]


@pytest.mark.parametrize(("thickness_mm", "is_due"), [(16.1, True), (20.0, False)])
def test_a_thin_insert_is_forecast_from_its_own_thickness(thickness_mm, is_due):
    surveys = [at_frame("60", A1=15.1), at_frame("100", A1=19.5)]
    repair = fitted(insert(IN_DOCK, "A1", "60"), thickness_mm)
    assessment = surveyed(SHIP, OTHERS, surveys, [repair])
    assert ("wastage_forecast" in {f.rule for f in evaluate(assessment).findings}) == is_due
    assert [each.member for each in renewals(plan_for(assessment))] == ["A1"] * is_due


def test_steel_that_was_renewed_thinner_comes_due_sooner_and_is_ordered_as_built():
    def planned(thickness_mm):
        repair = fitted(Repair(IN_DOCK, renewed=("A1",)), thickness_mm)
        return renewals(plan_for(surveyed(SHIP, OTHERS | {"A1": 4.5}, repairs=[repair])))

    assert planned(20.0) == []
    [renewal] = planned(16.2)
    assert (renewal.member, renewal.thickness_mm) == ("A1", 20.0)
    assert "last renewed at 16.2 mm" in renewal.why


def test_steel_that_was_renewed_thicker_is_ordered_and_priced_so():
    repair = fitted(Repair(IN_DOCK, renewed=("A1",)), 24.0)
    assessment = surveyed(SHIP, OTHERS, repairs=[repair])
    what_if = plan_for(assessment, [Repair(DOCKINGS[0], renewed=("A1",))]).what_if
    [renewal] = what_if.dockings[0].renewals
    assert renewal.thickness_mm == 24.0
    assert renewal.tonnes == pytest.approx(30 * 0.024 * 7.85)
