"""What every command does after it has changed a ship: see to her reassessment, and say so."""

from collections.abc import Sequence

import click

from hullwatch.errors import HullwatchError
from hullwatch.monitoring.jobs import run_job_now
from hullwatch.monitoring.service import Service
from hullwatch.monitoring.status import ship_status
from hullwatch_cli.alert_output import alert_counts, print_alerts
from hullwatch_cli.output import print_json, progress, say

wait_option = click.option(
    "--wait", is_flag=True, help="With a broker: wait until the workers have reassessed."
)

_ALERTS_SHOWN = 3


def settle(service: Service, imos: Sequence[str], wait: bool) -> None:
    """Have the owed reassessments of these ships run."""
    errors = {imo: run_job_now(service, imo) for imo in progress(imos, "Reassessing")}
    if failed := [f"{imo} ({error})" for imo, error in errors.items() if error]:
        raise HullwatchError(
            f"The records are stored, but reassessment failed for {'; '.join(failed)}. "
            "`hullwatch reassess` tries again."
        )


def conclude(
    service: Service, imo: str, result: dict[str, object], text: str, wait: bool, as_json: bool
) -> None:
    """Print what was stored, then how the ship stands."""
    if not as_json:
        say(text)
    settle(service, [imo], wait)
    status, _ = ship_status(service, imo)
    if as_json:
        print_json({"imo": imo, **result, "pending": status.pending})
    elif status.stale:
        say(f"Not current: {status.stale}.")
    else:
        say(f"{status.ship.name} now has {alert_counts(status)}.")
        print_alerts(status.alerts[:_ALERTS_SHOWN])
        if len(status.alerts) > _ALERTS_SHOWN:
            say(f"\nThe rest: hullwatch alerts list {imo}")
