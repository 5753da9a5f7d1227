"""Logging who made a change. Every use case that changes a record calls `log_change`."""

from sqlalchemy import Connection

from hullwatch.app.service import Service
from hullwatch.errors import HullwatchError
from hullwatch.store import changes, ships
from hullwatch.store.changes import LoggedChange


def log_change(
    service: Service,
    connection: Connection,
    imo: str | None,
    subject: str,
    action: str,
    record_id: int | None = None,
    note: str | None = None,
) -> None:
    """In the transaction of the change itself, which this refuses if the ship is archived."""
    if not service.author.strip():
        raise HullwatchError("A change needs an author. Give a name or a role with --author.")
    if imo is not None:
        ships.lock_ship(connection, imo)
    change = LoggedChange(service.now(), service.author, subject, record_id, action, note)
    changes.append_change(connection, imo, change)


def list_changes(service: Service, imo: str | None) -> list[LoggedChange]:
    """Those of one ship or, with None, those that are of the whole fleet. Oldest first."""
    with service.database.read() as connection:
        return changes.load_changes(connection, imo)
