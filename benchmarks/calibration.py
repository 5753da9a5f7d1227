"""Does `hullwatch calibrate` recover a known 25-year 90 % loss, and how fast?

    python -m benchmarks.calibration [--small-fleets]

Each simulated fleet has 200 ships and 200,000 readings: five pairs of exposures, 50 plates of each,
gauged four times with 0.1 mm of gauge error and rounded to 0.1 mm. The time is the CPU time of the
whole command on SQLite. The baseline is today's practice: each ship's last readings extended in a
straight line from as-built to 25 years, and the 90 % point of those.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import json
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import replace

import numpy as np
from click.testing import CliRunner

from hullwatch.class_rules.exposure import Exposure, exposure_pair
from hullwatch.corrosion.calibration.fit import calibrate_fleet
from hullwatch.corrosion.calibration.samples import Sample
from hullwatch.corrosion.calibration.settings import CalibrationSettings
from hullwatch.store.schema import open_database
from hullwatch_cli.main import hullwatch
from tests.support.wasting_fleet import Truth, simulated_ship, store_ship

TRUTHS = {
    ("girder", "WB", "WB"): Truth(a_median=0.04, b=0.7),
    ("bottom", "WB", "sea"): Truth(a_median=0.12, b=1 / 3, t0_median_years=9),
    ("deck", "WB", "air"): Truth(a_median=0.02, b=1.2, t0_median_years=10, a_sigma=0.8),
    ("side", "HOLD", "sea"): Truth(a_median=0.1, b=0.6, tr_mean_years=6),
    ("inner_bottom", "HOLD", "WB"): Truth(0.11, 1, t0_median_years=1, tr_mean_years=1, a_sigma=0.4),
}
ALIKE_IN_A_SHIP = {place: replace(truth, ship_share=0.5) for place, truth in TRUTHS.items()}
LEVELLING_OFF = {
    place: replace(truth, a_median=truth.a_median * 15**truth.b, levels_off_years=6)
    for place, truth in TRUTHS.items()
}
# The truths, and the range of the ships' ages at their last survey. Only the first has a target.
FLEETS = {
    "three-phase, last gauged at 18-26 years": (TRUTHS, (18, 26)),
    "half the scatter between ships": (ALIKE_IN_A_SHIP, (18, 26)),
    "three-phase, last gauged at 15-18 years": (TRUTHS, (15, 18)),
    "levelling off, last gauged at 18-26 years": (LEVELLING_OFF, (18, 26)),
    "levelling off, last gauged at 15-18 years": (LEVELLING_OFF, (15, 18)),
}
SHIPS, PLATES = 200, 50
YEARS_BEFORE_LAST_SURVEY = np.array([10, 5, 2.5, 0])
ERROR_TARGET, SECONDS_TARGET = 0.05, 60


def store_fleet(url, truths, last_ages_years):
    """Returns each pair's truth, and its last readings as the straight line extends them."""
    rng, database = np.random.default_rng(1), open_database(url)
    extended_mm = defaultdict(list)
    for number in range(SHIPS):
        ages = rng.uniform(*last_ages_years) - YEARS_BEFORE_LAST_SURVEY
        ship, surveys = simulated_ship(rng, number, truths, ages, PLATES)
        store_ship(database, ship, surveys)
        for plate, reading in zip(ship.members, surveys[-1].readings, strict=True):
            truth = truths[plate.kind, plate.side_a, plate.side_b]
            loss_mm = reading.original_mm - reading.gauged_mm
            extended_mm[exposure_pair(ship, plate), truth].append(loss_mm * 25 / ages[-1])
    database.close()
    return extended_mm


def run_fleet(name, truths, last_ages_years):
    with tempfile.TemporaryDirectory() as folder:
        url = f"sqlite:///{folder}/fleet.db"
        extended_mm = store_fleet(url, truths, last_ages_years)
        runner = CliRunner(env={"HULLWATCH_DATABASE_URL": url, "HULLWATCH_CONFIG": None})
        start = time.process_time()
        run = runner.invoke(hullwatch, ["calibrate", "--json"], catch_exceptions=False)
        seconds = time.process_time() - start
    result = json.loads(run.stdout)
    found_mm = {tuple(pair["exposures"]): pair["p90_at_25_mm"] for pair in result["pairs"]}
    print(f"\n{name}: {result['readings']:,} readings used, {seconds:.1f} s")
    print(f"  {'exposures':<28}{'true mm':>8}{'calibrate':>11}{'line':>8}")
    errors = []
    for (pair, truth), line_mm in extended_mm.items():
        true_mm = truth.quantiles_mm(25, 0.9)
        errors.append(found_mm[pair] / true_mm - 1)
        line_error = np.quantile(line_mm, 0.9) / true_mm - 1
        print(f"  {' / '.join(pair):<28}{true_mm:8.2f}{errors[-1]:+11.1%}{line_error:+8.1%}")
    return max(map(abs, errors)), seconds


def small_fleets(ships, repeats=40):
    """How far one small fleet's value strays, and how often its stated range holds the truth."""
    rng, truth = np.random.default_rng(2), Truth(a_median=0.08, b=0.7, ship_share=0.5)
    true_mm, pair = truth.quantiles_mm(25, 0.9), (Exposure.BALLAST, Exposure.BALLAST)
    errors, held = [], 0
    for _ in range(repeats):
        samples = {}
        for number in range(ships):
            ages = rng.uniform(18, 26) - YEARS_BEFORE_LAST_SURVEY
            losses_mm = truth.gauged(rng, ages, PLATES).ravel()
            samples[str(number)] = {pair: Sample(np.repeat(ages, PLATES), losses_mm)}
        (fit,) = calibrate_fleet(samples, CalibrationSettings()).pairs
        errors.append(fit.p90_at_25_mm / true_mm - 1)
        held += bool(fit.p90_range_mm and fit.p90_range_mm[0] <= true_mm <= fit.p90_range_mm[1])
    low, middle, high = np.quantile(errors, [0.05, 0.5, 0.95])
    print(
        f"{ships} ships: median error {middle:+.0%} (5 to 95 %: {low:+.0%} to {high:+.0%}); "
        f"the range holds the truth in {held} of {repeats} fleets"
    )


def main():
    if "--small-fleets" in sys.argv:
        for ships in (4, 10, 30):
            small_fleets(ships)
        return 0
    (error, seconds), *_ = [run_fleet(name, *fleet) for name, fleet in FLEETS.items()]
    print(
        f"\nFirst fleet: worst error {error:.1%} (target {ERROR_TARGET:.0%}), "
        f"{seconds:.1f} s (target {SECONDS_TARGET} s)"
    )
    return int(error > ERROR_TARGET or seconds > SECONDS_TARGET)


if __name__ == "__main__":
    sys.exit(main())
