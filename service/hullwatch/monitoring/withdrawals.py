"""Withdrawing a wrong survey or repair."""

from hullwatch.monitoring.copies import request_with_sisters
from hullwatch.monitoring.service import Service
from hullwatch.store import ships, withdrawals
from hullwatch.store.withdrawals import RecordKind


def withdraw(
    service: Service, kind: RecordKind, imo: str, record_id: int, reason: str | None = None
) -> bool:
    """False if it had been withdrawn before."""
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        is_new = withdrawals.withdraw(connection, kind, imo, record_id, reason, service.now())
        if is_new:
            request_with_sisters(service, connection, imo, [record_id] if kind == "survey" else [])
    return is_new
