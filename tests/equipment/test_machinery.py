import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.equipment.lives import fit_weibull, hours_at_reliability, reliability
from hullwatch.equipment.machinery import life_model, record_warnings, study_parts
from hullwatch.fleet.equipment import OverhaulRecord, PartStatus
from tests.support.overhauls import records_of, simulated_hours


def exchanged(hours, count=1, last_sound=None):
    return OverhaulRecord("valve", hours, PartStatus.EXCHANGED, None, count, last_sound)


def running(hours, count=1):
    return OverhaulRecord("valve", hours, PartStatus.IN_SERVICE, None, count)


@st.composite
def any_record(draw):
    hours = draw(st.sampled_from([1.0, 2000.0, 4000.0]) | st.floats(1, 500_000))
    count = draw(st.sampled_from([1, 2, 100_000]))
    share = draw(st.sampled_from([None, 0, 0.5, 1]) | st.floats(0, 1))
    record = draw(
        st.sampled_from(
            [
                exchanged(hours, count, share and share * hours),
                running(hours * (1 if share is None else share), count),
            ]
        )
    )
    return replace(record, load_group=draw(st.sampled_from("AB")))


@given(st.lists(any_record(), min_size=1, max_size=12))
def test_any_records_give_a_sound_study(records):
    (study,) = study_parts(records, 0.9)
    for group in study.groups:
        survival = [1, *(row.survival for row in group.intervals)]
        assert survival == sorted(survival, reverse=True)
        assert sum(row.exchanged for row in group.intervals) == group.exchanged
        assert all(0 <= row.failure_rate_per_1000_hours < math.inf for row in group.intervals)
        if fit := group.weibull:
            assert fit.shape_low < fit.shape < fit.shape_high
            assert reliability(fit, hours_at_reliability(fit, 0.9)) == pytest.approx(0.9)
    assert all(each.p_value is None or 0 <= each.p_value <= 1 for each in study.comparisons)


def test_a_count_is_as_good_as_so_many_rows():
    rows = [exchanged(900), exchanged(4000, 1, 2000), running(6000)]
    counted = [replace(record, count=4) for record in rows]
    assert study_parts(counted, 0.9) == study_parts(rows * 4, 0.9)


@pytest.mark.parametrize(
    "records",
    [
        [running(5000, 20)],
        [exchanged(1000), exchanged(3000), running(5000, 20)],
        [exchanged(8000, 12)],
        [exchanged(8000, 5), running(8000, 20)],
        [exchanged(8000, 5, last_sound=0), running(8000, 20)],
        [exchanged(8000, 5, last_sound=4000), running(8000, 20)],
        [exchanged(4000, 5, last_sound=0), exchanged(8000, 5, last_sound=0)],
    ],
)
def test_records_that_do_not_determine_a_shape_get_no_fit(records):
    assert fit_weibull(records) is None


def test_without_a_fit_the_survival_curve_serves_only_as_far_as_the_records_go():
    model = life_model([exchanged(3000), exchanged(4000), running(5000, 8)])
    assert model.hours_at(0.9) == 4000
    assert model.reliability(5000) == pytest.approx(0.8)
    assert model.reliability(5001) is None
    assert life_model([exchanged(8000, 12)]).reliability(9000) == 0


@pytest.mark.parametrize(("hours_factor", "differs"), [(1.0, False), (0.5, True)])
def test_groups_differ_when_one_wears_twice_as_fast(hours_factor, differs):
    hours, gone = simulated_hours(2.0, 200, seed=6)
    records = records_of(*simulated_hours(2.0, 200, seed=5), "A")
    records += records_of(hours * hours_factor, gone, "B")
    (comparison,) = study_parts(records, 0.9)[0].comparisons
    assert (comparison.second, comparison.differs) == ("B", differs)
    assert comparison.rate_ratio == pytest.approx(hours_factor**-2, rel=0.3)


def test_exchanges_in_batches_ask_for_the_hours_when_last_sound():
    assert "last_sound_hours" in record_warnings([exchanged(4000, 3)])[0]
    assert record_warnings([exchanged(4000, 3, last_sound=2000), exchanged(5000, 2)]) == []
