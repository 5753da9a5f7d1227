"""`alerts`: list and acknowledge alerts, silence them, and see to their messages."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING

import click

from hullwatch.alerts.finding import Rule
from hullwatch.app.alerts import (
    LONGEST_DAYS,
    Terms,
    acknowledge,
    alert_history,
    end_silence,
    resolved_alerts,
    silence_alerts,
    silence_ship,
    silenced_until,
    silences_in_force,
    silences_of_alert,
)
from hullwatch.app.outbox import discard as discard_messages
from hullwatch.app.outbox import list_messages, send_trials
from hullwatch.app.outbox import resend as resend_messages
from hullwatch.app.status import fleet_status, status_alone
from hullwatch.errors import HullwatchError
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.alerts import (
    alert_history_json,
    alert_list_json,
    discarded_json,
    outbox_json,
    silence_list_json,
    trials_json,
)
from hullwatch_cli.options import REMARK, author_option, json_option
from hullwatch_cli.reassessment import send_pending_messages
from hullwatch_cli.render.alerts import (
    print_acknowledged,
    print_alert_history,
    print_alerts_by_ship,
    print_discarded,
    print_outbox,
    print_resent,
    print_silence_ended,
    print_silences,
    print_trials,
    warn_if_stale,
)
from hullwatch_cli.render.terminal import print_json

if TYPE_CHECKING:
    from hullwatch.store.silences import Silence


class Moment(click.ParamType[datetime]):
    name = "YYYY-MM-DD[THH:MM]"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> datetime:
        try:
            moment = datetime.fromisoformat(str(value))
            return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
        except (ValueError, OverflowError):
            self.fail(f"'{value}' is not a time. Write 2027-03-31 or 2027-03-31T18:00.", param, ctx)


@click.group()
def alerts() -> None:
    """List, acknowledge and silence alerts, and see to their messages.

    \b
    Example: hullwatch alerts list
    """


@alerts.command("list")
@click.argument("ship", required=False)
@click.option("--resolved", is_flag=True, help="List the resolved alerts instead.")
@json_option
def list_(ship: str | None, resolved: bool, as_json: bool) -> None:
    """List unresolved alerts, worst first.

    \b
    Example: hullwatch alerts list "Demo Albatross"
    """
    service = open_service()
    fleet = [status_alone(service, ship)] if ship else fleet_status(service)
    listed = {
        status.ship.imo: resolved_alerts(service, status.ship.imo) if resolved else status.alerts
        for status in fleet
    }
    for status in fleet:
        warn_if_stale(status)
    silenced = silenced_until(service)
    if as_json:
        every = [alert for each in listed.values() for alert in each]
        print_json(alert_list_json(every, silenced))
    elif resolved or not any(status.ship.archived_at for status in fleet):
        # "No alerts" would be untrue of an archived ship. The warning says why none is listed.
        print_alerts_by_ship(fleet, listed, silenced, resolved)


@alerts.command()
@click.argument("ids", metavar="ID...", nargs=-1, required=True, type=int)
@author_option
@click.option("--note", type=REMARK, default="", help="What is being done, for the history.")
@json_option
def ack(ids: tuple[int, ...], note: str, as_json: bool) -> None:
    """Say that alerts have been seen. They stay open, and reminders stop unless they worsen.

    \b
    Example: hullwatch alerts ack 3 4 --note "Renewal is ordered."
    """
    service = open_service()
    acknowledged = acknowledge(service, ids, service.author, note)
    if as_json:
        print_json(alert_list_json(acknowledged, silenced_until(service)))
    else:
        print_acknowledged(acknowledged)


@alerts.command()
@click.argument("alert_id", metavar="ID", type=int)
@json_option
def history(alert_id: int, as_json: bool) -> None:
    """Show an alert with its members, every change and its silences.

    \b
    Example: hullwatch alerts history 3
    """
    service = open_service()
    alert, changes = alert_history(service, alert_id)
    silences = silences_of_alert(service, alert_id)
    if as_json:
        print_json(alert_history_json(alert, silenced_until(service), changes, silences))
    else:
        print_alert_history(alert, changes, silences)


@alerts.command()
@click.argument("ids", metavar="[ID]...", nargs=-1, type=int)
@click.option("--ship", help="In place of ids: her alerts, also those yet to open.")
@click.option(
    "--rule",
    type=click.Choice([rule.value for rule in Rule]),
    metavar="RULE",
    help="With --ship: only this rule.",
)
@click.option("--location", help="With --ship: only this compartment or section.")
@click.option("--until", type=Moment(), help="When it ends; in UTC unless a zone is given.")
@click.option("--days", type=click.IntRange(1, LONGEST_DAYS), help="In place of --until.")
@click.option("--reason", type=REMARK, required=True)
@author_option
@json_option
def silence(
    ids: tuple[int, ...],
    ship: str | None,
    rule: str | None,
    location: str | None,
    until: datetime | None,
    days: int | None,
    reason: str,
    as_json: bool,
) -> None:
    """Hold back messages for a time. Alerts stay listed; what changed is sent afterwards.

    \b
    Example: hullwatch alerts silence 3 --days 14 --reason "In dock."
    """
    if bool(ids) == bool(ship) or (ids and (rule or location)):
        raise click.UsageError("Give either alert ids, or --ship with any --rule and --location.")
    if bool(until) == bool(days):
        raise click.UsageError("Say when it ends, with either --until or --days.")
    service = open_service()
    terms = Terms(service.author, reason, until or service.now() + timedelta(days=days or 0))
    if ship:
        made = [silence_ship(service, ship, rule, location, terms)]
    else:
        made = silence_alerts(service, ids, terms)
    _show_silences(made, as_json)


@alerts.command()
@json_option
def silences(as_json: bool) -> None:
    """List the silences in force.

    \b
    Example: hullwatch alerts silences
    """
    _show_silences(silences_in_force(open_service()), as_json)


@alerts.command()
@click.argument("silence_id", metavar="SILENCE", type=int)
@author_option
@json_option
def unsilence(silence_id: int, as_json: bool) -> None:
    """End a silence now.

    \b
    Example: hullwatch alerts unsilence 1
    """
    service = open_service()
    ended = end_silence(service, silence_id)
    if not service.broker_url:
        send_pending_messages(service)
    if as_json:
        print_json(silence_list_json([ended]))
    else:
        print_silence_ended(ended)


def _show_silences(listed: Sequence[Silence], as_json: bool) -> None:
    if as_json:
        print_json(silence_list_json(listed))
    else:
        print_silences(listed)


@alerts.command()
@click.option("--all", "finished_too", is_flag=True, help="Also those sent or discarded lately.")
@json_option
def outbox(finished_too: bool, as_json: bool) -> None:
    """List the messages that are pending or have failed.

    \b
    Example: hullwatch alerts outbox --all
    """
    messages = list_messages(open_service(), finished_too=finished_too)
    if as_json:
        print_json(outbox_json(messages))
    else:
        print_outbox(messages)


@alerts.command()
@json_option
def resend(as_json: bool) -> None:
    """Try every pending and failed message now.

    \b
    Example: hullwatch alerts resend
    """
    service = open_service()
    before = list_messages(service)
    resend_messages(service)
    left = list_messages(service)
    if as_json:
        print_json(outbox_json(left))
    else:
        print_resent(before, left, has_workers=bool(service.broker_url))
    if left and not service.broker_url:
        raise HullwatchError("Not every message could be sent.")


@alerts.command()
@click.argument("ids", metavar="[MESSAGE]...", nargs=-1, type=int)
@click.option("--target", help="Every pending and failed message to this target.")
@author_option
@json_option
def discard(ids: tuple[int, ...], target: str | None, as_json: bool) -> None:
    """Give up messages that are pending or have failed.

    \b
    Example: hullwatch alerts discard --target superintendents
    """
    if not (ids or target):
        raise click.UsageError("Give message numbers from `hullwatch alerts outbox`, or --target.")
    discarded = discard_messages(open_service(), ids, target)
    if as_json:
        print_json(discarded_json(discarded))
    else:
        print_discarded(discarded)


@alerts.command("test")
@click.argument("target", required=False)
@json_option
def trial(target: str | None, as_json: bool) -> None:
    """Send a test message to one target, or to all.

    \b
    Example: hullwatch alerts test superintendents
    """
    trials = send_trials(open_service(), target)
    if as_json:
        print_json(trials_json(trials))
    else:
        print_trials(trials)
    if failed := [each.target for each in trials if each.error]:
        raise HullwatchError(f"The test message did not reach {', '.join(failed)}.")
