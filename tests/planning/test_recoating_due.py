from dataclasses import replace

import pytest

from hullwatch.alerts.rules.coating import recoating_due
from hullwatch.fleet.repair import Repair
from hullwatch.planning.strategy import repair_of
from hullwatch.settings import Thresholds
from tests.support.known_forecast import with_paint
from tests.support.planning import DOCKINGS, TWO_TANKS, plan_under, settings_of, surveyed, two_tanks
from tests.support.records import at_age, tanker

CHEAP_PAINT = settings_of(coating_cost_per_m2=30, coating_cost_per_compartment=0)


def due_under(assessment, settings):
    return recoating_due(replace(assessment, settings=settings))


def wasting(mm_per_year=0.2, **history):
    """At the plan's confidence, the plates of WBT1 lose 4 mm by age 4 / (1.2 × the rate)."""
    rates = dict.fromkeys(TWO_TANKS[:3], mm_per_year)
    return with_paint(surveyed(two_tanks(), {}, **history), rates)


def renewals(strategy):
    return sum(len(docking.renewals) for docking in strategy.dockings)


def test_it_says_the_value_the_limit_and_what_to_do_by_when():
    [finding] = due_under(wasting(), CHEAP_PAINT)
    assert (finding.location, finding.severity, finding.due) == ("WBT1", "warning", DOCKINGS[0])
    assert finding.members == ("A1", "A2", "A3")
    assert "mm lost (90 % confidence) of 4.0 mm allowed" in finding.observation
    assert f"Recoat WBT1 by the docking of {DOCKINGS[0]}" in finding.action


@pytest.mark.parametrize(("mm_per_year", "docking"), [(0.16, 1), (0.2, 0)])
def test_the_plan_recoats_at_that_docking_and_the_next_would_lose_steel(mm_per_year, docking):
    assessment = wasting(mm_per_year)
    settings = replace(CHEAP_PAINT, thresholds=Thresholds(horizon_years=10))
    [finding] = due_under(assessment, settings)
    plan = plan_under(assessment, settings).recommended
    recoated = [docking for docking in plan.dockings if "WBT1" in repair_of(docking).recoated]
    assert recoated[0].date == finding.due == DOCKINGS[docking]

    every_later = [Repair(day, ("WBT1", "WBT2")) for day in DOCKINGS if day > finding.due]
    delayed = plan_under(assessment, settings, every_later).alternatives[-1]
    assert renewals(delayed) > renewals(plan)


def test_nothing_is_raised_once_recoating_can_no_longer_save_the_steel():
    assessment = wasting(0.25)
    recoated = [Repair(day, ("WBT1",)) for day in DOCKINGS]
    in_vain = plan_under(assessment, CHEAP_PAINT, recoated).alternatives[-1]
    assert {r.member for docking in in_vain.dockings for r in docking.renewals} == {
        "A1",
        "A2",
        "A3",
    }
    assert list(due_under(assessment, CHEAP_PAINT)) == []


def test_a_docking_beyond_the_horizon_raises_nothing():
    near = replace(CHEAP_PAINT, thresholds=Thresholds(horizon_years=1))
    assert list(due_under(wasting(), near)) == []


def test_nothing_is_raised_where_renewing_is_cheaper():
    assert list(due_under(wasting(), settings_of(coating_cost_per_m2=5000))) == []


def test_a_sound_new_ship_raises_nothing():
    assert list(due_under(surveyed(tanker(), {}, today=at_age(1)), CHEAP_PAINT)) == []


def test_recoating_puts_the_alert_off():
    done = wasting(repairs=[Repair(at_age(12), ("WBT1",))])
    assert DOCKINGS[0] not in [finding.due for finding in due_under(done, CHEAP_PAINT)]
