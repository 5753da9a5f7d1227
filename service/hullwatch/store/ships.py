"""The register of ships, their former names and numbers, and the revisions of their files."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Literal, TypeAlias

import msgspec
from sqlalchemy import ColumnElement, Connection, delete, func, insert, select, true, update
from sqlalchemy.exc import IntegrityError

from hullwatch.errors import HullwatchError, near_match
from hullwatch.fleet.identity import identifier_text, next_identifier, same_name, ship_title
from hullwatch.fleet.ship import Ship
from hullwatch.store import jobs
from hullwatch.store.documents import from_json, to_json
from hullwatch.store.tables import metadata, ship_aliases, ship_revisions, ships

AliasKind: TypeAlias = Literal["name", "number"]


@dataclass(frozen=True)
class Alias:
    """A name or number that a ship had before."""

    kind: AliasKind
    text: str
    until: datetime


@dataclass(frozen=True)
class ShipEntry:
    imo: str
    """Her IMO number or, if she has none, the identifier that Hullwatch gave her."""
    name: str
    type: str
    delivered: date
    archived_at: datetime | None = None
    archived_reason: str | None = None
    aliases: tuple[Alias, ...] = ()
    """Oldest first."""

    @property
    def identifier_text(self) -> str:
        return identifier_text(self.imo)

    @property
    def title(self) -> str:
        return ship_title(self.name, self.imo)

    @property
    def archived_on(self) -> date | None:
        return self.archived_at.astimezone().date() if self.archived_at else None

    def former(self, kind: AliasKind) -> list[Alias]:
        """Without one that she has taken again."""
        now = self.name if kind == "name" else self.imo
        return [a for a in self.aliases if a.kind == kind and not same_name(a.text, now)]

    def is_called(self, wanted: str) -> bool:
        return _is_number(wanted, self.imo) or same_name(wanted, self.name)

    def was_called(self, wanted: str) -> bool:
        return any(_is_number(wanted, each.text) for each in self.former("number")) or any(
            same_name(wanted, each.text) for each in self.former("name")
        )


def _is_number(wanted: str, number: str) -> bool:
    return wanted.strip().casefold().removeprefix("imo").strip() == number.casefold()


def ships_called(fleet: Sequence[ShipEntry], wanted: str) -> list[ShipEntry]:
    """A number wins over a name, and either wins over a former one."""
    tests: tuple[Callable[[ShipEntry], bool], ...] = (
        lambda entry: _is_number(wanted, entry.imo),
        lambda entry: entry.is_called(wanted),
        lambda entry: entry.was_called(wanted),
    )
    return next((found for test in tests if (found := list(filter(test, fleet)))), [])


def list_ships(connection: Connection, *, archived_too: bool = False) -> list[ShipEntry]:
    entries = _entries(connection, true() if archived_too else ships.c.archived_at.is_(None))
    return sorted(entries, key=lambda entry: (entry.name.casefold(), entry.imo))


def find_ship(
    connection: Connection, wanted: str, *, only_to_read: bool = False, unattended: bool = False
) -> ShipEntry:
    """By her present or former name or number, whether she is archived or not.

    An active ship wins over an archived namesake only for a caller that is `only_to_read`.

    `unattended` is for a caller whose choice nobody sees. To it, a name that has passed from one
    ship to another is ambiguous, or a late report of the first would be filed under the second.
    """
    fleet = list_ships(connection, archived_too=True)
    matches = ships_called(fleet, wanted)
    if unattended and not any(_is_number(wanted, entry.imo) for entry in matches):
        matches = [entry for entry in fleet if entry.is_called(wanted) or entry.was_called(wanted)]
    if only_to_read:
        matches = [entry for entry in matches if not entry.archived_at] or matches
    if len(matches) == 1:
        return matches[0]
    if matches:
        choices = ", ".join(
            f"{e.imo} ({e.name}, delivered {e.delivered}{', archived' * bool(e.archived_at)})"
            for e in matches
        )
        verb = "are" if all(entry.is_called(wanted) for entry in matches) else "have been"
        raise HullwatchError(f"Several ships {verb} called '{wanted}'. Give one of {choices}.")
    hint = near_match(wanted, [label for e in fleet for label in (e.imo, e.name)])
    raise HullwatchError(
        f"There is no ship '{wanted}'."
        + (hint or " `hullwatch ship list` shows the fleet, and `hullwatch ship add` adds to it.")
    )


def get_ship(connection: Connection, imo: str) -> ShipEntry:
    """By the number that she had a moment ago."""
    for entry in _entries(connection, ships.c.imo == imo):
        return entry
    raise HullwatchError(
        f"No ship is registered as {imo} any more, and nothing was changed. Her number has just "
        "been corrected, so try again."
    )


def _entries(connection: Connection, which: ColumnElement[bool]) -> list[ShipEntry]:
    aliases: dict[str, list[Alias]] = defaultdict(list)
    former = select(ship_aliases).join(ships).where(which).order_by(ship_aliases.c.id)
    for row in connection.execute(former):
        aliases[row.imo].append(Alias(row.kind, row.alias, row.until))
    return [
        ShipEntry(
            imo=row.imo,
            name=row.name,
            type=row.type,
            delivered=row.delivered,
            archived_at=row.archived_at,
            archived_reason=row.archived_reason,
            aliases=tuple(aliases[row.imo]),
        )
        for row in connection.execute(select(ships).where(which))
    ]


def is_monitored(connection: Connection, imo: str) -> bool:
    """False if she is archived, or no longer has this number."""
    return connection.scalar(select(ships.c.imo).filter_by(imo=imo, archived_at=None)) is not None


def lock_if_active(connection: Connection, imo: str) -> bool:
    """Make other writers to this ship wait until the transaction ends, if she `is_monitored`."""
    active = (ships.c.imo == imo) & ships.c.archived_at.is_(None)
    return connection.execute(update(ships).where(active).values(name=ships.c.name)).rowcount == 1


def lock_ship(connection: Connection, imo: str) -> None:
    """For a change to her records, which is refused if she is archived."""
    if not lock_if_active(connection, imo):
        raise archived_error(get_ship(connection, imo))


def archived_error(entry: ShipEntry) -> HullwatchError:
    return HullwatchError(
        f"{entry.title} is archived, so she is not assessed and her records cannot be changed. "
        f"To bring her back: hullwatch ship restore {entry.imo}"
    )


def lock_register(connection: Connection) -> None:
    """Make others wait who would add, rename, renumber or archive a ship. Take it before hers."""
    if connection.dialect.name == "postgresql":  # SQLite has one writer at a time.
        connection.exec_driver_sql(f"LOCK TABLE {ship_aliases.name} IN EXCLUSIVE MODE")


def unused_identifier(connection: Connection) -> str:
    """The caller holds the register's lock."""
    former = select(ship_aliases.c.alias).filter_by(kind="number")
    return next_identifier(connection.scalars(select(ships.c.imo).union(former)))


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


