"""Following jobs that workers run."""

import time
from collections.abc import Callable, Iterator, Sequence

from hullwatch.errors import HullwatchError
from hullwatch.monitoring.jobs import owed_jobs
from hullwatch.monitoring.service import Service
from hullwatch.store.jobs import OwedJob

PATIENCE_SECONDS = 120.0
"""How long no worker at all may be seen at work."""

_POLL_SECONDS = 0.2
_NUDGE_SECONDS = 3.0


def follow_jobs(
    service: Service, imos: Sequence[str], nudge: Callable[[], object]
) -> Iterator[tuple[str, str | None]]:
    """Yield each ship as her job ends, with the error if it failed.

    `nudge` is called while nobody works, so that a lost message or worker needs no sweep.
    """
    waiting, seen = set(imos), owed_jobs(service)
    active_at = nudged_at = time.monotonic()
    while True:
        owed, now = owed_jobs(service), service.now()
        for imo in sorted(waiting):
            error = _error(service, owed[imo]) if imo in owed else None
            if error or imo not in owed:
                waiting.remove(imo)
                yield imo, error
        if not waiting:
            return
        if owed != seen or any(job.is_running(now) for job in owed.values()):
            seen, active_at = owed, time.monotonic()
        if time.monotonic() - active_at > PATIENCE_SECONDS:
            raise HullwatchError(
                f"The records are stored, but no worker has taken up the reassessment in "
                f"{PATIENCE_SECONDS:g} s. It stays owed. `hullwatch doctor` shows what is wrong."
            )
        if time.monotonic() - max(active_at, nudged_at) > _NUDGE_SECONDS:
            nudge()
            nudged_at = time.monotonic()
        time.sleep(_POLL_SECONDS)


def _error(service: Service, job: OwedJob) -> str | None:
    now = service.now()
    if job.has_failed(service.config.schedule.max_attempts, now):
        return job.cause
    return job.last_error if job.attempts and not job.is_running(now) else None
