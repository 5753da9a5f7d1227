"""The outbox: one row per message and target, marked as sent only after it was."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import Connection, Row, delete, func, insert, select, update

from hullwatch.store.tables import deliveries


class State(StrEnum):
    OWED = "owed"
    SENT = "sent"
    FAILED = "failed"
    """Refused for good, or tried for too long. Kept until someone resends or discards it."""
    DISCARDED = "discarded"


UNDELIVERED = (State.OWED, State.FAILED)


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


_COLUMNS = [column for column in deliveries.c if column is not deliveries.c.body]


def owe(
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
            state=State.OWED,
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
        .where(deliveries.c.state == State.OWED, deliveries.c.target == target)
        .group_by(deliveries.c.imo)
    )
    queue = select(deliveries.c.id).where(deliveries.c.id.in_(firsts))
    next_id = connection.scalar(queue.order_by(deliveries.c.attempts, deliveries.c.id).limit(1))
    row = connection.execute(
        update(deliveries)
        .where(deliveries.c.id == next_id, deliveries.c.state == State.OWED)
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
        .where(deliveries.c.id == delivery_id, deliveries.c.state == State.OWED)
        .values(state=State.FAILED if final else State.OWED, last_error=error)
    )


def owe_failed_again(connection: Connection) -> None:
    failed = deliveries.c.state == State.FAILED
    connection.execute(update(deliveries).where(failed).values(state=State.OWED))


def list_deliveries(connection: Connection, states: Collection[State]) -> list[Delivery]:
    query = select(*_COLUMNS).where(deliveries.c.state.in_(states)).order_by(deliveries.c.id)
    return [_delivery(row) for row in connection.execute(query)]


def targets_owed(connection: Connection, imo: str) -> set[str]:
    """Those that have yet to be sent something about this ship."""
    owed = (deliveries.c.state == State.OWED) & (deliveries.c.imo == imo)
    return set(connection.scalars(select(deliveries.c.target).where(owed)))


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
