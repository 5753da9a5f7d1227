"""A wrong survey, repair or merge is marked as withdrawn, never deleted."""

from datetime import datetime
from typing import Literal, TypeAlias

from sqlalchemy import Connection, select, update

from hullwatch.errors import HullwatchError
from hullwatch.store.tables import merges, repairs, surveys

RecordKind: TypeAlias = Literal["survey", "repair", "merge"]


def withdraw(
    connection: Connection,
    kind: RecordKind,
    imo: str,
    record_id: int,
    reason: str | None,
    now: datetime,
) -> bool:
    """False if it had been withdrawn before."""
    table = {"survey": surveys, "repair": repairs, "merge": merges}[kind]
    if record_id not in connection.scalars(select(table.c.id).where(table.c.imo == imo)).all():
        raise HullwatchError(
            f"Ship {imo} has no {kind} {record_id}. `hullwatch {kind} list {imo}` shows the ids."
        )
    result = connection.execute(
        update(table)
        .where(table.c.id == record_id, table.c.withdrawn_at.is_(None))
        .values(withdrawn_at=now, withdrawn_reason=reason)
    )
    return result.rowcount == 1
