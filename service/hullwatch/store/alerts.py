"""Alerts, the history of their changes, and which changes are not yet in a message."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, insert, select, update

from hullwatch.alerts.finding import Finding, Severity
from hullwatch.alerts.life_cycle import Alert, Change, Transition
from hullwatch.errors import HullwatchError
from hullwatch.store.archive import is_active
from hullwatch.store.documents import from_json, to_json
from hullwatch.store.silences import is_silenced
from hullwatch.store.tables import POSSIBLE_IDS, alert_changes, alerts

_NOTIFIED = (Change.OPENED, Change.CHANGED, Change.RESOLVED)


@dataclass(frozen=True)
class AlertChange:
    at: datetime
    change: Change
    severity: Severity
    message: str
    author: str | None = None


def unresolved_alerts(connection: Connection, imo: str | None = None) -> list[Alert]:
    """Worst and soonest first. Those of an archived ship are left out until she is restored."""
    query = select(alerts).where(alerts.c.resolved_at.is_(None), is_active(alerts.c.imo))
    rows = connection.execute(query.where(alerts.c.imo == imo) if imo else query)
    return sorted(map(alert_from_row, rows), key=lambda alert: (alert.finding.urgency, alert.imo))


def resolved_alerts(connection: Connection, imo: str | None = None) -> list[Alert]:
    """Latest first."""
    query = select(alerts).where(alerts.c.resolved_at.is_not(None))
    query = query.order_by(alerts.c.resolved_at.desc(), alerts.c.id)
    return list(
        map(alert_from_row, connection.execute(query.where(alerts.c.imo == imo) if imo else query))
    )


def get_alert(connection: Connection, alert_id: int) -> Alert:
    query = select(alerts).where(alerts.c.id == alert_id)
    row = connection.execute(query).first() if alert_id in POSSIBLE_IDS else None
    if row is None:
        raise HullwatchError(f"There is no alert {alert_id}. `hullwatch alerts list` shows them.")
    return alert_from_row(row)


def apply_transition(
    connection: Connection, imo: str, transition: Transition, facts: frozenset[str], now: datetime
) -> int:
    """Store it and return the alert's id, which an alert that opens again keeps."""
    finding = transition.finding
    identity = {"imo": imo, "rule": finding.rule, "location": finding.location}
    before = None
    if transition.change is Change.CHANGED:
        before = alert_from_row(connection.execute(select(alerts).filter_by(**identity)).one())
    values: dict[str, object] = {
        "severity": finding.severity,
        "finding": to_json(finding),
        "facts": to_json(facts),
    }
    if transition.change is Change.OPENED:
        values |= {"opened_at": now, "resolved_at": None}
    if transition.change is Change.RESOLVED:
        values |= {"resolved_at": now}
    if transition.needs_acknowledging:
        values |= {"acknowledged_at": None, "acknowledged_by": None}
    alert_id: int = (
        connection.scalar(update(alerts).filter_by(**identity).returning(alerts.c.id), values)
        or connection.execute(insert(alerts).returning(alerts.c.id), identity | values).scalar_one()
    )
    if transition.change:
        change = AlertChange(now, transition.change, finding.severity, finding.message)
        _record(connection, alert_id, change, before.finding.severity if before else None)
    return alert_id


def acknowledge(
    connection: Connection, alert: Alert, author: str, note: str, now: datetime
) -> None:
    connection.execute(
        update(alerts)
        .where(alerts.c.id == alert.id)
        .values(acknowledged_at=now, acknowledged_by=author)
    )
    change = AlertChange(now, Change.ACKNOWLEDGED, alert.finding.severity, note, author)
    _record(connection, alert.id, change)


def alert_history(connection: Connection, alert_id: int) -> list[AlertChange]:
    rows = connection.execute(
        select(alert_changes)
        .where(alert_changes.c.alert_id == alert_id)
        .order_by(alert_changes.c.id)
    )
    return [
        AlertChange(
            at=row.at,
            change=Change(row.change),
            severity=Severity(row.severity),
            message=row.message,
            author=row.author,
        )
        for row in rows
    ]


