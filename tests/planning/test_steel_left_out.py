"""Steel that the wastage table rules out is not drawn. No breach may be missed for that."""

from dataclasses import replace

import numpy as np
import pytest

from hullwatch.app.plans import plan_for
from hullwatch.fleet.repair import Repair
from hullwatch.planning.problem import PlanningProblem
from hullwatch.settings import PlanSettings
from tests.support import known_forecast
from tests.support.known_forecast import FAST, StraightLines, wasting_at
from tests.support.planning import DOCKINGS, TODAY, TWO_TANKS, surveyed, two_tanks
from tests.support.records import at_age


def at_risk(assessment):
    problem = PlanningProblem(assessment)
    return problem.member_ids(problem.at_risk)


@pytest.mark.parametrize("end_age", [26, 26.5, 45])
def test_a_member_just_over_its_limit_by_the_end_is_at_risk(end_age):
    """The table has whole years, and ends at age 30."""
    on_limit = 4.0 / FAST / end_age
    ship = two_tanks(end_of_service=at_age(int(end_age), 7 if end_age % 1 else 1))
    mm_per_year = {"A1": 1.005 * on_limit, "A2": 0.995 * on_limit}
    assert at_risk(wasting_at(ship, TODAY, mm_per_year)) == ("A1",)


def test_a_confidence_above_the_tables_sees_the_tail(monkeypatch):
    monkeypatch.setattr(known_forecast, "FACTORS", np.repeat([1.0, 3.0], [97, 3]))
    for confidence, members in ((0.95, ()), (0.99, ("A1",))):
        plan = PlanSettings(confidence=confidence)
        assert at_risk(wasting_at(two_tanks(), TODAY, {"A1": 0.1}, plan=plan)) == members


class PoorNewSteel(StraightLines):
    def loss_draws_mm(self, ages, planned=(), parts=None):
        return super().loss_draws_mm(ages, planned, parts) * (10 if planned else 1)


def test_new_steel_is_checked_where_the_old_would_have_lasted():
    assessment = wasting_at(two_tanks(), TODAY, {})
    assessment = replace(assessment, fit=PoorNewSteel(assessment.fit, two_tanks(), {"A1": 0.04}))
    plan = plan_for(assessment, [Repair(TODAY, renewed=("A1",))])
    assert plan.recommended.holds
    assert [breach.location for breach in plan.what_if.breaches] == ["WBT1"]


def test_recoating_adds_no_loss_in_any_draw():
    fit = surveyed(two_tanks(), dict.fromkeys(TWO_TANKS[:4], 1.5)).fit
    ages = [14, 16, 20, 26]
    recoated_mm = fit.loss_draws_mm(ages, [Repair(day, ("WBT1",)) for day in DOCKINGS[:2]])
    assert (recoated_mm <= fit.loss_draws_mm(ages) + 1e-4).all()
