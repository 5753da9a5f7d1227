"""Connections and transactions. The differences between SQLite and PostgreSQL end here."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, Table, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError, ProgrammingError

from hullwatch.errors import HullwatchError

_BUSY_SECONDS = 60
# Without these, a server that vanishes holds a connection's caller for a quarter of an hour.
_POSTGRESQL_TIMEOUTS = {"connect_timeout": 5, "keepalives_idle": 30, "tcp_user_timeout": 60_000}


class DatabaseUnavailable(HullwatchError):
    """The database cannot be reached or written. The transaction was rolled back."""


class Database:
    """Make one per process, after any fork. `store.schema.open_database` also checks the schema."""

    def __init__(self, url: str) -> None:
        self.url = _parse(url)
        if self.url.get_backend_name() == "sqlite":
            self.engine = _sqlite_engine(self.url)
            self._reader = self.engine
        else:
            self.engine = create_engine(
                self.url,
                pool_pre_ping=True,
                hide_parameters=True,
                connect_args=_POSTGRESQL_TIMEOUTS,
            )
            self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
        self._writer = self.engine.execution_options(writes=True)

    @property
    def label(self) -> str:
        """The URL without its password, which may also stand in the query."""
        return self.url.set(query={}).render_as_string(hide_password=True)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A transaction that sees one consistent state."""
        with self._explained(), self._reader.connect() as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction that commits whole, or not at all if the block raises."""
        with self._explained(), self._writer.begin() as connection:
            yield connection

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (IntegrityError, ProgrammingError):
            raise
        except DBAPIError as error:
            cause = " ".join(str(error.orig).split())
            raise DatabaseUnavailable(
                f"The database {self.label} cannot be used: {cause}. "
                "Check HULLWATCH_DATABASE_URL and that the database is running."
            ) from error


def upsert(connection: Connection, table: Table, row: dict[str, object], *changed: str) -> None:
    """Insert the row or, if its primary key is taken, set only the columns named."""
    dialect = import_module(f"sqlalchemy.dialects.{connection.dialect.name}")
    statement = dialect.insert(table).values(row)
    connection.execute(
        statement.on_conflict_do_update(
            index_elements=table.primary_key, set_={name: row[name] for name in changed}
        )
    )


def insert_many(
    connection: Connection, table: Table, names: Sequence[str], rows: Iterable[Sequence[object]]
) -> None:
    """Text and numbers only. The driver's own bulk path spares SQLAlchemy's work on each row."""
    quoted = ", ".join(map(connection.dialect.identifier_preparer.quote, names))
    into = f"{table.name} ({quoted})"
    if connection.dialect.name == "sqlite":
        marks = ", ".join("?" * len(names))
        connection.exec_driver_sql(f"INSERT INTO {into} VALUES ({marks})", list(rows))
        return
    driver_error = connection.dialect.loaded_dbapi.Error
    cursor: Any = connection.connection.cursor()
    try:
        with cursor, cursor.copy(f"COPY {into} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
    except driver_error as error:
        raise DBAPIError.instance(None, None, error, driver_error) from error


def _parse(url: str) -> URL:
    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError):
        parsed = None
    if parsed and parsed.password and "@" in f"{parsed.host}{parsed.database}":
        # The rest of the password would be taken for the host, and shown in errors.
        raise HullwatchError("The database URL has an @ in its password. Write it as %40.")
    if parsed and parsed.drivername in ("postgres", "postgresql", "postgresql+psycopg"):
        return parsed.set(drivername="postgresql+psycopg")
    if parsed and parsed.drivername in ("sqlite", "sqlite+pysqlite"):
        return parsed
    raise HullwatchError(
        "The database URL is not one that Hullwatch can use. "
        "Write sqlite:///path/to/fleet.db or postgresql://user:password@host/database."
    )


def _sqlite_engine(url: URL) -> Engine:
    if url.database:
        try:
            Path(url.database).parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise DatabaseUnavailable(
                f"The folder of {url.database} cannot be made: {error.strerror}."
            ) from error
    engine = create_engine(url, hide_parameters=True, connect_args={"timeout": _BUSY_SECONDS})

    @event.listens_for(engine, "connect")
    def configure(driver_connection: Any, _: object) -> None:
        # The driver's own transactions begin too late, and leave out DDL.
        driver_connection.isolation_level = None
        driver_connection.execute("PRAGMA foreign_keys = ON")
        _use_write_ahead_log(driver_connection)

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A reader that turns writer fails at once when busy; one that starts as a writer waits.
        writes = connection.get_execution_options().get("writes")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine


def _use_write_ahead_log(driver_connection: Any) -> None:
    try:
        driver_connection.execute("PRAGMA journal_mode = WAL")
    except driver_connection.OperationalError as error:
        # The switch ignores the busy timeout. It is kept in the file, so a rival's will do.
        if error.sqlite_errorname != "SQLITE_BUSY":
            raise
