"""Registering and correcting ships."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from sqlalchemy import Connection

from hullwatch.app.history import load_history
from hullwatch.app.service import Service
from hullwatch.errors import Fault, InputError
from hullwatch.fleet.history import History
from hullwatch.fleet.merge import aliases_of
from hullwatch.fleet.ship import Ship
from hullwatch.intake.options import ReadOptions
from hullwatch.store import jobs, ships
from hullwatch.text import some_of

_NAMES_SHOWN = 5
_FIXED_AT_BUILD = ("type", "delivered", "length_m", "breadth_m", "depth_m")


class Outcome(StrEnum):
    ADDED = "added"
    UPDATED = "updated"
    UNCHANGED = "unchanged"


@dataclass(frozen=True)
class AddedShip:
    ship: Ship
    outcome: Outcome
    warnings: tuple[str, ...]


def add_ship(service: Service, path: Path, options: ReadOptions | None = None) -> AddedShip:
    """Add a ship, or a new revision of her file; her surveys and repairs stay."""
    from hullwatch.intake.ships.ship_file import read_ship_file

    file = read_ship_file(path, service.today(), options or ReadOptions())
    ship, warnings, outcome = file.ship, file.warnings, Outcome.ADDED
    with service.database.write() as connection:
        if not ships.register(connection, ship, service.now()):
            ships.lock_ship(connection, ship.imo)
            if ships.latest_revision(connection, ship.imo)[1] == ship:
                return AddedShip(ship, Outcome.UNCHANGED, warnings)
            outcome = Outcome.UPDATED
            warnings += _check_against_history(connection, ship, path)
        ships.append_revision(connection, ship, path.name, service.now())
        jobs.request(connection, ship.imo, service.now())
    return AddedShip(ship, outcome, warnings)


def _check_against_history(connection: Connection, ship: Ship, path: Path) -> tuple[str, ...]:
    _, before = ships.latest_revision(connection, ship.imo)
    _, history = load_history(connection, ship.imo)
    dates = [survey.date for survey in history.surveys] + [r.date for r in history.repairs]
    if dates and min(dates) < ship.delivered:
        problem = (
            f"{ship.delivered} is after her survey or repair of {min(dates)}. Correct the date, "
            "or withdraw that record first."
        )
        raise InputError([Fault(str(path), "delivered", problem)])
    warnings = []
    if before.name != ship.name:
        warnings.append(f"IMO {ship.imo} was '{before.name}' and is now '{ship.name}'.")
    if changed := [key for key in _FIXED_AT_BUILD if getattr(before, key) != getattr(ship, key)]:
        warnings.append(
            f"Her {', '.join(changed)} changed. If this is another ship, add the earlier file "
            "again, and give this one its own IMO number."
        )
    if dropped := sorted(_gauged(history) & before.member_by_id.keys() - ship.member_by_id.keys()):
        warnings.append(
            f"{len(dropped)} gauged members are no longer in the ship file, such as "
            f"{', '.join(dropped[:_NAMES_SHOWN])}. Their readings and alerts stay, outside the "
            "hull girder."
        )
    aliases = aliases_of(ship, history.merges)
    if parted := [
        f"{old} and {kept}"
        for old, kept in history.aliases.items()
        if aliases.get(old, old) != aliases.get(kept, kept)
    ]:
        warnings.append(
            f"The ship file now lists members that were merged, so they count apart again: "
            f"{some_of(parted)}."
        )
    return tuple(warnings)


def _gauged(history: History) -> set[str]:
    return {reading.member for survey in history.surveys for reading in survey.readings}


def list_ships(service: Service) -> list[ships.ShipEntry]:
    with service.database.read() as connection:
        return ships.list_ships(connection)


def find_ship(service: Service, ship: str) -> ships.ShipEntry:
    with service.database.read() as connection:
        return ships.find_ship(connection, ship)
