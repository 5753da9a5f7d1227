"""Ships, and the revisions of their files."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from sqlalchemy import Connection, Row, insert, select, update
from sqlalchemy.exc import IntegrityError

from hullwatch.errors import HullwatchError, near_match
from hullwatch.fleet.ship import Ship
from hullwatch.store import jobs
from hullwatch.store.documents import from_json, to_json
from hullwatch.store.tables import ship_revisions, ships


@dataclass(frozen=True)
class ShipEntry:
    imo: str
    name: str
    type: str
    delivered: date

    def is_called(self, imo_or_name: str) -> bool:
        wanted = imo_or_name.strip().casefold()
        return wanted == self.name.casefold() or wanted.removeprefix("imo").strip() == self.imo


def list_ships(connection: Connection) -> list[ShipEntry]:
    entries = map(_entry, connection.execute(select(ships)))
    return sorted(entries, key=lambda entry: (entry.name.casefold(), entry.imo))


def find_ship(connection: Connection, imo_or_name: str) -> ShipEntry:
    fleet = list_ships(connection)
    matches = [entry for entry in fleet if entry.is_called(imo_or_name)]
    matches = [entry for entry in matches if entry.imo in imo_or_name] or matches
    if len(matches) == 1:
        return matches[0]
    if matches:
        numbers = ", ".join(entry.imo for entry in matches)
        raise HullwatchError(f"Several ships are called '{imo_or_name}'. Give one of {numbers}.")
    hint = near_match(imo_or_name, [label for e in fleet for label in (e.imo, e.name)])
    raise HullwatchError(
        f"There is no ship '{imo_or_name}'."
        + (hint or " `hullwatch ship list` shows the fleet, and `hullwatch ship add` adds to it.")
    )


def get_ship(connection: Connection, imo: str) -> ShipEntry:
    return _entry(connection.execute(select(ships).where(ships.c.imo == imo)).one())


def lock_ship(connection: Connection, imo: str) -> None:
    """Make other writers to this ship wait until the transaction ends."""
    connection.execute(update(ships).where(ships.c.imo == imo).values(name=ships.c.name))


def register(connection: Connection, ship: Ship, now: datetime) -> bool:
    """Enter a ship in the register. False if she is there already."""
    entry = {"imo": ship.imo, "name": ship.name, "type": ship.type, "delivered": ship.delivered}
    try:
        with connection.begin_nested():
            connection.execute(insert(ships), entry)
    except IntegrityError:
        return False
    jobs.create(connection, ship.imo, now)
    return True


def append_revision(connection: Connection, ship: Ship, file_name: str, now: datetime) -> None:
    connection.execute(
        update(ships)
        .where(ships.c.imo == ship.imo)
        .values(name=ship.name, type=ship.type, delivered=ship.delivered)
    )
    connection.execute(
        insert(ship_revisions).values(
            imo=ship.imo, added_at=now, file_name=file_name, document=to_json(ship)
        )
    )


def latest_revision(connection: Connection, imo: str) -> tuple[int, Ship]:
    row = connection.execute(
        select(ship_revisions.c.id, ship_revisions.c.document)
        .where(ship_revisions.c.imo == imo)
        .order_by(ship_revisions.c.id.desc())
        .limit(1)
    ).one()
    return row.id, from_json(row.document, Ship)


def _entry(row: Row[Any]) -> ShipEntry:
    return ShipEntry(imo=row.imo, name=row.name, type=row.type, delivered=row.delivered)
