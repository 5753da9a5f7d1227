import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.planning.renewals import cheapest_cover


def cover(gain, cost, shortfall):
    return cheapest_cover(np.array([gain], float), np.array(cost, float), np.array([shortfall]))[0]


def test_the_last_item_is_the_cheapest_that_is_enough():
    assert cover([6, 50, 2], [1, 20, 3], 7.0).tolist() == [True, False, True]


@given(
    st.lists(st.tuples(st.integers(-5, 20), st.integers(1, 20)), min_size=1, max_size=12),
    st.integers(-5, 80),
)
def test_a_shortfall_is_made_up_if_it_can_be_and_otherwise_nothing_is_spent(items, shortfall):
    gain, cost = np.array(items).T
    chosen = cover(gain, cost, shortfall)
    if 0 < shortfall <= gain.clip(min=0).sum():
        assert gain[chosen].sum() >= shortfall
    else:
        assert not chosen.any()
