from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.equipment.fender import BerthingModel, tolerable_energy_ratios, traffic_warnings
from hullwatch.equipment.fender_cost import cheapest, cheapest_options, cost_warnings
from hullwatch.fleet.equipment import Fender, HullClass, MeanAndStd

BERTH = Fender(
    rated_energy_knm=600,
    traffic=((5000, 500, 0.6), (35_000, 3000, 0.4)),
    berthings_per_year=20,
    rated_reaction_kn=1000,
    panel_area_m2=5,
    hulls=(HullClass(300),),
)
AGES = np.arange(51.0)


def risk_of(fender):
    return BerthingModel(fender, AGES).risk(fender.rated_energy_knm)


@given(
    rating=st.floats(1, 100_000),
    deadweight=st.floats(1, 700_000),
    berthings=st.floats(1, 20_000),
    life=st.builds(MeanAndStd, st.floats(1, 100), st.floats(0.001, 100)),
    limit=st.floats(10, 10_000),
)
def test_probabilities_are_sound_for_any_berth(rating, deadweight, berthings, life, limit):
    risk = risk_of(
        replace(
            BERTH,
            rated_energy_knm=rating,
            traffic=((deadweight, 0, 0.3), (5000, 500, 0.7)),
            berthings_per_year=berthings,
            life_years=life,
            hulls=(HullClass(limit),),
        )
    )
    assert (np.diff(risk.fender.per_berthing) >= -1e-12).all()
    for each in (risk.fender, risk.hull):
        assert ((each.per_berthing >= 0) & (each.per_year <= 1)).all()
        assert (each.per_berthing <= each.per_year + 1e-12).all()
        assert (each.per_year <= berthings * each.per_berthing + 1e-12).all()
        assert each.yearly_by_class.sum(axis=1) == pytest.approx(each.per_year)


def test_the_tolerable_energy_is_the_area_under_table_2():
    # Level 3 reaches 44 % at 2.5 % strain, and its trapezoids up to 47.5 % add up to 1619.5 × 2.5.
    assert tolerable_energy_ratios(44, 47.5)[0] == pytest.approx(22 / 1619.5)
    # It first passes 100 % a fifth of the way from 47.5 to 50 %.
    assert tolerable_energy_ratios(100, 47.5)[0] == pytest.approx(1 + 0.2 * 99.5 / 1619.5)


def test_a_fender_that_has_bottomed_out_damages_the_strongest_hull():
    assert (tolerable_energy_ratios(1000, 47.5) == tolerable_energy_ratios(300, 47.5)).all()
    assert risk_of(replace(BERTH, hulls=(HullClass(10_000),))).hull.per_berthing[0] > 0


def test_a_larger_panel_spares_the_hull_and_not_the_fender():
    small, large = risk_of(BERTH), risk_of(replace(BERTH, panel_area_m2=7))
    assert (large.hull.per_year < small.hull.per_year).all()
    assert (large.fender.per_year == small.fender.per_year).all()


def test_a_fender_that_would_keep_failing_is_not_advised_for_being_cheap():
    prices = ((20, 1.0), (600, 1000.0))
    berth = replace(BERTH, hulls=(HullClass(300, damage_cost=1),), prices=prices)
    options = cheapest_options(berth, prices, 0.04)
    assert cheapest(options).rated_energy_knm == 600
    assert "largest priced" in cost_warnings(options, prices)[0]
    assert "none is advised" in cost_warnings(cheapest_options(berth, prices[:1], 0.04), prices)[0]


def test_unlikely_traffic_is_named():
    assert traffic_warnings(BERTH) == []
    shares, size = traffic_warnings(replace(BERTH, traffic=((300_000, 0, 0.6),)))
    assert "add up to 0.6" in shares
    assert "0.029 m/s" in size
