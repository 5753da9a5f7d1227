import click

from hullwatch.monitoring import merges
from hullwatch.monitoring.merges import MergeChange
from hullwatch.monitoring.service import Service
from hullwatch.monitoring.ships import find_ship
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.ships import merge_change_json, merge_list_json
from hullwatch_cli.output import json_option, print_json, print_table, say, warn
from hullwatch_cli.owed_work import conclude, wait_option


@click.group()
def member() -> None:
    """Merge two names of one piece of steel, or undo that."""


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
    change = merges.merge_members(service, imo, *ids)
    text = f"{change.merge.merged} is merged into {change.merge.kept}, which is the id kept."
    _conclude(service, imo, change, text, wait, as_json)


@member.command()
@click.argument("ship")
@click.argument("member_id", metavar="ID")
@wait_option
@json_option
def unmerge(ship: str, member_id: str, wait: bool, as_json: bool) -> None:
    """Make a merged id a member of its own again, and reassess the ship."""
    service = open_service()
    imo = find_ship(service, ship).imo
    change = merges.unmerge_member(service, imo, member_id)
    text = f"{change.merge.merged} and {change.merge.kept} are two members again."
    _conclude(service, imo, change, text, wait, as_json)


@member.command("merges")
@click.argument("ship")
@json_option
def list_(ship: str, as_json: bool) -> None:
    """List a ship's merges, oldest first."""
    service = open_service()
    entries = merges.list_merges(service, find_ship(service, ship).imo)
    if as_json:
        print_json(merge_list_json(entries))
    elif entries:
        print_table(
            ["Date", "Merged", "Into", "Now"],
            (
                [str(e.added_at.date()), e.merged, e.kept, e.member or "apart, by the ship file"]
                for e in entries
            ),
        )
    else:
        say("No members are merged.")


def _conclude(
    service: Service, imo: str, change: MergeChange, text: str, wait: bool, as_json: bool
) -> None:
    for warning in change.warnings:
        warn(warning)
    conclude(service, imo, merge_change_json(change), text, wait, as_json)
