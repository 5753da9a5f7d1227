"""On one and the same forecast, a thinner member does not make the plan cheaper."""

from dataclasses import replace

import numpy as np
import pytest

from hullwatch.fleet.member import Member, MemberKind
from hullwatch.planning.plan import plan_repairs
from tests.support.planning import TWO_TANKS, settings_of, surveyed, two_tanks
from tests.support.thinner import with_one_thinner

LEAST_SHARE = 0.97


def cost_of(assessment):
    plan = plan_repairs(assessment).recommended
    assert plan.holds
    return plan.costs.total


def among_sound_steel(seed):
    """The two tanks, in a ship whose many other members will last."""
    random, ship = np.random.default_rng(seed), two_tanks()
    thick = Member("S", MemberKind.DECK, "air", "air", 30.0, allowable_mm=20.0)
    sound = (replace(thick, id=f"S{number}") for number in range(100))
    prices = {"coating_cost_per_m2": random.uniform(20, 200), "coating_cost_per_compartment": 2000}
    loss_mm = dict(zip(TWO_TANKS, random.uniform(1.2, 2.6, 8), strict=True))
    ship = replace(ship, members=(*ship.members, *sound))
    return surveyed(ship, loss_mm, settings=settings_of(**prices))


@pytest.mark.parametrize("seed", [16, 23])
def test_a_thinner_plate_of_a_tank(seed):
    assessment = among_sound_steel(seed)
    before = cost_of(assessment)
    after = [
        cost_of(with_one_thinner(assessment, member, extra_mm))
        for member, extra_mm in (("A3", 0.3), ("B2", 0.7), ("X2", 1.5), ("X1", 3.0))
    ]
    assert min(after) >= LEAST_SHARE * before
    assert max(after) > before
