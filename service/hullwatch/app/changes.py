"""Logging who made a change. Every use case that changes a record calls `log_change`."""

from sqlalchemy import Connection

from hullwatch.app.service import Service
from hullwatch.store import changes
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
    """In the transaction of the change itself."""
    change = LoggedChange(service.now(), service.author, subject, record_id, action, note)
    changes.append_change(connection, imo, change)
