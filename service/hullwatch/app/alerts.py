"""Listing, acknowledging and silencing alerts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from sqlalchemy import Connection

from hullwatch.alerts.life_cycle import Alert
from hullwatch.app.changes import log_change
from hullwatch.app.history import load_history
from hullwatch.app.service import Service
from hullwatch.errors import HullwatchError, near_match
from hullwatch.fleet.locations import WHOLE_SHIP, location_called
from hullwatch.store import alerts, ships, silences
from hullwatch.store.alerts import AlertChange
from hullwatch.store.silences import Silence

LONGEST_DAYS = 366


def acknowledge(service: Service, alert_ids: Sequence[int], author: str, note: str) -> list[Alert]:
    """All of them, or none."""
    service = replace(service, author=author)
    with service.database.write() as connection:
        for imo in sorted({alerts.get_alert(connection, each).imo for each in alert_ids}):
            ships.lock_ship(connection, imo)
        for alert_id in sorted(set(alert_ids)):
            alert = alerts.get_alert(connection, alert_id)
            if alert.resolved_at:
                raise HullwatchError(f"Alert {alert_id} is resolved, so it needs no acknowledging.")
            alerts.acknowledge(connection, alert, author, note, service.now())
            log_change(service, connection, alert.imo, "alert", "acknowledged", alert_id, note)
        return [alerts.get_alert(connection, alert_id) for alert_id in dict.fromkeys(alert_ids)]


def resolved_alerts(service: Service, imo: str | None) -> list[Alert]:
    with service.database.read() as connection:
        return alerts.resolved_alerts(connection, imo)


def alert_history(service: Service, alert_id: int) -> tuple[Alert, list[AlertChange]]:
    with service.database.read() as connection:
        return alerts.get_alert(connection, alert_id), alerts.alert_history(connection, alert_id)


@dataclass(frozen=True)
class Terms:
    author: str
    reason: str
    ends_at: datetime


def silence_alerts(service: Service, alert_ids: Sequence[int], terms: Terms) -> list[Silence]:
    """All of them, or none."""
    with service.database.write() as connection:
        chosen = [alerts.get_alert(connection, each) for each in dict.fromkeys(alert_ids)]
        for imo in sorted({alert.imo for alert in chosen}):
            ships.lock_ship(connection, imo)
        return [
            _silence(service, connection, a.imo, a.finding.rule, a.finding.location, terms)
            for a in chosen
        ]


def silence_ship(
    service: Service, ship: str, rule: str | None, location: str | None, terms: Terms
) -> Silence:
    """Her alerts, present and future: all, or those of one rule or location."""
    with service.database.read() as connection:
        imo = ships.find_ship(connection, ship).imo
        her = load_history(connection, imo)[1].ship
        known = {alert.finding.location for alert in alerts.unresolved_alerts(connection, imo)}
    known |= {WHOLE_SHIP, *her.compartment_by_id, *her.section_names}
    if location is not None and location not in known:
        if outside := location_called(her, location):
            location = outside
        else:
            hint = near_match(location, known)
            raise HullwatchError(f"{her.name} has no compartment or section '{location}'.{hint}")
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        return _silence(service, connection, imo, rule, location, terms)


def end_silence(service: Service, silence_id: int) -> Silence:
    with service.database.write() as connection:
        silence = silences.get_silence_in_force(connection, silence_id, service.now())
        log_change(service, connection, silence.ship, "silence", "ended", silence_id)
        return silences.end_silence(connection, silence, service.now())


def silences_in_force(service: Service) -> list[Silence]:
    with service.database.read() as connection:
        return silences.silences_in_force(connection, service.now())


def silences_of_alert(service: Service, alert_id: int) -> list[Silence]:
    with service.database.read() as connection:
        return silences.silences_of_alert(connection, alert_id)


def silenced_until(service: Service) -> dict[int, datetime]:
    """By alert id."""
    with service.database.read() as connection:
        return silences.silenced_until(connection, service.now())


def _silence(
    service: Service,
    connection: Connection,
    imo: str,
    rule: str | None,
    location: str | None,
    terms: Terms,
) -> Silence:
    now = service.now()
    if not now < terms.ends_at <= now + timedelta(days=LONGEST_DAYS):
        raise HullwatchError(f"A silence must end in the future, and within {LONGEST_DAYS} days.")
    if not (terms.author.strip() and terms.reason.strip()):
        raise HullwatchError("A silence needs an author and a reason.")
    silence = silences.add_silence(
        connection,
        Silence(None, imo, rule, location, terms.author, terms.reason, now, terms.ends_at),
    )
    service = replace(service, author=terms.author)
    log_change(service, connection, imo, "silence", "added", silence.id, terms.reason)
    return silence
