"""`defect`: cracks, dents, buckling, leaks and conditions of class."""

from datetime import date
from pathlib import Path
from typing import Any

import click

from hullwatch.app import defects
from hullwatch.app.service import Service
from hullwatch.app.ships import find_ship
from hullwatch.fleet.defect import DefectKind, DefectSeverity
from hullwatch.intake.defect import DefectEntry
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.changes import withdrawal_json
from hullwatch_cli.json_output.defects import (
    changed_defect_json,
    defect_list_json,
    exported_json,
    shown_defect_json,
)
from hullwatch_cli.options import DATE, FILE, REMARK, author_option, json_option, wait_option
from hullwatch_cli.reassessment import conclude, reassess_pending
from hullwatch_cli.render import defects as render
from hullwatch_cli.render.terminal import print_json, warn

_SYNONYMS = {
    "coc": "condition_of_class",
    "buckle": "buckling",
    "fracture": "crack",
    "info": "minor",
    "low": "minor",
    "warning": "major",
    "medium": "major",
    "high": "critical",
}


class _Word(click.Choice[str]):
    """Takes any case, hyphens or spaces for underscores, and the usual other words."""

    def normalize_choice(self, choice: object, ctx: click.Context | None) -> str:
        word = "_".join(str(choice).casefold().replace("-", " ").split())
        return _SYNONYMS.get(word, word)


_SEVERITY = _Word([each.value for each in DefectSeverity])
_KIND = _Word([each.value for each in DefectKind])
_id_argument = click.argument("defect_id", metavar="ID", type=int)
_reason_option = click.option("--reason", type=REMARK, help="Why, for the record.")


@click.group()
def defect() -> None:
    """Record cracks, dents, buckling, leaks and conditions of class.

    \b
    Example: hullwatch defect list "Demo Gannet"
    """


@defect.command("add")
@click.argument("ship")
@click.option("--kind", "--type", type=_KIND, required=True, help="What was found.")
@click.option("--date", "--found", "found", type=DATE, help="When it was found. Default: today.")
@click.option("--severity", type=_SEVERITY, help="Default: see above.")
@click.option("--due", type=DATE, help="When it must be mended. A condition of class needs one.")
@click.option("--description", "--note", type=REMARK, help="What was seen, or what class requires.")
@click.option(
    "--compartment", type=REMARK, help="Or such as 'weather deck'. Default: the member's."
)
@click.option("--member", type=REMARK, help="The plate or stiffener.")
@click.option("--frame", type=REMARK, help="Such as 60 or 91-92.")
@click.option("--position", type=REMARK, help='Such as port or "aft end".')
@click.option("--detail", type=REMARK, help='The structural detail, such as "bracket toe".')
@click.option(
    "--attach",
    "--photo",
    "--document",
    type=FILE,
    multiple=True,
    help="A photo or document. May be repeated.",
)
@author_option
@wait_option
@json_option
def add_defect(
    ship: str,
    kind: str,
    severity: str | None,
    attach: tuple[Path, ...],
    wait: bool,
    as_json: bool,
    **stated: Any,
) -> None:
    """Record a defect, and say if the same detail has cracked before.

    Give its member, its compartment or both. A condition of class may be of the whole ship.
    Without --severity, a crack, buckling or a leak that has no due date is critical, and any
    other defect is major.

    \b
    Example: hullwatch defect add "Demo Gannet" --kind crack --member DK1-P
    """
    service, imo = _open(ship)
    entry = DefectEntry(DefectKind(kind), severity=_severity(severity), **stated)
    change = defects.add_defect(service, imo, entry, attach)
    _conclude(service, imo, change, render.added_text(change, service.today()), wait, as_json)


@defect.command("list")
@click.argument("ship")
@click.option("--all", "show_all", is_flag=True, help="List closed defects too.")
@json_option
def list_defects(ship: str, show_all: bool, as_json: bool) -> None:
    """List a ship's open defects, oldest first.

    \b
    Example: hullwatch defect list "Demo Gannet" --all
    """
    service = open_service()
    entry = find_ship(service, ship, only_to_read=True)
    every = defects.list_defects(service, entry.imo)
    listed = [each for each in every if show_all or each.is_open]
    if as_json:
        print_json(defect_list_json(entry.imo, entry.name, listed, service.today()))
    else:
        render.print_defects(entry.title, listed, len(every) - len(listed), service.today())


@defect.command("show")
@click.argument("ship")
@_id_argument
@json_option
def show_defect(ship: str, defect_id: int, as_json: bool) -> None:
    """Show one defect, its files, and who changed it.

    \b
    Example: hullwatch defect show "Demo Gannet" 1
    """
    service, imo = _open(ship, only_to_read=True)
    shown, changes = defects.show_defect(service, imo, defect_id)
    if as_json:
        print_json(shown_defect_json(imo, shown, changes, service.today()))
    else:
        render.print_defect(shown, changes, service.today())


