"""The truth is simulated, by plain Monte Carlo of the law."""

from dataclasses import replace
from itertools import combinations_with_replacement, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.class_rules.exposure import Exposure
from hullwatch.corrosion.calibration.additions import covering_additions, fleet_additions
from hullwatch.corrosion.calibration.fit import calibrate_fleet, fit_pair
from hullwatch.corrosion.calibration.model import BIN_EDGES_MM, bin_probabilities, loss_quantiles
from hullwatch.corrosion.calibration.results import Status, ThreePhase
from hullwatch.corrosion.calibration.samples import Sample, ship_samples
from hullwatch.corrosion.calibration.settings import CalibrationSettings
from hullwatch.fleet.history import assemble_history
from hullwatch.fleet.repair import Repair
from hullwatch.fleet.survey import ReadingType, Survey
from tests.support.wasting_fleet import Truth, reading_of, simulated_ship

PAIR = (Exposure.BALLAST, Exposure.SEA)
TRUTH = Truth(a_median=0.08, b=0.7)
MODEL = ThreePhase(6.0, 0.4, 3.0, 0.08, 0.6, 0.7, gauge_error_mm=0.1)
LEVELS = (0.5, 0.75, 0.9, 0.95)
SETTINGS = CalibrationSettings()


def gauged_ships(truth=TRUTH, ships=10, plates=600, ages=(10, 15, 20, 25)):
    rng = np.random.default_rng(1)
    return [
        Sample(np.repeat(np.array(ages, float), plates), truth.gauged(rng, ages, plates).ravel())
        for _ in range(ships)
    ]


def fitted(ships):
    return fit_pair(PAIR, ships, SETTINGS)


def test_quantiles_agree_with_monte_carlo():
    found_mm = loss_quantiles(MODEL, np.array([2.0, 12.0, 25.0]), LEVELS)
    assert found_mm[:, 0].tolist() == [0, 0, 0, 0]
    assert found_mm[:, 1] == pytest.approx(TRUTH.quantiles_mm(12, LEVELS), rel=0.01)
    assert found_mm[:, 2] == pytest.approx(TRUTH.quantiles_mm(25, LEVELS), rel=0.01)


def test_the_likelihood_agrees_with_monte_carlo():
    ages = np.array([3.0, 10.0, 25.0])
    losses_mm = TRUTH.gauged(np.random.default_rng(1), ages, 400_000)
    shares = [np.histogram(row, [-9, *BIN_EDGES_MM, 99])[0] / len(row) for row in losses_mm]
    assert bin_probabilities(MODEL, ages) == pytest.approx(np.array(shares), abs=0.003)


@pytest.mark.parametrize(
    "truth", [TRUTH, Truth(0.25, 1 / 3, t0_median_years=10), Truth(0.15, 1, 1, 0.5, 0.5, 0.4)]
)
def test_the_four_curves_are_recovered(truth):
    year = fitted(gauged_ships(truth)).years[25]
    found_mm = [year.p50_mm, year.p75_mm, year.p90_mm, year.p95_mm]
    assert found_mm == pytest.approx(truth.quantiles_mm(25, LEVELS), rel=0.05)


def test_negative_losses_count_the_same_as_when_written_as_zero():
    ships = gauged_ships()
    assert np.mean(ships[0].losses_mm < 0) > 0.02
    as_zero = [replace(ship, losses_mm=np.maximum(ship.losses_mm, 0)) for ship in ships]
    assert fitted(as_zero) == fitted(ships)


def test_a_few_wild_readings_do_not_bend_the_curve():
    ships = gauged_ships()
    clean_mm = fitted(ships).p90_at_25_mm
    ships[0].losses_mm[::100] = 11.0
    assert fitted(ships).p90_at_25_mm == pytest.approx(clean_mm, rel=0.01)


@pytest.mark.parametrize(
    ("fleet", "note"),
    [
        ({"plates": 4}, "only 160 of the 200 readings needed"),
        ({"ages": (14, 15)}, "the ages span 1 of the 4 years needed"),
        ({"ages": (2, 8)}, "the oldest steel is 8 years old, not yet 10"),
        ({"truth": Truth(1e-9, 1)}, "too little wastage so far to fit a curve to"),
    ],
)
def test_thin_data_give_a_reason_and_no_number(fleet, note):
    fit = fitted(gauged_ships(**fleet))
    assert (fit.status, fit.notes, fit.p90_at_25_mm) == (Status.TOO_THIN, (note,), None)


