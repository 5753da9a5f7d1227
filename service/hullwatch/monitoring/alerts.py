"""What people do with alerts."""

from collections.abc import Sequence

from hullwatch.assessment.life_cycle import Alert
from hullwatch.errors import HullwatchError
from hullwatch.monitoring.service import Service
from hullwatch.store import alerts, ships
from hullwatch.store.alerts import AlertChange


def acknowledge(service: Service, alert_ids: Sequence[int], author: str, note: str) -> list[Alert]:
    """All of them, or none."""
    with service.database.write() as connection:
        for imo in sorted({alerts.get_alert(connection, each).imo for each in alert_ids}):
            ships.lock_ship(connection, imo)
        for alert_id in sorted(set(alert_ids)):
            alert = alerts.get_alert(connection, alert_id)
            if alert.resolved_at:
                raise HullwatchError(f"Alert {alert_id} is resolved, so it needs no acknowledging.")
            alerts.acknowledge(connection, alert, author, note, service.now())
        return [alerts.get_alert(connection, alert_id) for alert_id in dict.fromkeys(alert_ids)]


def resolved_alerts(service: Service, imo: str | None) -> list[Alert]:
    with service.database.read() as connection:
        return alerts.resolved_alerts(connection, imo)


def alert_history(service: Service, alert_id: int) -> tuple[Alert, list[AlertChange]]:
    with service.database.read() as connection:
        return alerts.get_alert(connection, alert_id), alerts.alert_history(connection, alert_id)
