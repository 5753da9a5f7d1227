"""`status`, `forecast`, `trend` and `report` show stored assessments. `reassess` makes new ones."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from hullwatch.app.compartments import fleet_compartments
from hullwatch.app.outbox import backlogs
from hullwatch.app.ships import count_if_all_archived
from hullwatch.app.status import assessed, fleet_notes, fleet_status, ship_status
from hullwatch.errors import HullwatchError, near_match
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.assessments import (
    fleet_compartments_json,
    fleet_status_json,
    forecast_json,
    reassessed_json,
    report_json,
    ship_status_json,
    trend_json,
)
from hullwatch_cli.options import json_option, wait_option
from hullwatch_cli.plot_option import conclude_plot, plot_option
from hullwatch_cli.render.alerts import warn_if_stale, warn_of_backlog
from hullwatch_cli.render.assessments import (
    print_fleet,
    print_forecast,
    print_reassessed,
    print_report_written,
    print_ship_status,
    print_trend,
    warn_of_stale_report,
)
from hullwatch_cli.render.compartments import print_fleet_compartments
from hullwatch_cli.render.ships import print_all_archived
from hullwatch_cli.render.terminal import print_json, progress, warn

if TYPE_CHECKING:
    from hullwatch.app.service import Service
    from hullwatch.assessment.results import Detail, SectionResult

_COMPARTMENTS_SHOWN = 15


@click.command()
@click.argument("ship", required=False)
@click.option("--compartments", is_flag=True, help="Rank the compartments of the whole fleet.")
@click.option(
    "--limit",
    type=click.IntRange(min=1),
    metavar="ROWS",
    help=f"With --compartments: how many. Default: {_COMPARTMENTS_SHOWN}, or all in JSON.",
)
@click.option("--all", "show_all", is_flag=True, help="List every row, not just a screenful.")
@plot_option
@json_option
def status(
    ship: str | None,
    compartments: bool,
    limit: int | None,
    show_all: bool,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Rank the fleet's ships or compartments worst first, or show one ship.

    \b
    Example: hullwatch status --compartments --limit 10 --plot worst.svg
    """
    if compartments and ship:
        raise click.UsageError("--compartments ranks the whole fleet. Give it or SHIP, not both.")
    if (limit or plot) and not compartments:
        raise click.UsageError("--limit and --plot go with --compartments.")
    if limit and show_all:
        raise click.UsageError("Give --limit or --all, not both.")
    service = open_service()
    if compartments:
        most = limit or (None if show_all or as_json else _COMPARTMENTS_SHOWN)
        _show_compartments(service, most, plot, as_json)
        return
    if ship is None:
        _show_fleet(service, show_all, as_json)
        return
    one, detail = ship_status(service, ship)
    if as_json:
        print_json(ship_status_json(one, detail))
    else:
        print_ship_status(one, detail)


def _show_fleet(service: Service, show_all: bool, as_json: bool) -> None:
    fleet = fleet_status(service)
    if as_json:
        print_json(fleet_status_json(fleet))
    elif not fleet and (archived := count_if_all_archived(service)):
        print_all_archived(archived)
    else:
        print_fleet(fleet, show_all, fleet_notes(service))
    for backlog in backlogs(service):
        if backlog.failed or backlog.error:
            warn_of_backlog(backlog)


def _show_compartments(
    service: Service, most: int | None, plot: Path | None, as_json: bool
) -> None:
    fleet, warnings = fleet_compartments(service, most), []
    if plot:
        from hullwatch.app.plots import plot_compartments

        warnings = plot_compartments(plot, fleet, service.today())
    if as_json:
        print_json(fleet_compartments_json(fleet, plot))
    elif not fleet.ships and (archived := count_if_all_archived(service)):
        print_all_archived(archived)
    else:
        print_fleet_compartments(fleet)
    conclude_plot(plot, warnings, as_json)


