from contextlib import closing

import click

from hullwatch import config
from hullwatch.errors import HullwatchError
from hullwatch.monitoring.doctor import Check, Health, examine
from hullwatch.monitoring.service import Service
from hullwatch.store.database import Database
from hullwatch_cli.json_output.operations import doctor_json
from hullwatch_cli.output import json_option, print_json, print_table, styled

_OPTIONAL = ("broker", "sweep", "jobs", "assessments", "messages", "filters", "targets", "inbox")
_STYLES = {Health.OK: "green", Health.WARNING: "yellow", Health.FAILED: "bold red"}


@click.command()
@click.option(
    "--only",
    type=click.Choice(_OPTIONAL),
    multiple=True,
    help="Check only this, besides the database and its schema.",
)
@json_option
def doctor(only: tuple[str, ...], as_json: bool) -> None:
    """Check the database, broker, jobs and targets. Exits with 1 if a check fails."""
    checks = _examine(only)
    failed = dict.fromkeys(check.name for check in checks if check.health is Health.FAILED)
    if as_json:
        print_json(doctor_json(checks, is_healthy=not failed))
    else:
        print_table(
            ["Check", "Health", "Detail"],
            ([c.name, styled(c.health, _STYLES[c.health]), c.detail] for c in checks),
        )
    if failed:
        raise HullwatchError(f"Not healthy: {', '.join(failed)}.")


def _examine(only: tuple[str, ...]) -> list[Check]:
    try:
        settings = config.load_config()
        database = Database(config.database_url())
    except HullwatchError as error:
        return [Check("configuration", Health.FAILED, str(error))]
    with closing(database):
        service = Service(database, settings, broker_url=config.broker_url())
        return examine(service, _reach_broker, only)


def _reach_broker(url: str) -> str:
    from hullwatch_workers.broker import broker_label, ping

    ping(url)
    return broker_label(url)
