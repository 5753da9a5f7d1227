"""The NMRI paper's findings, on the demo VLCCs. Its own scantlings are not published."""

import pytest

from benchmarks.nmri import HULLS, study


@pytest.fixture(scope="module")
def found():
    return {hull: study(hull) for hull in HULLS}


@pytest.mark.parametrize("hull", HULLS)
def test_at_median_loss_both_moduli_keep_90_per_cent(found, hull):
    assert 90 < found[hull].deck_at_median_loss < 100
    assert 90 < found[hull].bottom_at_median_loss < 100


def test_the_double_hulls_deck_modulus_falls_faster_than_her_bottoms(found):
    """The single hull's does not, unlike the paper's: see docs/validation/strength.md."""
    assert found["double"].deck_at_median_loss < found["double"].bottom_at_median_loss


def test_the_double_hull_loses_more_on_the_whole_but_the_worst_ships_are_alike(found):
    double, single = found["double"], found["single"]
    assert double.deck_median < single.deck_median
    assert double.deck_one_in_1000 == pytest.approx(single.deck_one_in_1000, abs=1)


@pytest.mark.parametrize("hull", HULLS)
def test_deck_plating_dominates_the_worst_ships(found, hull):
    first, *others = found[hull].drivers
    assert first.group == "deck plating"
    assert first.worst_loss_mm > 2 * max(other.worst_loss_mm for other in others)


def test_two_millimetres_off_a_double_hulls_deck(found):
    assert found["double"].deck_with_2_mm_off == pytest.approx((87, 93), abs=1)


@pytest.mark.parametrize("hull", HULLS)
def test_the_rough_range_holds_for_nearly_every_ship(found, hull):
    assert found[hull].inside_rough_range_pct > 95
