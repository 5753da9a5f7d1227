"""What sisters and other ships do to a forecast."""

import numpy as np
import pytest

from hullwatch.corrosion.forecast.other_ships import OtherShips
from tests.support.fitting import about, band_mm, fitted, median_mm, survey, tanks

SHIP = tanks(year=2000)


def gauged(loss_mm, ages=(10, 15, 20)):
    """`loss_mm` is reached at 20 years, at a steady rate from 5."""
    losses_mm = {age: loss_mm * (age - 5) / 15 for age in ages}
    return [survey(SHIP, age, about(mm) | about(mm, "B")) for age, mm in losses_mm.items()]


@pytest.fixture(scope="module")
def bad():
    return fitted(SHIP, gauged(2.0)).evidence


def test_a_sister_counts_for_more_than_another_ship_and_three_for_more_than_one(bad):
    fleets = [OtherShips(), OtherShips((), [bad]), OtherShips([bad]), OtherShips([bad] * 3)]
    bands_mm = np.array([band_mm(fitted(SHIP, others=each), "A0", 20) for each in fleets])
    assert (np.diff(bands_mm[:, 1]) > 0).all()
    low_mm, middle_mm, high_mm = bands_mm[-1]
    assert 8 * bands_mm[0, 1] < middle_mm < 2.0 < high_mm
    assert high_mm > 2.5 * low_mm  # She is still a ship of her own.


def test_good_sisters_do_not_excuse_her_own_gaugings():
    good = OtherShips([fitted(SHIP, gauged(0.2)).evidence] * 10)
    alone, informed = (fitted(SHIP, gauged(3.0, [15]), others=each) for each in (None, good))
    assert median_mm(informed, "A0", 15) == pytest.approx(2.0, rel=0.1)
    assert median_mm(informed, "A0", 20) > 0.85 * median_mm(alone, "A0", 20)


def test_the_shares_add_up_and_name_only_what_she_has(bad):
    shares = fitted(SHIP, gauged(2.0, [10]), others=OtherShips([bad])).shares
    assert sum(shares.values()) == pytest.approx(1)
    assert not shares["other_ships"].any()
    assert (shares["sisters"] > 0.1).all()
    assert (shares["own"] > 0).all()


def test_what_she_tells_others_holds_nothing_that_they_told_her(bad):
    alone, informed = (fitted(SHIP, gauged(0.5), others=each) for each in (None, OtherShips([bad])))
    assert np.array_equal(alone.evidence.log_likelihood, informed.evidence.log_likelihood)
