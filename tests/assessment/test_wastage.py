import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.assessment.wastage import WastageTable
from hullwatch.bands import bands, loss_bands_mm
from hullwatch.store.wastage import pack_wastage, unpack_wastage

AGES = np.arange(11.0)
STRAIGHT = WastageTable(AGES, AGES[:, None, None] * np.array([0.1, 0.2, 0.4])[:, None])


@given(st.integers(0, 2**32), st.integers(1, 60))
def test_bands_are_the_hazen_quantiles(seed, draws):
    losses = np.random.default_rng(seed).lognormal(size=(3, draws, 4)).astype(np.float32)
    expected = np.quantile(losses, [0.05, 0.5, 0.95], axis=1, method="hazen").swapaxes(0, 1)
    np.testing.assert_allclose(loss_bands_mm(losses), expected, rtol=1e-5)


@given(st.integers(0, 2**32), st.integers(1, 60))
def test_the_band_of_a_figure_is_numpys_quantiles(seed, draws):
    values = np.random.default_rng(seed).lognormal(size=(3, draws))
    expected = np.quantile(values, [0.05, 0.5, 0.95], axis=1).T
    np.testing.assert_allclose([band.points for band in bands(values)], expected, rtol=1e-12)


def test_one_draw_that_is_no_number_leaves_no_band():
    (band,) = bands(np.array([[np.nan, *range(99)]]))
    assert np.isnan(band.points).all()


def test_one_loss_that_is_no_number_does_not_hide_the_others():
    draws_mm = np.array([np.nan, *[5.0] * 99]).reshape(1, -1, 1)
    assert loss_bands_mm(draws_mm).ravel().tolist() == [5, 5, 5]


def test_the_fastest_loss_gives_the_earliest_age():
    ages = STRAIGHT.ages_reaching(np.array([1.5]), from_age=2)
    assert ages[:, 0] == pytest.approx([3.75, 7.5, np.inf])


def test_a_limit_already_passed_is_reached_now():
    assert STRAIGHT.ages_reaching(np.array([0.1]), from_age=5)[:, 0].tolist() == [5, 5, 5]


def test_the_stored_table_keeps_the_micrometre():
    assert unpack_wastage(pack_wastage(STRAIGHT)).at(2.5)[:, 0] == pytest.approx([0.25, 0.5, 1.0])


def test_a_step_too_great_for_two_bytes_is_stored_whole():
    renewed = WastageTable(np.arange(3.0), np.array([0.0, 40.001, 0.0]).repeat(3).reshape(3, 3, 1))
    assert np.array_equal(unpack_wastage(pack_wastage(renewed)).loss_mm, renewed.loss_mm)
