"""Is the service well? Each check only looks: none changes the database or sends a message."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from enum import StrEnum
from functools import partial
from pathlib import Path

from hullwatch.app.jobs import pending_jobs
from hullwatch.app.outbox import backlogs, configured_subscriptions
from hullwatch.app.service import Service
from hullwatch.errors import HullwatchError
from hullwatch.notify.transport import SendFailure, in_background
from hullwatch.store import assessments, jobs, ships
from hullwatch.store.outbox import Subscription
from hullwatch.store.schema import REVISIONS, known_revision

_OVERDUE = timedelta(hours=1)
_SWEEPS_MISSED = 5
_SHIPS_NAMED = 5


class Health(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAILED = "failed"


@dataclass(frozen=True)
class Check:
    name: str
    health: Health
    detail: str
    figures: dict[str, object] = field(default_factory=dict)


def examine(
    service: Service, reach_broker: Callable[[str], str], only: tuple[str, ...] = ()
) -> list[Check]:
    """`reach_broker` returns the broker's label, or raises HullwatchError."""

    def run(name: str, check: Callable[[Service], Iterator[Check]]) -> list[Check]:
        try:
            return list(check(service))
        except HullwatchError as error:
            return [Check(name, Health.FAILED, str(error))]

    def run_wanted(**checks: Callable[[Service], Iterator[Check]]) -> list[Check]:
        wanted = {name: check for name, check in checks.items() if not only or name in only}
        return [found for name, check in wanted.items() for found in run(name, check)]

    found = run("database", _check_database)
    if found[0].health is Health.OK:
        found += run("schema", _check_schema)
    has_tables = all(check.health is Health.OK for check in found)
    found += run_wanted(broker=partial(_check_broker, reach=reach_broker))
    if has_tables:
        found += run_wanted(
            sweep=_check_sweep,
            jobs=_check_jobs,
            assessments=_check_assessments,
            messages=_check_messages,
            filters=_check_filters,
        )
    return found + run_wanted(targets=_check_targets, inbox=_check_inbox)


def _check_database(service: Service) -> Iterator[Check]:
    url = service.database.url
    if url.get_backend_name() == "sqlite" and not Path(url.database or "").is_file():
        yield Check("database", Health.WARNING, f"{url.database} is not there yet. Is that right?")
        return
    with service.database.read() as connection:
        connection.exec_driver_sql("SELECT 1")
    yield Check("database", Health.OK, service.database.label)


def _check_schema(service: Service) -> Iterator[Check]:
    found = known_revision(service.database)
    if found == REVISIONS[-1]:
        yield Check("schema", Health.OK, f"{found}, the latest.")
    elif found is None:
        yield Check("schema", Health.WARNING, "The database is empty. Is it the right one?")
    else:
        yield Check("schema", Health.FAILED, f"{found} is old. Run `hullwatch db upgrade`.")


def _check_sweep(service: Service) -> Iterator[Check]:
    if not service.broker_url:
        return
    with service.database.read() as connection:
        last = jobs.last_sweep(connection)
    question = "Are `hullwatch beat` and `hullwatch worker` running?"
    if last is None:
        yield Check("sweep", Health.WARNING, f"None has run yet. {question}")
        return
    age = service.now() - last
    late = timedelta(seconds=_SWEEPS_MISSED * service.config.schedule.sweep_seconds)
    # Sweeps wait while every worker process is in a long job, so a short gap is no failure.
    stopped = late + timedelta(minutes=5)
    health = Health.FAILED if age > stopped else Health.WARNING if age > late else Health.OK
    detail = f"The last ran {_spoken(age)} ago." + f" {question}" * (health is not Health.OK)
    yield Check("sweep", health, detail, {"age_seconds": age.total_seconds()})


def _check_jobs(service: Service) -> Iterator[Check]:
    pending, now = pending_jobs(service).values(), service.now()
    failed = [job for job in pending if job.has_failed(service.config.schedule.max_attempts, now)]
    oldest = max((now - job.pending_since for job in pending), default=timedelta())
    detail = (
        f"{len(pending)} pending, the oldest for {_spoken(oldest)}."
        if pending
        else "None is pending."
    )
    if failed:
        named = "; ".join(f"{job.imo} ({job.cause})" for job in failed[:_SHIPS_NAMED])
        detail += f" {len(failed)} failed: {named}. `hullwatch reassess SHIP` tries again."
    health = Health.WARNING if any(job.last_error for job in pending) else Health.OK
    figures: dict[str, object] = {
        "owed": len(pending),
        "oldest_owed_seconds": oldest.total_seconds() if pending else None,
        "failed": [
            {"ship": job.imo, "attempts": job.attempts, "error": job.cause} for job in failed
        ],
    }
    yield Check("jobs", Health.FAILED if failed or oldest > _OVERDUE else health, detail, figures)


