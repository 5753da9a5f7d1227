"""`survey compare`: what changed between two surveys."""

from pathlib import Path

import click

from hullwatch_cli.context import open_service
from hullwatch_cli.options import json_option
from hullwatch_cli.plot_option import conclude_plot, plot_option
from hullwatch_cli.render.terminal import print_json


@click.command()
@click.argument("ship")
@click.argument("ids", metavar="[ID ID]", nargs=-1, type=int)
@click.option("--all", "show_all", is_flag=True, help="List every place, not just the worst.")
@plot_option
@json_option
def compare(
    ship: str, ids: tuple[int, ...], show_all: bool, plot: Path | None, as_json: bool
) -> None:
    """Show what changed between two surveys; by default, the last two.

    The days of one campaign count as one survey, and any of its ids stands for it.

    \b
    Example: hullwatch survey compare "Demo Albatross" --plot change.svg
    """
    from hullwatch.app import comparisons
    from hullwatch_cli.json_output.comparison import comparison_json
    from hullwatch_cli.render.comparison import print_comparison

    if len(ids) not in (0, 2):
        raise click.UsageError("Give the ids of two surveys, or none for the last two.")
    compared, warnings = comparisons.compare(open_service(), ship, ids), []
    if plot:
        from hullwatch.app.plots import plot_comparison

        warnings = plot_comparison(plot, compared.comparison)
    if as_json:
        print_json(comparison_json(compared, plot))
    else:
        print_comparison(compared, show_all)
    conclude_plot(plot, warnings, as_json)
