"""`worker`, `beat`, `doctor` and `db`: running the service."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

import click

from hullwatch.app.health import Check, Health, examine
from hullwatch.app.service import Service
from hullwatch.config import broker_url, database_url, load_config
from hullwatch.errors import HullwatchError
from hullwatch.store import backups, schema
from hullwatch.store.database import Database
from hullwatch_cli.json_output.operations import database_copy_json, doctor_json, upgrade_json
from hullwatch_cli.options import FILE, json_option
from hullwatch_cli.render.operations import print_checks, print_database_copy, print_upgrade
from hullwatch_cli.render.terminal import print_json

if TYPE_CHECKING:
    from hullwatch.app.health import Check

_OPTIONAL_CHECKS = (
    "broker",
    "sweep",
    "jobs",
    "assessments",
    "messages",
    "filters",
    "targets",
    "inbox",
)
_log_level_option = click.option(
    "--log-level",
    type=click.Choice(["INFO", "WARNING", "ERROR"], case_sensitive=False),
    default="INFO",
    show_default=True,
)


@click.command()
@click.option(
    "--concurrency",
    "-c",
    type=click.IntRange(1, 256),
    default=2,
    show_default=True,
    envvar="HULLWATCH_CONCURRENCY",
    help="Processes. Each uses one core.",
)
@_log_level_option
def worker(concurrency: int, log_level: str) -> None:
    """Reassess ships and send messages, until stopped.

    \b
    Example: hullwatch worker --concurrency 4
    """
    from hullwatch_workers.running import log_to_standard_error, run_worker

    log_to_standard_error(log_level)
    status = run_worker(load_config(), database_url(), _required_broker_url(), concurrency)
    click.get_current_context().exit(status)


@click.command()
@_log_level_option
def beat(log_level: str) -> None:
    """Have the workers sweep for work that is due, until stopped.

    \b
    Example: hullwatch beat --log-level WARNING
    """
    from hullwatch_workers.running import log_to_standard_error, run_beat

    log_to_standard_error(log_level)
    run_beat(load_config(), database_url(), _required_broker_url())


def _required_broker_url() -> str:
    if url := broker_url():
        return url
    raise HullwatchError(
        "HULLWATCH_BROKER_URL is not set. Set it to a Redis URL, such as redis://localhost:6379/0. "
        "Without a broker, commands do the work themselves, and cron runs `hullwatch reassess`."
    )


@click.command()
@click.option(
    "--only",
    type=click.Choice(_OPTIONAL_CHECKS),
    multiple=True,
    help="Check only this, besides the database and its schema.",
)
@json_option
def doctor(only: tuple[str, ...], as_json: bool) -> None:
    """Check the database, broker, jobs and targets. Exits with 1 if a check fails.

    \b
    Example: hullwatch doctor --only jobs --only messages
    """

    checks = _examine(only)
    failed = dict.fromkeys(check.name for check in checks if check.health is Health.FAILED)
    if as_json:
        print_json(doctor_json(checks, is_healthy=not failed))
    else:
        print_checks(checks)
    if failed:
        raise HullwatchError(f"Not healthy: {', '.join(failed)}.")


def _examine(only: tuple[str, ...]) -> list[Check]:
    from hullwatch.app.health import Check

    try:
        settings = load_config()
        database = Database(database_url())
    except HullwatchError as error:
        return [Check("configuration", Health.FAILED, str(error))]
    with closing(database):
        service = Service(database, settings, broker_url=broker_url())
        return examine(service, _reach_broker, only)


def _reach_broker(url: str) -> str:
    from hullwatch_workers.broker import broker_label, ping

    ping(url)
    return broker_label(url)


@click.group()
def db() -> None:
    """Upgrade, back up and restore the database.

    \b
    Example: hullwatch db backup fleet-backup.db
    """


@db.command()
@json_option
def upgrade(as_json: bool) -> None:
    """Create the schema, or bring it up to this version's.

    \b
    Example: hullwatch db upgrade
    """
    with closing(Database(database_url())) as database:
        before, latest = schema.upgrade(database), schema.REVISIONS[-1]
    if as_json:
        print_json(upgrade_json(database.label, before, latest))
    else:
        print_upgrade(database.label, before, latest)


@db.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@json_option
def backup(file: Path, as_json: bool) -> None:
    """Copy the whole database to a new file. The service may keep running.

    \b
    Example: hullwatch db backup fleet-backup.db
    """
    with closing(Database(database_url())) as database:
        _show_copy(backups.back_up(database, file), str(file), as_json)


@db.command()
@click.argument("file", type=FILE)
@json_option
def restore(file: Path, as_json: bool) -> None:
    """Fill an empty database from a backup, or from a SQLite database.

    \b
    Example: hullwatch db restore fleet-backup.db
    """
    with closing(schema.open_database(database_url())) as database:
        _show_copy(backups.restore(file, database), database.label, as_json)


def _show_copy(rows: dict[str, int], destination: str, as_json: bool) -> None:
    if as_json:
        print_json(database_copy_json(destination, rows))
    else:
        print_database_copy(destination, rows)
