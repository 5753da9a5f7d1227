from contextlib import closing
from pathlib import Path

import click

from hullwatch.config import database_url
from hullwatch.store import backups, schema
from hullwatch.store.database import Database
from hullwatch_cli.json_output.operations import database_copy_json, upgrade_json
from hullwatch_cli.options import FILE
from hullwatch_cli.output import json_option, print_json, say


@click.group()
def db() -> None:
    """Upgrade, back up and restore the database."""


@db.command()
@json_option
def upgrade(as_json: bool) -> None:
    """Create the schema, or bring it up to this version's."""
    with closing(Database(database_url())) as database:
        before, latest = schema.upgrade(database), schema.REVISIONS[-1]
    if as_json:
        print_json(upgrade_json(database.label, before, latest))
    else:
        has = "already has" if before == latest else "now has"
        say(f"{database.label} {has} schema {latest}.")


@db.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@json_option
def backup(file: Path, as_json: bool) -> None:
    """Copy the whole database to a new file. The service may keep running."""
    with closing(Database(database_url())) as database:
        _report(backups.back_up(database, file), str(file), as_json)


@db.command()
@click.argument("file", type=FILE)
@json_option
def restore(file: Path, as_json: bool) -> None:
    """Fill an empty database from a backup, or from a SQLite database."""
    with closing(schema.open_database(database_url())) as database:
        _report(backups.restore(file, database), database.label, as_json)


def _report(rows: dict[str, int], destination: str, as_json: bool) -> None:
    if as_json:
        print_json(database_copy_json(destination, rows))
    else:
        counts = ", ".join(f"{name} {rows[name]:,}" for name in ("ships", "surveys", "readings"))
        say(f"Copied everything to {destination}: {counts}.")
