import click

from hullwatch.monitoring import alerts as use_cases
from hullwatch.monitoring.silences import silenced_until, silences_of_alert
from hullwatch.monitoring.status import fleet_status, ship_status
from hullwatch_cli import messaging, silencing
from hullwatch_cli.alert_output import alert_counts, print_alerts, warn_if_stale
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.alerts import alert_history_json, alert_list_json
from hullwatch_cli.output import json_option, print_json, print_table, say
from hullwatch_cli.silencing import REMARK, author_option, print_silences


@click.group()
def alerts() -> None:
    """List, acknowledge and silence alerts, and see to their messages."""


for command in (*silencing.COMMANDS, *messaging.COMMANDS):
    alerts.add_command(command)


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
    silenced = silenced_until(service)
    if as_json:
        every = [alert for each in listed.values() for alert in each]
        print_json(alert_list_json(every, silenced))
        return
    for status in fleet:
        if of_ship := listed[status.ship.imo]:
            counts = f"{len(of_ship)} resolved" if resolved else alert_counts(status)
            say(f"{status.ship.name} (IMO {status.ship.imo}): {counts}", "bold underline")
            for alert in of_ship:
                print_alerts([alert])
                if until := silenced.get(alert.id):
                    say(f"No messages until {until:%Y-%m-%d %H:%M} UTC.", "dim", indent=2)
            say()
    if any(listed.values()):
        say("An alert's members and history: hullwatch alerts history ID", "dim")
    else:
        say("No alerts.")


@alerts.command()
@click.argument("ids", metavar="ID...", nargs=-1, required=True, type=int)
@author_option
@click.option("--note", type=REMARK, default="", help="What is being done, for the history.")
@json_option
def ack(ids: tuple[int, ...], author: str, note: str, as_json: bool) -> None:
    """Say that alerts have been seen. They stay open, and reminders stop unless they worsen."""
    service = open_service()
    acknowledged = use_cases.acknowledge(service, ids, author, note)
    if as_json:
        print_json(alert_list_json(acknowledged, silenced_until(service)))
        return
    for alert in acknowledged:
        say(f"Acknowledged #{alert.id}, {alert.finding.rule} at {alert.finding.location}.")


@alerts.command()
@click.argument("alert_id", metavar="ID", type=int)
@json_option
def history(alert_id: int, as_json: bool) -> None:
    """Show an alert with its members, every change and its silences."""
    service = open_service()
    alert, changes = use_cases.alert_history(service, alert_id)
    silences = silences_of_alert(service, alert_id)
    if as_json:
        print_json(alert_history_json(alert, silenced_until(service), changes, silences))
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
    if silences:
        say()
        print_silences(silences)
