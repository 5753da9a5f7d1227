"""The entry point: the list of commands, and the one place where errors become messages."""

import atexit
import gc
import io
import os
import sys
from typing import Any

import click

from hullwatch import __version__
from hullwatch.errors import HullwatchError, InputError
from hullwatch_cli.lazy_group import LazyGroup
from hullwatch_cli.output import is_verbose, printable

COMMANDS = (
    *("demo", "ship", "survey", "repair", "member", "reassess"),
    *("status", "forecast", "trend", "strength", "alerts", "plan", "report"),
    *("calibrate", "backtest", "calc"),
    *("worker", "beat", "doctor", "db"),
)


class Hullwatch(LazyGroup):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except HullwatchError as error:
            text = error.in_full() if isinstance(error, InputError) and is_verbose() else str(error)
            raise click.ClickException(printable(text)) from None


@click.group(cls=Hullwatch, package="hullwatch_cli.commands", names=COMMANDS)
@click.version_option(__version__, prog_name="hullwatch")
def hullwatch() -> None:
    """Which ship needs what, by when, and how sure that is.

    SHIP is an IMO number or a name. Start with `hullwatch demo`.

    \b
    HULLWATCH_DATABASE_URL  SQLAlchemy URL; default: SQLite in your data folder
    HULLWATCH_BROKER_URL    Redis URL; unset: work runs in this process
    HULLWATCH_CONFIG        TOML file of thresholds, schedule, costs and targets
    """


def main() -> None:
    # The matrices are small and workers run one per core, so BLAS threads only add contention.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # Imports and readings make many objects and few cycles, so the collector can run seldom.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    hullwatch()
