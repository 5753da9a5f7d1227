"""The options that settle what a user's file leaves open."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

from hullwatch.intake.options import (
    COLUMN_MEANINGS,
    DateOrder,
    DecimalMark,
    Hidden,
    Unit,
    column_meaning,
)
from hullwatch_cli.options import verbose_option
from hullwatch_cli.render.terminal import printable

Command = TypeVar("Command", bound=Callable[..., Any])


def _meanings(_: click.Context, __: click.Parameter, given: Sequence[str]) -> dict[str, str]:
    meanings = {}
    for written in given:
        column, _equals, meaning = written.rpartition("=")
        try:
            if not column.strip():
                raise ValueError(f"'{written[:40]}' needs a column and a meaning, as in C=gauged.")
            column_meaning(meaning)
        except ValueError as error:
            raise click.BadParameter(printable(str(error))) from None
        meanings[column.strip()] = meaning
    return meanings


def _all_of(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """The command gets them as keywords named like the fields of ReadOptions."""

    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


sheet_options = _all_of(
    click.option(
        "--skip-sheet",
        "skip_sheets",
        metavar="NAME",
        multiple=True,
        help="Leave out a sheet, or 'page 3' of a PDF. * is a wildcard.",
    ),
    click.option(
        "--skip-column",
        "skip_columns",
        metavar="COLUMN",
        multiple=True,
        help="Leave out a column, by its letter or caption.",
    ),
    click.option(
        "--hidden",
        type=click.Choice(Hidden, case_sensitive=False),
        help="Whether hidden sheets, rows and columns hold.",
    ),
    verbose_option,
)
read_options = _all_of(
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
    sheet_options,
)
survey_options = _all_of(
    read_options,
    click.option(
        "--column",
        "columns",
        metavar="COLUMN=MEANING",
        multiple=True,
        callback=_meanings,
        help=f"Say what a column is, by its letter or caption: {', '.join(COLUMN_MEANINGS)}.",
    ),
    click.option(
        "--pool-sheets", is_flag=True, help="Average what several sheets give for one member."
    ),
    click.option("--firm", metavar="NAME", help="Use the options saved under [firms.NAME]."),
)
