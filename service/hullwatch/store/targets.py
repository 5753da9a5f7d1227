"""What the database knows of each target: what it wants to hear, and when it may next be tried.

One process at a time sends to a target, under a lease. That keeps its messages in order, and a
target that hangs takes up one worker process at most.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from uuid import uuid4

from sqlalchemy import Column, ColumnElement, Connection, exists, or_, select, update

from hullwatch.assessment.finding import Severity
from hullwatch.store.database import upsert
from hullwatch.store.deliveries import State
from hullwatch.store.documents import SUBSCRIPTION_KEYS, declare, from_json, to_json
from hullwatch.store.ships import ShipEntry
from hullwatch.store.tables import deliveries, targets


@dataclass(frozen=True)
class Subscription:
    target: str
    ships: tuple[str, ...]
    """IMO numbers or names; empty for the whole fleet."""
    min_severity: Severity

    def covers(self, ship: ShipEntry) -> bool:
        return not self.ships or any(map(ship.is_called, self.ships))


declare(Subscription, SUBSCRIPTION_KEYS)


@dataclass(frozen=True)
class Lease:
    target: str
    token: str
    failures: int
    """In a row, before this try."""


@dataclass(frozen=True)
class Setback:
    error: str
    next_try_at: datetime
    retry_after: datetime | None
    """The target's own wish, which holds even for a caller who does not wait for `next_try_at`."""


def subscriptions(connection: Connection) -> set[Subscription]:
    stored = connection.scalars(select(targets.c.subscription))
    return {from_json(each, Subscription) for each in stored if each}


def replace_subscriptions(connection: Connection, wanted: Sequence[Subscription]) -> None:
    """A target that is left out keeps the messages owed to it, and gets no more."""
    by_name = {each.target: to_json(each) for each in wanted}
    for name in sorted({*by_name, *connection.scalars(select(targets.c.name))}):
        row = {"name": name, "subscription": by_name.get(name), "failures": 0}
        upsert(connection, targets, row, "subscription")


def due_targets(connection: Connection, now: datetime) -> list[str]:
    query = select(targets.c.name).where(_is_free(now), _is_past(targets.c.next_try_at, now))
    return list(connection.scalars(query))


def claim(
    connection: Connection, name: str, now: datetime, lease_until: datetime, *, at_once: bool
) -> Lease | None:
    """Take a target that is owed a message; `at_once` cuts its back-off short."""
    token = uuid4().hex
    statement = update(targets).where(targets.c.name == name, _is_free(now))
    if not at_once:
        statement = statement.where(_is_past(targets.c.next_try_at, now))
    failures = connection.scalar(
        statement.values(lease_token=token, lease_until=lease_until).returning(targets.c.failures)
    )
    return None if failures is None else Lease(name, token, failures)


def release(connection: Connection, lease: Lease, setback: Setback | None = None) -> None:
    connection.execute(
        update(targets)
        .where(targets.c.name == lease.target, targets.c.lease_token == lease.token)
        .values(
            lease_token=None,
            lease_until=None,
            failures=lease.failures + 1 if setback else 0,
            last_error=setback.error if setback else None,
            next_try_at=setback.next_try_at if setback else None,
            retry_after=setback.retry_after if setback else None,
        )
    )


def end_waits(connection: Connection) -> None:
    connection.execute(update(targets).values(next_try_at=None, retry_after=None))


def last_errors(connection: Connection) -> dict[str, str]:
    """Of the targets whose latest try failed."""
    rows = connection.execute(select(targets.c.name, targets.c.last_error))
    return {row.name: row.last_error for row in rows if row.last_error}


def _is_free(now: datetime) -> ColumnElement[bool]:
    owed = exists().where(deliveries.c.target == targets.c.name, deliveries.c.state == State.OWED)
    return owed & _is_past(targets.c.lease_until, now) & _is_past(targets.c.retry_after, now)


def _is_past(moment: Column[datetime], now: datetime) -> ColumnElement[bool]:
    return or_(moment.is_(None), moment <= now)