@defect.command("attach")
@click.argument("ship")
@_id_argument
@click.argument("files", type=FILE, nargs=-1, required=True)
@author_option
@wait_option
@json_option
def attach_files(
    ship: str, defect_id: int, files: tuple[Path, ...], wait: bool, as_json: bool
) -> None:
    """Store photos or documents with a defect.

    \b
    Example: hullwatch defect attach "Demo Gannet" 1 crack-lengths.xlsx
    """
    service, imo = _open(ship)
    change = defects.attach_files(service, imo, defect_id, files)
    _conclude(service, imo, change, render.attached_text(change), wait, as_json)


@defect.command("export")
@click.argument("ship")
@_id_argument
@click.option(
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="FOLDER",
    default=".",
    help="Default: the current folder.",
)
@json_option
def export_files(ship: str, defect_id: int, output: Path, as_json: bool) -> None:
    """Write a defect's photos and documents to a folder. No file is overwritten.

    \b
    Example: hullwatch defect export "Demo Gannet" 1 --output photos
    """
    service, imo = _open(ship)
    written = defects.export_attachments(service, imo, defect_id, output)
    paths = [click.format_filename(path) for path in written]
    if as_json:
        print_json(exported_json(paths))
    else:
        render.print_exported(defect_id, paths)


@defect.command("amend")
@click.argument("ship")
@_id_argument
@click.option("--due", type=DATE, help="The new due date.")
@click.option("--severity", type=_SEVERITY, help="The new severity.")
@click.option("--member", type=REMARK, help="The member to move it to.")
@click.option("--compartment", type=REMARK, help="The compartment to move it to.")
@click.option("--note", "--reason", type=REMARK, required=True, help="Who decided this, and why.")
@author_option
@wait_option
@json_option
def amend_defect(
    ship: str,
    defect_id: int,
    due: date | None,
    severity: str | None,
    member: str | None,
    compartment: str | None,
    note: str,
    wait: bool,
    as_json: bool,
) -> None:
    """Change a defect's due date or severity, or move it to another member or compartment.

    \b
    Example: hullwatch defect amend "Demo Gannet" 1 --due 2028-12-01 --note Class
    """
    service, imo = _open(ship)
    change = defects.amend_defect(
        service, imo, defect_id, due, _severity(severity), note, member, compartment
    )
    _conclude(service, imo, change, render.amended_text(change), wait, as_json)


@defect.command("close")
@click.argument("ship")
@_id_argument
@click.option("--repair", type=int, metavar="ID", help="The repair on record that mended it.")
@click.option("--note", "--reason", type=REMARK, help="The work, if it has no repair record.")
@click.option("--date", "day", type=DATE, help="When that work was done. Default: today.")
@author_option
@wait_option
@json_option
def close_defect(
    ship: str,
    defect_id: int,
    repair: int | None,
    note: str | None,
    day: date | None,
    wait: bool,
    as_json: bool,
) -> None:
    """Close a defect: by a repair on record, or by the work that a note describes.

    \b
    Example: hullwatch defect close "Demo Gannet" 1 --note "Gouged and welded."
    """
    service, imo = _open(ship)
    change = defects.close_defect(service, imo, defect_id, repair, day, note)
    _conclude(service, imo, change, render.closed_text(change), wait, as_json)


@defect.command("reopen")
@click.argument("ship")
@_id_argument
@_reason_option
@author_option
@wait_option
@json_option
def reopen_defect(ship: str, defect_id: int, reason: str | None, wait: bool, as_json: bool) -> None:
    """Undo a wrong closing. If mended steel cracks again, add a new defect.

    \b
    Example: hullwatch defect reopen "Demo Gannet" 1 --reason "Wrong id."
    """
    service, imo = _open(ship)
    change = defects.reopen_defect(service, imo, defect_id, reason)
    _conclude(service, imo, change, render.reopened_text(change), wait, as_json)


@defect.command("withdraw")
@click.argument("ship")
@_id_argument
@_reason_option
@author_option
@wait_option
@json_option
def withdraw_defect(
    ship: str, defect_id: int, reason: str | None, wait: bool, as_json: bool
) -> None:
    """Stop a defect that was entered by mistake from counting. It stays on record.

    \b
    Example: hullwatch defect withdraw "Demo Gannet" 1 --reason "Wrong ship."
    """
    service, imo = _open(ship)
    change = defects.withdraw_defect(service, imo, defect_id, reason)
    text = f"Defect {defect_id} {'is' if change else 'was already'} withdrawn."
    conclude(service, imo, withdrawal_json(defect_id), text, wait, as_json)
    if change and change.sisters:
        reassess_pending(service, change.sisters, wait)


def _open(ship: str, *, only_to_read: bool = False) -> tuple[Service, str]:
    service = open_service()
    return service, find_ship(service, ship, only_to_read=only_to_read).imo


def _severity(given: str | None) -> DefectSeverity | None:
    return DefectSeverity(given) if given else None


def _conclude(
    service: Service, imo: str, change: defects.DefectChange, text: str, wait: bool, as_json: bool
) -> None:
    for warning in change.warnings:
        warn(warning)
    conclude(service, imo, changed_defect_json(change, service.today()), text, wait, as_json)
    if change.sisters:
        reassess_pending(service, change.sisters, wait)
