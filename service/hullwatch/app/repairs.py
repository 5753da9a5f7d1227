"""Recording the work that was carried out."""

from dataclasses import dataclass, replace

from hullwatch.app.changes import log_change
from hullwatch.app.history import load_aliases, load_history
from hullwatch.app.service import Service
from hullwatch.class_rules.wastage_limits import wastage_limits
from hullwatch.fleet.merge import renamed_repair
from hullwatch.fleet.repair import Repair
from hullwatch.intake.repair import checked_repair
from hullwatch.intake.repair_fit import fitted_repair
from hullwatch.store import changes, jobs, records, ships


@dataclass(frozen=True)
class AddedRepair:
    repair: Repair
    duplicate: bool
    """The same work of the same day was on record already, and nothing was stored."""
    warnings: tuple[str, ...] = ()


def add_repair(service: Service, imo: str, asked: Repair) -> AddedRepair:
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        _, history = load_history(connection, imo)
        aliases = history.aliases
        named = checked_repair(asked, history.ship, service.today(), aliases)
        limits = wastage_limits(history, service.config.limits) if named.new_thicknesses else ()
        repair, warnings = fitted_repair(renamed_repair(named, aliases), history, limits)
        for stored in history.repairs:
            if replace(stored, id=None) == repair:
                return AddedRepair(stored, duplicate=True)
        # An old id is stored as it was given, so that the repair follows it out of the merge.
        as_given = renamed_repair(repair, {aliases[n]: n for n in named.members if n in aliases})
        repair_id = records.append_repair(connection, imo, as_given, service.now())
        log_change(service, connection, imo, "repair", "added", repair_id, repair.summary)
        jobs.request(connection, imo, service.now())
    return AddedRepair(replace(repair, id=repair_id), False, tuple(warnings))


def list_repairs(service: Service, imo: str) -> list[tuple[Repair, str | None]]:
    """Each with the person who recorded it, if that is known."""
    with service.database.read() as connection:
        aliases = load_aliases(connection, imo)
        authors = changes.authors(connection, imo, "repair", "added")
        return [
            (renamed_repair(each, aliases), authors.get(each.id or 0))
            for each in records.load_repairs(connection, imo)
        ]
