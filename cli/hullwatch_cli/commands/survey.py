from datetime import date
from pathlib import Path

import click

from hullwatch.intake.options import ReadOptions
from hullwatch.monitoring import surveys
from hullwatch.monitoring.histories import ship_history
from hullwatch.monitoring.ships import find_ship
from hullwatch_cli.context import open_service
from hullwatch_cli.options import DATE, FILE
from hullwatch_cli.output import json_option, print_json, print_table, say, warn
from hullwatch_cli.owed_work import conclude, wait_option
from hullwatch_cli.withdrawing import withdraw_command


@click.group()
def survey() -> None:
    """Add, list, export and withdraw surveys."""


survey.add_command(withdraw_command("survey"))


@survey.command()
@click.argument("ship")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=FILE)
@click.option("--date", "day", type=DATE, help="The survey's date, unless a column gives it.")
@click.option("--encoding", help="Of text files, such as shift_jis or big5.")
@wait_option
@json_option
def add(
    ship: str,
    files: tuple[Path, ...],
    day: date | None,
    encoding: str | None,
    wait: bool,
    as_json: bool,
) -> None:
    """Store gaugings and coating grades, whole or not at all, and reassess the ship."""
    service = open_service()
    history = ship_history(service, ship)
    options = ReadOptions(date=day, encoding=encoding)
    read = surveys.read_survey_files(service, history, files, options)
    added = surveys.add_surveys(service, history.ship.imo, read)
    warnings = [text for file in read for text in file.warnings]
    warnings += [text for each in added for text in each.warnings]
    for warning in warnings:
        warn(warning)
    text = "\n".join(
        f"Survey {each.id} of {each.date} {'is already on record' if each.duplicate else 'added'}: "
        f"{each.readings} readings, {each.coatings} coating grades."
        for each in added
    )
    result: dict[str, object] = {"surveys": added, "warnings": warnings}
    conclude(service, history.ship.imo, result, text, wait, as_json)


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
        print_json({"surveys": entries})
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
