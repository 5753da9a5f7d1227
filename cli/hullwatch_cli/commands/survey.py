from datetime import date
from pathlib import Path
from typing import Any

import click

from hullwatch.intake.options import ReadOptions
from hullwatch.monitoring import surveys
from hullwatch.monitoring.histories import ship_history
from hullwatch.monitoring.ships import find_ship
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.surveys import (
    added_surveys_json,
    dry_run_json,
    readings_json,
    survey_list_json,
)
from hullwatch_cli.options import DATE, FILE
from hullwatch_cli.output import json_option, print_json, print_table, say
from hullwatch_cli.owed_work import conclude, wait_option
from hullwatch_cli.read_options import survey_options
from hullwatch_cli.survey_output import print_account, print_sheets, print_warnings
from hullwatch_cli.withdrawing import withdraw_command

_READINGS_SHOWN = 500


@click.group()
def survey() -> None:
    """Add, list, export and withdraw surveys."""


survey.add_command(withdraw_command("survey"))


@survey.command()
@click.argument("ship")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=FILE)
@click.option("--date", "day", type=DATE, help="The survey's date, unless the file gives it.")
@click.option("--dry-run", is_flag=True, help="Show what is read and skipped; store nothing.")
@survey_options
@click.option("--ignore-imo", is_flag=True, help="Take a report that bears another IMO number.")
@wait_option
@json_option
def add(
    ship: str,
    files: tuple[Path, ...],
    day: date | None,
    dry_run: bool,
    wait: bool,
    as_json: bool,
    **settled: Any,
) -> None:
    """Store gaugings and coating grades, whole or not at all, and reassess the ship.

    FILE is a gaugings or coating table, or a firm's report on the IACS forms TM1 to TM7, as text,
    a workbook or a PDF. Every number in it is stored, recognised or named in a message.
    """
    service = open_service()
    history = ship_history(service, ship)
    read = surveys.read_survey_files(service, history, files, ReadOptions(date=day, **settled))
    added = [] if dry_run else surveys.add_surveys(service, history.ship.imo, read)
    warnings = print_warnings(read, [text for each in added for text in each.warnings])
    imo = history.ship.imo
    for file in () if as_json else read:
        if dry_run:
            print_sheets(file)
        print_account(file, imo)
    if dry_run and as_json:
        print_json(dry_run_json(imo, read, warnings))
    elif dry_run:
        say("Dry run: nothing was stored.")
    else:
        result = added_surveys_json(added, read, warnings)
        conclude(service, imo, result, "\n".join(map(str, added)), wait, as_json)


@survey.command()
@click.argument("ship")
@click.option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write every column to this .csv or .xlsx file. An earlier one is replaced.",
)
@json_option
def export(ship: str, output: Path | None, as_json: bool) -> None:
    """Give a ship's readings with their limits and status. `survey add` reads the file back."""
    from hullwatch.report.readings_export import exported_readings, write_readings

    service = open_service()
    history = ship_history(service, ship)
    readings = exported_readings(history, service.config.limits)
    if output:
        write_readings(output, readings)
    if as_json:
        print_json(readings_json(history.ship.imo, readings))
    elif output:
        say(f"Wrote {len(readings)} readings to {output}.")
    elif readings:
        print_table(
            ["Date", "Member", "Part", "Tank", ">Built", ">Gauged", ">Min.", "Status"],
            (
                [
                    *(str(each.date), each.member, each.part, each.compartment),
                    *(f"{mm:.1f}" for mm in (each.original_mm, each.gauged_mm, each.minimum_mm)),
                    each.status,
                ]
                for each in readings[-_READINGS_SHOWN:]
            ),
        )
        shown = f"The last {_READINGS_SHOWN} of " if len(readings) > _READINGS_SHOWN else ""
        say(f"{shown}{len(readings)} readings, in mm. --output FILE.xlsx or FILE.csv writes all.")
    else:
        say("No readings are on record.")


@survey.command("list")
@click.argument("ship")
@click.option("--withdrawn", is_flag=True, help="List the withdrawn surveys instead.")
@json_option
def list_(ship: str, withdrawn: bool, as_json: bool) -> None:
    """List a ship's surveys, oldest first."""
    service = open_service()
    every = surveys.list_surveys(service, find_ship(service, ship).imo)
    entries = [entry for entry in every if bool(entry.withdrawn_at) == withdrawn]
    if as_json:
        print_json(survey_list_json(entries))
    elif entries:
        print_table(
            [">ID", "Date", ">Readings", ">Coatings", "Files"],
            (
                [
                    str(entry.id),
                    str(entry.date),
                    str(entry.readings),
                    str(entry.coatings),
                    ", ".join(file.name for file in entry.files)
                    + (f" ({entry.withdrawn_reason})" if entry.withdrawn_reason else ""),
                ]
                for entry in entries
            ),
        )
    else:
        say("None are withdrawn." if withdrawn else "No surveys are on record.")
