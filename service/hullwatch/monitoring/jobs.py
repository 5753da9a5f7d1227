"""Running owed reassessments: the same code in a worker and in the calling process."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta

from hullwatch.monitoring.service import Service
from hullwatch.store import fingerprints, jobs
from hullwatch.store.database import DatabaseUnavailable

log = logging.getLogger(__name__)

_LONGEST_ERROR = 300


def request_reassessment(service: Service, imo: str | None) -> None:
    """Of one ship, or of the fleet."""
    with service.database.write() as connection:
        jobs.request(connection, imo, service.now())


def owed_jobs(service: Service) -> dict[str, jobs.OwedJob]:
    with service.database.read() as connection:
        return jobs.owed_jobs(connection)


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
    """Run what is owed for one ship without waiting for its turn. Returns the error, if any.

    A change to her surveys may have left a ship with a copy of one owed too, so that is run next.
    """
    error = _take_over(service, imo)
    with service.database.read() as connection:
        alike = {each.other_imo for each in fingerprints.likenesses(connection, imo)}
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
            from hullwatch.monitoring.reassessing import reassess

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
    log.info("%s %s", job, "done" if stored else "dropped: a newer result is stored")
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
