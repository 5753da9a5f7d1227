"""The Celery tasks. Each does a little of what is pending, and wakes a worker for the rest."""

import logging
from collections.abc import Callable
from functools import cached_property, wraps

from celery import Celery

from hullwatch.app.inbox import take_inbox
from hullwatch.app.jobs import claim_next_job, is_job_due, run_job, sweep
from hullwatch.app.outbox import deliver_next, due_targets
from hullwatch.app.service import Service
from hullwatch.config import Config
from hullwatch.errors import HullwatchError
from hullwatch.store.schema import open_database
from hullwatch_workers.broker import Task, publish

log = logging.getLogger(__name__)


class Tasks:
    def __init__(self, app: Celery, config: Config, database_url: str) -> None:
        self._app = app
        self._config = config
        self._database_url = database_url

    def register(self) -> None:
        for task, function in (
            (Task.REASSESS, self.reassess),
            (Task.DELIVER, self.deliver),
            (Task.SWEEP, self.sweep),
            (Task.INBOX, self.inbox),
        ):
            self._app.task(name=task.value, shared=False, lazy=False, typing=False)(
                _without_traceback(function)
            )

    @cached_property
    def service(self) -> Service:
        """Opened by the first task, and so after the fork."""
        database = open_database(self._database_url)
        return Service(database, self._config, broker_url=self._app.conf.broker_write_url)

    def reassess(self) -> None:
        """Run the most urgent job, whichever ship the message was sent for."""
        if claim := claim_next_job(self.service):
            # Handed on before the run, so that every idle worker joins in.
            self._wake_for_jobs()
            run_job(self.service, claim)
            self._wake_for_jobs(claim.imo)
            self._wake_for_messages()

    def deliver(self, target: str) -> None:
        if deliver_next(self.service, target):
            publish(self._app, Task.DELIVER, target)

    def sweep(self) -> None:
        sweep(self.service)
        self._wake_for_jobs()
        self._wake_for_messages()
        if self._config.inbox:
            publish(self._app, Task.INBOX)

    def inbox(self) -> None:
        if take_inbox(self.service):
            self._wake_for_jobs()

    def _wake_for_jobs(self, imo: str | None = None) -> None:
        if is_job_due(self.service, imo):
            publish(self._app, Task.REASSESS)

    def _wake_for_messages(self) -> None:
        for target in due_targets(self.service):
            publish(self._app, Task.DELIVER, target)


def _without_traceback(function: Callable[..., None]) -> Callable[..., None]:
    """A database that is down is one line in the log. The next sweep tries again."""

    @wraps(function)
    def task(*args: str) -> None:
        try:
            function(*args)
        except HullwatchError as error:
            log.error("%s", error)

    return task
