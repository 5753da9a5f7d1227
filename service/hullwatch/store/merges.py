"""Members that were said to be one piece of steel."""

from datetime import datetime

from sqlalchemy import Connection, insert, select

from hullwatch.fleet.merge import Merge
from hullwatch.store.tables import merges


def append_merge(connection: Connection, imo: str, merge: Merge, now: datetime) -> int:
    merge_id: int = connection.execute(
        insert(merges)
        .values(imo=imo, kept=merge.kept, merged=merge.merged, added_at=now)
        .returning(merges.c.id)
    ).scalar_one()
    return merge_id


def load_merges(connection: Connection, imo: str) -> list[Merge]:
    """Those not undone, oldest first."""
    rows = connection.execute(
        select(merges)
        .where(merges.c.imo == imo, merges.c.withdrawn_at.is_(None))
        .order_by(merges.c.id)
    )
    return [Merge(kept=row.kept, merged=row.merged, id=row.id) for row in rows]


def merged_at(connection: Connection, merge: Merge) -> datetime:
    at: datetime = connection.execute(
        select(merges.c.added_at).where(merges.c.id == merge.id)
    ).scalar_one()
    return at
