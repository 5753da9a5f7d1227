"""`member`: one piece of steel, and its names."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from hullwatch.app import members
from hullwatch.app.alerts import silenced_until
from hullwatch.app.ships import find_ship
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.member_record import member_json
from hullwatch_cli.json_output.members import (
    merge_change_json,
    merge_list_json,
)
from hullwatch_cli.options import author_option, json_option, wait_option
from hullwatch_cli.plot_option import conclude_plot, plot_option
from hullwatch_cli.reassessment import conclude
from hullwatch_cli.render.member_record import print_member
from hullwatch_cli.render.members import (
    merged_text,
    print_merges,
    unmerged_text,
)
from hullwatch_cli.render.terminal import print_json, warn

if TYPE_CHECKING:
    from hullwatch.app.members import MergeChange
    from hullwatch.app.service import Service


@click.group()
def member() -> None:
    """Show one piece of steel, merge two of its names, or undo that.

    \b
    Example: hullwatch member merges 9074729
    """


@member.command()
@click.argument("ship")
@click.argument("member_id", metavar="ID")
@plot_option
@json_option
def show(ship: str, member_id: str, plot: Path | None, as_json: bool) -> None:
    """Show a member's readings, limit, forecast, repairs, defects and alerts.

    \b
    Example: hullwatch member show "Demo Albatross" DKL5.3-S --plot member.svg
    """
    from hullwatch.app.member_records import show_member

    service = open_service()
    shown, warnings = show_member(service, ship, member_id), []
    if shown.status.stale and as_json:
        warn(f"Its figures are of today, but its alerts are not current: {shown.status.stale}.")
    if plot:
        from hullwatch.app.plots import plot_member

        warnings = plot_member(plot, shown.record)
    if as_json:
        print_json(member_json(shown, silenced_until(service), plot))
    else:
        print_member(shown)
    conclude_plot(plot, warnings, as_json)


@member.command()
@click.argument("ship")
@click.argument("ids", metavar="ID ID", nargs=2)
@author_option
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
@author_option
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
    entries = members.list_merges(service, find_ship(service, ship, only_to_read=True).imo)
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
