"""The optimiser against trying every plan."""

import pytest

from hullwatch.monitoring.planning import plan_for
from tests.support.planning import box_case, two_tank_case


@pytest.mark.parametrize("seed", range(3))
def test_two_tanks_with_a_shared_bulkhead_cost_what_brute_force_finds(seed):
    brute_force = two_tank_case(seed)
    plan = plan_for(brute_force.outlook, brute_force.settings).recommended
    assert plan.holds
    assert plan.costs.total == pytest.approx(brute_force.least_cost(), rel=0.005)


@pytest.mark.parametrize("seed", range(4))
def test_a_girder_with_failure_cost_costs_what_brute_force_finds(seed):
    brute_force = box_case(seed)
    plan = plan_for(brute_force.outlook, brute_force.settings).recommended
    assert plan.holds
    assert plan.costs.total == pytest.approx(brute_force.least_cost(), rel=0.005)
