"""The one place where the database, the configuration and the clock are wired together."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, date, datetime

from hullwatch import config
from hullwatch.config import Config, default_author
from hullwatch.store.database import Database
from hullwatch.store.schema import open_database


def _utc_now() -> datetime:
    return datetime.now(UTC)


@dataclass(frozen=True)
class Service:
    """What every use case takes first."""

    database: Database
    config: Config = field(default_factory=Config)
    now: Callable[[], datetime] = _utc_now
    broker_url: str | None = field(default=None, repr=False)
    """Without one, pending work runs in the calling process."""
    author: str = field(default_factory=default_author)
    """Who is recorded as making the changes."""

    def today(self) -> date:
        return self.now().astimezone().date()


def service_from_environment() -> Service:
    settings = config.load_config()
    return Service(open_database(config.database_url()), settings, broker_url=config.broker_url())
