"""The pending reassessments: one row per ship, claimed under a lease.

Requests only raise a counter, so any number collapse into one run, and one that arrives mid-run
leaves the job pending. The lease only saves duplicate work; `complete` is what keeps an older
result from replacing a newer one. An archived ship has nothing pending, whatever is requested.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum
from uuid import uuid4

from sqlalchemy import ColumnElement, Connection, case, insert, literal, or_, select, true, update

from hullwatch.store.archive import is_active
from hullwatch.store.database import upsert
from hullwatch.store.tables import UtcTime, assessments, heartbeats, jobs, latest_assessments

_PENDING = (jobs.c.requested > jobs.c.completed) & is_active(jobs.c.imo)
_MOST_AT_ONCE = 10_000


_SWEEP = "sweep"


class Priority(IntEnum):
    """Lower runs first."""

    NEW_RECORD = 0
    FLEET_RUN = 1


@dataclass(frozen=True)
class Claim:
    imo: str
    request: int
    attempt: int
    token: str


@dataclass(frozen=True)
class PendingJob:
    imo: str
    pending_since: datetime
    attempts: int
    lease_until: datetime | None
    last_error: str | None

    @property
    def cause(self) -> str:
        """Of a job that has failed."""
        return self.last_error or "the worker stopped without a result"

    def is_running(self, now: datetime) -> bool:
        return self.lease_until is not None and self.lease_until > now

    def has_failed(self, max_attempts: int, now: datetime) -> bool:
        """Out of tries. A new request gives it more."""
        return self.attempts >= max_attempts and not self.is_running(now)


def create(connection: Connection, imo: str, now: datetime) -> None:
    connection.execute(
        insert(jobs).values(
            imo=imo,
            requested=0,
            completed=0,
            priority=Priority.NEW_RECORD,
            owed_since=now,
            attempts=0,
            next_try_at=now,
        )
    )


def request(connection: Connection, imo: str | None, now: datetime) -> None:
    """Request a reassessment of one ship or, at a lower priority, of every ship."""
    if imo is not None:
        _mark_pending(connection, jobs.c.imo == imo, Priority.NEW_RECORD, now)
        return
    # Two fleet-wide requests would deadlock if they locked the rows in different orders.
    connection.execute(select(jobs.c.imo).order_by(jobs.c.imo).with_for_update())
    _mark_pending(connection, true(), Priority.FLEET_RUN, now)


def restart(connection: Connection, imo: str, now: datetime) -> None:
    """Request a reassessment, and have the result of one that is running dropped."""
    connection.execute(
        update(jobs)
        .where(jobs.c.imo == imo)
        .values(completed=jobs.c.requested, lease_token=None, lease_until=None)
    )
    request(connection, imo, now)


def request_aged(
    connection: Connection, assessed_before: datetime, now: datetime, outdated: Sequence[str] = ()
) -> int:
    """Request one for each ship whose assessment is older, and for those that are `outdated`.

    A job that gave up is left as it is.
    """
    is_old = assessments.c.assessed_at <= assessed_before
    is_old |= assessments.c.imo.in_(outdated[:_MOST_AT_ONCE])
    aged = (
        select(assessments.c.imo)
        .select_from(assessments.join(latest_assessments))
        .where(is_old, is_active(assessments.c.imo))
    )
    idle = (
        select(jobs.c.imo).where(~_PENDING, jobs.c.imo.in_(aged)).with_for_update(skip_locked=True)
    )
    imos = connection.scalars(idle.limit(_MOST_AT_ONCE)).all()
    _mark_pending(connection, jobs.c.imo.in_(imos), Priority.FLEET_RUN, now)
    return len(imos)


def claim_next(
    connection: Connection, now: datetime, lease_until: datetime, max_attempts: int
) -> Claim | None:
    """Take the most urgent job that is due and not leased."""
    due = _is_due(now, max_attempts)
    queue = select(jobs.c.imo).where(due).order_by(jobs.c.priority, jobs.c.owed_since, jobs.c.imo)
    # SQLite ignores the row lock, and needs none: it has one writer at a time.
    imo = connection.scalar(queue.limit(1).with_for_update(skip_locked=True))
    return _claim(connection, due & (jobs.c.imo == imo), lease_until) if imo else None


def any_due(
    connection: Connection, now: datetime, max_attempts: int, imo: str | None = None
) -> bool:
    query = select(jobs.c.imo).where(_is_due(now, max_attempts)).limit(1)
    return connection.scalar(query.where(jobs.c.imo == imo) if imo else query) is not None


def take_over(connection: Connection, imo: str, lease_until: datetime) -> Claim | None:
    """Take a ship's pending job whoever holds it, for a caller who waits for the result."""
    return _claim(connection, _PENDING & (jobs.c.imo == imo), lease_until)