@click.command()
@click.argument("ship")
@click.option("--age", type=float, metavar="YEARS", help="Since delivery. Default: today.")
@click.option("--compartment", help="Only the members of this compartment.")
@click.option("--all", "show_all", is_flag=True, help="List every member, not just the worst.")
@json_option
def forecast(
    ship: str, age: float | None, compartment: str | None, show_all: bool, as_json: bool
) -> None:
    """Show each member's loss at an age, and when it reaches its limit.

    \b
    Example: hullwatch forecast "Demo Gannet" --age 25 --compartment TST5P
    """
    from hullwatch.app.forecasts import forecast_at

    result = forecast_at(open_service(), ship, age)
    warn_if_stale(result.status)
    rows = result.rows(compartment)
    if as_json:
        print_json(forecast_json(result, rows))
    else:
        print_forecast(result, rows, show_all)


@click.command()
@click.argument("ship")
@click.option("--section", "name", help="Default: the section most likely to fail today.")
@json_option
def trend(ship: str, name: str | None, as_json: bool) -> None:
    """Show section modulus and failure probability year by year.

    \b
    Example: hullwatch trend "Demo Albatross"
    """
    status, stored = ship_status(open_service(), ship)
    _, detail = assessed(status, stored)
    warn_if_stale(status)
    section = _section_named(detail, name) if name else detail.governing_section
    if as_json:
        print_json(trend_json(status, detail, section))
    else:
        print_trend(status, detail, section)


def _section_named(detail: Detail, name: str) -> SectionResult:
    sections = {section.trend.name: section for section in detail.sections}
    if name not in sections:
        raise HullwatchError(f"She has no section '{name}'.{near_match(name, sections)}")
    return sections[name]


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

    \b
    Example: hullwatch report "Demo Gannet" --output gannet.html
    """
    from hullwatch.app.reports import report_fleet, report_ship
    from hullwatch.app.ships import find_ship

    if output.suffix.lower() not in (".html", ".htm"):
        raise click.UsageError(
            "The report is a web page: end --output in .html. For a PDF, print it from a browser."
        )
    service = open_service()
    if ship is None:
        written = report_fleet(service, output)
        ship_name = None
    else:
        entry = find_ship(service, ship, only_to_read=True)
        [written] = [report_ship(service, imo, output) for imo in progress([entry.imo], "Writing")]
        ship_name = entry.name
    warn_of_stale_report(written.ships)
    if as_json:
        print_json(report_json(output, written.size_bytes, written.ships))
    else:
        print_report_written(output, written.size_bytes, ship_name, len(written.ships))


@click.command()
@click.argument("ship", required=False)
@wait_option
@json_option
def reassess(ship: str | None, wait: bool, as_json: bool) -> None:
    """Reassess one ship, or all.

    Without workers, run this daily from cron: it also takes in the inbox, and sends reminders and
    the messages that are still pending.

    \b
    Example: hullwatch reassess "Demo Gannet"
    """
    from hullwatch.app.jobs import request_reassessment
    from hullwatch.app.ships import find_ship, list_ships
    from hullwatch_cli.reassessment import reassess_pending

    service = open_service()
    if service.config.inbox and not (ship or service.broker_url):
        _take_inbox(service)
    imos = [find_ship(service, ship).imo] if ship else [entry.imo for entry in list_ships(service)]
    request_reassessment(service, imos[0] if ship else None)
    reassess_pending(service, imos, wait)
    statuses = [status for status in fleet_status(service) if not ship or status.ship.imo in imos]
    if as_json:
        print_json(reassessed_json(statuses))
    else:
        print_reassessed(statuses)


def _take_inbox(service: Service) -> None:
    from hullwatch.app.inbox import take_inbox

    try:
        for taken in take_inbox(service):
            if not taken.accepted:
                warn(f"Not taken from the inbox: {taken.file}. {taken.reason}")
    except HullwatchError as error:  # The fleet is still due its reassessment.
        warn(str(error))
