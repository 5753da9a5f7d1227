"""When the sweep last ran, which shows that beat, the broker and a worker are all alive."""

from datetime import datetime

from sqlalchemy import Connection, select

from hullwatch.store.database import upsert
from hullwatch.store.tables import heartbeats

_SWEEP = "sweep"


def record_sweep(connection: Connection, now: datetime) -> None:
    upsert(connection, heartbeats, {"name": _SWEEP, "at": now}, "at")


def last_sweep(connection: Connection) -> datetime | None:
    at: datetime | None = connection.scalar(select(heartbeats.c.at).filter_by(name=_SWEEP))
    return at