def _record(
    connection: Connection, alert_id: int, change: AlertChange, before: Severity | None = None
) -> None:
    connection.execute(
        insert(alert_changes).values(
            alert_id=alert_id,
            at=change.at,
            change=change.change,
            severity=change.severity,
            message=change.message,
            author=change.author,
            severity_before=before,
            unannounced=change.change in _NOTIFIED,
        )
    )


def alert_from_row(row: Row[Any]) -> Alert:
    return Alert(
        id=row.id,
        imo=row.imo,
        finding=from_json(row.finding, Finding),
        facts=from_json(row.facts, frozenset[str]),
        opened_at=row.opened_at,
        acknowledged_at=row.acknowledged_at,
        acknowledged_by=row.acknowledged_by,
        resolved_at=row.resolved_at,
    )


@dataclass(frozen=True)
class UnnotifiedChanges:
    alert: Alert
    changes: tuple[Change, ...]
    """Oldest first. There are several only when they were held back."""
    peak: Severity
    """The worst that the alert has been since just before the first of them."""


def ships_to_notify(connection: Connection, now: datetime) -> list[str]:
    query = select(alerts.c.imo).join(alert_changes).where(_is_unnotified(now))
    return list(connection.scalars(query.distinct()))


def take_unnotified(connection: Connection, imo: str, now: datetime) -> list[UnnotifiedChanges]:
    """Worst first; it counts as notified from now. The caller holds the ship's lock."""
    severity_after = alert_changes.c.severity.label("severity_after")
    rows = connection.execute(
        select(alerts, alert_changes.c.change, alert_changes.c.severity_before, severity_after)
        .join(alert_changes)
        .where(alerts.c.imo == imo, _is_unnotified(now))
        .order_by(alerts.c.id, alert_changes.c.id)
    )
    unnotified = []
    for _, group in groupby(rows, key=lambda row: row.id):
        changes = list(group)
        seen = [Severity(s) for c in changes for s in (c.severity_before, c.severity_after) if s]
        peak = max(seen, key=lambda severity: severity.rank)
        unnotified.append(
            UnnotifiedChanges(
                alert_from_row(changes[0]), tuple(Change(c.change) for c in changes), peak
            )
        )
    if unnotified:
        mark_notified(connection, [each.alert for each in unnotified], now)
    return sorted(unnotified, key=lambda each: each.alert.finding.urgency)


def unacknowledged_critical(
    connection: Connection, now: datetime, notified_before: datetime, imo: str | None = None
) -> list[Alert]:
    """Those that are not silenced; worst first."""
    query = select(alerts).where(
        alerts.c.resolved_at.is_(None),
        alerts.c.acknowledged_at.is_(None),
        alerts.c.severity == Severity.CRITICAL,
        alerts.c.announced_at <= notified_before,
        _may_be_sent(now),
    )
    rows = connection.execute(query.where(alerts.c.imo == imo) if imo else query)
    return sorted(map(alert_from_row, rows), key=lambda alert: alert.finding.urgency)


def mark_notified(connection: Connection, told: Sequence[Alert], now: datetime) -> None:
    ids = [alert.id for alert in told]
    connection.execute(update(alerts).where(alerts.c.id.in_(ids)).values(announced_at=now))
    connection.execute(
        update(alert_changes)
        .where(alert_changes.c.alert_id.in_(ids), alert_changes.c.unannounced)
        .values(unannounced=False)
    )


def _is_unnotified(now: datetime) -> ColumnElement[bool]:
    return alert_changes.c.unannounced & _may_be_sent(now)


def _may_be_sent(now: datetime) -> ColumnElement[bool]:
    return ~is_silenced(now) & is_active(alerts.c.imo)
