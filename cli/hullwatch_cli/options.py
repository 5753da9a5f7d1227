"""Arguments that several commands share."""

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
