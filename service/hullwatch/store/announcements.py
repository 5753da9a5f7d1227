"""Which changes of alerts have yet to go into a message, and which alerts are due a reminder."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from sqlalchemy import ColumnElement, Connection, select, update

from hullwatch.assessment.finding import Severity
from hullwatch.assessment.life_cycle import Alert, Change
from hullwatch.store.alerts import alert_from_row
from hullwatch.store.silences import is_silenced
from hullwatch.store.tables import alert_changes, alerts


@dataclass(frozen=True)
class News:
    alert: Alert
    changes: tuple[Change, ...]
    """Oldest first. There are several only when they were held back."""
    peak: Severity
    """The worst that the alert has been since just before the first of them."""


def ships_with_news(connection: Connection, now: datetime) -> list[str]:
    query = select(alerts.c.imo).join(alert_changes).where(_is_news(now))
    return list(connection.scalars(query.distinct()))


def take_news(connection: Connection, imo: str, now: datetime) -> list[News]:
    """Worst first; it counts as announced from now. The caller holds the ship's lock."""
    severity_after = alert_changes.c.severity.label("severity_after")
    rows = connection.execute(
        select(alerts, alert_changes.c.change, alert_changes.c.severity_before, severity_after)
        .join(alert_changes)
        .where(alerts.c.imo == imo, _is_news(now))
        .order_by(alerts.c.id, alert_changes.c.id)
    )
    news = []
    for _, group in groupby(rows, key=lambda row: row.id):
        changes = list(group)
        seen = [Severity(s) for c in changes for s in (c.severity_before, c.severity_after) if s]
        peak = max(seen, key=lambda severity: severity.rank)
        news.append(
            News(alert_from_row(changes[0]), tuple(Change(c.change) for c in changes), peak)
        )
    if news:
        mark_announced(connection, [each.alert for each in news], now)
    return sorted(news, key=lambda each: each.alert.finding.urgency)


def unacknowledged_critical(
    connection: Connection, now: datetime, announced_before: datetime, imo: str | None = None
) -> list[Alert]:
    """Those that are not silenced; worst first."""
    query = select(alerts).where(
        alerts.c.resolved_at.is_(None),
        alerts.c.acknowledged_at.is_(None),
        alerts.c.severity == Severity.CRITICAL,
        alerts.c.announced_at <= announced_before,
        ~is_silenced(now),
    )
    rows = connection.execute(query.where(alerts.c.imo == imo) if imo else query)
    return sorted(map(alert_from_row, rows), key=lambda alert: alert.finding.urgency)


def mark_announced(connection: Connection, told: Sequence[Alert], now: datetime) -> None:
    ids = [alert.id for alert in told]
    connection.execute(update(alerts).where(alerts.c.id.in_(ids)).values(announced_at=now))
    connection.execute(
        update(alert_changes)
        .where(alert_changes.c.alert_id.in_(ids), alert_changes.c.unannounced)
        .values(unannounced=False)
    )


def _is_news(now: datetime) -> ColumnElement[bool]:
    return alert_changes.c.unannounced & ~is_silenced(now)
