"""A backup is one SQLite file, whichever database it was taken from."""

import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import URL, Connection, Table, func, insert, select

from hullwatch.errors import HullwatchError
from hullwatch.store.database import Database
from hullwatch.store.schema import REVISIONS, known_revision, open_database, upgrade
from hullwatch.store.tables import (
    defect_attachments,
    heartbeats,
    latest_assessments,
    metadata,
    ship_revisions,
    targets,
)

_ROWS_AT_ONCE = 5_000
_BULKY_ROWS_AT_ONCE = {latest_assessments: 20, ship_revisions: 20, defect_attachments: 1}
# An idle worker writes these even in a database that holds no fleet.
_REPLACEABLE = (targets, heartbeats)


def back_up(database: Database, path: Path) -> dict[str, int]:
    """Safe while the service runs. The file appears whole or not at all."""
    if path.exists():
        raise HullwatchError(f"{path} exists already. Name a new file.")
    if known_revision(database) is None:
        raise HullwatchError(f"The database {database.label} is empty. Is it the right one?")
    if known_revision(database) != REVISIONS[-1]:
        raise HullwatchError(
            f"The database {database.label} has an older schema. Back it up with the Hullwatch "
            "that made it, or run `hullwatch db upgrade` first."
        )
    try:
        with TemporaryDirectory(dir=path.parent, prefix=".hullwatch-") as folder:
            draft = Path(folder, "backup.db")
            with closing(open_database(_url(draft))) as copy:
                rows = copy_all(database, copy)
            with closing(sqlite3.connect(draft)) as connection:
                # Without a write-ahead log it is one file, and opens on read-only media.
                connection.execute("PRAGMA journal_mode = DELETE")
            draft.replace(path)
    except OSError as error:
        raise HullwatchError(f"{path} cannot be written: {error.strerror}.") from None
    return rows


def restore(path: Path, database: Database) -> dict[str, int]:
    """Into an empty database. It is a copy that is upgraded, so the file stays as it is."""
    with TemporaryDirectory(prefix="hullwatch-") as folder:
        draft = Path(folder, path.name)
        _snapshot(path, draft)
        with closing(Database(_url(draft))) as source:
            if known_revision(source) is None:
                raise HullwatchError(f"{path} is not a Hullwatch database or backup.")
            upgrade(source)
            return copy_all(source, database)


def _snapshot(path: Path, draft: Path) -> None:
    try:
        with (
            closing(sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro", uri=True)) as original,
            closing(sqlite3.connect(draft)) as copy,
        ):
            original.backup(copy)
            (verdict,) = copy.execute("PRAGMA quick_check(1)").fetchone()
    except sqlite3.Error as error:
        verdict = str(error)
    if verdict != "ok":
        raise HullwatchError(f"{path} is damaged or is not a backup: {' '.join(verdict.split())}.")


def _url(path: Path) -> str:
    return URL.create("sqlite", database=str(path)).render_as_string()


def copy_all(source: Database, destination: Database) -> dict[str, int]:
    """From one consistent state, in one transaction. Returns the rows of each table."""
    with source.read() as reader, destination.write() as writer:
        if any(_rows(writer, t) for t in metadata.sorted_tables if t not in _REPLACEABLE):
            raise HullwatchError(
                f"The database {destination.label} is not empty, and nothing was changed. "
                "Set HULLWATCH_DATABASE_URL to a new one."
            )
        for table in _REPLACEABLE:
            writer.execute(table.delete())
        return {table.name: _copy(table, reader, writer) for table in metadata.sorted_tables}


def _copy(table: Table, reader: Connection, writer: Connection) -> int:
    batch = _BULKY_ROWS_AT_ONCE.get(table, _ROWS_AT_ONCE)
    for rows in reader.execute(select(table).execution_options(yield_per=batch)).partitions():
        writer.execute(insert(table), [row._asdict() for row in rows])
    serial = table.autoincrement_column
    if serial is not None and writer.dialect.name == "postgresql":
        # Its sequence has not seen the copied ids, and would hand them out again.
        sequence = func.pg_get_serial_sequence(table.name, serial.name)
        writer.execute(select(func.setval(sequence, func.max(serial))))
    return _rows(writer, table)


def _rows(connection: Connection, table: Table) -> int:
    return connection.execute(select(func.count()).select_from(table)).scalar_one()
