"""The outbox: queueing messages about alerts, sending them, and managing those not delivered."""

import logging
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import TypeAlias

from sqlalchemy import Connection

from hullwatch.alerts.finding import Severity
from hullwatch.alerts.life_cycle import Alert, Change
from hullwatch.app.changes import log_change
from hullwatch.app.service import Service
from hullwatch.errors import HullwatchError, near_match
from hullwatch.notify.message import (
    REMINDER,
    about_alerts,
    alert_in_body,
    from_body,
    to_body,
    trial_message,
)
from hullwatch.notify.targets import Target
from hullwatch.notify.transport import SendFailure, in_background
from hullwatch.store import alerts, outbox, ships
from hullwatch.store.alerts import UnnotifiedChanges
from hullwatch.store.outbox import UNDELIVERED, Delivery, FailedAttempt, Lease, State, Subscription

_Item: TypeAlias = tuple[Alert, str, Severity]
"""An alert, its change, and the severity by which targets choose it."""

# A daily cron run that starts a little earlier than yesterday's must still remind.
_REMINDER_DUE_SHARE = 0.98
# Alerts this far towards their own reminder join the ship's, so that she gets one and not several.
_REMINDER_JOIN_SHARE = 0.5


log = logging.getLogger(__name__)

# A try cannot outlast its timeout, so its lease needs no extending.
_LEASE_MARGIN_SECONDS = 5
_MOST_DOUBLINGS = 30


def register_targets(service: Service) -> None:
    """Store who wants what, so that a process without the configuration queues for them too."""
    if service.config.notify is None:
        return
    with service.database.read() as connection:
        stored = outbox.subscriptions(connection)
    if stored != set(configured := configured_subscriptions(service)):
        with service.database.write() as connection:
            outbox.replace_subscriptions(connection, configured)


def configured_subscriptions(service: Service) -> list[Subscription]:
    return [
        Subscription(target.label, tuple(map(str, target.ships)), target.min_severity)
        for target in service.config.notify or ()
    ]


def queue_changes(service: Service, connection: Connection, imo: str) -> None:
    """In the caller's transaction, which holds the ship's lock. Call `register_targets` first."""
    subscribers = _subscribers(service, connection)
    if subscribers is not None:
        unnotified = alerts.take_unnotified(connection, imo, service.now())
        items = [
            (each.alert, change, each.peak) for each in unnotified if (change := _net_change(each))
        ]
        _queue_messages(service, connection, imo, items, subscribers)


def queue_reminders_and_held_changes(service: Service) -> None:
    """Changes that a silence no longer holds back, and reminders."""
    register_targets(service)
    with service.database.read() as connection:
        if _subscribers(service, connection) is None:
            return
        imos = set(alerts.ships_to_notify(connection, service.now()))
        imos |= {alert.imo for alert in _to_remind(service, connection, _REMINDER_DUE_SHARE)}
    for imo in sorted(imos):
        with service.database.write() as connection:
            if ships.lock_if_active(connection, imo):
                queue_changes(service, connection, imo)
                _remind(service, connection, imo)


def _subscribers(service: Service, connection: Connection) -> Collection[Subscription] | None:
    """None when a worker cannot tell. The changes then wait for a process that can."""
    if service.config.notify is not None:
        return configured_subscriptions(service)
    stored = outbox.subscriptions(connection)
    return None if service.broker_url and not stored else stored


def _net_change(unnotified: UnnotifiedChanges) -> Change | None:
    if unnotified.alert.resolved_at:
        came_and_went = unnotified.changes[0] is Change.OPENED
        return None if came_and_went else Change.RESOLVED
    return Change.OPENED if Change.OPENED in unnotified.changes else Change.CHANGED


def _to_remind(
    service: Service, connection: Connection, share: float, imo: str | None = None
) -> list[Alert]:
    now, hours = service.now(), service.config.delivery.remind_hours
    before = now - timedelta(hours=hours * share)
    return alerts.unacknowledged_critical(connection, now, before, imo) if hours else []


