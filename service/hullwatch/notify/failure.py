"""Why a message did not arrive."""

from collections.abc import Iterator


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
