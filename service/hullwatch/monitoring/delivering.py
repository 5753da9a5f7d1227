"""Sending what is in the outbox: the same code in a worker and in the calling process."""

import logging
from datetime import timedelta
from functools import partial

from hullwatch.monitoring.service import Service
from hullwatch.notify.deadline import in_background
from hullwatch.notify.failure import SendFailure
from hullwatch.notify.message import from_body
from hullwatch.notify.targets import Target
from hullwatch.store import deliveries, targets
from hullwatch.store.deliveries import Delivery, State
from hullwatch.store.targets import Lease, Setback

log = logging.getLogger(__name__)

# A try cannot outlast its timeout, so its lease needs no extending.
_LEASE_MARGIN_SECONDS = 5
_MOST_DOUBLINGS = 30


def due_targets(service: Service) -> list[str]:
    """Those that are owed a message and may be tried now."""
    with service.database.read() as connection:
        return targets.due_targets(connection, service.now())


def deliver_next(service: Service, name: str) -> bool:
    """Try one message, if this process knows the target. True if it is worth trying another."""
    known = [target for target in service.config.notify or () if target.label == name]
    return bool(known) and _try_next(service, known[0], at_once=False)


def deliver_all(service: Service) -> None:
    """Send what is owed, to all targets side by side. One that is down gets one try."""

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
        lease = targets.claim(connection, target.label, now, until, at_once=at_once)
        started = deliveries.start_next(connection, target.label) if lease else None
        if lease and not started:
            targets.release(connection, lease)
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
        targets.release(connection, lease)
        deliveries.close(connection, delivery.id, State.SENT, service.now())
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
    setback = Setback(
        error=str(failure),
        next_try_at=now + timedelta(seconds=min(back_off, settings.max_retry_seconds)),
        retry_after=now + timedelta(seconds=asked) if asked else None,
    )
    with service.database.write() as connection:
        targets.release(connection, lease, setback)
        deliveries.record_failure(connection, delivery.id, setback.error, final=final)
    log.warning("%s %s: %s", _described(delivery), "given up" if final else "failed", failure)


def _described(delivery: Delivery) -> str:
    return (
        f"ship={delivery.ship} message={delivery.message_id} target={delivery.target} "
        f"attempt={delivery.attempts}"
    )