def _remind(service: Service, connection: Connection, imo: str) -> None:
    if not _to_remind(service, connection, _REMINDER_DUE_SHARE, imo):
        return
    due = _to_remind(service, connection, _REMINDER_JOIN_SHARE, imo)
    alerts.mark_notified(connection, due, service.now())
    # Reminders do not pile up behind a target that is down.
    behind = outbox.targets_with_pending(connection, imo)
    subscribers = [s for s in _subscribers(service, connection) or () if s.target not in behind]
    items = [(alert, REMINDER, Severity.CRITICAL) for alert in due]
    _queue_messages(service, connection, imo, items, subscribers)


def _queue_messages(
    service: Service,
    connection: Connection,
    imo: str,
    items: Sequence[_Item],
    subscribers: Collection[Subscription],
) -> None:
    ship = ships.get_ship(connection, imo)
    fleet = ships.list_ships(connection) if items and any(s.ships for s in subscribers) else []
    for subscriber in subscribers:
        alerts = [
            alert_in_body(alert, change)
            for alert, change, severity in items
            if severity.rank >= subscriber.min_severity.rank
        ]
        if alerts and subscriber.covers(imo, fleet):
            message = about_alerts(imo, ship.name, alerts, service.now())
            outbox.enqueue(
                connection,
                subscriber.target,
                imo,
                message_id=message.id,
                text=message.text,
                body=to_body(message),
                now=message.timestamp,
            )


def due_targets(service: Service) -> list[str]:
    """Those that have a message pending and may be tried now."""
    with service.database.read() as connection:
        return outbox.due_targets(connection, service.now())


def deliver_next(service: Service, name: str) -> bool:
    """Try one message, if this process knows the target. True if it is worth trying another."""
    known = [target for target in service.config.notify or () if target.label == name]
    return bool(known) and _try_next(service, known[0], at_once=False)


def deliver_all(service: Service) -> None:
    """Send what is pending, to all targets side by side. One that is down gets one try."""

    def drain(target: Target) -> None:
        while _try_next(service, target, at_once=True):
            pass

    for done in [in_background(partial(drain, target)) for target in service.config.notify or ()]:
        done.result()


def _try_next(service: Service, target: Target, *, at_once: bool) -> bool:
    """True if the target may be tried again straight away."""
    with service.database.write() as connection:
        now = service.now()
        until = now + timedelta(seconds=target.timeout_seconds + _LEASE_MARGIN_SECONDS)
        lease = outbox.claim(connection, target.label, now, until, at_once=at_once)
        started = outbox.start_next(connection, target.label) if lease else None
        if lease and not started:
            outbox.release(connection, lease)
    if not (lease and started):
        return False

    from hullwatch.notify.sending import send

    delivery, body = started
    try:
        send(target, from_body(body), service.now())
    except SendFailure as failure:
        _record_failure(service, lease, delivery, failure)
        # A refusal is of one message, and the next may well be accepted.
        return failure.permanent
    with service.database.write() as connection:
        outbox.release(connection, lease)
        outbox.close(connection, delivery.id, State.SENT, service.now())
    log.info("%s sent", _described(delivery))
    return True


def _record_failure(
    service: Service, lease: Lease, delivery: Delivery, failure: SendFailure
) -> None:
    settings, now = service.config.delivery, service.now()
    too_old = now - delivery.created_at > timedelta(hours=settings.give_up_hours)
    final = failure.permanent or too_old
    back_off = settings.retry_seconds * 2 ** min(lease.failures, _MOST_DOUBLINGS)
    asked = failure.retry_after_seconds
    setback = FailedAttempt(
        error=str(failure),
        next_try_at=now + timedelta(seconds=min(back_off, settings.max_retry_seconds)),
        retry_after=now + timedelta(seconds=asked) if asked else None,
    )
    with service.database.write() as connection:
        outbox.release(connection, lease, setback)
        outbox.record_failure(connection, delivery.id, setback.error, final=final)
    log.warning("%s %s: %s", _described(delivery), "given up" if final else "failed", failure)


