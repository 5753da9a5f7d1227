"""Time and memory of one reassessment, and the start-up time of `status`.

    python -m benchmarks.reassess

Each figure is the best of several runs, pinned to one core where the system allows. The job is
what a running worker does: load, assess, store.
The baselines are the same ship with a tenth of the readings, and importing sqlalchemy.orm.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.large_ship import MEMBERS, write_large_ship

HULLWATCH = (sys.executable, "-m", "hullwatch_cli")
IN_A_WORKER = """
import gc, timeit
from hullwatch.app.jobs import request_reassessment, run_job_now
from hullwatch.app.service import service_from_environment

def job():
    request_reassessment(service, "1000007")
    assert run_job_now(service, "1000007") is None

service = service_from_environment()
gc.set_threshold(200_000)
print(min(timeit.repeat(job, gc.enable, number=1)))
"""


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
    for name in ("HULLWATCH_BROKER_URL", "HULLWATCH_CONFIG", "PYTHONDONTWRITEBYTECODE"):
        os.environ.pop(name, None)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print(f"{MEMBERS} members; the target is 2 s and 500 MB for 20,000 readings")
    for readings in (20_000, 200_000):
        with TemporaryDirectory() as folder:
            os.environ["HULLWATCH_DATABASE_URL"] = f"sqlite:///{folder}/fleet.db"
            ship, gaugings = write_large_ship(Path(folder), readings // 4)
            measure(*HULLWATCH, "ship", "add", ship)
            measure(*HULLWATCH, "survey", "add", "Demo Petrel", gaugings)
            seconds, megabytes = measure(*HULLWATCH, "reassess", runs=5)
            job_s = float(subprocess.check_output([sys.executable, "-c", IN_A_WORKER]))
            print(
                f"  {readings:7,} readings: the job {job_s:.2f} s; `hullwatch reassess` with its "
                f"start-up {seconds:.2f} s, {megabytes:.0f} MB"
            )
            status_s, _ = measure(*HULLWATCH, "status", runs=10)
    baseline_s, _ = measure(sys.executable, "-c", "import sqlalchemy.orm", runs=10)
    print(
        f"`hullwatch status` {status_s:.2f} s; `import sqlalchemy.orm` {baseline_s:.2f} s; "
        f"ratio {status_s / baseline_s:.2f}"
    )


if __name__ == "__main__":
    main()
