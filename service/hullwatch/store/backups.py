"""A backup is one SQLite file, whichever database it was taken from."""

import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import URL

from hullwatch.errors import HullwatchError
from hullwatch.store.copying import copy_all
from hullwatch.store.database import Database
from hullwatch.store.schema import REVISIONS, known_revision, open_database, upgrade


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
