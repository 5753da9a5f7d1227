"""A defect as the user names it, checked against the ship; and the files that go with it."""

import hashlib
import os
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from hullwatch.errors import Fault, HullwatchError, InputError, near_match
from hullwatch.fleet.compartment import AIR, SEA
from hullwatch.fleet.defect import Attachment, Defect, DefectKind, DefectSeverity, default_severity
from hullwatch.fleet.history import History
from hullwatch.fleet.place import Place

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


def checked_defect(entry: DefectEntry, history: History, today: date) -> Defect:
    """With the defaults, and the ship's own spelling of each id.

    An old id of a merged member stays, so that the defect follows it out of the merge.
    """
    ship, found = history.ship, entry.found or today
    faults = _date_faults(entry, found, ship.delivered, today)
    members, spaces = [*ship.member_by_id, *history.aliases], [*ship.compartment_by_id, AIR, SEA]
    member = _known(entry.member, members, "member", faults)
    compartment = _known(entry.compartment, spaces, "compartment", faults)
    if member and not compartment:
        compartment = ship.location_of(ship.member_by_id[history.aliases.get(member, member)])
    description = _one_line(entry.description)
    if entry.kind is DefectKind.CONDITION_OF_CLASS:
        if not description:
            faults.append(Fault("--description", "", "say what class requires."))
    elif entry.member is None and entry.compartment is None:
        problem = (
            f"say where the {entry.kind.words} is. For steel outside any tank, give its --member, "
            f"or the compartment '{AIR}' or '{SEA}'."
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
        compartment=compartment,
        member=member,
        place=Place.written(entry.frame, entry.position),
        detail=_one_line(entry.detail),
    )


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
    if name is None or name in known:
        return name
    match = {each.casefold(): each for each in known}.get(name.strip().casefold())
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
