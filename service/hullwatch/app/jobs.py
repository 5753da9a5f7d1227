"""Pending reassessments: requesting, running and waiting for them, and the periodic sweep."""

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta

from hullwatch.app.outbox import tend_outbox
from hullwatch.app.service import Service
from hullwatch.assessment.results import METHOD
from hullwatch.errors import HullwatchError
from hullwatch.store import assessments, jobs, ships, surveys
from hullwatch.store.database import DatabaseUnavailable
from hullwatch.store.jobs import PendingJob

log = logging.getLogger(__name__)

_LONGEST_ERROR = 300


PATIENCE_SECONDS = 120.0
"""How long no worker at all may be seen at work."""

_POLL_SECONDS = 0.2
_NUDGE_SECONDS = 3.0


def request_reassessment(service: Service, imo: str | None) -> None:
    """Of one ship, or of the fleet."""
    with service.database.write() as connection:
        if imo is not None:
            ships.lock_ship(connection, imo)
        jobs.request(connection, imo, service.now())


def pending_jobs(service: Service) -> dict[str, jobs.PendingJob]:
    with service.database.read() as connection:
        return jobs.pending_jobs(connection)


def is_job_due(service: Service, imo: str | None = None) -> bool:
    """For one ship, or for any."""
    with service.database.read() as connection:
        return jobs.any_due(connection, service.now(), service.config.schedule.max_attempts, imo)


def claim_next_job(service: Service) -> jobs.Claim | None:
    """The most urgent job that is due, for `run_job`."""
    with service.database.write() as connection:
        return jobs.claim_next(
            connection, service.now(), _lease_end(service), service.config.schedule.max_attempts
        )


def run_job_now(service: Service, imo: str) -> str | None:
    """Run what is pending for one ship without waiting for its turn. Returns the error, if any.

    A ship that has a copy of one of her surveys may have a job pending too, which is run next.
    """
    error = _take_over(service, imo)
    with service.database.read() as connection:
        alike = {each.other_imo for each in surveys.similar_surveys(connection, imo)}
    for sister in sorted(alike):
        if is_job_due(service, sister):
            _take_over(service, sister)
    return error


def _take_over(service: Service, imo: str) -> str | None:
    with service.database.write() as connection:
        claim = jobs.take_over(connection, imo, _lease_end(service))
    return run_job(service, claim) if claim else None


def run_job(service: Service, claim: jobs.Claim) -> str | None:
    """Returns the error, if any, which is also stored with the job."""
    job = f"ship={claim.imo} job={claim.request} attempt={claim.attempt}"
    log.info("%s started", job)
    try:
        with _lease_kept(service, claim):
            # Under the lease, because loading NumPy and SciPy can outlast a short one.
            from hullwatch.app.assessments import reassess

            stored = reassess(service, claim)
    except DatabaseUnavailable:
        log.warning("%s lost the database; it runs again when its lease ends", job)
        raise
    except Exception as error:  # Whatever stops one ship must not stop the fleet.
        log.exception("%s failed", job)
        cause = " ".join(f"{type(error).__name__}: {error}".split())[:_LONGEST_ERROR]
        wait = timedelta(
            seconds=service.config.schedule.retry_seconds * 2 ** min(claim.attempt - 1, 10)
        )
        with service.database.write() as connection:
            jobs.fail(connection, claim, cause, service.now() + wait)
        return cause
    dropped = "dropped: a newer result is stored, or she was archived or renumbered"
    log.info("%s %s", job, "done" if stored else dropped)
    return None


@contextmanager
def _lease_kept(service: Service, claim: jobs.Claim) -> Iterator[None]:
    """Extend the lease while the job runs, so that only a silent worker loses it."""
    finished = threading.Event()

    def extend() -> None:
        while not finished.wait(service.config.schedule.lease_seconds / 3):
            with suppress(DatabaseUnavailable), service.database.write() as connection:
                jobs.extend_lease(connection, claim, _lease_end(service))

    threading.Thread(target=extend, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def _lease_end(service: Service) -> datetime:
    return service.now() + timedelta(seconds=service.config.schedule.lease_seconds)


def follow_jobs(
    service: Service, imos: Sequence[str], nudge: Callable[[], object]
) -> Iterator[tuple[str, str | None]]:
    """Yield each ship as her job ends, with the error if it failed.

    `nudge` is called while nobody works, so that a lost message or worker needs no sweep.
    """
    waiting, seen = set(imos), pending_jobs(service)
    active_at = nudged_at = time.monotonic()
    while True:
        pending, now = pending_jobs(service), service.now()
        for imo in sorted(waiting):
            error = _error(service, pending[imo]) if imo in pending else None
            if error or imo not in pending:
                waiting.remove(imo)
                yield imo, error
        if not waiting:
            return
        if pending != seen or any(job.is_running(now) for job in pending.values()):
            seen, active_at = pending, time.monotonic()
        if time.monotonic() - active_at > PATIENCE_SECONDS:
            raise HullwatchError(
                f"The records are stored, but no worker has taken up the reassessment in "
                f"{PATIENCE_SECONDS:g} s. It stays pending. `hullwatch doctor` shows what is wrong."
            )
        if time.monotonic() - max(active_at, nudged_at) > _NUDGE_SECONDS:
            nudge()
            nudged_at = time.monotonic()
        time.sleep(_POLL_SECONDS)


def _error(service: Service, job: PendingJob) -> str | None:
    now = service.now()
    if job.has_failed(service.config.schedule.max_attempts, now):
        return job.cause
    return job.last_error if job.attempts and not job.is_running(now) else None


def sweep(service: Service) -> None:
    """It only makes work pending, so any number may run at once."""
    now = service.now()
    aged = now - timedelta(hours=service.config.schedule.reassess_hours)
    with service.database.read() as connection:
        stored = assessments.latest_entries(connection)
    outdated = [imo for imo, entry in stored.items() if entry.summary.method < METHOD]
    with service.database.write() as connection:
        jobs.record_sweep(connection, now)
        if count := jobs.request_aged(connection, aged, now, outdated):
            log.info("scheduled the reassessment of %d ships", count)
    tend_outbox(service)
