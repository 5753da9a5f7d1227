import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.strength.deck_estimate import deck_modulus_range_pct


def test_it_passes_through_the_papers_point():
    assert deck_modulus_range_pct(0.1, 0.1, 25) == pytest.approx((87, 93))


def test_a_new_ship_is_whole():
    assert deck_modulus_range_pct(0, 0, 0) == (100, 100)


def test_a_new_deck_does_not_vouch_for_an_old_hull():
    assert deck_modulus_range_pct(0, 0, 25) == pytest.approx((91, 100))


@given(st.floats(0, 2), st.floats(0, 1), st.floats(0, 60))
def test_more_wastage_never_raises_the_range(wastage, more, age):
    lowest, highest = deck_modulus_range_pct(wastage, wastage, age)
    worse = deck_modulus_range_pct(wastage + more, wastage + more, age)
    assert 0 <= worse[0] <= lowest <= highest <= 100
    assert worse[1] <= highest
