"""The broker, as both ends see it. A message only wakes a worker: the work is in the database."""

import logging
from collections.abc import Callable
from enum import StrEnum
from urllib.parse import urlsplit

from celery import Celery
from redis.exceptions import AuthenticationError

from hullwatch.errors import HullwatchError
from hullwatch.notify.transport import causes, in_background, network_cause

log = logging.getLogger(__name__)


class Task(StrEnum):
    REASSESS = "hullwatch.reassess"
    DELIVER = "hullwatch.deliver"
    SWEEP = "hullwatch.sweep"
    INBOX = "hullwatch.inbox"


# Workers take from the two in turn, so a message never waits for a fleet-wide run.
JOBS_QUEUE, UPKEEP_QUEUE = "hullwatch.jobs", "hullwatch.upkeep"

# A wake-up that is given up too soon costs one sweep's delay; a check should be surer.
_WAKE_SECONDS, _PING_SECONDS = 0.5, 3.0
_EXCHANGES = 3


class BrokerUnavailable(HullwatchError):
    """The broker cannot be reached, or its URL cannot be read."""


def broker_label(url: str) -> str:
    """The URL without its password. Raises an error, which does not quote it, if it is unusable."""
    try:
        parts = urlsplit(url)
        port = f":{parts.port}" if parts.port else ""
        on_network = parts.scheme in ("redis", "rediss") and parts.hostname
        on_socket = parts.scheme == "redis+socket" and parts.path
        # A password that stands anywhere else would be shown in Celery's log.
        rest = parts.path + parts.query + parts.fragment
        if (on_network or on_socket) and "@" not in rest and "password=" not in rest:
            return f"{parts.scheme}://{parts.hostname or ''}{port}{parts.path}"
    except ValueError:
        pass
    raise BrokerUnavailable(
        "HULLWATCH_BROKER_URL is not a URL that Hullwatch can use. Write "
        "redis://:password@host:6379/0, with any / ? # or @ in the password percent-encoded."
    )


def celery_app(url: str, socket_seconds: float) -> Celery:
    broker_label(url)
    app = Celery("hullwatch", set_as_current=False)
    app.conf.update(
        # Unlike broker_url, these two are not overridden by a stray CELERY_BROKER_URL.
        broker_read_url=url,
        broker_write_url=url,
        broker_transport_options={
            "socket_timeout": socket_seconds,
            "socket_connect_timeout": socket_seconds,
            "socket_keepalive": True,
            "max_retries": 0,
            # An acknowledgement that Redis missed would hold a prefetch slot for ever. The sweep
            # makes up for a lost message, so Redis need not keep track of them.
            "ack_emulation": False,
        },
        task_publish_retry=False,
        task_default_queue=UPKEEP_QUEUE,
        task_routes={Task.REASSESS.value: {"queue": JOBS_QUEUE}},
        task_ignore_result=True,
        accept_content=["json"],
    )
    return app


def wake(url: str, task: Task) -> None:
    """From a command, which must not be held up by a broker that is down or frozen."""
    _briefly(url, _WAKE_SECONDS, lambda app: app.send_task(task.value, ignore_result=True))


def publish(app: Celery, task: Task, *args: str, expires: float | None = None) -> None:
    """From a worker or beat. The work is pending in the database, where a later sweep finds it."""
    try:
        app.send_task(task.value, args, ignore_result=True, expires=expires)
    except Exception as error:
        log.warning("%s was not queued: %s", task, _cause(error))


def ping(url: str) -> None:
    def ask(app: Celery) -> None:
        with app.connection_for_write() as connection:
            connection.channel().client.ping()

    _briefly(url, _PING_SECONDS, ask)


def _briefly(url: str, socket_seconds: float, call: Callable[[Celery], object]) -> None:
    app = celery_app(url, socket_seconds)
    # Loaded first, so that the deadline is spent on the broker alone.
    app.connection_for_write().get_transport_cls()
    try:
        in_background(lambda: call(app)).result(_EXCHANGES * socket_seconds)
    except Exception as error:
        raise BrokerUnavailable(
            f"The broker {broker_label(url)} cannot be used: {_cause(error)}."
        ) from None


def _cause(error: Exception) -> str:
    refused = any(isinstance(each, AuthenticationError) for each in causes(error))
    return "the password was refused" if refused else network_cause(error)
