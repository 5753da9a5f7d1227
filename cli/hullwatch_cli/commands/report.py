from pathlib import Path

import click

from hullwatch.monitoring.ships import find_ship
from hullwatch.planning.wording import counted, listed
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.assessments import report_json
from hullwatch_cli.output import json_option, print_json, progress, say, warn


@click.command()
@click.argument("ship", required=False)
@click.option(
    "--output",
    type=click.Path(dir_okay=False, readable=False, path_type=Path),
    metavar="FILE.html",
    required=True,
    help="Where to write it. An earlier file is replaced.",
)
@json_option
def report(ship: str | None, output: Path, as_json: bool) -> None:
    """Write a report to hand on: one offline HTML file.

    Without SHIP: the fleet's. For a PDF, print it from a browser; it is laid out for A4.
    """
    from hullwatch.monitoring.reporting import report_fleet, report_ship

    if output.suffix.lower() not in (".html", ".htm"):
        raise click.UsageError(
            "The report is a web page: end --output in .html. For a PDF, print it from a browser."
        )
    service = open_service()
    if ship is None:
        written = report_fleet(service, output)
        subject = counted(len(written.ships), "ship")
    else:
        entry = find_ship(service, ship)
        [written] = [report_ship(service, imo, output) for imo in progress([entry.imo], "Writing")]
        subject = entry.name
    if stale := [f"{each.ship.name} ({each.stale})" for each in written.ships if each.stale]:
        warn(f"Stored results are not current, and the report says so: {listed(stale)}.")
    if as_json:
        print_json(report_json(output, written.size_bytes, written.ships))
    else:
        say(f"Wrote the report on {subject} to {output} ({written.size_bytes / 1000:,.0f} kB).")
