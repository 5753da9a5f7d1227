"""A fleet-wide reassessment with one worker and with two, `status` on that fleet, and its storage.

    python -m benchmarks.service_fleet [--ships 1000]

The ships are simulated boxes of four plates, with a hull girder and two surveys each: so small that
the service's own cost per job shows, which is the hard case for scaling. Each worker has one
process. PostgreSQL and Redis share the machine's cores with them.
"""

import random
import time

import psutil
from sqlalchemy import func, select

from benchmarks.service_stack import seconds, size_option, stack, verdict
from hullwatch.app.ships import add_ship
from hullwatch.store import tables
from tests.support.box_ship import PLATES, write_gaugings, write_ship, years_ago
from tests.support.small_fleet import add_survey_file, imo_number

TARGET_SPEED_UP, TARGET_STATUS_SECONDS = 1.7, 2
GROWING = (tables.assessments, tables.alerts, tables.alert_changes, tables.deliveries)


def add_fleet(deployed, count):
    chance = random.Random(1)
    for index in range(count):
        imo, rate_mm = imo_number(index), chance.uniform(0.02, 0.4)
        add_ship(deployed.service, write_ship(deployed.folder, f"Box {index}", imo))
        for ago in (6, 1):
            gauged = {name: 20 - rate_mm * (11 - ago) * chance.uniform(0.8, 1.2) for name in PLATES}
            survey = write_gaugings(deployed.folder, years_ago(ago), gauged)
            add_survey_file(deployed.service, imo, survey)


def scalar(deployed, query):
    with deployed.service.database.read() as connection:
        return connection.scalar(query)


def rows(deployed):
    return sum(scalar(deployed, select(func.count()).select_from(table)) for table in GROWING)


def fleet_run(deployed, worker):
    """Seconds from the request to the last result, and the worker's memory in MB on the way."""
    (process,) = psutil.Process(worker.pid).children()
    jobs, memory_mb = tables.jobs.c, []
    deployed.json("reassess")
    while scalar(deployed, select(func.count()).where(jobs.requested > jobs.completed)):
        memory_mb.append(process.memory_info().rss / 1e6)
        time.sleep(0.25)
    began = scalar(deployed, select(func.min(jobs.next_try_at)))
    ended = scalar(deployed, select(func.max(tables.assessments.c.assessed_at)))
    return (ended - began).total_seconds(), memory_mb


def main():
    count = size_option(__doc__, "ships", 1000)
    with stack() as deployed:
        add_fleet(deployed, count)
        first, second = (deployed.ready("worker", "--concurrency", 1) for _ in range(2))
        deployed.wait_until_idle(seconds=3600, poll_seconds=1)
        rows_before = rows(deployed)

        two, _ = fleet_run(deployed, first)
        second.stop()
        one, memory_mb = fleet_run(deployed, first)
        print(f"{count:,} ships: one worker {one:.1f} s, two workers {two:.1f} s")
        met = verdict(one / two >= TARGET_SPEED_UP)
        print(f"Speed-up {one / two:.2f} (target {TARGET_SPEED_UP}: {met})")
        print(f"Worker process, last run: {memory_mb[0]:.0f} MB first, {memory_mb[-1]:.0f} MB last")
        first.stop()

        took = min(seconds(deployed.run, "status") for _ in range(3))
        met = verdict(took < TARGET_STATUS_SECONDS)
        bare = min(seconds(deployed.run, "--version") for _ in range(3))
        print(
            f"status {took:.2f} s (target {TARGET_STATUS_SECONDS} s: {met}); --version {bare:.2f} s"
        )

        backup = deployed.folder / "backup.db"
        deployed.json("db", "backup", backup)
        print(f"Rows added by two fleet-wide runs: {rows(deployed) - rows_before}")
        print(f"Backup: {backup.stat().st_size / count / 1000:.0f} kB a ship")


if __name__ == "__main__":
    main()
