"""One message about one ship. Its JSON is the webhook's body, and the e-mail is written from it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, TypeAlias
from uuid import uuid4

from hullwatch.assessment.finding import Severity
from hullwatch.assessment.life_cycle import Change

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


def about_alerts(imo: str, name: str, alerts: Sequence[dict[str, Any]], now: datetime) -> Message:
    """`alerts` are in their published form, each with its `change`."""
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
