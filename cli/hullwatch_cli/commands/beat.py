import click

from hullwatch.config import database_url, load_config
from hullwatch_cli.serving import log_level_option, required_broker_url


@click.command()
@log_level_option
def beat(log_level: str) -> None:
    """Have the workers sweep for work that is due, until stopped."""
    from hullwatch_workers.running import log_to_standard_error, run_beat

    log_to_standard_error(log_level)
    run_beat(load_config(), database_url(), required_broker_url())
