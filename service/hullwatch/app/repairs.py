"""Recording recoatings and renewals."""

from dataclasses import replace

from hullwatch.app.history import load_aliases, load_history
from hullwatch.app.service import Service
from hullwatch.fleet.merge import renamed_repair
from hullwatch.fleet.repair import Repair
from hullwatch.intake.repair import checked_repair
from hullwatch.store import jobs, records, ships


def add_repair(service: Service, imo: str, asked: Repair) -> tuple[Repair, bool]:
    """The stored repair, and whether it is new: the same work on the same day is stored once."""
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        _, history = load_history(connection, imo)
        old_ids = {name.casefold(): name for name in history.aliases}
        named = tuple(old_ids.get(name.strip().casefold(), name) for name in asked.renewed)
        by_kept_ids = renamed_repair(replace(asked, renewed=named), history.aliases)
        repair = checked_repair(by_kept_ids, history.ship, latest=service.today())
        for stored in history.repairs:
            if replace(stored, id=None) == repair:
                return stored, False
        # An old id is stored as it was given, so that the repair follows it out of the merge.
        given = {history.aliases[name]: name for name in named if name in history.aliases}
        as_given = renamed_repair(repair, given)
        repair_id = records.append_repair(connection, imo, as_given, service.now())
        jobs.request(connection, imo, service.now())
    return replace(repair, id=repair_id), True


def list_repairs(service: Service, imo: str) -> list[Repair]:
    with service.database.read() as connection:
        aliases = load_aliases(connection, imo)
        return [renamed_repair(each, aliases) for each in records.load_repairs(connection, imo)]
