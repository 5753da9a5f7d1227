from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hullwatch.settings import AnnualModel, Thresholds
from hullwatch.strength.annual_failure import annual_failure
from hullwatch.strength.girder import Girder, section_trend
from tests.support.sections import SECTION, box_plates, longitudinals, plate, ship_of, stiffened_box

MODEL = AnnualModel()


def trends(ship, loss_mm):
    """Losses broadcast to (ages, draws, parts)."""
    draws = np.asarray(loss_mm, np.float32) * np.ones((1, 1, len(ship.parts)), np.float32)
    girders = (Girder.of(ship, name) for name in ship.section_names)
    return [section_trend(ship, g, range(len(draws)), draws, MODEL, Thresholds()) for g in girders]


def evenly(*losses_mm):
    return np.reshape(losses_mm, (-1, 1, 1))


def test_risk_rises_with_wastage_and_rests_on_collapse():
    (trend,) = trends(stiffened_box(), evenly(0, 1, 2, 3))
    pf = [year.annual.pf for year in trend.years]
    assert (np.diff(pf) > 0).all()
    year = trend.years[-1]
    assert trend.basis == "collapse"
    assert year.sagging == year.modes["collapse"].sagging
    assert year.annual.pf == pytest.approx(1 - (1 - year.sagging.pf) * (1 - year.hogging.pf))


def test_each_direction_meets_its_own_loads():
    ship = ship_of(box_plates(), still_water_sagging_knm=2e5, still_water_hogging_knm=5e5)
    year = trends(ship, evenly(0))[0].years[0]
    size = (10.75 - 1.5**1.5) * 150**2 * 20
    expected = annual_failure(
        [[315e3 * 27.072 / 6]] * 2, [2e5, 5e5], [0.11 * size * 1.5, 0.19 * size * 0.8], MODEL
    )
    assert [year.sagging.pf, year.hogging.pf] == pytest.approx(expected.pf, rel=1e-3)


def test_bands_keep_the_correlation_between_members():
    ship = ship_of(box_plates())
    levels_mm = np.linspace(0, 2, 401)
    together = levels_mm[None, :, None]
    opposed = np.stack([levels_mm, levels_mm, 2 - levels_mm, 2 - levels_mm], axis=-1)[None]
    wide, narrow = (trends(ship, loss)[0].years[0].area_m2 for loss in (together, opposed))
    assert [wide.p05, wide.p50, wide.p95] == pytest.approx(0.976 - 0.064 * np.array([1.9, 1, 0.1]))
    assert narrow.p95 - narrow.p05 == pytest.approx(0, abs=1e-6)


def test_the_girder_gives_the_trends_probability():
    ship = stiffened_box()
    loss_mm = np.random.default_rng(0).uniform(0, 3, (2, 20, len(ship.parts)))
    expected = [year.annual.pf for year in trends(ship, loss_mm)[0].years]
    assert Girder.of(ship, SECTION).annual_pf(loss_mm, MODEL) == pytest.approx(expected, rel=1e-3)


def test_each_section_takes_only_its_own_members():
    aft = [
        replace(m, id=f"aft {m.id}", strip=replace(m.strip, section="aft")) for m in box_plates()
    ]
    loose = replace(aft[0], id="bracket", strip=None)
    mixed = [loose, *(m for pair in zip(box_plates(), aft, strict=True) for m in pair)]
    midship, after = trends(ship_of(mixed), [9, *[0, 1] * 4])
    assert (midship.name, after.name, after.deck_flange) == ("midship", "aft", ("aft deck",))
    assert [t.years[0].area_m2.p50 for t in (midship, after)] == pytest.approx([0.976, 0.912])
    assert any("midship loads" in note for note in after.notes)


def test_steel_wasted_away_is_certain_to_fail_and_is_noted():
    (trend,) = trends(stiffened_box(), evenly(0, 1, 50))
    assert trend.years[-1].annual.pf == pytest.approx(1)
    assert trend.notes[-1].startswith("From age 2,")


def test_ordinary_wastage_brings_no_note_on_interpolation():
    (trend,) = trends(stiffened_box(), evenly(0, 3))
    assert not any("interpolated" in note for note in trend.notes)


POINTS = st.tuples(st.sampled_from([-10, -4, 0, 10]), st.sampled_from([0, 2, 12]))
ODD_PLATES = st.tuples(
    st.sampled_from(["deck", "bottom", "side", "bilge", "coaming", "longitudinal", "other"]),
    st.lists(POINTS, min_size=2, max_size=2, unique=True),
    st.sampled_from([None, 0.8, 4.0, 30.0]),
    st.integers(0, 3),
)


@settings(max_examples=30)
@given(st.lists(ODD_PLATES, min_size=1, max_size=6))
def test_any_heap_of_plates_gives_finite_numbers(rows):
    members = []
    for number, (kind, ends, span_m, bars) in enumerate(rows):
        members.append(plate(f"p{number}", kind, *ends, 12, span_m=span_m))
        members += longitudinals(members[-1], bars, flange_mm=None)
    for year in trends(ship_of(members), evenly(0, 3, 99))[0].years:
        assert 0 <= year.annual.pf <= 1
        for mode in year.modes.values():
            assert 0 <= mode.sagging_knm.p50 < 1e8
            assert 0 <= mode.hogging_knm.p50 < 1e8
