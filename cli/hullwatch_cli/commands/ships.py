"""`ship`: the register of the fleet."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from hullwatch.app import ships
from hullwatch.app.changes import list_changes
from hullwatch.app.history import ship_history
from hullwatch.app.status import fleet_notes
from hullwatch.intake.options import ReadOptions
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.changes import change_json
from hullwatch_cli.json_output.ships import (
    added_ship_json,
    changed_ship_json,
    log_json,
    ship_json,
    ship_list_json,
)
from hullwatch_cli.options import FILE, REMARK, author_option, json_option, wait_option
from hullwatch_cli.read_options import read_options
from hullwatch_cli.reassessment import conclude
from hullwatch_cli.render.ships import (
    added_ship_text,
    archived_text,
    print_log,
    print_ship_as_built,
    print_ship_list,
    renumbered_text,
    restored_text,
)
from hullwatch_cli.render.terminal import print_json, say, warn

_reason_option = click.option("--reason", type=REMARK, help="Why, for the record.")


@click.group()
def ship() -> None:
    """Register, correct and archive ships, and look at them as built.

    \b
    Example: hullwatch ship list
    """


@ship.command("add")
@click.argument("file", metavar="SHIP.toml", type=FILE)
@click.option(
    "--corrects",
    metavar="SHIP",
    help="The file describes this registered ship, whatever its name, number and particulars.",
)
@click.option("--new", "is_new", is_flag=True, help="The file describes no registered ship.")
@read_options
@author_option
@wait_option
@json_option
def add_ship(
    file: Path, corrects: str | None, is_new: bool, wait: bool, as_json: bool, **settled: Any
) -> None:
    """Register a ship, or correct her file. Her surveys and repairs stay.

    \b
    Example: hullwatch ship add hullwatch-demo/capesize/ship.toml
    """
    if is_new and corrects is not None:
        raise click.UsageError("Give either --corrects or --new.")
    service = open_service()
    added = ships.add_ship(service, file, ReadOptions(**settled), corrects=corrects, is_new=is_new)
    for warning in added.warnings:
        warn(warning)
    conclude(service, added.ship.imo, added_ship_json(added), added_ship_text(added), wait, as_json)


@ship.command("list")
@click.option("--archived", is_flag=True, help="Also list the archived ships.")
@json_option
def list_ships(archived: bool, as_json: bool) -> None:
    """List the fleet.

    \b
    Example: hullwatch ship list --json
    """
    service = open_service()
    every = ships.list_ships(service, archived_too=True)
    fleet = [entry for entry in every if archived or not entry.archived_at]
    if as_json:
        print_json(ship_list_json(fleet))
    else:
        print_ship_list(fleet, left_out=len(every) - len(fleet))
        for note in fleet_notes(service):
            say(f"Note: {note}", "dim")


@ship.command("show")
@click.argument("ship")
@json_option
def show_ship(ship: str, as_json: bool) -> None:
    """Show a ship's particulars, former names, compartments and as-built sections.

    \b
    Example: hullwatch ship show "Demo Gannet"
    """
    from hullwatch.strength.section import Section, section_properties

    service = open_service()
    entry = ships.find_ship(service, ship, only_to_read=True)
    her = ship_history(service, entry.imo).ship
    sections = {name: section_properties(Section.of(her, name)) for name in her.section_names}
    if as_json:
        print_json(ship_json(entry, her, sections))
    else:
        print_ship_as_built(entry, her, sections)


@ship.command()
@click.argument("ship")
@click.argument("number")
@_reason_option
@author_option
@wait_option
@json_option
def renumber(ship: str, number: str, reason: str | None, wait: bool, as_json: bool) -> None:
    """Correct a ship's IMO number, or give her one. Her records and alerts stay.

    NUMBER is her right IMO number, or "none" if she has none.

    \b
    Example: hullwatch ship renumber "Example Trader" 9074729
    """
    service = open_service()
    change = ships.renumber_ship(service, ship, number, reason)
    for warning in change.warnings:
        warn(warning)
    result = changed_ship_json(change)
    conclude(service, change.after.imo, result, renumbered_text(change), wait, as_json)


@ship.command()
@click.argument("ship")
@click.option("--reason", type=REMARK, required=True, help="Why, for the record.")
@author_option
@json_option
def archive(ship: str, reason: str, as_json: bool) -> None:
    """End the assessments, alerts and messages of a ship that has left the fleet.

    Her records stay, and can be read but not changed.

    \b
    Example: hullwatch ship archive "Example Trader" --reason "Sold for recycling."
    """
    change = ships.archive_ship(open_service(), ship, reason)
    for warning in change.warnings:
        warn(warning)
    if as_json:
        print_json(change_json(change.after.imo, changed_ship_json(change), pending=False))
    else:
        say(archived_text(change))


@ship.command()
@click.argument("ship")
@_reason_option
@author_option
@wait_option
@json_option
def restore(ship: str, reason: str | None, wait: bool, as_json: bool) -> None:
    """Bring an archived ship back with her alerts, and reassess her.

    \b
    Example: hullwatch ship restore "Example Trader"
    """
    service = open_service()
    change = ships.restore_ship(service, ship, reason)
    for warning in change.warnings:
        warn(warning)
    result = changed_ship_json(change)
    conclude(service, change.after.imo, result, restored_text(change), wait, as_json)


@ship.command()
@click.argument("ship", required=False)
@json_option
def log(ship: str | None, as_json: bool) -> None:
    """List the changes to a ship's records, with their time and author.

    Without SHIP: the changes that belong to no one ship, such as the adoption of a prior.

    \b
    Example: hullwatch ship log "Demo Gannet"
    """
    service = open_service()
    entry = None if ship is None else ships.find_ship(service, ship, only_to_read=True)
    changes = list_changes(service, entry.imo if entry else None)
    if as_json:
        print_json(log_json(entry, changes))
    else:
        print_log(entry, changes)
