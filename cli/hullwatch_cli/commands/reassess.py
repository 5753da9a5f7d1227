import click

from hullwatch.monitoring.jobs import request_reassessment
from hullwatch.monitoring.ships import find_ship, list_ships
from hullwatch.monitoring.status import fleet_status
from hullwatch_cli.alert_output import alert_counts, currency
from hullwatch_cli.context import open_service
from hullwatch_cli.output import json_option, print_json, say
from hullwatch_cli.owed_work import settle, wait_option


@click.command()
@click.argument("ship", required=False)
@wait_option
@json_option
def reassess(ship: str | None, wait: bool, as_json: bool) -> None:
    """Reassess one ship, or all. Without workers, run this daily from cron."""
    service = open_service()
    imos = [find_ship(service, ship).imo] if ship else [entry.imo for entry in list_ships(service)]
    request_reassessment(service, imos[0] if ship else None)
    settle(service, imos, wait)
    statuses = [status for status in fleet_status(service) if not ship or status.ship.imo in imos]
    if as_json:
        print_json({"ships": [currency(status) for status in statuses]})
        return
    for status in statuses:
        say(f"{status.ship.name}: {status.stale or alert_counts(status)}.")
    if not statuses:
        say("There are no ships to reassess.")
