"""Recording recoatings and renewals."""

from dataclasses import replace

from hullwatch.fleet.survey import Repair
from hullwatch.intake.repair import checked_repair
from hullwatch.monitoring.histories import load_history
from hullwatch.monitoring.service import Service
from hullwatch.store import jobs, repairs, ships


def add_repair(service: Service, imo: str, asked: Repair) -> tuple[Repair, bool]:
    """The stored repair, and whether it is new: the same work on the same day is stored once."""
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        _, history = load_history(connection, imo)
        repair = checked_repair(asked, history.ship, latest=service.today())
        for stored in history.repairs:
            if replace(stored, id=None) == repair:
                return stored, False
        repair_id = repairs.append_repair(connection, imo, repair, service.now())
        jobs.request(connection, imo, service.now())
    return replace(repair, id=repair_id), True


def list_repairs(service: Service, imo: str) -> list[Repair]:
    with service.database.read() as connection:
        return repairs.load_repairs(connection, imo)