def _described(delivery: Delivery) -> str:
    return (
        f"ship={delivery.ship} message={delivery.message_id} target={delivery.target} "
        f"attempt={delivery.attempts}"
    )


@dataclass(frozen=True)
class Backlog:
    """What one target has not had."""

    target: str
    pending: int
    failed: int
    since: datetime
    error: str | None

    def __str__(self) -> str:
        counts = [f"{n} {w}" for n, w in ((self.pending, "waiting"), (self.failed, "failed")) if n]
        cause = f" ({self.error})" if self.error else ""
        return f"Messages to {self.target}: {', '.join(counts)}{cause}."


@dataclass(frozen=True)
class Trial:
    target: str
    error: str | None


def list_messages(service: Service, *, finished_too: bool = False) -> list[Delivery]:
    with service.database.read() as connection:
        return outbox.list_deliveries(connection, list(State) if finished_too else UNDELIVERED)


def backlogs(service: Service) -> list[Backlog]:
    messages = list_messages(service)
    with service.database.read() as connection:
        errors = {m.target: m.last_error for m in messages if m.last_error}
        errors |= outbox.last_errors(connection)
    return [
        Backlog(
            target=name,
            pending=sum(m.target == name and m.state is State.PENDING for m in messages),
            failed=sum(m.target == name and m.state is State.FAILED for m in messages),
            since=min(m.created_at for m in messages if m.target == name),
            error=errors.get(name),
        )
        for name in sorted({message.target for message in messages})
    ]


def resend(service: Service) -> None:
    """Try every waiting and failed message now, each under the id that it had."""
    register_targets(service)
    with service.database.write() as connection:
        outbox.end_waits(connection)
        outbox.requeue_failed(connection)
    deliver_all(service)


def discard(service: Service, ids: Sequence[int], target: str | None) -> list[int]:
    """Give up the messages named and those to `target`: all of them, or none."""
    with service.database.write() as connection:
        undelivered = outbox.list_deliveries(connection, UNDELIVERED)
        chosen = {each.id: each for each in undelivered if each.id in ids or each.target == target}
        if unknown := sorted(set(ids) - set(chosen)):
            raise HullwatchError(
                f"Message {unknown[0]} is neither waiting nor failed. "
                "`hullwatch alerts outbox` shows those that are."
            )
        for each in sorted(chosen.values(), key=lambda each: each.ship):
            note = f"To {each.target}: {each.text}"
            log_change(service, connection, each.ship, "message", "discarded", each.id, note)
            outbox.close(connection, each.id, State.DISCARDED, service.now())
    return list(chosen)


def send_trials(service: Service, name: str | None) -> list[Trial]:
    """To one target or to all, straight from this process. Nothing is stored."""
    from hullwatch.notify.sending import send

    trials = []
    for target in _chosen_targets(service, name):
        try:
            send(target, trial_message(service.now()), service.now())
            trials.append(Trial(target.label, None))
        except SendFailure as failure:
            trials.append(Trial(target.label, str(failure)))
    return trials


def _chosen_targets(service: Service, name: str | None) -> list[Target]:
    by_label = {target.label: target for target in service.config.notify or ()}
    if not by_label:
        raise HullwatchError(
            "No target is set up. Add a [[notify]] table to the file that HULLWATCH_CONFIG names."
        )
    if name is not None and name not in by_label:
        hint = near_match(name, by_label) or f" There are: {', '.join(by_label)}."
        raise HullwatchError(f"There is no target '{name}'.{hint}")
    return [by_label[name]] if name else list(by_label.values())


def tend_outbox(service: Service) -> None:
    queue_reminders_and_held_changes(service)
    kept_from = service.now() - timedelta(days=service.config.delivery.keep_days)
    with service.database.write() as connection:
        outbox.prune(connection, kept_from)
