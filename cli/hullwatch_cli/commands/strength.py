"""`strength`: every failure mode of the hull girder at one age."""

import click

from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.strength import strength_json
from hullwatch_cli.options import json_option
from hullwatch_cli.render.strength import print_strength, strength_notes, warn_of_unusual_storm
from hullwatch_cli.render.terminal import print_json, progress

_RMS_RANGE_KNM = (1.0, 1e9)


def _checked_rms(ctx: click.Context, param: click.Parameter, value: float | None) -> float | None:
    least, most = _RMS_RANGE_KNM
    if value is not None and not least <= value <= most:
        raise click.BadParameter(f"give a moment from {least:g} to {most:g} kNm.")
    return value


@click.command()
@click.argument("ship")
@click.option("--age", type=float, metavar="YEARS", help="Since delivery. Default: today.")
@click.option("--section", "name", help="Default: every section.")
@click.option(
    "--storm-rms-knm",
    type=float,
    metavar="KNM",
    callback=_checked_rms,
    help="Add the probability of failing in a three-hour storm with this RMS wave moment.",
)
@json_option
def strength(
    ship: str, age: float | None, name: str | None, storm_rms_knm: float | None, as_json: bool
) -> None:
    """Show every failure mode, and where gauging pays most.

    \b
    Example: hullwatch strength "Demo Gannet" --age 25
    """
    from hullwatch.app.studies import study_ship_strength
    from hullwatch.strength.limit_state import Storm

    storm = Storm(storm_rms_knm) if storm_rms_knm else None
    study = study_ship_strength(
        open_service(), ship, age, name, storm, lambda seeds: progress(seeds, "Drawing losses")
    )
    notes = strength_notes(study)
    warn_of_unusual_storm(study, storm)
    if as_json:
        print_json(strength_json(study, storm, notes))
    else:
        print_strength(study, storm, notes)
