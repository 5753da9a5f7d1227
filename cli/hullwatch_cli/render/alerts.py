"""Alerts, their silences and their messages."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING

from hullwatch.alerts.finding import Severity
from hullwatch.fleet.identity import identifier_text
from hullwatch.fleet.locations import general_name
from hullwatch.store.outbox import State
from hullwatch.text import counted, some_of
from hullwatch_cli.render.figures import overdue_note
from hullwatch_cli.render.terminal import print_table, say, styled, warn

if TYPE_CHECKING:
    from hullwatch.alerts.life_cycle import Alert
    from hullwatch.app.outbox import Backlog, Trial
    from hullwatch.app.status import ShipStatus
    from hullwatch.store.alerts import AlertChange
    from hullwatch.store.outbox import Delivery
    from hullwatch.store.silences import Silence

SEVERITY_STYLES = {Severity.CRITICAL: "bold red", Severity.WARNING: "yellow", Severity.INFO: "cyan"}
_STATE_STYLES = {State.PENDING: "yellow", State.FAILED: "bold red"}
_ALERTS_SHOWN = 3


def alert_counts(status: ShipStatus) -> str:
    if status.ship.archived_at:
        return "archived"
    counts = [f"{status.count(s)} {s}" for s in reversed(Severity) if status.count(s)]
    return (
        f"{counted(len(status.alerts), 'alert')} ({', '.join(counts)})" if counts else "no alerts"
    )


def print_alerts(alerts: Iterable[Alert]) -> None:
    for alert in alerts:
        finding = alert.finding
        state = ""
        if alert.resolved_at:
            state = f"  (resolved {alert.resolved_at:%Y-%m-%d})"
        elif alert.acknowledged_at:
            state = f"  (acknowledged by {alert.acknowledged_by})"
        say()
        say(
            styled(f"#{alert.id} ")
            + styled(finding.severity.upper(), SEVERITY_STYLES[finding.severity])
            + styled(f" {finding.rule} at {finding.where}", "bold")
            + styled(state, "dim")
        )
        say(finding.observation, indent=2)
        overdue = "" if alert.resolved_at else overdue_note(finding)
        say(finding.action + overdue, "bold", indent=2)


def warn_if_stale(status: ShipStatus) -> None:
    if status.stale:
        warn(f"The figures for {status.ship.name} are not current: {status.stale}.")


def print_new_state(before: ShipStatus, status: ShipStatus) -> None:
    """How a ship stands after a change to her records."""
    if status.stale:
        say(f"Not current: {status.stale}.")
    else:
        say(f"{status.ship.name} now has {alert_counts(status)}.")
        _print_changes(before.alerts, status.alerts)
        print_alerts(status.alerts[:_ALERTS_SHOWN])
        if len(status.alerts) > _ALERTS_SHOWN:
            say(f"\nThe rest: hullwatch alerts list {status.ship.imo}")


def _print_changes(earlier: Sequence[Alert], alerts: Sequence[Alert]) -> None:
    before = {alert.id: alert.finding for alert in earlier}
    now = {alert.id: alert.finding for alert in alerts}
    for title, these, others in (("Opened", now, before), ("Resolved", before, now)):
        names = [f"{each.rule} at {each.where}" for id, each in these.items() if id not in others]
        if names:
            say(f"{title}: {some_of(names)}.")


def print_alerts_by_ship(
    fleet: Sequence[ShipStatus],
    listed: Mapping[str, Sequence[Alert]],
    silenced: Mapping[int, datetime],
    resolved: bool,
) -> None:
    for status in fleet:
        if of_ship := listed[status.ship.imo]:
            counts = f"{len(of_ship)} resolved" if resolved else alert_counts(status)
            say(f"{status.ship.title}: {counts}", "bold underline")
            for alert in of_ship:
                print_alerts([alert])
                if until := silenced.get(alert.id):
                    say(f"No messages until {until:%Y-%m-%d %H:%M} UTC.", "dim", indent=2)
            say()
    if any(listed.values()):
        say("An alert's members and history: hullwatch alerts history ID", "dim")
    else:
        say("No alerts.")


def print_acknowledged(acknowledged: Iterable[Alert]) -> None:
    for alert in acknowledged:
        say(f"Acknowledged #{alert.id}, {alert.finding.rule} at {alert.finding.where}.")


def print_alert_history(
    alert: Alert, changes: Iterable[AlertChange], silences: Sequence[Silence]
) -> None:
    say(f"Ship: {identifier_text(alert.imo)}", "bold")
    print_alerts([alert])
    if alert.finding.members:
        say(f"Members: {', '.join(alert.finding.members)}", indent=2)
    if alert.finding.places:
        say(f"Places: {'; '.join(alert.finding.places)}", indent=2)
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


def print_silences(listed: Sequence[Silence]) -> None:
    if not listed:
        say("No silence is in force.")
        return
    print_table(
        [">Silence", "Ship", "Rule", "Location", "Ends (UTC)", "By whom, and why"],
        (
            [
                str(each.id),
                each.ship,
                each.rule or "any",
                general_name(each.location or "any"),
                f"{each.ends_at:%Y-%m-%d %H:%M}",
                f"{each.author}: {each.reason}",
            ]
            for each in listed
        ),
    )


def print_silence_ended(ended: Silence) -> None:
    say(f"Silence {ended.id} has ended.")


def print_outbox(messages: Sequence[Delivery]) -> None:
    for each in messages:
        say(
            styled(f"{each.id} ")
            + styled(
                "pending" if each.state is State.PENDING else each.state,
                _STATE_STYLES.get(each.state, "dim"),
            )
            + styled(f" to {each.target}, of {each.created_at:%Y-%m-%d %H:%M} UTC")
        )
        say(each.text, indent=2)
        if each.last_error and each.state in _STATE_STYLES:
            say(f"Try {each.attempts}: {each.last_error}.", indent=2)
    if not messages:
        say("No message is pending or has failed.")
    elif any(each.state in _STATE_STYLES for each in messages):
        say("\n`hullwatch alerts resend` tries them now; `alerts discard` gives them up.", "dim")


def print_resent(before: Sequence[Delivery], left: Sequence[Delivery], has_workers: bool) -> None:
    if before:
        say(f"Sent {len({each.id for each in before} - {each.id for each in left})}.")
    print_outbox(left)
    if left and has_workers:
        say("The workers go on with those that are pending.")


def print_discarded(message_ids: Sequence[int]) -> None:
    say(f"Messages discarded: {len(message_ids)}.")


def print_trials(trials: Iterable[Trial]) -> None:
    for each in trials:
        say(f"{each.target}: {each.error or 'sent'}.")


def warn_of_backlog(backlog: Backlog) -> None:
    warn(f"{backlog} See `hullwatch alerts outbox`.")
