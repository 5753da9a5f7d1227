"""What people do with messages: look at them, send them again, discard them, try a target."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from hullwatch.errors import HullwatchError, near_match
from hullwatch.monitoring.announcing import register_targets
from hullwatch.monitoring.delivering import deliver_all
from hullwatch.monitoring.service import Service
from hullwatch.notify.failure import SendFailure
from hullwatch.notify.message import trial_message
from hullwatch.notify.targets import Target
from hullwatch.store import deliveries, targets
from hullwatch.store.deliveries import UNDELIVERED, Delivery, State


@dataclass(frozen=True)
class Backlog:
    """What one target has not had."""

    target: str
    owed: int
    failed: int
    since: datetime
    error: str | None

    def __str__(self) -> str:
        counts = [f"{n} {w}" for n, w in ((self.owed, "waiting"), (self.failed, "failed")) if n]
        cause = f" ({self.error})" if self.error else ""
        return f"Messages to {self.target}: {', '.join(counts)}{cause}."


@dataclass(frozen=True)
class Trial:
    target: str
    error: str | None


def list_messages(service: Service, *, finished_too: bool = False) -> list[Delivery]:
    with service.database.read() as connection:
        return deliveries.list_deliveries(connection, list(State) if finished_too else UNDELIVERED)


def backlogs(service: Service) -> list[Backlog]:
    messages = list_messages(service)
    with service.database.read() as connection:
        errors = {m.target: m.last_error for m in messages if m.last_error}
        errors |= targets.last_errors(connection)
    return [
        Backlog(
            target=name,
            owed=sum(m.target == name and m.state is State.OWED for m in messages),
            failed=sum(m.target == name and m.state is State.FAILED for m in messages),
            since=min(m.created_at for m in messages if m.target == name),
            error=errors.get(name),
        )
        for name in sorted({message.target for message in messages})
    ]


def resend(service: Service) -> None:
    """Try every waiting and failed message now, each under the id that it had."""
    register_targets(service)
    with service.database.write() as connection:
        targets.end_waits(connection)
        deliveries.owe_failed_again(connection)
    deliver_all(service)


def discard(service: Service, ids: Sequence[int], target: str | None) -> list[int]:
    """Give up the messages named and those to `target`: all of them, or none."""
    with service.database.write() as connection:
        undelivered = deliveries.list_deliveries(connection, UNDELIVERED)
        chosen = [each.id for each in undelivered if each.id in ids or each.target == target]
        if unknown := sorted(set(ids) - set(chosen)):
            raise HullwatchError(
                f"Message {unknown[0]} is neither waiting nor failed. "
                "`hullwatch alerts outbox` shows those that are."
            )
        for delivery_id in chosen:
            deliveries.close(connection, delivery_id, State.DISCARDED, service.now())
    return chosen


def send_trials(service: Service, name: str | None) -> list[Trial]:
    """To one target or to all, straight from this process. Nothing is stored."""
    from hullwatch.notify.sending import send

    trials = []
    for target in _chosen_targets(service, name):
        try:
            send(target, trial_message(service.now()), service.now())
            trials.append(Trial(target.label, None))
        except SendFailure as failure:
            trials.append(Trial(target.label, str(failure)))
    return trials


def _chosen_targets(service: Service, name: str | None) -> list[Target]:
    by_label = {target.label: target for target in service.config.notify or ()}
    if not by_label:
        raise HullwatchError(
            "No target is set up. Add a [[notify]] table to the file that HULLWATCH_CONFIG names."
        )
    if name is not None and name not in by_label:
        hint = near_match(name, by_label) or f" There are: {', '.join(by_label)}."
        raise HullwatchError(f"There is no target '{name}'.{hint}")
    return [by_label[name]] if name else list(by_label.values())
