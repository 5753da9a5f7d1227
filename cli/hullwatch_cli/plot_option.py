"""`--plot FILE`, which several commands share."""

from collections.abc import Iterable
from pathlib import Path

import click

from hullwatch_cli.render.terminal import say, warn


def _checked(ctx: click.Context, param: click.Parameter, path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in (".svg", ".png"):
        raise click.BadParameter("end it in .svg or .png.")
    return path


plot_option = click.option(
    "--plot",
    type=click.Path(dir_okay=False, readable=False, path_type=Path),
    metavar="FILE",
    callback=_checked,
    help="Also write a picture, as .svg or .png. An earlier file is replaced.",
)


def conclude_plot(path: Path | None, warnings: Iterable[str], as_json: bool) -> None:
    for warning in warnings:
        warn(warning)
    if path and not as_json:
        say(f"\nWrote the plot to {path}.")
