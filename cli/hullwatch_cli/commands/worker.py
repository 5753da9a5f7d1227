import click

from hullwatch.config import database_url, load_config
from hullwatch_cli.serving import log_level_option, required_broker_url


@click.command()
@click.option(
    "--concurrency",
    "-c",
    type=click.IntRange(1, 256),
    default=2,
    show_default=True,
    envvar="HULLWATCH_CONCURRENCY",
    help="Processes. Each uses one core.",
)
@log_level_option
def worker(concurrency: int, log_level: str) -> None:
    """Reassess ships and send messages, until stopped."""
    from hullwatch_workers.running import log_to_standard_error, run_worker

    log_to_standard_error(log_level)
    status = run_worker(load_config(), database_url(), required_broker_url(), concurrency)
    click.get_current_context().exit(status)