def _check_assessments(service: Service) -> Iterator[Check]:
    with service.database.read() as connection:
        stored = assessments.latest_entries(connection)
        entries = [stored[ship.imo] for ship in ships.list_ships(connection) if ship.imo in stored]
    oldest = max((service.now() - entry.assessed_at for entry in entries), default=timedelta())
    detail = f"{len(entries)} on record, the oldest for {_spoken(oldest)}." if entries else "None."
    if oldest > timedelta(days=service.config.schedule.stale_after_days):
        remedy = "Run `hullwatch beat`, or `hullwatch reassess` from cron."
        yield Check("assessments", Health.FAILED, f"{detail} {remedy}")
    else:
        yield Check("assessments", Health.OK, detail)


def _check_messages(service: Service) -> Iterator[Check]:
    behind = backlogs(service)
    for each in behind:
        stuck = each.failed or each.error or service.now() - each.since > _OVERDUE
        remedy = " See `hullwatch alerts outbox`." if stuck else ""
        figures: dict[str, object] = {
            "target": each.target,
            "owed": each.pending,
            "failed": each.failed,
        }
        yield Check("messages", Health.FAILED if stuck else Health.OK, f"{each}{remedy}", figures)
    if not behind:
        yield Check("messages", Health.OK, "None is waiting.")


def _check_filters(service: Service) -> Iterator[Check]:
    """A misspelt ship would be a silence that nobody asked for."""
    with service.database.read() as connection:
        fleet = ships.list_ships(connection, archived_too=True)
    for each in configured_subscriptions(service):
        if unknown := [name for name in each.ships if not ships.ships_called(fleet, name)]:
            detail = (
                f"{each.target} asks for ships that are not in the fleet: {', '.join(unknown)}."
            )
            yield Check("filters", Health.WARNING, detail)
        for detail in _passed_on(each, [ship for ship in fleet if not ship.archived_at]):
            yield Check("filters", Health.WARNING, detail)


def _passed_on(subscription: Subscription, fleet: list[ships.ShipEntry]) -> Iterator[str]:
    """A target loses a ship when another takes her former name or number."""
    for name in subscription.ships:
        for ship in fleet:
            if ship.was_called(name) and not subscription.covers(ship.imo, fleet):
                yield (
                    f"{subscription.target} asks for {name}, which used to mean {ship.title} and "
                    "now means another ship. It is sent nothing about the first."
                )


def _check_targets(service: Service) -> Iterator[Check]:
    from hullwatch.notify.sending import probe

    probes = {t.label: in_background(partial(probe, t)) for t in service.config.notify or ()}
    for label, probed in probes.items():
        try:
            yield Check("targets", Health.OK, f"{label} {probed.result()}.", {"target": label})
        except SendFailure as failure:
            yield Check("targets", Health.FAILED, f"{label}: {failure}.", {"target": label})
    if not probes:
        yield Check("targets", Health.OK, "This process has none in its configuration.")


def _check_inbox(service: Service) -> Iterator[Check]:
    if service.config.inbox is None:
        return
    from hullwatch.app.inbox import rejected_files, ship_folders

    root = Path(service.config.inbox.path)
    usable = os.R_OK | os.W_OK | os.X_OK
    folders = [root, *(ship_folders(root) if root.is_dir() and os.access(root, usable) else ())]
    if shut := [path for path in folders if not (path.is_dir() and os.access(path, usable))]:
        yield Check("inbox", Health.FAILED, f"{shut[0]} is not a folder that can be written.")
    elif rejected := rejected_files(root):
        yield Check("inbox", Health.WARNING, f"{len(rejected)} rejected, such as {rejected[0]}")
    else:
        yield Check("inbox", Health.OK, str(root))


def _check_broker(service: Service, reach: Callable[[str], str]) -> Iterator[Check]:
    url = service.broker_url
    yield Check(
        "broker", Health.OK, reach(url) if url else "None: commands do the work themselves."
    )


def _spoken(age: timedelta) -> str:
    seconds = max(age.total_seconds(), 0)
    for unit, length in (("days", 86_400), ("h", 3_600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.0f} {unit}"
    return f"{seconds:.0f} s"
