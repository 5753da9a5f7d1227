"""Reading a ship's whole record."""

from collections.abc import Iterator
from dataclasses import replace

from sqlalchemy import Connection

from hullwatch.app.service import Service
from hullwatch.fleet.history import History, assemble_history
from hullwatch.fleet.merge import aliases_of
from hullwatch.store import records, ships, surveys
from hullwatch.store.database import Database


def load_history(connection: Connection, imo: str) -> tuple[int, History]:
    """With the id of the ship file's revision that it rests on."""
    revision, ship = ships.latest_revision(connection, imo)
    history = assemble_history(
        ship,
        surveys.load_surveys(connection, imo),
        records.load_repairs(connection, imo),
        records.load_merges(connection, imo),
    )
    acceptances = tuple(records.load_acceptances(connection, imo))
    return revision, replace(history, acceptances=acceptances)


def load_aliases(connection: Connection, imo: str) -> dict[str, str]:
    """`History.aliases`, without loading the readings."""
    standing = records.load_merges(connection, imo)
    return aliases_of(ships.latest_revision(connection, imo)[1], standing) if standing else {}


def ship_history(service: Service, ship: str) -> History:
    with service.database.read() as connection:
        return load_history(connection, ships.find_ship(connection, ship).imo)[1]


def fleet_histories(database: Database) -> Iterator[History]:
    """One ship at a time, so that memory does not grow with the fleet."""
    with database.read() as connection:
        fleet = ships.list_ships(connection)
    for entry in fleet:
        with database.read() as connection:
            _, history = load_history(connection, entry.imo)
        yield history
