"""The forecast beside the straight line, five years ahead, on simulated ships.

    python -m benchmarks.forecast_accuracy [--ships 25] [--seed 1000] [--by-law] [ROW ...]

Errors are of the median against the true loss, over the members that have been gauged, since the
line exists for no others. Coverage is over all members, and "mean" is the coverage of a ship's
mean loss, which is what moves her modulus. The exit status is 1 if a row misses its bounds.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import sys
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from benchmarks.simulated_fleet import CLEAN, LAWS, Conditions, simulate_ship
from hullwatch.assessment.assessment import fit_trusted
from hullwatch.assessment.backtest import straight_line_mm
from hullwatch.assessment.screening import screen
from hullwatch.bands import loss_bands_mm
from hullwatch.class_rules.wastage_limits import wastage_limits
from hullwatch.corrosion.forecast.other_ships import OtherShips
from hullwatch.settings import AssessmentSettings

COVERAGE, MOST_ABOVE = (0.85, 0.95), 0.08
SETTINGS = AssessmentSettings()


class Row(NamedTuple):
    conditions: Conditions
    surveys: int
    most_ratio: float
    sisters: int = 0
    """How many sister ships have had three surveys."""


OFFSET = Conditions(offset_mm=0.2)
FIELD = replace(OFFSET, rolled_mm=(0.1, 0.2), spot_share=0.3, renewed_share=0.05)
AT_TEN = Conditions(first_age=10)
ROWS = {
    "clean": Row(CLEAN, 3, 0.55),
    "offset": Row(OFFSET, 3, 0.7),
    "field": Row(FIELD, 3, 0.75),
    "follow-up": Row(Conditions(follow_up_share=0.08), 3, 0.75),
    "two": Row(CLEAN, 2, 0.75),
    "one": Row(AT_TEN, 1, 0.85),
    "one-sisters": Row(AT_TEN, 1, 0.85, sisters=3),
}


class Score(NamedTuple):
    error_mm: float
    line_error_mm: float
    bias_mm: float
    inside: float
    above: float
    mean_inside: float

    @property
    def ratio(self) -> float:
        return self.error_mm / self.line_error_mm


@cache
def screened(law, seed, conditions, surveys, sister=0):
    simulated = simulate_ship(law, seed, conditions=conditions, sister=sister)
    history = simulated.history(surveys)
    return simulated, screen(history, SETTINGS.screening, wastage_limits(history, SETTINGS.limits))


def evidence(law, seed, conditions, sister):
    return fit_trusted(screened(law, seed, conditions, 3, sister)[1], SETTINGS.corrosion).evidence


def outcome(law, seed, row):
    """The truth, the 5, 50 and 95 % forecast and the line, by member and then for her mean."""
    simulated, screening = screened(law, seed, row.conditions, row.surveys)
    sisters = [evidence(law, seed, row.conditions, 1 + n) for n in range(row.sisters)]
    fit = fit_trusted(screening, SETTINGS.corrosion, None, OtherShips(sisters))
    age = simulated.ages[row.surveys]
    line_mm = np.full(len(simulated.ship.parts) + 1, np.nan)
    for gauging in screening.gaugings:
        line_mm[gauging.part_index] = straight_line_mm(simulated.ship, gauging, age)
    true_mm, draws_mm = (
        np.concatenate([mm, mm.mean(axis=-1, keepdims=True)], axis=-1)
        for mm in (simulated.true_mm[row.surveys], fit.loss_draws_mm([age]))
    )
    return np.vstack([true_mm, *loss_bands_mm(draws_mm), line_mm])


def score(row, seeds, laws=LAWS):
    """Score one ship for each law and seed."""
    outcomes = np.stack([outcome(law, seed, row) for law in laws for seed in seeds], axis=1)
    true_mm, low_mm, median_mm, high_mm, line_mm = outcomes
    is_inside, is_gauged = (low_mm <= true_mm) & (true_mm <= high_mm), ~np.isnan(line_mm)
    return Score(
        *(np.abs(mm - true_mm)[is_gauged].mean() for mm in (median_mm, line_mm)),
        np.mean((median_mm - true_mm)[:, :-1]),
        is_inside[:, :-1].mean(),
        np.mean((true_mm > high_mm)[:, :-1]),
        is_inside[:, -1].mean(),
    )


def meets(row, result):
    is_honest = COVERAGE[0] <= result.inside <= COVERAGE[1] and result.above <= MOST_ABOVE
    return is_honest and result.ratio <= row.most_ratio


def line(name, result):
    return (
        f"{name:26}{result.error_mm:7.3f}{result.line_error_mm:9.3f}{result.ratio:7.2f}"
        f"{result.bias_mm:+9.3f}{result.inside:9.1%}{result.above:7.1%}{result.mean_inside:6.0%}"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", default=list(ROWS), help=", ".join(ROWS))
    parser.add_argument("--ships", type=int, default=25, help="for each law")
    parser.add_argument("--seed", type=int, default=1000)
    parser.add_argument("--by-law", action="store_true")
    options = parser.parse_args()
    seeds, missed = range(options.seed, options.seed + options.ships), 0
    print(f"{'':26} Fit mm  Line mm  Ratio  Bias mm  In band  Above  Mean")
    for name in options.rows:
        result = score(ROWS[name], seeds)
        missed += not meets(ROWS[name], result)
        print(line(name, result), "" if meets(ROWS[name], result) else "MISSED", flush=True)
        for law in LAWS if options.by_law else ():
            print(line(f"  {law.__name__}", score(ROWS[name], seeds, [law])))
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
