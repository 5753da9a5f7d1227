"""Starting a worker, and starting beat. Neither keeps anything on disk."""

import logging
import os
import socket
import time
import warnings
from contextlib import closing
from importlib import import_module

from celery import signals
from celery.beat import ScheduleEntry, Scheduler
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning

from hullwatch.app.outbox import register_targets
from hullwatch.app.service import Service
from hullwatch.config import Config
from hullwatch.store.database import Database, DatabaseUnavailable
from hullwatch.store.schema import upgrade
from hullwatch_workers.broker import (
    JOBS_QUEUE,
    UPKEEP_QUEUE,
    Task,
    broker_label,
    celery_app,
    publish,
)
from hullwatch_workers.tasks import Tasks

log = logging.getLogger(__name__)

_SOCKET_SECONDS = 5.0
_PROCESS_START_SECONDS = 60


def run_worker(config: Config, database_url: str, broker_url: str, processes: int) -> int:
    """Until a signal stops it. Returns the exit status."""
    app = celery_app(broker_url, _SOCKET_SECONDS)
    app.conf.update(
        task_acks_late=True,
        task_time_limit=config.schedule.job_limit_seconds,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_remote_control=False,
        worker_proc_alive_timeout=_PROCESS_START_SECONDS,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
    )
    _check_database(config, database_url)
    # Loaded before the fork: the processes share it, and the first job does not wait for it.
    import_module("hullwatch.app.assessments")
    import_module("hullwatch.notify.sending")
    Tasks(app, config, database_url).register()

    def on_ready(**_: object) -> None:
        log.info("worker ready: %d processes on %s", processes, broker_label(broker_url))
        publish(app, Task.SWEEP)

    signals.worker_ready.connect(on_ready, weak=False)
    # Celery's warning against root is about pickled messages, which are not accepted here.
    warnings.simplefilter("ignore", SecurityWarning)
    warnings.simplefilter("ignore", CPendingDeprecationWarning)
    app.set_current()
    worker = app.Worker(
        hostname=f"hullwatch-{os.getpid()}@{socket.gethostname()}",
        pool_cls="prefork",
        concurrency=processes,
        queues=[JOBS_QUEUE, UPKEEP_QUEUE],
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    return int(worker.exitcode or 0)


def run_beat(config: Config, database_url: str, broker_url: str) -> None:
    """Until a signal stops it."""
    app = celery_app(broker_url, _SOCKET_SECONDS)
    seconds = config.schedule.sweep_seconds
    # Sweeps that no worker took expire, so that a worker's return does not set off a backlog.
    sweep = {"task": Task.SWEEP, "schedule": seconds, "options": {"expires": max(10 * seconds, 60)}}
    app.conf.beat_schedule = {"sweep": sweep}
    _check_database(config, database_url)
    log.info("beat ready: a sweep every %g s on %s", seconds, broker_label(broker_url))
    app.set_current()
    app.Beat(scheduler_cls=_Scheduler, quiet=True, redirect_stdouts=False).run()


class _Scheduler(Scheduler):  # type: ignore[misc]
    """Keeps no file, as each sweep reads what is due from the database.

    Nor does it keep a connection: it skips a beat while the broker is down, and does not back off.
    """

    producer = None

    def apply_entry(self, entry: ScheduleEntry, producer: None = None) -> None:
        publish(self.app, Task(entry.task), **entry.options)


def log_to_standard_error(level: str) -> None:
    """Celery's own lines, several to a task, are shown only for warnings and worse."""
    formatter = logging.Formatter(
        "%(asctime)s %(levelname)s pid=%(process)d %(message)s", "%Y-%m-%dT%H:%M:%SZ"
    )
    formatter.converter = time.gmtime
    handler = logging.StreamHandler()
    handler.setFormatter(formatter)
    logging.basicConfig(level=max(logging.getLevelName(level), logging.WARNING), handlers=[handler])
    for package in ("hullwatch", "hullwatch_workers"):
        logging.getLogger(package).setLevel(level)
    # With a receiver for this signal, Celery leaves logging alone.
    signals.setup_logging.connect(lambda **_: None, weak=False)


def _check_database(config: Config, url: str) -> None:
    """A wrong URL or a newer schema stops the start. A database that is down is waited for."""
    with closing(Database(url)) as database:
        try:
            upgrade(database)
            register_targets(Service(database, config))
        except DatabaseUnavailable as error:
            log.warning("%s", error)
