"""What every command does after it has changed a ship: see to her reassessment, and say so."""

from collections.abc import Sequence

import click

from hullwatch.assessment.finding import Finding
from hullwatch.assessment.life_cycle import Alert
from hullwatch.errors import HullwatchError, some_of
from hullwatch.monitoring.announcing import register_targets
from hullwatch.monitoring.delivering import deliver_all
from hullwatch.monitoring.jobs import run_job_now
from hullwatch.monitoring.outbox import backlogs
from hullwatch.monitoring.service import Service
from hullwatch.monitoring.status import ship_status
from hullwatch.monitoring.sweeping import tend_outbox
from hullwatch.monitoring.waiting import follow_jobs
from hullwatch_cli.alert_output import alert_counts, print_alerts
from hullwatch_cli.json_output.ships import change_json
from hullwatch_cli.json_output.values import JsonObject
from hullwatch_cli.output import print_json, progress, say, warn

wait_option = click.option(
    "--wait", is_flag=True, help="With a broker: wait until the workers have reassessed."
)

_ALERTS_SHOWN = 3
_FAILURES_SHOWN = 5


def settle(service: Service, imos: Sequence[str], wait: bool) -> None:
    """Have the owed reassessments of these ships run: by the workers, or else here and now."""
    if service.broker_url:
        errors = _hand_over(service, service.broker_url, imos, wait)
    else:
        errors = {imo: run_job_now(service, imo) for imo in progress(imos, "Reassessing")}
        send_owed_messages(service)
    if failed := [f"{imo} ({error})" for imo, error in errors.items() if error]:
        more = f" and {len(failed) - _FAILURES_SHOWN} more" * (len(failed) > _FAILURES_SHOWN)
        raise HullwatchError(
            f"The records are stored, but reassessment failed for "
            f"{'; '.join(failed[:_FAILURES_SHOWN])}{more}. `hullwatch reassess` tries again."
        )


def send_owed_messages(service: Service) -> None:
    """What the sweep and the workers do with a broker. A target that fails is only a warning."""
    tend_outbox(service)
    deliver_all(service)
    for backlog in backlogs(service):
        warn(f"{backlog} See `hullwatch alerts outbox`.")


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
    before = {alert.id: alert.finding for alert in ship_status(service, imo)[0].alerts}
    settle(service, [imo], wait)
    status, _ = ship_status(service, imo)
    if as_json:
        print_json(change_json(imo, result, status.pending))
    elif status.stale:
        say(f"Not current: {status.stale}.")
    else:
        say(f"{status.ship.name} now has {alert_counts(status)}.")
        _print_changes(before, status.alerts)
        print_alerts(status.alerts[:_ALERTS_SHOWN])
        if len(status.alerts) > _ALERTS_SHOWN:
            say(f"\nThe rest: hullwatch alerts list {imo}")


def _print_changes(before: dict[int, Finding], alerts: Sequence[Alert]) -> None:
    now = {alert.id: alert.finding for alert in alerts}
    for title, these, others in (("Opened", now, before), ("Resolved", before, now)):
        names = [
            f"{each.rule} at {each.location}" for id, each in these.items() if id not in others
        ]
        if names:
            say(f"{title}: {some_of(names)}.")
