"""`demo`: a simulated fleet, and the commands to try on it."""

import os
import shlex
import shutil
import sys
from pathlib import Path

import click

from hullwatch.app.status import fleet_status
from hullwatch.demo.fleet import CAPESIZE, FLEET, SINGLE_HULL_VLCC
from hullwatch_cli.json_output.assessments import demo_json
from hullwatch_cli.options import json_option
from hullwatch_cli.render.assessments import print_demo
from hullwatch_cli.render.terminal import print_json, progress


@click.command()
@click.option(
    "--folder",
    type=click.Path(file_okay=False, path_type=Path),
    default="hullwatch-demo",
    show_default=True,
    help="Where its files and database go.",
)
@json_option
def demo(folder: Path, as_json: bool) -> None:
    """Assess three simulated ships, in a database of their own.

    \b
    Example: hullwatch demo --folder hullwatch-demo
    """
    from hullwatch.demo.build import NEXT_SURVEY, add_demo_ship, demo_service

    service = demo_service(folder)
    click.get_current_context().call_on_close(service.database.close)
    for ship in progress(FLEET, "Simulating and assessing"):
        add_demo_ship(service, ship, folder)
    fleet, url = fleet_status(service), service.database.label
    if as_json:
        print_json(demo_json(folder, url, fleet))
    else:
        print_demo(fleet, folder, _next_commands(url, folder / CAPESIZE.slug / NEXT_SURVEY))


def _next_commands(url: str, next_survey: Path) -> list[str]:
    worst, other = (f'"{ship.particulars["name"]}"' for ship in (SINGLE_HULL_VLCC, CAPESIZE))
    installed_in = shlex.quote(str(Path(sys.executable).parent))
    in_the_way = [name for name in ("HULLWATCH_BROKER_URL", "HULLWATCH_CONFIG") if os.getenv(name)]
    return [
        *([] if shutil.which("hullwatch") else [f'export PATH={installed_in}:"$PATH"']),
        *(f"unset {name}" for name in in_the_way),
        f"export HULLWATCH_DATABASE_URL={shlex.quote(url)}",
        f"hullwatch status {worst}",
        f"hullwatch alerts list {worst}",
        f"hullwatch trend {worst}",
        f"hullwatch survey add {other} {shlex.quote(str(next_survey))}/*.csv",
        f"hullwatch plan {other}",
        f"hullwatch report {other} --output {CAPESIZE.slug}.html",
    ]
