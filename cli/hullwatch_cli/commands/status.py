import click

from hullwatch.monitoring.outbox import backlogs
from hullwatch.monitoring.status import fleet_status, ship_status
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.assessments import fleet_status_json, ship_status_json
from hullwatch_cli.output import json_option, print_json, warn
from hullwatch_cli.status_output import print_fleet, print_ship


@click.command()
@click.argument("ship", required=False)
@click.option("--all", "show_all", is_flag=True, help="List every ship, not just a screenful.")
@json_option
def status(ship: str | None, show_all: bool, as_json: bool) -> None:
    """Rank the fleet worst first, or show one ship by compartment."""
    service = open_service()
    if ship is None:
        fleet = fleet_status(service)
        if as_json:
            print_json(fleet_status_json(fleet))
        else:
            print_fleet(fleet, show_all)
        for backlog in backlogs(service):
            if backlog.failed or backlog.error:
                warn(f"{backlog} See `hullwatch alerts outbox`.")
        return
    one, detail = ship_status(service, ship)
    if as_json:
        print_json(ship_status_json(one, detail))
    else:
        print_ship(one, detail)
