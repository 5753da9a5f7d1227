"""`repair`: the work that was carried out."""

from datetime import date
from typing import Any

import click

from hullwatch.app import repairs
from hullwatch.app.ships import find_ship
from hullwatch.fleet.member import Part
from hullwatch.intake.repair import WorkOrder
from hullwatch_cli.commands.withdrawal import withdraw_command
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.repairs import added_repair_json, repair_list_json
from hullwatch_cli.options import DATE, REMARK, author_option, json_option, wait_option
from hullwatch_cli.reassessment import conclude
from hullwatch_cli.render.repairs import added_repair_text, print_repairs
from hullwatch_cli.render.terminal import print_json, warn


@click.group()
def repair() -> None:
    """Record work that was carried out: recoatings, renewals, inserts and new equipment.

    \b
    Example: hullwatch repair list "Demo Gannet"
    """


repair.add_command(withdraw_command("repair"))


@repair.command("add")
@click.argument("ship")
@click.option("--date", "day", type=DATE, required=True, help="When the work was finished.")
@click.option("--recoat", metavar="COMPARTMENT", multiple=True, help="A new coating.")
@click.option("--renew", metavar="MEMBER", multiple=True, help="The whole member is new.")
@click.option("--insert", metavar="MEMBER", multiple=True, help="It is new at one place only.")
@click.option(
    "--weld", metavar="MEMBER", multiple=True, help="Its pits at one place are welded up."
)
@click.option("--frame", type=REMARK, multiple=True, help="That place: such as 60, or 58-62.")
@click.option("--position", type=REMARK, multiple=True, help="As in the survey: such as port.")
@click.option(
    "--part", type=click.Choice(Part, case_sensitive=False), help="If not both web and flange."
)
@click.option(
    "--thickness", "thickness_mm", metavar="MM", type=float, help="Of new steel, if not as built."
)
@click.option(
    "--flange-thickness", "flange_thickness_mm", metavar="MM", type=float, help="Likewise."
)
@click.option(
    "--replace", metavar="ID", multiple=True, help="A berth's fenders or a machinery part."
)
@click.option("--next-overhaul", type=DATE, help="Of the new machinery part.")
@author_option
@wait_option
@json_option
def add_repair(ship: str, day: date, wait: bool, as_json: bool, **work: Any) -> None:
    """Record a repair and reassess the ship. It follows any survey of the same day.

    Options that name something may be repeated, and * in a name is a wildcard.

    \b
    Example: hullwatch repair add "Demo Gannet" --date 2026-05-20 --recoat TST5P
    """
    service = open_service()
    imo = find_ship(service, ship).imo
    added = repairs.add_repair(service, imo, WorkOrder(**work).on(day))
    for warning in added.warnings:
        warn(warning)
    conclude(service, imo, added_repair_json(added), added_repair_text(added), wait, as_json)


@repair.command("list")
@click.argument("ship")
@json_option
def list_repairs(ship: str, as_json: bool) -> None:
    """List a ship's repairs, oldest first.

    \b
    Example: hullwatch repair list "Demo Albatross"
    """
    service = open_service()
    done = repairs.list_repairs(service, find_ship(service, ship, only_to_read=True).imo)
    if as_json:
        print_json(repair_list_json(done))
    else:
        print_repairs(done)
