"""`ship`: the register of the fleet."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hullwatch.app import ships
from hullwatch.app.history import ship_history
from hullwatch.intake.options import ReadOptions
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.ships import (
    added_ship_json,
    ship_json,
    ship_list_json,
)
from hullwatch_cli.options import FILE, json_option, wait_option
from hullwatch_cli.read_options import read_options
from hullwatch_cli.reassessment import conclude
from hullwatch_cli.render.ships import (
    added_ship_text,
    print_ship_as_built,
    print_ship_list,
)
from hullwatch_cli.render.terminal import print_json, warn

if TYPE_CHECKING:
    pass


@click.group()
def ship() -> None:
    """Register ships and look at them as built.

    \b
    Example: hullwatch ship list
    """


@ship.command("add")
@click.argument("file", metavar="SHIP.toml", type=FILE)
@read_options
@wait_option
@json_option
def add_ship(file: Path, wait: bool, as_json: bool, **settled: Any) -> None:
    """Register a ship, or correct her file. Her surveys and repairs stay.

    \b
    Example: hullwatch ship add hullwatch-demo/capesize/ship.toml
    """
    service = open_service()
    added = ships.add_ship(service, file, ReadOptions(**settled))
    for warning in added.warnings:
        warn(warning)
    conclude(service, added.ship.imo, added_ship_json(added), added_ship_text(added), wait, as_json)


@ship.command("list")
@json_option
def list_ships(as_json: bool) -> None:
    """List the fleet.

    \b
    Example: hullwatch ship list --json
    """
    fleet = ships.list_ships(open_service())
    if as_json:
        print_json(ship_list_json(fleet))
    else:
        print_ship_list(fleet)


@ship.command("show")
@click.argument("ship")
@json_option
def show_ship(ship: str, as_json: bool) -> None:
    """Show a ship's particulars, compartments and as-built sections.

    \b
    Example: hullwatch ship show "Demo Gannet"
    """
    from hullwatch.strength.section import Section, section_properties

    her = ship_history(open_service(), ship).ship
    sections = {name: section_properties(Section.of(her, name)) for name in her.section_names}
    if as_json:
        print_json(ship_json(her, sections))
    else:
        print_ship_as_built(her, sections)
