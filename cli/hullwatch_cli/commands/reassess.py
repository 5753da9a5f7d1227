import click

from hullwatch.errors import HullwatchError
from hullwatch.monitoring.jobs import request_reassessment
from hullwatch.monitoring.service import Service
from hullwatch.monitoring.ships import find_ship, list_ships
from hullwatch.monitoring.status import fleet_status
from hullwatch_cli.alert_output import alert_counts
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.assessments import reassessed_json
from hullwatch_cli.output import json_option, print_json, say, warn
from hullwatch_cli.owed_work import settle, wait_option


@click.command()
@click.argument("ship", required=False)
@wait_option
@json_option
def reassess(ship: str | None, wait: bool, as_json: bool) -> None:
    """Reassess one ship, or all.

    Without workers, run this daily from cron: it also takes in the inbox, and sends reminders and
    the messages that are still owed.
    """
    service = open_service()
    if service.config.inbox and not (ship or service.broker_url):
        _take_inbox(service)
    imos = [find_ship(service, ship).imo] if ship else [entry.imo for entry in list_ships(service)]
    request_reassessment(service, imos[0] if ship else None)
    settle(service, imos, wait)
    statuses = [status for status in fleet_status(service) if not ship or status.ship.imo in imos]
    if as_json:
        print_json(reassessed_json(statuses))
        return
    for status in statuses:
        say(f"{status.ship.name}: {status.stale or alert_counts(status)}.")
    if not statuses:
        say("There are no ships to reassess.")


def _take_inbox(service: Service) -> None:
    from hullwatch.monitoring.inbox import take_inbox

    try:
        for taken in take_inbox(service):
            if not taken.accepted:
                warn(f"Not taken from the inbox: {taken.file}. {taken.reason}")
    except HullwatchError as error:  # The fleet is still due its reassessment.
        warn(str(error))
