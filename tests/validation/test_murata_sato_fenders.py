"""Murata and Sato's berth, against a simulation of the paper's equations as it describes one."""

from dataclasses import replace

import numpy as np
import pytest

from hullwatch.equipment.fender import _REACTION_PCT, BerthingModel, median_life_years
from hullwatch.equipment.fender_cost import PUBLISHED_PRICES_YEN, cheapest_options
from hullwatch.fleet.equipment import Fender, HullClass

# fmt: off
TABLE_1 = (
    (567, 0, 0.129), (770, 9, 0.027), (861, 20, 0.033), (1481, 153, 0.003), (3251, 77, 0.019),
    (4271, 86, 0.003), (5216, 235, 0.024), (6299, 193, 0.019), (7280, 168, 0.016),
    (8408, 220, 0.017), (9732, 276, 0.015), (10796, 59, 0.058), (17443, 340, 0.199),
    (30811, 778, 0.021), (39988, 599, 0.068), (50238, 973, 0.207), (60998, 1111, 0.074),
    (78921, 2982, 0.069),
)
# fmt: on
BERTH = Fender(rated_energy_knm=300, traffic=TABLE_1, berthings_per_year=1)
WITH_HULLS = replace(
    BERTH,
    berthings_per_year=10,
    rated_reaction_kn=760,
    panel_area_m2=4,
    hulls=(HullClass(400), HullClass(200, from_deadweight_t=50_000)),
)
SIMULATED_YEARS = 100_000


def risk_at(fender, ages):
    return BerthingModel(fender, np.array(ages, dtype=float)).risk(fender.rated_energy_knm)


def simulate(age):
    """Ten berthings on each of many fenders: which overload the fender, and which harm the hull."""
    random = np.random.default_rng(age)
    shape = (SIMULATED_YEARS, 10)

    def lognormal(mean, std, size=shape):
        variance = np.log(1 + (std / mean) ** 2)
        return random.lognormal(np.log(mean) - variance / 2, np.sqrt(variance), size)

    means, deviations, shares = np.array(TABLE_1).T
    ships = random.choice(len(TABLE_1), shape, p=shares / shares.sum())
    dwt = random.normal(means[ships], deviations[ships])
    mass = lognormal(2.131, 0.156) * dwt**0.957
    speed = lognormal(2.04, 0.714) * dwt**-0.338
    virtual_mass = lognormal(1.491, 0.054) * dwt**0.022
    eccentricity = lognormal(0.621, 0.019) * dwt**-0.015
    energy = mass * speed**2 * virtual_mass * eccentricity / 2

    lives = random.normal(17.951, 6.285, 2 * SIMULATED_YEARS)
    life = lives[lives > 0][:SIMULATED_YEARS, np.newaxis]
    capacity = 300 * lognormal(0.997, 0.031, life.shape) * np.maximum(1 - 0.15 * age / life, 1e-9)

    level = np.broadcast_to((age >= life / 2).astype(int) + (age >= life), shape)
    strains = np.linspace(0, 80, 8001)
    pressure = np.empty(shape)
    for index, row in enumerate(_REACTION_PCT):
        curve = np.interp(strains, np.arange(33) * 2.5, row)
        absorbed = np.cumsum(curve) / curve[strains <= 47.5].sum()
        peak = np.maximum.accumulate(curve) / 100 * 760 / 4
        here = level == index
        pressure[here] = np.interp((energy / capacity)[here], absorbed, peak, right=np.inf)
    return energy > capacity, pressure > np.where(means[ships] < 50_000, 400, 200)


def test_the_published_berth_gives_the_recomputed_probabilities():
    pf = risk_at(BERTH, [0, 10, 20, 30]).fender.per_berthing
    assert pf == pytest.approx([0.0168, 0.0274, 0.0452, 0.0729], rel=0.01)


@pytest.mark.parametrize("age", [0, 10, 30])
def test_fender_and_hull_agree_with_simulation_per_berthing_and_per_year(age):
    risk = risk_at(WITH_HULLS, [age])
    for ours, failed in zip((risk.fender, risk.hull), simulate(age), strict=True):
        for value, by_fender in (
            (ours.per_berthing[0], failed.mean(axis=1)),
            (ours.per_year[0], failed.any(axis=1)),
        ):
            standard_error = by_fender.std() / np.sqrt(SIMULATED_YEARS)
            print(f"{age} y: {value:.4f}, drawn {by_fender.mean():.4f} ± {standard_error:.4f}")
            assert value == pytest.approx(by_fender.mean(), abs=3 * standard_error)


def test_the_life_is_that_of_equation_7():
    life = BERTH.life_years
    assert life.std * np.sqrt(2 * np.pi) == pytest.approx(15.754, abs=1e-3)
    assert 2 * life.std**2 == pytest.approx(79.008, abs=0.01)
    # Cutting off the 0.214 % of lives under zero moves the median by 0.00107 / density.
    assert median_life_years(life) == pytest.approx(17.951 + 0.00107 * 15.754, abs=1e-3)


def test_the_least_cost_is_that_of_equation_10_summed_term_by_term():
    damage = 500e6
    berth = replace(
        WITH_HULLS,
        berthings_per_year=1,
        hulls=(HullClass(400, damage_cost=damage),),
        prices=PUBLISHED_PRICES_YEN,
    )
    options = {each.rated_energy_knm: each for each in cheapest_options(berth, berth.prices, 0.04)}
    for rating, price in PUBLISHED_PRICES_YEN[3:]:
        risk = risk_at(replace(berth, rated_energy_knm=rating), range(50))
        costs = {
            n: price
            + sum(price / 1.04 ** (n * j) for j in range(1, 49 // n + 1))
            + sum(risk.fender.per_berthing[k % n] / 1.04**k for k in range(50)) * price
            + sum(risk.hull.per_berthing[k % n] / 1.04**k for k in range(50)) * damage
            for n in range(1, 51)
        }
        assert options[rating].replace_every_years == min(costs, key=costs.get)
        assert options[rating].cost == pytest.approx(min(costs.values()), rel=1e-9)
