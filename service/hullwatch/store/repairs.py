"""Recoatings and renewals that were carried out."""

from datetime import datetime

from sqlalchemy import Connection, insert, select

from hullwatch.fleet.survey import Repair
from hullwatch.store.documents import from_json, to_json
from hullwatch.store.tables import repairs


def append_repair(connection: Connection, imo: str, repair: Repair, now: datetime) -> int:
    repair_id: int = connection.execute(
        insert(repairs)
        .values(
            imo=imo,
            date=repair.date,
            recoated=to_json(repair.recoated),
            renewed=to_json(repair.renewed),
            added_at=now,
        )
        .returning(repairs.c.id)
    ).scalar_one()
    return repair_id


def load_repairs(connection: Connection, imo: str) -> list[Repair]:
    """Those not withdrawn, oldest first."""
    rows = connection.execute(
        select(repairs)
        .where(repairs.c.imo == imo, repairs.c.withdrawn_at.is_(None))
        .order_by(repairs.c.date, repairs.c.id)
    )
    return [
        Repair(
            date=row.date,
            recoated=from_json(row.recoated, tuple[str, ...]),
            renewed=from_json(row.renewed, tuple[str, ...]),
            id=row.id,
        )
        for row in rows
    ]
