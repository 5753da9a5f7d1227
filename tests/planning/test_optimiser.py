"""The optimiser against trying every plan."""

import pytest

from tests.support.planning import box_case, plan_under, two_tank_case

CASES = [*((two_tank_case, seed) for seed in range(3)), *((box_case, seed) for seed in range(4))]


@pytest.mark.parametrize(("case", "seed"), CASES)
def test_the_plan_costs_what_brute_force_finds(case, seed):
    brute_force = case(seed)
    plan = plan_under(brute_force.assessment, brute_force.settings).recommended
    assert plan.holds
    assert plan.costs.total == pytest.approx(brute_force.least_cost(), rel=0.005)
