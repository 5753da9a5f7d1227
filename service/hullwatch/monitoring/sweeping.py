"""The work that comes with time alone."""

import logging
from datetime import timedelta

from hullwatch.monitoring.announcing import announce_what_time_brings
from hullwatch.monitoring.service import Service
from hullwatch.store import deliveries, heartbeats, jobs

log = logging.getLogger(__name__)


def sweep(service: Service) -> None:
    """It only makes work owed, so any number may run at once."""
    now = service.now()
    aged = now - timedelta(hours=service.config.schedule.reassess_hours)
    with service.database.write() as connection:
        heartbeats.record_sweep(connection, now)
        if count := jobs.request_aged(connection, aged, now):
            log.info("scheduled the reassessment of %d ships", count)
    tend_outbox(service)


def tend_outbox(service: Service) -> None:
    announce_what_time_brings(service)
    kept_from = service.now() - timedelta(days=service.config.delivery.keep_days)
    with service.database.write() as connection:
        deliveries.prune(connection, kept_from)
