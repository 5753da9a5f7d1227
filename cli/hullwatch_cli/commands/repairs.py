"""`repair`: the work that was carried out."""

from __future__ import annotations

from datetime import date
from typing import TYPE_CHECKING

import click

from hullwatch.app import repairs
from hullwatch.app.ships import find_ship
from hullwatch.fleet.repair import Repair
from hullwatch_cli.commands.withdrawal import withdraw_command
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.repairs import (
    added_repair_json,
    repair_list_json,
)
from hullwatch_cli.options import DATE, json_option, wait_option
from hullwatch_cli.reassessment import conclude
from hullwatch_cli.render.repairs import (
    added_repair_text,
    print_repairs,
)
from hullwatch_cli.render.terminal import print_json

if TYPE_CHECKING:
    pass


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
