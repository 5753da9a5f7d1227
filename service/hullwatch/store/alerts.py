"""Alerts, and the history of their changes."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Row, insert, select, update

from hullwatch.assessment.finding import Finding, Severity
from hullwatch.assessment.life_cycle import Alert, Change, Transition
from hullwatch.errors import HullwatchError
from hullwatch.store.documents import from_json, to_json
from hullwatch.store.tables import POSSIBLE_IDS, alert_changes, alerts

_ANNOUNCED = (Change.OPENED, Change.CHANGED, Change.RESOLVED)


@dataclass(frozen=True)
class AlertChange:
    at: datetime
    change: Change
    severity: Severity
    message: str
    author: str | None = None


def unresolved_alerts(connection: Connection, imo: str | None = None) -> list[Alert]:
    """Worst and soonest first."""
    query = select(alerts).where(alerts.c.resolved_at.is_(None))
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
            unannounced=change.change in _ANNOUNCED,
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
