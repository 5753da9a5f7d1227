"""The outbox: one row per message and target, and when each target may next be tried.

One process at a time sends to a target, under a lease. That keeps its messages in order, and a
target that hangs takes up one worker process at most. The messages about an archived ship wait,
unseen, until she is restored.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any
from uuid import uuid4

from sqlalchemy import (
    Column,
    ColumnElement,
    Connection,
    Row,
    delete,
    exists,
    func,
    insert,
    or_,
    select,
    update,
)

from hullwatch.alerts.finding import Severity
from hullwatch.store.archive import is_active
from hullwatch.store.database import upsert
from hullwatch.store.documents import SUBSCRIPTION_KEYS, declare, from_json, to_json
from hullwatch.store.ships import ShipEntry, ships_called
from hullwatch.store.tables import deliveries, targets

_COLUMNS = [column for column in deliveries.c if column is not deliveries.c.body]


class State(StrEnum):
    PENDING = "owed"
    """The value is stored, and given in JSON."""
    SENT = "sent"
    FAILED = "failed"
    """Refused for good, or tried for too long. Kept until someone resends or discards it."""
    DISCARDED = "discarded"


UNDELIVERED = (State.PENDING, State.FAILED)
_TO_SEND = (deliveries.c.state == State.PENDING) & is_active(deliveries.c.imo)


@dataclass(frozen=True)
class Delivery:
    id: int
    message_id: str
    target: str
    ship: str
    text: str
    state: State
    attempts: int
    last_error: str | None
    created_at: datetime
    finished_at: datetime | None


def enqueue(
    connection: Connection,
    target: str,
    imo: str,
    *,
    message_id: str,
    text: str,
    body: str,
    now: datetime,
) -> None:
    connection.execute(
        insert(deliveries).values(
            message_id=message_id,
            target=target,
            imo=imo,
            text=text,
            body=body,
            state=State.PENDING,
            attempts=0,
            created_at=now,
        )
    )


def start_next(connection: Connection, target: str) -> tuple[Delivery, str] | None:
    """Count a try at a message, and return it with its body.

    A ship's messages go in order. Among ships the least tried goes first, so that one message
    that a receiver chokes on does not hold up the fleet's.
    """
    firsts = (
        select(func.min(deliveries.c.id))
        .where(_TO_SEND, deliveries.c.target == target)
        .group_by(deliveries.c.imo)
    )
    queue = select(deliveries.c.id).where(deliveries.c.id.in_(firsts))
    next_id = connection.scalar(queue.order_by(deliveries.c.attempts, deliveries.c.id).limit(1))
    row = connection.execute(
        update(deliveries)
        .where(deliveries.c.id == next_id, deliveries.c.state == State.PENDING)
        .values(attempts=deliveries.c.attempts + 1)
        .returning(*_COLUMNS, deliveries.c.body)
    ).first()
    return (_delivery(row), row.body) if row else None


def close(connection: Connection, delivery_id: int, state: State, now: datetime) -> None:
    """As sent or discarded. The body goes: the alerts' history holds what it said."""
    connection.execute(
        update(deliveries)
        .where(deliveries.c.id == delivery_id)
        .values(state=state, body=None, finished_at=now)
    )


def record_failure(connection: Connection, delivery_id: int, error: str, *, final: bool) -> None:
    connection.execute(
        update(deliveries)
        .where(deliveries.c.id == delivery_id, deliveries.c.state == State.PENDING)
        .values(state=State.FAILED if final else State.PENDING, last_error=error)
    )


def requeue_failed(connection: Connection) -> None:
    failed = deliveries.c.state == State.FAILED
    connection.execute(update(deliveries).where(failed).values(state=State.PENDING))


def list_deliveries(connection: Connection, states: Collection[State]) -> list[Delivery]:
    query = select(*_COLUMNS).where(deliveries.c.state.in_(states), is_active(deliveries.c.imo))
    return [_delivery(row) for row in connection.execute(query.order_by(deliveries.c.id))]


def targets_with_pending(connection: Connection, imo: str) -> set[str]:
    """Those that have yet to be sent something about this ship."""
    pending = (deliveries.c.state == State.PENDING) & (deliveries.c.imo == imo)
    return set(connection.scalars(select(deliveries.c.target).where(pending)))


def prune(connection: Connection, finished_before: datetime) -> None:
    connection.execute(delete(deliveries).where(deliveries.c.finished_at < finished_before))


def _delivery(row: Row[Any]) -> Delivery:
    return Delivery(
        id=row.id,
        message_id=row.message_id,
        target=row.target,
        ship=row.imo,
        text=row.text,
        state=State(row.state),
        attempts=row.attempts,
        last_error=row.last_error,
        created_at=row.created_at,
        finished_at=row.finished_at,
    )


@dataclass(frozen=True)
class Subscription:
    target: str
    ships: tuple[str, ...]
    """Numbers or names, present or former; empty for the whole fleet."""
    min_severity: Severity

    def covers(self, imo: str, fleet: Sequence[ShipEntry]) -> bool:
        """A name that several ships share covers them all, so that no message is lost."""
        named = (entry.imo for wanted in self.ships for entry in ships_called(fleet, wanted))
        return not self.ships or imo in named


declare(Subscription, SUBSCRIPTION_KEYS)


@dataclass(frozen=True)
class Lease:
    target: str
    token: str
    failures: int
    """In a row, before this try."""


@dataclass(frozen=True)
class FailedAttempt:
    error: str
    next_try_at: datetime
    retry_after: datetime | None
    """The target's own wish, which holds even for a caller who does not wait for `next_try_at`."""


def subscriptions(connection: Connection) -> set[Subscription]:
    stored = connection.scalars(select(targets.c.subscription))
    return {from_json(each, Subscription) for each in stored if each}


def replace_subscriptions(connection: Connection, wanted: Sequence[Subscription]) -> None:
    """A target that is left out keeps the messages pending for it, and gets no more."""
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
    """Take a target that has a message pending; `at_once` cuts its back-off short."""
    token = uuid4().hex
    statement = update(targets).where(targets.c.name == name, _is_free(now))
    if not at_once:
        statement = statement.where(_is_past(targets.c.next_try_at, now))
    failures = connection.scalar(
        statement.values(lease_token=token, lease_until=lease_until).returning(targets.c.failures)
    )
    return None if failures is None else Lease(name, token, failures)


def release(connection: Connection, lease: Lease, setback: FailedAttempt | None = None) -> None:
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
    pending = exists().where(deliveries.c.target == targets.c.name, _TO_SEND)
    return pending & _is_past(targets.c.lease_until, now) & _is_past(targets.c.retry_after, now)


def _is_past(moment: Column[datetime], now: datetime) -> ColumnElement[bool]:
    return or_(moment.is_(None), moment <= now)
