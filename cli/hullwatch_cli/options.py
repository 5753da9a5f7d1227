"""Options and argument types that several commands share."""

from datetime import date
from pathlib import Path

import click

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


class IsoDate(click.ParamType[date]):
    name = "YYYY-MM-DD"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> date:
        try:
            return date.fromisoformat(str(value))
        except ValueError:
            self.fail(f"'{value}' is not a date. Write it as 2024-03-31.", param, ctx)


DATE = IsoDate()
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
verbose_option = click.option(
    "--verbose",
    is_flag=True,
    expose_value=False,
    callback=lambda context, _, given: context.meta.update(verbose=given),
    help="List every fault and warning, and not only the first of each cause.",
)
wait_option = click.option(
    "--wait", is_flag=True, help="With a broker: wait until the workers have reassessed."
)