def test_a_search_that_stops_short_gives_no_number(monkeypatch):
    monkeypatch.setattr("hullwatch.corrosion.calibration.model._MAX_STEPS", 2)
    fit = fitted(gauged_ships())
    assert (fit.status, fit.years) == (Status.NOT_CONVERGED, ())


def test_a_small_young_lopsided_fleet_is_fitted_with_cautions():
    ages = (8, 12, 16)
    ships = gauged_ships(ships=2, plates=50, ages=ages) + gauged_ships(ships=1, ages=ages)
    assert fitted(ships).notes == (
        "few ships, so the scatter between ships may be understated",
        "most readings are from one ship",
        "extrapolated from 16 years",
    )


def test_a_curve_that_runs_below_the_oldest_readings_is_flagged():
    ships = gauged_ships(ages=(10, 13, 16, 19, 22, 25))
    for ship in ships:
        ship.losses_mm[-120:] += 4.0
    assert "runs below the oldest readings" in fitted(ships).notes[-1]


def by_imo(ships):
    return {f"{number:02}": {PAIR: sample} for number, sample in enumerate(ships)}


@pytest.mark.parametrize("count", [4, 12])
def test_a_ships_prior_does_not_depend_on_her_own_readings(count):
    ships = gauged_ships(ships=count, plates=50)
    before = calibrate_fleet(by_imo(ships), SETTINGS).priors
    ships[0].losses_mm[:] *= 3
    after = calibrate_fleet(by_imo(ships), SETTINGS).priors
    assert after.for_ship("00") == before.for_ship("00") != ()
    for other in ("01", "a new ship"):
        assert after.for_ship(other)[0].p90_mm[25] > 1.1 * before.for_ship(other)[0].p90_mm[25]


def test_the_range_widens_when_ships_differ():
    widths = []
    for ship_share in (0.0, 0.8):
        ships = gauged_ships(replace(TRUTH, ship_share=ship_share), ships=6, plates=200)
        low_mm, high_mm = calibrate_fleet(by_imo(ships), SETTINGS).pairs[0].p90_range_mm
        widths.append(np.log(high_mm / low_mm))
    assert widths[1] > 3 * widths[0]


THREE = (Exposure.BALLAST, Exposure.FUEL, Exposure.SEA)


@given(
    st.dictionaries(
        st.sampled_from(list(combinations_with_replacement(THREE, 2))),
        st.integers(1, 100),
        min_size=1,
    )
)
def test_the_additions_cover_every_pair_and_a_full_search_finds_none_smaller(hundredths):
    def excess(tenths):
        over = [10 * (tenths[a] + tenths[b]) - needed for (a, b), needed in hundredths.items()]
        return sum(over) if min(over) >= 0 else np.inf

    found_mm = covering_additions({pair: needed / 100 for pair, needed in hundredths.items()})
    least = min(excess(dict(zip(THREE, t, strict=True))) for t in product(range(11), repeat=3))
    assert excess({side: round(10 * mm) for side, mm in found_mm.items()}) == least


def test_a_lone_pair_is_shared_in_classnks_proportions():
    sides, (pair,) = fleet_additions({(Exposure.BALLAST, Exposure.BULK_HOLD_BOTTOM): 4.2})
    assert [side.fleet_mm for side in sides] == [0.5, 3.7]
    assert (pair.t_c_mm, pair.classnk_t_c_mm, pair.csr_t_c_mm) == (5.0, 5.0, 5.5)


def test_renewed_steel_counts_at_its_own_age_and_the_rest_is_accounted_for():
    places = {("bottom", "WB", "sea"): TRUTH, ("bottom", "FO", "sea"): TRUTH}
    ship, _ = simulated_ship(np.random.default_rng(1), 1, places, [10], 1)
    in_ballast, in_fuel = ship.members
    readings = (reading_of(in_ballast, 24.0), reading_of(in_fuel, 24.5))
    pit = reading_of(in_ballast, 15.0, type=ReadingType.PIT)
    surveys = [Survey(ship.date_at(age), (*readings, pit)) for age in (12, 20, 70)]
    repair = Repair(ship.date_at(12), recoated=("WB", "FO"), renewed=(in_ballast.id,))
    samples, left_out = ship_samples(assemble_history(ship, surveys, [repair]))
    assert samples[PAIR].ages_years.tolist() == [12, 8]
    assert samples[Exposure.FUEL, Exposure.SEA].losses_mm.tolist() == [0.5]
    assert left_out == {"local": 3, "recoated": 2, "too_old": 1}
