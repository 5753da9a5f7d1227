"""One message about one ship, and the webhook's body. The e-mail is written from the same message.

Receivers and the outbox depend on the keys of the body, so they never change.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, TypeAlias
from uuid import uuid4

import msgspec

from hullwatch.alerts.finding import Severity
from hullwatch.alerts.life_cycle import Alert, Change

REMINDER = "reminder"
"""The `change` of an alert that is only being repeated."""

MessageType: TypeAlias = Literal["alerts", "reminder", "test"]


@dataclass(frozen=True)
class Message:
    id: str
    type: MessageType
    timestamp: datetime
    ship: str | None
    name: str | None
    text: str
    """One line that sums it up."""
    alerts: tuple[dict[str, Any], ...]


def to_body(message: Message) -> str:
    """The JSON that waits in the outbox and is posted to a webhook."""
    body = {
        "id": message.id,
        "type": message.type,
        "timestamp": message.timestamp,
        "ship": message.ship,
        "name": message.name,
        "text": message.text,
        "alerts": message.alerts,
    }
    return msgspec.json.encode(body).decode()


def from_body(text: str) -> Message:
    body = msgspec.json.decode(text)
    return Message(
        id=body["id"],
        type=body["type"],
        timestamp=msgspec.convert(body["timestamp"], datetime),
        ship=body["ship"],
        name=body["name"],
        text=body["text"],
        alerts=tuple(body["alerts"]),
    )


def alert_in_body(alert: Alert, change: str) -> dict[str, Any]:
    """One item of the body's `alerts`. No message is sent about an alert while it is silenced."""
    return alert_json(alert, silenced_until=None) | {"change": change}


def alert_json(alert: Alert, silenced_until: datetime | None) -> dict[str, Any]:
    """The keys of an alert, which are the same in a webhook's body and in `alerts list --json`."""
    finding = alert.finding
    return {
        "id": alert.id,
        "ship": alert.imo,
        "rule": finding.rule,
        "location": finding.location,
        "members": finding.members,
        "severity": finding.severity,
        "message": finding.message,
        "action": finding.action,
        "due": finding.due,
        "opened_at": alert.opened_at,
        "acknowledged_at": alert.acknowledged_at,
        "acknowledged_by": alert.acknowledged_by,
        "resolved_at": alert.resolved_at,
        "silenced_until": silenced_until,
        "location_name": finding.where,
        "places": finding.places,
    }


def about_alerts(imo: str, name: str, alerts: Sequence[dict[str, Any]], now: datetime) -> Message:
    """Each of `alerts` comes from `alert_in_body`."""
    counts = Counter(alert["change"] for alert in alerts)
    if counts[REMINDER]:
        text = f"{name}: {len(alerts)} critical not acknowledged"
        return Message(_new_id(), "reminder", now, imo, name, text, tuple(alerts))
    text = ", ".join(f"{counts[change]} {change}" for change in Change if counts[change])
    unresolved = [alert for alert in alerts if alert["change"] != Change.RESOLVED]
    if critical := sum(alert["severity"] == Severity.CRITICAL for alert in unresolved):
        text += f" ({critical} critical)"
    return Message(_new_id(), "alerts", now, imo, name, f"{name}: {text}", tuple(alerts))


def trial_message(now: datetime) -> Message:
    return Message(_new_id(), "test", now, None, None, "Test message: alerts will arrive here", ())


def _new_id() -> str:
    """Random, so that a receiver never takes another database's message for a repeat."""
    return f"msg_{uuid4().hex}"