def set_archived(connection: Connection, imo: str, at: datetime | None, reason: str | None) -> None:
    """With None, she is active again."""
    connection.execute(
        update(ships).where(ships.c.imo == imo).values(archived_at=at, archived_reason=reason)
    )


def renumber(connection: Connection, old: str, new: str, now: datetime) -> None:
    """Move every row of hers to a number that is free. The caller holds both locks."""
    row = connection.execute(select(ships).where(ships.c.imo == old)).one()
    connection.execute(insert(ships), row._asdict() | {"imo": new})
    for table in metadata.sorted_tables:
        for key in table.foreign_keys:
            if key.column is ships.c.imo:
                connection.execute(update(table).where(key.parent == old).values({key.parent: new}))
    connection.execute(delete(ships).where(ships.c.imo == old))
    _append_alias(connection, new, Alias("number", old, now))


def _append_alias(connection: Connection, imo: str, alias: Alias) -> None:
    connection.execute(
        insert(ship_aliases).values(imo=imo, kind=alias.kind, alias=alias.text, until=alias.until)
    )


def append_revision(connection: Connection, ship: Ship, file_name: str, now: datetime) -> int:
    if not same_name(name := get_ship(connection, ship.imo).name, ship.name):
        _append_alias(connection, ship.imo, Alias("name", name, now))
    connection.execute(
        update(ships)
        .where(ships.c.imo == ship.imo)
        .values(name=ship.name, type=ship.type, delivered=ship.delivered)
    )
    revision: int = connection.execute(
        insert(ship_revisions)
        .values(imo=ship.imo, added_at=now, file_name=file_name, document=to_json(ship))
        .returning(ship_revisions.c.id)
    ).scalar_one()
    return revision


def latest_revision(connection: Connection, imo: str) -> tuple[int, Ship]:
    row = connection.execute(
        select(ship_revisions.c.id, ship_revisions.c.document)
        .where(ship_revisions.c.imo == imo)
        .order_by(ship_revisions.c.id.desc())
        .limit(1)
    ).one()
    # A document is never rewritten, so it may hold a number that has been corrected since.
    return row.id, replace(from_json(row.document, Ship), imo=imo)


def owns_revision(connection: Connection, imo: str, revision: int) -> bool:
    query = select(ship_revisions.c.imo).where(ship_revisions.c.id == revision)
    return bool(connection.scalar(query) == imo)


class _ServiceLife(msgspec.Struct):
    end_of_service: date | None = None


def ends_of_service(connection: Connection, imo: str | None = None) -> dict[str, date]:
    """Of the ships whose file gives one. It spares `status` the decoding of every member."""
    latest = select(func.max(ship_revisions.c.id)).group_by(ship_revisions.c.imo)
    query = select(ship_revisions.c.imo, ship_revisions.c.document).where(
        ship_revisions.c.id.in_(latest.where(ship_revisions.c.imo == imo) if imo else latest),
        ~ship_revisions.c.document.contains('"end_of_service":null'),
    )
    return {
        row.imo: end
        for row in connection.execute(query)
        if (end := msgspec.json.decode(row.document, type=_ServiceLife).end_of_service)
    }
