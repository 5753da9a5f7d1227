"""`allowance`: survey reports that allow more loss than the ship file or the rules."""

import click

from hullwatch.app import allowances
from hullwatch.app.ships import find_ship
from hullwatch.fleet.survey import Acceptance
from hullwatch_cli.commands.withdrawal import withdraw_command
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.allowances import accepted_json, allowances_json
from hullwatch_cli.options import REMARK, author_option, json_option, wait_option
from hullwatch_cli.reassessment import conclude
from hullwatch_cli.render.allowances import accepted_text, print_allowances
from hullwatch_cli.render.terminal import print_json


@click.group()
def allowance() -> None:
    """See where a report allows more loss than the limit in force, and accept that.

    \b
    Example: hullwatch allowance list "Demo Gannet"
    """


allowance.add_command(withdraw_command("allowance"))


@allowance.command()
@click.argument("ship")
@click.argument("survey_id", metavar="SURVEY", type=int)
@click.option(
    "--member",
    "members",
    metavar="MEMBER",
    multiple=True,
    help="Only for this member. May be repeated, and * is a wildcard.",
)
@click.option("--reason", type=REMARK, required=True, help="On whose word, for the record.")
@author_option
@wait_option
@json_option
def accept(
    ship: str, survey_id: int, members: tuple[str, ...], reason: str, wait: bool, as_json: bool
) -> None:
    """Let the allowances that a survey states take the place of the ship's own, and reassess.

    \b
    Example: hullwatch allowance accept "Example Trader" 2 --reason "Class letter of 3 May."
    """
    service = open_service()
    imo = find_ship(service, ship).imo
    stored, changed = allowances.accept_allowances(
        service, imo, Acceptance(survey_id, reason, members)
    )
    text = accepted_text(stored, changed)
    conclude(service, imo, accepted_json(stored, changed), text, wait, as_json)


@allowance.command("list")
@click.argument("ship")
@json_option
def list_allowances(ship: str, as_json: bool) -> None:
    """List the looser allowances in a ship's reports, and those that were accepted.

    \b
    Example: hullwatch allowance list "Demo Gannet"
    """
    service = open_service()
    imo = find_ship(service, ship, only_to_read=True).imo
    found = allowances.list_allowances(service, imo)
    if as_json:
        print_json(allowances_json(imo, found))
    else:
        print_allowances(found)
