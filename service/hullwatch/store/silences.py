"""Silences: for a time, no messages about a ship, or about one of her rules or locations."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, exists, func, insert, or_, select, update

from hullwatch.errors import HullwatchError
from hullwatch.store.archive import is_active
from hullwatch.store.tables import POSSIBLE_IDS, alerts, silences

_COVERS_ALERT = (
    (silences.c.imo == alerts.c.imo)
    & or_(silences.c.rule.is_(None), silences.c.rule == alerts.c.rule)
    & or_(silences.c.location.is_(None), silences.c.location == alerts.c.location)
)


@dataclass(frozen=True)
class Silence:
    id: int | None
    ship: str
    rule: str | None
    """None for any, as with the location."""
    location: str | None
    author: str
    reason: str
    starts_at: datetime
    ends_at: datetime


def add_silence(connection: Connection, silence: Silence) -> Silence:
    statement = insert(silences).values(
        imo=silence.ship,
        rule=silence.rule,
        location=silence.location,
        author=silence.author,
        reason=silence.reason,
        starts_at=silence.starts_at,
        ends_at=silence.ends_at,
    )
    return replace(silence, id=connection.scalar(statement.returning(silences.c.id)))


def get_silence_in_force(connection: Connection, silence_id: int, now: datetime) -> Silence:
    query = select(silences).where(silences.c.id == silence_id, silences.c.ends_at > now)
    row = connection.execute(query).first() if silence_id in POSSIBLE_IDS else None
    if row is None:
        raise HullwatchError(
            f"No silence {silence_id} is in force. `hullwatch alerts silences` lists them."
        )
    return _silence(row)


def end_silence(connection: Connection, silence: Silence, now: datetime) -> Silence:
    connection.execute(update(silences).where(silences.c.id == silence.id).values(ends_at=now))
    return replace(silence, ends_at=now)


def silences_in_force(connection: Connection, now: datetime) -> list[Silence]:
    query = select(silences).where(silences.c.ends_at > now, is_active(silences.c.imo))
    return [_silence(row) for row in connection.execute(query.order_by(silences.c.id))]


def silences_of_alert(connection: Connection, alert_id: int) -> list[Silence]:
    """Past and present."""
    query = select(silences).join(alerts, _COVERS_ALERT).where(alerts.c.id == alert_id)
    return [_silence(row) for row in connection.execute(query.order_by(silences.c.id))]


def silenced_until(connection: Connection, now: datetime) -> dict[int, datetime]:
    """By alert id."""
    rows = connection.execute(
        select(alerts.c.id, func.max(silences.c.ends_at).label("until"))
        .join(silences, _COVERS_ALERT)
        .where(silences.c.ends_at > now)
        .group_by(alerts.c.id)
    )
    return {row.id: row.until for row in rows}


def is_silenced(now: datetime) -> ColumnElement[bool]:
    """A condition on the alerts table."""
    return exists().where(_COVERS_ALERT, silences.c.ends_at > now)


def _silence(row: Row[Any]) -> Silence:
    return Silence(
        id=row.id,
        ship=row.imo,
        rule=row.rule,
        location=row.location,
        author=row.author,
        reason=row.reason,
        starts_at=row.starts_at,
        ends_at=row.ends_at,
    )
