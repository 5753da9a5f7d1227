"""A defect as the user names it, checked against the ship; and the files that go with it."""

import hashlib
import os
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from hullwatch.class_rules.exposure import far_side_is_unknown
from hullwatch.errors import Fault, HullwatchError, InputError, near_match
from hullwatch.fleet.compartment import AIR, SEA, UNASSIGNED
from hullwatch.fleet.defect import (
    Attachment,
    Defect,
    DefectKind,
    DefectSeverity,
    DefectSite,
    default_severity,
)
from hullwatch.fleet.history import History
from hullwatch.fleet.locations import in_location, location_called, structures_in
from hullwatch.fleet.member import Member
from hullwatch.fleet.place import Place
from hullwatch.fleet.ship import Ship
from hullwatch.text import spelt

MAX_ATTACHMENT_BYTES = 50 * 10**6
MAX_ATTACHMENTS = 100
"""For one defect."""


@dataclass(frozen=True)
class DefectEntry:
    """What the user typed. None means that it was left out."""

    kind: DefectKind
    found: date | None = None
    severity: DefectSeverity | None = None
    due: date | None = None
    description: str | None = None
    compartment: str | None = None
    member: str | None = None
    frame: str | None = None
    position: str | None = None
    detail: str | None = None


def checked_defect(entry: DefectEntry, history: History, filed: Ship, today: date) -> Defect:
    """With the defaults, and the ship's own spelling of each id.

    An old id of a merged member stays, so that the defect follows it out of the merge. `filed` is
    the ship as her file alone describes her.
    """
    ship, found = history.ship, entry.found or today
    faults = _date_faults(entry, found, ship.delivered, today)
    is_whole_ship = _one_line(entry.compartment).casefold() == "whole ship"
    compartment = None if is_whole_ship else entry.compartment
    site = _site(entry.member, compartment, history, filed, faults)
    description = _one_line(entry.description)
    if entry.kind is DefectKind.CONDITION_OF_CLASS:
        if not description:
            faults.append(Fault("--description", "", "say what class requires."))
    elif entry.member is None and compartment is None:
        problem = (
            f"say where the {entry.kind.words} is. For steel outside any tank, give its --member, "
            "or the compartment 'weather deck' or 'outer shell'."
        )
        faults.append(Fault("--compartment or --member", "", problem))
    if faults:
        raise InputError(faults)
    return Defect(
        kind=entry.kind,
        found=found,
        first_severity=entry.severity or default_severity(entry.kind, entry.due),
        first_due=entry.due,
        description=description,
        compartment=site.compartment,
        member=site.member,
        structure=site.structure,
        place=Place.written(entry.frame, entry.position),
        detail=_one_line(entry.detail),
    )


def checked_move(
    defect: Defect, member: str | None, compartment: str | None, history: History, filed: Ship
) -> DefectSite:
    """Where a defect is to be. What is not given stays, if she has it and it still fits."""
    faults: list[Fault] = []
    if member is None and defect.member in history.ship.member_by_id:
        member = defect.member
    site = _site(member, compartment, history, filed, faults)
    if faults:
        raise InputError(faults)
    steel = _member(history, site.member)
    if compartment is None and steel and defect.compartment in (steel.side_a, steel.side_b):
        return site._replace(compartment=defect.compartment)
    return site


def site_doubts(defect: Defect, history: History) -> Iterator[str]:
    """Warn of a compartment that its member is not known to touch."""
    steel = _member(history, defect.member)
    if steel and defect.compartment not in (steel.side_a, steel.side_b):
        yield (
            f"{_faces(history.ship, steel)}, and is not known to be {defect.in_compartment}. If "
            f"that is a mistake, run `hullwatch defect amend {history.ship.imo} {defect.id} "
            "--compartment NAME --note TEXT`."
        )


def _site(
    member: str | None, compartment: str | None, history: History, filed: Ship, faults: list[Fault]
) -> DefectSite:
    ship = history.ship
    name = _known(member, [*ship.member_by_id, *history.aliases], "member", faults)
    steel = _member(history, name)
    if compartment is None:
        return DefectSite(ship.location_of(steel) if steel else None, name)
    spaces = [*ship.compartment_by_id, AIR, SEA]
    is_id = compartment.strip().casefold() in map(str.casefold, spaces)
    outside = None if is_id else location_called(ship, compartment, steel)
    space = outside or _known(compartment, spaces, "compartment", faults)
    if steel and space and space not in (steel.side_a, steel.side_b) and _has_faces(filed, steel):
        problem = (
            f"by her ship file, {_faces(ship, steel)}. It does not touch '{compartment}'. Correct "
            "the member or the compartment, or give only --member."
        )
        faults.append(Fault("--compartment", "", problem))
    structure = " and ".join(structures_in(compartment)) if outside and not steel else ""
    return DefectSite(space, name, structure)


def _member(history: History, name: str | None) -> Member | None:
    return history.ship.member_by_id.get(history.aliases.get(name, name)) if name else None


def _has_faces(filed: Ship, member: Member) -> bool:
    """Whether the ship file gives both faces. A report names only one."""
    is_named = UNASSIGNED not in (member.side_a, member.side_b)
    return member.id in filed.member_by_id and is_named and not far_side_is_unknown(member)


def _faces(ship: Ship, member: Member) -> str:
    sides = dict.fromkeys((member.side_a, member.side_b))
    return f"{member.id} is {' and '.join(in_location(ship, side, [member.id]) for side in sides)}"


def _date_faults(entry: DefectEntry, found: date, delivered: date, today: date) -> list[Fault]:
    faults = []
    if found < delivered:
        faults.append(Fault("--date", "", f"{found} is before her delivery, {delivered}."))
    if found > today:
        faults.append(Fault("--date", "", f"{found} is in the future. Give the day it was found."))
    if entry.due and entry.due < found:
        problem = f"{entry.due} is before it was found, {found}. Correct it, or give --date."
        faults.append(Fault("--due", "", problem))
    if entry.kind is DefectKind.CONDITION_OF_CLASS and not entry.due:
        faults.append(Fault("--due", "", "give the date that class set for this condition."))
    return faults


def _known(name: str | None, known: Collection[str], what: str, faults: list[Fault]) -> str | None:
    if name is None:
        return None
    match = spelt(name, known)
    if match is None:
        faults.append(
            Fault(f"--{what}", "", f"she has no {what} '{name}'.{near_match(name, known)}")
        )
    return match


def _one_line(text: str | None) -> str:
    return " ".join((text or "").split())


def read_attachment(path: Path) -> tuple[Attachment, bytes]:
    """Any kind of file. Its content is kept as it is, and never opened."""
    name = os.fsencode(path.name).decode(errors="replace")
    try:
        if not path.is_file():
            raise HullwatchError(f"{name} is not a file. Check the path.")
        with path.open("rb") as file:
            content = file.read(MAX_ATTACHMENT_BYTES + 1)
    except OSError as error:
        raise HullwatchError(f"{name} cannot be read ({error.strerror}). Check the path.") from None
    if len(content) > MAX_ATTACHMENT_BYTES:
        raise HullwatchError(
            f"{name} is over the limit of {MAX_ATTACHMENT_BYTES // 10**6} MB. "
            "Attach a smaller copy."
        )
    if not content:
        raise HullwatchError(f"{name} is empty. Save or copy it again.")
    return Attachment(name, hashlib.sha256(content).hexdigest(), len(content)), content
