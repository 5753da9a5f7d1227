"""Time and memory of one reassessment, and the start-up time of `status`.

    python -m benchmarks.reassess

Each figure is the best of several runs, pinned to one core where the system allows. The job is
what a running worker does: load, assess, store.
The baselines are the same ship with a tenth of the readings, and importing sqlalchemy.orm.
"""

import os
import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.large_ship import MEMBERS, write_large_ship
from benchmarks.measuring import HULLWATCH, Release, measure

IN_A_WORKER = """
import gc, timeit
from hullwatch.app.jobs import request_reassessment, run_job_now
from hullwatch.app.service import service_from_environment

def job():
    request_reassessment(service, "1000007")
    assert run_job_now(service, "1000007") is None

service = service_from_environment()
gc.set_threshold(2_000_000)
print(min(timeit.repeat(job, gc.enable, number=1)))
"""


def main():
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print(f"{MEMBERS} members; the target is 2 s and 500 MB for 20,000 readings")
    for readings in (20_000, 200_000):
        with TemporaryDirectory() as folder:
            environment = Release().environment(Path(folder, "fleet.db"))
            run = partial(measure, environment=environment)
            ship, gaugings = write_large_ship(Path(folder), readings // 4)
            run(*HULLWATCH, "ship", "add", ship)
            run(*HULLWATCH, "survey", "add", "Demo Petrel", gaugings)
            command = run(*HULLWATCH, "reassess", runs=5)
            job = subprocess.check_output([sys.executable, "-c", IN_A_WORKER], env=environment)
            print(
                f"  {readings:7,} readings: the job {float(job):.2f} s; `hullwatch reassess` with "
                f"its start-up {command.wall_s:.2f} s, {command.megabytes:.0f} MB"
            )
            status_s = run(*HULLWATCH, "status", runs=10).wall_s
    baseline_s = measure(sys.executable, "-c", "import sqlalchemy.orm", runs=10).wall_s
    print(
        f"`hullwatch status` {status_s:.2f} s; `import sqlalchemy.orm` {baseline_s:.2f} s; "
        f"ratio {status_s / baseline_s:.2f}"
    )


if __name__ == "__main__":
    main()
