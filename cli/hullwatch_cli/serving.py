"""What `worker` and `beat` share."""

import click

from hullwatch.config import broker_url
from hullwatch.errors import HullwatchError

log_level_option = click.option(
    "--log-level",
    type=click.Choice(["INFO", "WARNING", "ERROR"], case_sensitive=False),
    default="INFO",
    show_default=True,
)


def required_broker_url() -> str:
    if url := broker_url():
        return url
    raise HullwatchError(
        "HULLWATCH_BROKER_URL is not set. Set it to a Redis URL, such as redis://localhost:6379/0. "
        "Without a broker, commands do the work themselves, and cron runs `hullwatch reassess`."
    )
