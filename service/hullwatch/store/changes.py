"""The log of who changed which record, and when."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, insert, select

from hullwatch.store.tables import changes, merges, repairs, ship_revisions, surveys

SHIP_FILE = "ship file"
_OLDER_THAN_THE_LOG = {
    SHIP_FILE: ship_revisions,
    "survey": surveys,
    "repair": repairs,
    "merge": merges,
}


@dataclass(frozen=True)
class LoggedChange:
    at: datetime
    author: str | None
    """None for a change that was made before authors were recorded."""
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
    logged = [
        LoggedChange(row.at, row.author, row.subject, row.record_id, row.action, row.note)
        for row in rows
    ]
    known = {(each.subject, each.record_id, each.action) for each in logged}
    dated = _dated_by_records(connection, imo) if imo else ()
    older = [each for each in dated if (each.subject, each.record_id, each.action) not in known]
    return sorted(older + logged, key=lambda each: each.at)


def _dated_by_records(connection: Connection, imo: str) -> Iterator[LoggedChange]:
    """The records themselves say when they were added and withdrawn, but not by whom."""
    wanted = ("id", "added_at", "file_name", "withdrawn_at", "withdrawn_reason")
    for subject, table in _OLDER_THAN_THE_LOG.items():
        query = select(*(table.c[name] for name in wanted if name in table.c)).filter_by(imo=imo)
        for row in connection.execute(query.order_by(table.c.id)).mappings():
            added_at, record_id = row["added_at"], row["id"]
            yield LoggedChange(added_at, None, subject, record_id, "added", row.get("file_name"))
            if at := row.get("withdrawn_at"):
                reason = row["withdrawn_reason"]
                yield LoggedChange(at, None, subject, record_id, "withdrawn", reason)


def authors(connection: Connection, imo: str, subject: str, action: str) -> dict[int, str]:
    """Who did that to each of her records, by its id. Records older than the log have none."""
    query = select(changes.c.record_id, changes.c.author).filter_by(
        imo=imo, subject=subject, action=action
    )
    return {row.record_id: row.author for row in connection.execute(query.order_by(changes.c.id))}
