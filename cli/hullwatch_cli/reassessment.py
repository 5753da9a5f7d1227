"""What every command does after it has changed a ship: run her pending reassessment, and say so."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hullwatch.app.jobs import follow_jobs, run_job_now
from hullwatch.app.outbox import backlogs, deliver_all, register_targets, tend_outbox
from hullwatch.app.status import status_alone
from hullwatch.errors import HullwatchError
from hullwatch_cli.json_output.changes import change_json
from hullwatch_cli.json_output.values import JsonObject
from hullwatch_cli.render.alerts import print_new_state, warn_of_backlog
from hullwatch_cli.render.terminal import print_json, progress, say, warn

if TYPE_CHECKING:
    from hullwatch.app.service import Service

_FAILURES_SHOWN = 5


def reassess_pending(service: Service, imos: Sequence[str], wait: bool) -> None:
    """Have the pending reassessments of these ships run: by the workers, or else here and now."""
    if service.broker_url:
        errors = _hand_over(service, service.broker_url, imos, wait)
    else:
        errors = {imo: run_job_now(service, imo) for imo in progress(imos, "Reassessing")}
        send_pending_messages(service)
    if failed := [f"{imo} ({error})" for imo, error in errors.items() if error]:
        more = f" and {len(failed) - _FAILURES_SHOWN} more" * (len(failed) > _FAILURES_SHOWN)
        raise HullwatchError(
            f"The records are stored, but reassessment failed for "
            f"{'; '.join(failed[:_FAILURES_SHOWN])}{more}. `hullwatch reassess` tries again."
        )


def send_pending_messages(service: Service) -> None:
    """What the sweep and the workers do with a broker. A target that fails is only a warning."""
    tend_outbox(service)
    deliver_all(service)
    for backlog in backlogs(service):
        warn_of_backlog(backlog)


def _hand_over(
    service: Service, broker_url: str, imos: Sequence[str], wait: bool
) -> dict[str, str | None]:
    from hullwatch_workers.broker import BrokerUnavailable, Task, wake

    def nudge() -> str | None:
        try:
            wake(broker_url, Task.REASSESS)
        except BrokerUnavailable as error:
            return str(error)
        return None

    register_targets(service)
    if trouble := nudge():
        warn(f"{trouble} The work is waiting in the database, and runs when the broker is back.")
    if not wait:
        return {}
    ended = follow_jobs(service, imos, nudge)
    return dict(next(ended) for _ in progress(sorted(set(imos)), "Waiting for the workers"))


def conclude(
    service: Service, imo: str, result: JsonObject, text: str, wait: bool, as_json: bool
) -> None:
    """Print what was stored, then how the ship stands."""
    if not as_json:
        say(text)
    before = status_alone(service, imo)
    reassess_pending(service, [imo], wait)
    status = status_alone(service, imo)
    if as_json:
        print_json(change_json(imo, result, status.pending))
    else:
        print_new_state(before, status)
