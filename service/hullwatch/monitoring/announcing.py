"""Putting messages in the outbox: for changes of alerts, and as reminders."""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from typing import TypeAlias

from sqlalchemy import Connection

from hullwatch.assessment.finding import Severity
from hullwatch.assessment.life_cycle import Alert, Change
from hullwatch.monitoring.service import Service
from hullwatch.notify.message import REMINDER, about_alerts, alert_in_body, to_body
from hullwatch.store import announcements, deliveries, ships, targets
from hullwatch.store.announcements import News
from hullwatch.store.targets import Subscription

_Item: TypeAlias = tuple[Alert, str, Severity]
"""An alert, its change, and the severity by which targets choose it."""

# A daily cron run that starts a little earlier than yesterday's must still remind.
_REMINDER_DUE_SHARE = 0.98
# Alerts this far towards their own reminder join the ship's, so that she gets one and not several.
_REMINDER_JOIN_SHARE = 0.5


def published(alert: Alert, silenced_until: datetime | None = None) -> dict[str, object]:
    """As `alerts list --json` gives it."""
    return alert.published() | {"silenced_until": silenced_until}


def register_targets(service: Service) -> None:
    """Store who wants what, so that a process without the configuration queues for them too."""
    if service.config.notify is None:
        return
    with service.database.read() as connection:
        stored = targets.subscriptions(connection)
    if stored != set(configured := configured_subscriptions(service)):
        with service.database.write() as connection:
            targets.replace_subscriptions(connection, configured)


def configured_subscriptions(service: Service) -> list[Subscription]:
    return [
        Subscription(target.label, tuple(map(str, target.ships)), target.min_severity)
        for target in service.config.notify or ()
    ]


def announce_changes(service: Service, connection: Connection, imo: str) -> None:
    """In the caller's transaction, which holds the ship's lock. Call `register_targets` first."""
    subscribers = _subscribers(service, connection)
    if subscribers is not None:
        news = announcements.take_news(connection, imo, service.now())
        items = [(each.alert, change, each.peak) for each in news if (change := _net_change(each))]
        _owe_messages(service, connection, imo, items, subscribers)


def announce_what_time_brings(service: Service) -> None:
    """Changes that a silence no longer holds back, and reminders."""
    register_targets(service)
    with service.database.read() as connection:
        if _subscribers(service, connection) is None:
            return
        imos = set(announcements.ships_with_news(connection, service.now()))
        imos |= {alert.imo for alert in _to_remind(service, connection, _REMINDER_DUE_SHARE)}
    for imo in sorted(imos):
        with service.database.write() as connection:
            ships.lock_ship(connection, imo)
            announce_changes(service, connection, imo)
            _remind(service, connection, imo)


def _subscribers(service: Service, connection: Connection) -> Collection[Subscription] | None:
    """None when a worker cannot tell. The changes then wait for a process that can."""
    if service.config.notify is not None:
        return configured_subscriptions(service)
    stored = targets.subscriptions(connection)
    return None if service.broker_url and not stored else stored


def _net_change(news: News) -> Change | None:
    if news.alert.resolved_at:
        came_and_went = news.changes[0] is Change.OPENED
        return None if came_and_went else Change.RESOLVED
    return Change.OPENED if Change.OPENED in news.changes else Change.CHANGED


def _to_remind(
    service: Service, connection: Connection, share: float, imo: str | None = None
) -> list[Alert]:
    now, hours = service.now(), service.config.delivery.remind_hours
    before = now - timedelta(hours=hours * share)
    return announcements.unacknowledged_critical(connection, now, before, imo) if hours else []


def _remind(service: Service, connection: Connection, imo: str) -> None:
    if not _to_remind(service, connection, _REMINDER_DUE_SHARE, imo):
        return
    alerts = _to_remind(service, connection, _REMINDER_JOIN_SHARE, imo)
    announcements.mark_announced(connection, alerts, service.now())
    # Reminders do not pile up behind a target that is down.
    behind = deliveries.targets_owed(connection, imo)
    subscribers = [s for s in _subscribers(service, connection) or () if s.target not in behind]
    items = [(alert, REMINDER, Severity.CRITICAL) for alert in alerts]
    _owe_messages(service, connection, imo, items, subscribers)


def _owe_messages(
    service: Service,
    connection: Connection,
    imo: str,
    items: Sequence[_Item],
    subscribers: Collection[Subscription],
) -> None:
    ship = ships.get_ship(connection, imo)
    for subscriber in subscribers:
        alerts = [
            alert_in_body(alert, change)
            for alert, change, severity in items
            if severity.rank >= subscriber.min_severity.rank
        ]
        if alerts and subscriber.covers(ship):
            message = about_alerts(imo, ship.name, alerts, service.now())
            deliveries.owe(
                connection,
                subscriber.target,
                imo,
                message_id=message.id,
                text=message.text,
                body=to_body(message),
                now=message.timestamp,
            )
