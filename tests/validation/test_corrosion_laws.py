"""The laws against the curve of Yang, Liu and Hsieh (2006), and against their closed forms."""

import math
from functools import partial

import numpy as np
import pytest

from hullwatch.corrosion import laws

YANG = partial(laws.qin_cui, d_inf_mm=1.64, beta=1.99, eta_years=9.19, t_st_years=1.38)


def test_qin_cui_with_the_paper_s_parameters():
    expected_mm = [0, 0.2377, 0.9600, 1.4561, 1.6122, 1.6376]
    assert YANG(np.array([1.38, 5, 10, 15, 20, 25])) == pytest.approx(expected_mm, abs=5e-5)
    ages = np.arange(0, 25, 0.001)
    assert ages[np.gradient(YANG(ages)).argmax()] == pytest.approx(7.85, abs=0.005)


@pytest.mark.parametrize(("every_years", "saved"), [(3, 0.751), (5, 0.274), (25, 0), (40, 0)])
def test_what_recoating_saves_in_25_years(every_years, saved):
    """The paper says about 75 and 25 % for the first two."""
    loss_mm = laws.with_recoating(YANG, np.array(25.0), every_years)
    assert 1 - loss_mm / YANG(25.0) == pytest.approx(saved, abs=5e-4)


def test_recoating_keeps_the_loss():
    loss_mm = laws.with_recoating(YANG, np.arange(0, 25, 0.01), 5)
    assert 0 <= np.diff(loss_mm).min() <= np.diff(loss_mm).max() < 0.002


@pytest.mark.parametrize(
    ("law", "parameters", "at_14_years_mm"),
    [
        (laws.three_phase, (0.4, 0.5, 3, 2), 1.2),
        (laws.guedes_soares_garbatov, (2.0, 9, 5), 2 * (1 - 1 / math.e)),
        (laws.paik, (0.03, 1.5, 5), 0.81),
        (laws.linear, (0.1, 5), 0.9),
    ],
)
def test_each_law_waits_for_its_onset_and_then_follows_its_formula(law, parameters, at_14_years_mm):
    assert law(np.array([0, 5, 14.0]), *parameters) == pytest.approx([0, 0, at_14_years_mm])
