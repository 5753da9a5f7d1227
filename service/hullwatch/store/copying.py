"""Copying every row from one database to another, of either kind."""

from sqlalchemy import Connection, Table, func, insert, select

from hullwatch.errors import HullwatchError
from hullwatch.store.database import Database
from hullwatch.store.tables import heartbeats, latest_assessments, metadata, ship_revisions, targets

_ROWS_AT_ONCE = 5_000
_BULKY_ROWS_AT_ONCE = 20
_BULKY = (latest_assessments, ship_revisions)
# An idle worker writes these even in a database that holds no fleet.
_REPLACEABLE = (targets, heartbeats)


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
    batch = _BULKY_ROWS_AT_ONCE if table in _BULKY else _ROWS_AT_ONCE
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
