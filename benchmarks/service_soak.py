"""Surveys arrive while workers, beat, Redis and PostgreSQL are killed at random.

    python -m benchmarks.service_soak [--surveys 200]

The webhook fails one request in five. The baseline is the same surveys in one undisturbed
process. Exits with 1 if anything was lost, stored twice or told under two ids.
"""

import random
import sys
import time
from collections import Counter
from contextlib import closing, suppress
from dataclasses import replace

from benchmarks.service_stack import size_option, stack
from hullwatch.app.alerts import alert_history, resolved_alerts
from hullwatch.app.jobs import run_job_now
from hullwatch.app.service import Service
from hullwatch.app.status import fleet_status, ship_status
from hullwatch.app.surveys import list_surveys
from hullwatch.store.schema import open_database
from hullwatch_workers.broker import BrokerUnavailable, Task, wake
from tests.support.small_fleet import add_survey_file, add_young_ship, write_coatings

SHIPS = 10
SURVEYS_PER_KILL = 6
PAUSE_SECONDS = 0.5
SETTINGS = """
[schedule]
sweep_seconds = 1
lease_seconds = 2
[delivery]
retry_seconds = 0.2
"""


class Saboteur:
    def __init__(self, deployed, chance):
        self._deployed, self._chance = deployed, chance
        self._running = [(name, deployed.ready(name)) for name in ("worker", "worker", "beat")]
        self.kills = Counter()

    def strike(self):
        victim = self._chance.choice([0, 0, 1, 1, 2, "redis", "postgresql"])
        if isinstance(victim, int):
            name, process = self._running[victim]
            process.kill()
            self._running[victim] = name, self._deployed.start(name)
        else:
            name, server = victim, getattr(self._deployed, victim)
            server.stop()
            server.start()
        self.kills[name] += 1


def soak(deployed, surveys, chance):
    saboteur = Saboteur(deployed, chance)
    deployed.hook.script = [chance.choice([204] * 4 + [500]) for _ in range(3 * len(surveys))]
    for number, (imo, path) in enumerate(surveys, start=1):
        add_survey_file(deployed.service, imo, path)
        with suppress(BrokerUnavailable):
            wake(deployed.redis.url, Task.REASSESS)
        if number % SURVEYS_PER_KILL == 0:
            # Soon after the wake-up, to fall within the job or its delivery.
            time.sleep(chance.uniform(0, 0.1))
            saboteur.strike()
        time.sleep(PAUSE_SECONDS)
    deployed.wait_until_idle(seconds=600)
    return saboteur.kills


def differing_ships(deployed, surveys):
    with closing(open_database(f"sqlite:///{deployed.folder / 'calm.db'}")) as database:
        calm = Service(database)
        imos = [add_young_ship(calm, deployed.folder, index) for index in range(SHIPS)]
        for imo, path in surveys:
            add_survey_file(calm, imo, path)
        for imo in imos:
            assessed_at = ship_status(deployed.service, imo)[0].assessed_at
            run_job_now(replace(calm, now=lambda at=assessed_at: at), imo)
        return [imo for imo in imos if result(calm, imo) != result(deployed.service, imo)]


def result(service, imo):
    status, detail = ship_status(service, imo)
    # A forecast alert may outlive its finding, which depends on the assessments in between.
    coating = [alert.finding for alert in status.alerts if alert.finding.rule == "coating"]
    return status.summary, detail, coating, [s.date for s in list_surveys(service, imo)]


def mistold_alerts(deployed):
    """Those whose delivered changes, each id counted once, are not their history."""
    service = deployed.service
    told = [alert for request in deployed.hook.accepted for alert in request.body["alerts"]]
    alerts = [
        *resolved_alerts(service, None),
        *(a for s in fleet_status(service) for a in s.alerts),
    ]
    return len(told), [
        alert.id
        for alert in alerts
        if [each["change"] for each in told if each["id"] == alert.id]
        != [each.change for each in alert_history(service, alert.id)[1] if each.change != "updated"]
    ]


def main():
    count, chance = size_option(__doc__, "surveys", 200), random.Random(1)
    with stack(SETTINGS) as deployed:
        imos = [add_young_ship(deployed.service, deployed.folder, n) for n in range(SHIPS)]
        grades = [chance.choice(["GOOD", "FAIR", "POOR"]) for _ in range(count)]
        surveys = [
            (imos[number % SHIPS], write_coatings(deployed.folder, 1 + number // SHIPS, WBT1=grade))
            for number, grade in enumerate(grades)
        ]
        kills = soak(deployed, surveys, chance)
        stored = sum(len(list_surveys(deployed.service, imo)) for imo in imos)
        differing, (told, mistold) = differing_ships(deployed, surveys), mistold_alerts(deployed)
        requests, messages = len(deployed.hook.requests), len(deployed.hook.accepted)
    print(f"Killed: {dict(kills)}. Surveys stored: {stored} of {count}.")
    print(f"Ships that differ from the undisturbed run: {len(differing)} of {SHIPS}.")
    print(
        f"{told} changes in {messages} messages and {requests} requests; mistold: {len(mistold)}."
    )
    sys.exit(bool(stored != count or differing or mistold or not told))


if __name__ == "__main__":
    main()
