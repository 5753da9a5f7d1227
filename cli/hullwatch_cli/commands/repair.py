from datetime import date

import click

from hullwatch.fleet.survey import Repair
from hullwatch.monitoring import repairs
from hullwatch.monitoring.ships import find_ship
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.ships import added_repair_json, repair_list_json
from hullwatch_cli.options import DATE
from hullwatch_cli.output import json_option, print_json, print_table, say
from hullwatch_cli.owed_work import conclude, wait_option
from hullwatch_cli.withdrawing import withdraw_command


@click.group()
def repair() -> None:
    """Record recoatings and renewals that were carried out."""


repair.add_command(withdraw_command("repair"))


@repair.command()
@click.argument("ship")
@click.option("--date", "day", type=DATE, required=True, help="When the work was finished.")
@click.option("--recoat", metavar="COMPARTMENT", multiple=True, help="May be repeated.")
@click.option("--renew", metavar="MEMBER", multiple=True, help="Likewise. * is a wildcard.")
@wait_option
@json_option
def add(
    ship: str, day: date, recoat: tuple[str, ...], renew: tuple[str, ...], wait: bool, as_json: bool
) -> None:
    """Record a repair and reassess the ship. It follows any survey of the same day."""
    service = open_service()
    imo = find_ship(service, ship).imo
    stored, is_new = repairs.add_repair(service, imo, Repair(day, recoat, renew))
    text = (
        f"Repair {stored.id} of {stored.date} {'added' if is_new else 'was on record already'}: "
        f"{len(stored.recoated)} recoated, {len(stored.renewed)} renewed."
    )
    conclude(service, imo, added_repair_json(stored, is_new), text, wait, as_json)


@repair.command("list")
@click.argument("ship")
@json_option
def list_(ship: str, as_json: bool) -> None:
    """List a ship's repairs, oldest first."""
    service = open_service()
    done = repairs.list_repairs(service, find_ship(service, ship).imo)
    if as_json:
        print_json(repair_list_json(done))
    elif done:
        print_table(
            [">ID", "Date", "Recoated", "Renewed"],
            ([str(r.id), str(r.date), ", ".join(r.recoated), ", ".join(r.renewed)] for r in done),
        )
    else:
        say("No repairs are on record.")
