"""The forecast beside the straight line, five years ahead, on simulated fleets.

    python -m benchmarks.forecast_accuracy [--ships 25] [--seed 1000]

Errors are of the median against the true loss, over the members that have been gauged, since the
line exists for no others. Coverage is over all members. The exit status is 1 if a target is missed.
"""

import os

from hullwatch.assessment.assessment import fit_trusted

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import sys

import numpy as np

from benchmarks.simulated_fleet import LAWS, simulate_ship
from hullwatch.assessment.backtest import straight_line_mm
from hullwatch.assessment.screening import screen
from hullwatch.bands import loss_bands_mm
from hullwatch.settings import AssessmentSettings

MOST_RATIO, COVERAGE, MOST_ABOVE = 0.65, (0.85, 0.95), 0.08
SETTINGS = AssessmentSettings()


def outcome(simulated, surveys):
    """Rows: the truth, the 5, 50 and 95 % forecast, and the line (NaN where there is none)."""
    history, age = simulated.history(surveys), simulated.ages[surveys]
    screening = screen(history, SETTINGS.screening)
    fit = fit_trusted(screening, SETTINGS.corrosion)
    line_mm = np.full(len(history.ship.parts), np.nan)
    for gauging in screening.gaugings:
        line_mm[gauging.part_index] = straight_line_mm(history.ship, gauging, age)
    return np.vstack(
        [simulated.true_mm[surveys], *loss_bands_mm(fit.loss_draws_mm([age])), line_mm]
    )


def report(name, outcomes):
    true_mm, low_mm, median_mm, high_mm, line_mm = np.hstack(outcomes)
    gauged = ~np.isnan(line_mm)
    error_mm, line_error_mm = (np.abs(mm - true_mm)[gauged].mean() for mm in (median_mm, line_mm))
    inside, above = np.mean((low_mm <= true_mm) & (true_mm <= high_mm)), np.mean(true_mm > high_mm)
    print(
        f"{name:24}{error_mm:8.3f}{line_error_mm:8.3f}{error_mm / line_error_mm:7.2f}"
        f"{np.mean(median_mm - true_mm):+8.3f}{inside:9.1%}{above:8.1%}"
    )
    return error_mm / line_error_mm, inside, above


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ships", type=int, default=25, help="for each law")
    parser.add_argument("--seed", type=int, default=1000)
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.ships)
    fleets = {law.__name__: [simulate_ship(law, seed) for seed in seeds] for law in LAWS}
    for surveys in (1, 2, 3):
        print(f"\n{f'{surveys} survey(s)':24}  Fit mm Line mm  Ratio Bias mm  In band   Above")
        outcomes = {
            law: [outcome(ship, surveys) for ship in ships] for law, ships in fleets.items()
        }
        ratios = [report(law, each)[0] for law, each in outcomes.items()]
        ratio, inside, above = report("all", [one for each in outcomes.values() for one in each])
    targets = {
        f"error at most {MOST_RATIO} of the line's": ratio <= MOST_RATIO,
        "no worse than the line under any law": max(ratios) <= 1,
        f"coverage from {COVERAGE[0]:.0%} to {COVERAGE[1]:.0%}": COVERAGE[0]
        <= inside
        <= COVERAGE[1],
        f"at most {MOST_ABOVE:.0%} above the band": above <= MOST_ABOVE,
    }
    print("\nAfter three surveys:")
    for target, is_met in targets.items():
        print(f"  {'met' if is_met else 'MISSED'}: {target}")
    return int(not all(targets.values()))


if __name__ == "__main__":
    sys.exit(main())
