"""What e-mail and webhooks share: failures, deadlines and certificates."""

import ssl
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import TypeVar

T = TypeVar("T")


class SendFailure(Exception):
    """Its text is logged and stored, so it holds no secret."""

    def __init__(
        self, cause: str, *, permanent: bool = False, retry_after_seconds: float | None = None
    ) -> None:
        super().__init__(cause)
        self.permanent = permanent
        self.retry_after_seconds = retry_after_seconds


def causes(error: BaseException | None) -> Iterator[BaseException]:
    """The error, and those that libraries wrapped in it."""
    while error:
        yield error
        error = error.__cause__ or error.__context__


def network_cause(error: BaseException) -> str:
    """The system's own words. A library's may quote the URL, or what the other end sent."""
    for cause in causes(error):
        if isinstance(cause, TimeoutError):
            return "no answer in time"
        if isinstance(cause, OSError) and cause.strerror:
            return cause.strerror
    return f"the exchange broke off ({type(error).__name__})"


def in_background(call: Callable[[], T]) -> Future[T]:
    """`result(timeout)` bounds the whole call, which socket timeouts do not: they cover neither
    the name look-up nor an answer that trickles in.
    """
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(call())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def tls_context(ca_file: str | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        raise SendFailure(f"ca_file {ca_file} cannot be used: {error.strerror}") from None
