"""The options that settle what a user's table leaves open."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from hullwatch.intake.options import DateOrder, DecimalMark, Unit

Command = TypeVar("Command", bound=Callable[..., Any])

_OPTIONS = (
    click.option(
        "--encoding", metavar="NAME", help="Of text files that are not UTF-8: shift_jis, big5, ..."
    ),
    click.option(
        "--unit",
        type=click.Choice(Unit, case_sensitive=False),
        help="Of thicknesses whose header and cell state none.",
    ),
    click.option(
        "--decimal",
        type=click.Choice(DecimalMark, case_sensitive=False),
        help="The decimal mark, for numbers like 1,250.",
    ),
    click.option(
        "--date-order",
        type=click.Choice(DateOrder, case_sensitive=False),
        help="For dates like 03/04/2024.",
    ),
)


def read_options(command: Command) -> Command:
    """The command gets them as keywords named like the fields of ReadOptions."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
