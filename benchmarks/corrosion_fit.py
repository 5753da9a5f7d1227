"""CPU time and memory of the corrosion fit with one full draw, on a ship of 1,000 members.

    python -m benchmarks.corrosion_fit

The baseline for ten times the readings is the first row. Times are the best of three.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import time
import tracemalloc

import numpy as np

from benchmarks.large_ship import large_history
from hullwatch.corrosion.forecast.fit import fit_corrosion
from hullwatch.settings import CorrosionSettings

AGES = np.arange(35.0).tolist()


def fit_and_draw(history):
    start = time.process_time()
    fit_corrosion(history, CorrosionSettings()).loss_draws_mm(AGES)
    return time.process_time() - start


def main():
    for readings in (20_000, 200_000):
        history = large_history(readings // 4)
        seconds = min(fit_and_draw(history) for _ in range(3))
        tracemalloc.start()
        fit_and_draw(history)
        megabytes = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        parts = len(history.ship.parts)
        print(
            f"{parts:,} parts, {readings:,} readings: {seconds:.2f} s, {megabytes:.0f} MB allocated"
        )


if __name__ == "__main__":
    main()
