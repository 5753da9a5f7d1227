"""One try at one target. Whatever goes wrong comes out as a SendFailure, within the timeout."""

from collections.abc import Callable
from datetime import datetime
from typing import TypeVar

from hullwatch.notify.mail import probe_mail, send_mail
from hullwatch.notify.message import Message
from hullwatch.notify.targets import BadSetting, Target, Webhook
from hullwatch.notify.transport import SendFailure, in_background, network_cause
from hullwatch.notify.webhook import post, probe_webhook

T = TypeVar("T")


def send(target: Target, message: Message, now: datetime) -> None:
    if isinstance(target, Webhook):
        _guarded(target, lambda: post(target, message, now))
    else:
        _guarded(target, lambda: send_mail(target, message))


def probe(target: Target) -> str:
    """Go as far as is possible without sending, and say how far that was."""
    if isinstance(target, Webhook):
        return _guarded(target, lambda: probe_webhook(target))
    return _guarded(target, lambda: probe_mail(target))


def _guarded(target: Target, call: Callable[[], T]) -> T:
    try:
        return in_background(call).result(target.timeout_seconds)
    except SendFailure:
        raise
    except BadSetting as error:
        # Not permanent: another process, or this one after a restart, may have the variable.
        raise SendFailure(str(error).rstrip(".")) from None
    except Exception as error:
        raise SendFailure(network_cause(error)) from None
