"""Time, memory and file size of `hullwatch report`.

    python -m benchmarks.report

A ship's report assesses and plans her, so its baseline is `hullwatch plan`. The fleet's reads
stored results, as its baseline `hullwatch status --all` does; its ships are copies of one.
"""

import os
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.large_ship import MEMBERS, write_large_ship
from benchmarks.measuring import HULLWATCH, measure
from hullwatch.alerts.life_cycle import reconcile
from hullwatch.app.service import service_from_environment
from hullwatch.app.status import ship_status
from hullwatch.store import alerts, assessments, ships

SHIP = "Demo Petrel"
FLEET_SIZE = 500


def copy_results(copies):
    """Sister ships with the stored assessment and alerts of the first, and no records."""
    service = service_from_environment()
    status, detail = ship_status(service, SHIP)
    findings, imo, now = [alert.finding for alert in status.alerts], status.ship.imo, service.now()
    with closing(service.database), service.database.write() as connection:
        revision, ship = ships.latest_revision(connection, imo)
        entry = assessments.latest_entries(connection, imo)[imo]
        inputs = assessments.Inputs(revision, (), (), None, {}, "")
        forecast = assessments.StoredForecast(b"", (), b"")
        for number in range(copies):
            sister = replace(ship, imo=str(2_000_000 + number), name=f"Sister {number}")
            ships.register(connection, sister, now)
            assessments.save_assessment(connection, sister.imo, inputs, entry, detail, forecast)
            for transition in reconcile([], findings, {}, lambda finding: finding):
                alerts.apply_transition(connection, sister.imo, transition, frozenset(), now)


def compare(title, subject, baseline, output):
    seconds, _, megabytes = measure(*HULLWATCH, "report", *subject, "--output", output, runs=2)
    baseline_s = measure(*HULLWATCH, *baseline, runs=2).wall_s
    print(
        f"{title}: {seconds:.1f} s, {megabytes:.0f} MB, a file of "
        f"{output.stat().st_size / 1000:,.0f} kB; `{baseline[0]}` {baseline_s:.1f} s"
    )


def main():
    for name in ("HULLWATCH_BROKER_URL", "HULLWATCH_CONFIG"):
        os.environ.pop(name, None)
    with TemporaryDirectory() as folder:
        os.environ["HULLWATCH_DATABASE_URL"] = f"sqlite:///{folder}/fleet.db"
        ship, gaugings = write_large_ship(Path(folder))
        measure(*HULLWATCH, "ship", "add", ship)
        measure(*HULLWATCH, "survey", "add", SHIP, gaugings)
        output = Path(folder, "report.html")
        compare(f"One ship of {MEMBERS} members", [SHIP], ["plan", SHIP], output)
        copy_results(FLEET_SIZE - 1)
        compare(f"{FLEET_SIZE} such ships", [], ["status", "--all"], output)


if __name__ == "__main__":
    main()
