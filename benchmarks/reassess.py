"""Time and memory of one reassessment, and the start-up time of `status`.

    python -m benchmarks.reassess

Each figure is the best of several runs of a fresh process, pinned to one core where the system
allows. The baselines are the same ship with a tenth of the readings, and importing sqlalchemy.orm.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.large_ship import MEMBERS, write_large_ship

HULLWATCH = (sys.executable, "-m", "hullwatch_cli")
IMPORTS_ONLY = "import hullwatch_cli.commands.reassess, hullwatch.monitoring.reassessing"


def measure(*command, runs=1):
    """The least wall time in seconds, and the greatest peak memory in MB."""
    results = []
    for _ in range(runs):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{command} failed")
        results.append((time.perf_counter() - start, usage.ru_maxrss / 1024))
    return min(seconds for seconds, _ in results), max(megabytes for _, megabytes in results)


def main():
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for name in ("HULLWATCH_BROKER_URL", "HULLWATCH_CONFIG"):
        os.environ.pop(name, None)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    imports_s, _ = measure(sys.executable, "-c", IMPORTS_ONLY, runs=5)
    print(f"`hullwatch reassess`, {MEMBERS} members; {imports_s:.2f} s of each is start-up")
    for readings in (20_000, 200_000):
        with TemporaryDirectory() as folder:
            os.environ["HULLWATCH_DATABASE_URL"] = f"sqlite:///{folder}/fleet.db"
            ship, gaugings = write_large_ship(Path(folder), readings // 4)
            measure(*HULLWATCH, "ship", "add", ship)
            measure(*HULLWATCH, "survey", "add", "Demo Petrel", gaugings)
            seconds, megabytes = measure(*HULLWATCH, "reassess", runs=5)
            print(f"  {readings:7,} readings: {seconds:.2f} s, {megabytes:.0f} MB")
            status_s, _ = measure(*HULLWATCH, "status", runs=10)
    baseline_s, _ = measure(sys.executable, "-c", "import sqlalchemy.orm", runs=10)
    print(
        f"`hullwatch status` {status_s:.2f} s; `import sqlalchemy.orm` {baseline_s:.2f} s; "
        f"ratio {status_s / baseline_s:.2f}"
    )


if __name__ == "__main__":
    main()
