"""The log of who changed which record, and when."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, insert, select

from hullwatch.store.tables import changes


@dataclass(frozen=True)
class LoggedChange:
    at: datetime
    author: str
    subject: str
    """The kind of record, such as "survey"."""
    record_id: int | None
    action: str
    """What was done to it, such as "added" or "withdrawn"."""
    note: str | None = None


def append_change(connection: Connection, imo: str | None, change: LoggedChange) -> None:
    connection.execute(
        insert(changes).values(
            imo=imo,
            at=change.at,
            author=change.author,
            subject=change.subject,
            record_id=change.record_id,
            action=change.action,
            note=change.note,
        )
    )


def load_changes(connection: Connection, imo: str | None) -> list[LoggedChange]:
    """Those of one ship or, with None, those of the whole fleet. Oldest first."""
    rows = connection.execute(select(changes).where(changes.c.imo == imo).order_by(changes.c.id))
    return [
        LoggedChange(row.at, row.author, row.subject, row.record_id, row.action, row.note)
        for row in rows
    ]


def authors(connection: Connection, imo: str, subject: str, action: str) -> dict[int, str]:
    """Who did that to each of her records, by its id. Records older than the log have none."""
    query = select(changes.c.record_id, changes.c.author).filter_by(
        imo=imo, subject=subject, action=action
    )
    return {row.record_id: row.author for row in connection.execute(query.order_by(changes.c.id))}
