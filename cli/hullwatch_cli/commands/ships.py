"""`ship`, `repair` and `member`: a ship's file, and the records of her steel."""

from __future__ import annotations

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hullwatch.app import members, repairs, ships
from hullwatch.app.history import ship_history
from hullwatch.app.ships import find_ship
from hullwatch.fleet.repair import Repair
from hullwatch.intake.options import ReadOptions
from hullwatch_cli.commands.withdrawal import withdraw_command
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.ships import (
    added_repair_json,
    added_ship_json,
    merge_change_json,
    merge_list_json,
    repair_list_json,
    ship_json,
    ship_list_json,
)
from hullwatch_cli.options import DATE, FILE, json_option, wait_option
from hullwatch_cli.read_options import read_options
from hullwatch_cli.reassessment import conclude
from hullwatch_cli.render.ships import (
    added_repair_text,
    added_ship_text,
    merged_text,
    print_merges,
    print_repairs,
    print_ship_as_built,
    print_ship_list,
    unmerged_text,
)
from hullwatch_cli.render.terminal import print_json, warn

if TYPE_CHECKING:
    from hullwatch.app.members import MergeChange
    from hullwatch.app.service import Service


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


@click.group()
def repair() -> None:
    """Record recoatings and renewals that were carried out.

    \b
    Example: hullwatch repair list "Demo Gannet"
    """


repair.add_command(withdraw_command("repair"))


@repair.command("add")
@click.argument("ship")
@click.option("--date", "day", type=DATE, required=True, help="When the work was finished.")
@click.option("--recoat", metavar="COMPARTMENT", multiple=True, help="May be repeated.")
@click.option("--renew", metavar="MEMBER", multiple=True, help="Likewise. * is a wildcard.")
@wait_option
@json_option
def add_repair(
    ship: str, day: date, recoat: tuple[str, ...], renew: tuple[str, ...], wait: bool, as_json: bool
) -> None:
    """Record a repair and reassess the ship. It follows any survey of the same day.

    \b
    Example: hullwatch repair add "Demo Gannet" --date 2026-05-20 --recoat TST5P
    """
    service = open_service()
    imo = find_ship(service, ship).imo
    stored, is_new = repairs.add_repair(service, imo, Repair(day, recoat, renew))
    text = added_repair_text(stored, is_new)
    conclude(service, imo, added_repair_json(stored, is_new), text, wait, as_json)


@repair.command("list")
@click.argument("ship")
@json_option
def list_repairs(ship: str, as_json: bool) -> None:
    """List a ship's repairs, oldest first.

    \b
    Example: hullwatch repair list "Demo Albatross"
    """
    service = open_service()
    done = repairs.list_repairs(service, find_ship(service, ship).imo)
    if as_json:
        print_json(repair_list_json(done))
    else:
        print_repairs(done)


@click.group()
def member() -> None:
    """Merge two names of one piece of steel, or undo that.

    \b
    Example: hullwatch member merges 9074729
    """


@member.command()
@click.argument("ship")
@click.argument("ids", metavar="ID ID", nargs=2)
@wait_option
@json_option
def merge(ship: str, ids: tuple[str, str], wait: bool, as_json: bool) -> None:
    """Say that two names are one piece of steel, and reassess the ship.

    The ship file's id is kept, or else the one that was gauged first.

    \b
    Example: hullwatch member merge 9074729 DK1-P "Deck plate 1-P"
    """
    service = open_service()
    imo = find_ship(service, ship).imo
    change = members.merge_members(service, imo, *ids)
    _conclude_merge(service, imo, change, merged_text(change), wait, as_json)


@member.command()
@click.argument("ship")
@click.argument("member_id", metavar="ID")
@wait_option
@json_option
def unmerge(ship: str, member_id: str, wait: bool, as_json: bool) -> None:
    """Make a merged id a member of its own again, and reassess the ship.

    \b
    Example: hullwatch member unmerge 9074729 "Deck plate 1-P"
    """
    service = open_service()
    imo = find_ship(service, ship).imo
    change = members.unmerge_member(service, imo, member_id)
    _conclude_merge(service, imo, change, unmerged_text(change), wait, as_json)


@member.command("merges")
@click.argument("ship")
@json_option
def list_merges(ship: str, as_json: bool) -> None:
    """List a ship's merges, oldest first.

    \b
    Example: hullwatch member merges 9074729
    """
    service = open_service()
    entries = members.list_merges(service, find_ship(service, ship).imo)
    if as_json:
        print_json(merge_list_json(entries))
    else:
        print_merges(entries)


def _conclude_merge(
    service: Service, imo: str, change: MergeChange, text: str, wait: bool, as_json: bool
) -> None:
    for warning in change.warnings:
        warn(warning)
    conclude(service, imo, merge_change_json(change), text, wait, as_json)