def extend_lease(connection: Connection, claim: Claim, lease_until: datetime) -> None:
    connection.execute(update(jobs).where(_held(claim)).values(lease_until=lease_until))


def complete(connection: Connection, claim: Claim) -> bool:
    """False if a result at least as new is stored: the caller must then drop its own."""
    is_newer = (jobs.c.imo == claim.imo) & (jobs.c.completed < claim.request)
    # A claim on a ship that had this number before may be ahead of the present one's count.
    is_newer &= jobs.c.requested >= claim.request
    done = connection.execute(
        update(jobs).where(is_newer).values(completed=claim.request, attempts=0, last_error=None)
    )
    connection.execute(update(jobs).where(_held(claim)).values(lease_token=None, lease_until=None))
    return done.rowcount == 1


def fail(connection: Connection, claim: Claim, error: str, next_try_at: datetime) -> None:
    # A request made since the claim may have mended the cause, so it does not wait.
    unchanged = jobs.c.requested == claim.request
    connection.execute(
        update(jobs)
        .where(_held(claim))
        .values(
            lease_token=None,
            lease_until=None,
            last_error=error,
            next_try_at=case((unchanged, literal(next_try_at, UtcTime)), else_=jobs.c.next_try_at),
        )
    )


def pending_jobs(connection: Connection) -> dict[str, PendingJob]:
    rows = connection.execute(select(jobs).where(_PENDING))
    return {
        row.imo: PendingJob(
            imo=row.imo,
            pending_since=row.owed_since,
            attempts=row.attempts,
            lease_until=row.lease_until,
            last_error=row.last_error,
        )
        for row in rows
    }


def _mark_pending(
    connection: Connection, which: ColumnElement[bool], priority: Priority, now: datetime
) -> None:
    connection.execute(
        update(jobs)
        .where(which)
        .values(
            requested=jobs.c.requested + 1,
            priority=case(
                (_PENDING & (jobs.c.priority < priority), jobs.c.priority), else_=priority
            ),
            owed_since=case((_PENDING, jobs.c.owed_since), else_=literal(now, UtcTime)),
            attempts=0,
            next_try_at=now,
            last_error=None,
        )
    )


def _is_due(now: datetime, max_attempts: int) -> ColumnElement[bool]:
    unleased = or_(jobs.c.lease_until.is_(None), jobs.c.lease_until <= now)
    return _PENDING & unleased & (jobs.c.next_try_at <= now) & (jobs.c.attempts < max_attempts)


def _held(claim: Claim) -> ColumnElement[bool]:
    return (jobs.c.imo == claim.imo) & (jobs.c.lease_token == claim.token)


def _claim(connection: Connection, which: ColumnElement[bool], until: datetime) -> Claim | None:
    """The try is counted here, so that a job which kills its worker runs out of tries too."""
    token = uuid4().hex
    row = connection.execute(
        update(jobs)
        .where(which)
        .values(lease_token=token, lease_until=until, attempts=jobs.c.attempts + 1)
        .returning(jobs.c.imo, jobs.c.requested, jobs.c.attempts)
    ).first()
    return (
        Claim(imo=row.imo, request=row.requested, attempt=row.attempts, token=token)
        if row
        else None
    )


def record_sweep(connection: Connection, now: datetime) -> None:
    upsert(connection, heartbeats, {"name": _SWEEP, "at": now}, "at")


def last_sweep(connection: Connection) -> datetime | None:
    at: datetime | None = connection.scalar(select(heartbeats.c.at).filter_by(name=_SWEEP))
    return at
