import getpass

import click

from hullwatch.monitoring import alerts as use_cases
from hullwatch.monitoring.status import fleet_status, ship_status
from hullwatch_cli.alert_output import alert_counts, print_alerts, warn_if_stale
from hullwatch_cli.context import open_service
from hullwatch_cli.output import json_option, print_json, print_table, say

author_option = click.option("--author", default=getpass.getuser, help="Default: your login name.")


@click.group()
def alerts() -> None:
    """List, acknowledge and silence alerts."""


@alerts.command("list")
@click.argument("ship", required=False)
@click.option("--resolved", is_flag=True, help="List the resolved alerts instead.")
@json_option
def list_(ship: str | None, resolved: bool, as_json: bool) -> None:
    """List unresolved alerts, worst first."""
    service = open_service()
    fleet = [ship_status(service, ship)[0]] if ship else fleet_status(service)
    listed = {
        status.ship.imo: use_cases.resolved_alerts(service, status.ship.imo)
        if resolved
        else status.alerts
        for status in fleet
    }
    for status in fleet:
        warn_if_stale(status)
    if as_json:
        print_json({"alerts": [alert.published() for each in listed.values() for alert in each]})
        return
    for status in fleet:
        if of_ship := listed[status.ship.imo]:
            counts = f"{len(of_ship)} resolved" if resolved else alert_counts(status)
            say(f"{status.ship.name} (IMO {status.ship.imo}): {counts}", "bold underline")
            print_alerts(of_ship)
            say()
    if any(listed.values()):
        say("An alert's members and history: hullwatch alerts history ID", "dim")
    else:
        say("No alerts.")


@alerts.command()
@click.argument("ids", metavar="ID...", nargs=-1, required=True, type=int)
@author_option
@click.option("--note", default="", help="What is being done, for the history.")
@json_option
def ack(ids: tuple[int, ...], author: str, note: str, as_json: bool) -> None:
    """Say that alerts have been seen. They stay open, and reminders stop unless they worsen."""
    acknowledged = use_cases.acknowledge(open_service(), ids, author, note)
    if as_json:
        print_json({"alerts": [alert.published() for alert in acknowledged]})
        return
    for alert in acknowledged:
        say(f"Acknowledged #{alert.id}, {alert.finding.rule} at {alert.finding.location}.")


@alerts.command()
@click.argument("alert_id", metavar="ID", type=int)
@json_option
def history(alert_id: int, as_json: bool) -> None:
    """Show an alert with its members and every change."""
    alert, changes = use_cases.alert_history(open_service(), alert_id)
    if as_json:
        print_json({"alert": alert.published(), "changes": changes})
        return
    say(f"IMO {alert.imo}", "bold")
    print_alerts([alert])
    if alert.finding.members:
        say(f"Members: {', '.join(alert.finding.members)}", indent=2)
    say()
    print_table(
        ["When (UTC)", "Change", "Severity", "Message"],
        (
            [
                f"{each.at:%Y-%m-%d %H:%M}",
                each.change,
                each.severity,
                f"{each.author}: {each.message}" if each.author else each.message,
            ]
            for each in changes
        ),
    )
