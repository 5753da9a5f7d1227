"""Recording defects, and following each one until it is closed."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from sqlalchemy import Connection

from hullwatch.app.changes import log_change
from hullwatch.app.history import load_history, load_sisters, with_defects
from hullwatch.app.service import Service
from hullwatch.errors import HullwatchError
from hullwatch.fleet.defect import Amendment, Closing, Defect, DefectKind, DefectSeverity
from hullwatch.fleet.defect_repairs import repairs_at
from hullwatch.fleet.history import History
from hullwatch.fleet.locations import general_name
from hullwatch.fleet.recurrence import renamed_defect
from hullwatch.intake.defect import (
    MAX_ATTACHMENTS,
    DefectEntry,
    checked_defect,
    checked_move,
    read_attachment,
    site_doubts,
)
from hullwatch.report.attachments import write_attachment
from hullwatch.store import changes, defects, jobs, ships
from hullwatch.store.changes import LoggedChange


@dataclass(frozen=True)
class DefectChange:
    defect: Defect
    """As it stands after the change."""
    is_new: bool
    """False if the same was on record already."""
    sisters: tuple[str, ...] = ()
    """The IMO numbers of the sister ships whose reassessment is now pending too."""
    warnings: tuple[str, ...] = ()


def add_defect(
    service: Service, imo: str, entry: DefectEntry, files: Sequence[Path] = ()
) -> DefectChange:
    """The same defect entered twice is stored once, but takes any new files."""
    with _writing(service, imo) as (connection, history):
        _, filed = ships.latest_revision(connection, imo)
        asked = checked_defect(entry, history, filed, service.today())
        stored = _on_record(renamed_defect(asked, history.aliases), entry, history)
        sisters: tuple[str, ...] = ()
        if stored:
            defect = stored
        else:
            defect = replace(asked, id=defects.append_defect(connection, imo, asked, service.now()))
            sisters = _sisters_concerned(connection, history, defect)
            _changed(service, connection, imo, defect, "added", sisters=sisters)
        _attach(service, connection, imo, defect, files)
        defect = _reloaded(connection, history, defect)
        return DefectChange(defect, not stored, sisters, tuple(site_doubts(defect, history)))


def attach_files(service: Service, imo: str, defect_id: int, files: Sequence[Path]) -> DefectChange:
    with _writing(service, imo) as (connection, history):
        defect = _find(connection, history, defect_id)
        is_new = _attach(service, connection, imo, defect, files)
        return DefectChange(_reloaded(connection, history, defect), is_new)


def amend_defect(
    service: Service,
    imo: str,
    defect_id: int,
    due: date | None,
    severity: DefectSeverity | None,
    note: str,
    member: str | None = None,
    compartment: str | None = None,
) -> DefectChange:
    """A new due date, severity, member or compartment. The earlier ones stay on record.

    A closed defect can only be moved, so that a later crack there is known to repeat it.
    """
    is_move = (member, compartment) != (None, None)
    if not (due or severity or is_move):
        raise HullwatchError("Say what changed: --due, --severity, --member or --compartment.")
    if not note.strip():
        raise HullwatchError("Say in --note who decided this, and why.")
    with _writing(service, imo) as (connection, history):
        defect = _find(connection, history, defect_id)
        if due or severity:
            _require_open(imo, defect)
        if due and due < defect.found:
            raise HullwatchError(f"--due: {due} is before it was found, {defect.found}.")
        _, filed = ships.latest_revision(connection, imo)
        asked = checked_move(defect, member, compartment, history, filed) if is_move else None
        site = None if asked == defect.site else asked
        if due in (None, defect.due) and severity in (None, defect.severity) and not site:
            return DefectChange(defect, False)
        amendment = Amendment(service.today(), due, severity, note.strip(), site)
        defects.append_amendment(connection, defect_id, amendment, service.now())
        sisters = _sisters_concerned(connection, history, defect) if site else ()
        _changed(service, connection, imo, defect, "amended", amendment.note, sisters)
        defect = _reloaded(connection, history, defect)
        return DefectChange(defect, True, sisters, tuple(site_doubts(defect, history)) * bool(site))


def close_defect(
    service: Service,
    imo: str,
    defect_id: int,
    repair_id: int | None = None,
    day: date | None = None,
    note: str | None = None,
) -> DefectChange:
    """By a repair on record, or else by the work that the note describes, done on `day`."""
    with _writing(service, imo) as (connection, history):
        defect = _find(connection, history, defect_id)
        closing = _closing(history, defect, repair_id, day, (note or "").strip(), service.today())
        if closing.date < defect.found:
            raise HullwatchError(
                f"Work of {closing.date} cannot close defect {defect_id}, which was found later, "
                f"on {defect.found}. Name the work that mended it."
            )
        if defect.closing == closing:
            return DefectChange(defect, False)
        _require_open(imo, defect)
        defects.append_closing(connection, defect_id, closing, service.now())
        _changed(service, connection, imo, defect, "closed", closing.note or None)
        warnings = tuple(_doubts(history, defect, closing))
        return DefectChange(replace(defect, closing=closing), True, warnings=warnings)


def reopen_defect(service: Service, imo: str, defect_id: int, reason: str | None) -> DefectChange:
    """Undo a wrong closing."""
    with _writing(service, imo) as (connection, history):
        defect = _find(connection, history, defect_id)
        if not defect.is_open:
            defects.withdraw_closings(connection, defect_id, reason, service.now())
            _changed(service, connection, imo, defect, "reopened", reason)
        return DefectChange(replace(defect, closing=None), not defect.is_open)


def withdraw_defect(
    service: Service, imo: str, defect_id: int, reason: str | None
) -> DefectChange | None:
    """None if it had been withdrawn before."""
    with _writing(service, imo) as (connection, history):
        if defects.is_withdrawn(connection, imo, defect_id):
            return None
        defect = _find(connection, history, defect_id)
        defects.withdraw_defect(connection, defect_id, reason, service.now())
        sisters = _sisters_concerned(connection, history, defect)
        _changed(service, connection, imo, defect, "withdrawn", reason, sisters)
        return DefectChange(defect, True, sisters)


def list_defects(service: Service, imo: str) -> tuple[Defect, ...]:
    """Open and closed, oldest first."""
    with service.database.read() as connection:
        return load_history(connection, imo)[1].defects


def show_defect(service: Service, imo: str, defect_id: int) -> tuple[Defect, list[LoggedChange]]:
    """With who changed it and when, which includes withdrawing a repair that had closed it."""
    with service.database.read() as connection:
        defect = _find(connection, load_history(connection, imo)[1], defect_id)
        logged = changes.load_changes(connection, imo)
        repairs = defects.reopening_repairs(connection, defect_id)
    shown = []
    for each in logged:
        if (each.subject, each.record_id) == ("defect", defect_id):
            shown.append(each)
        elif (each.subject, each.action) == ("repair", "withdrawn") and each.record_id in repairs:
            why = f"Repair {each.record_id} was withdrawn. {each.note or ''}"
            shown.append(replace(each, action="reopened", note=why.strip()))
    return defect, shown


def export_attachments(service: Service, imo: str, defect_id: int, folder: Path) -> list[Path]:
    """The files written. None that exists is overwritten."""
    paths = []
    with service.database.read() as connection:
        for each in _find(connection, load_history(connection, imo)[1], defect_id).attachments:
            content = defects.attachment_content(connection, each)
            if hashlib.sha256(content).hexdigest() != each.sha256:
                raise HullwatchError(f"The stored copy of {each.name} is damaged. Use a backup.")
            paths.append(write_attachment(folder, each.name, content))
    return paths


@contextmanager
def _writing(service: Service, imo: str) -> Iterator[tuple[Connection, History]]:
    with service.database.write() as connection:
        ships.lock_ship(connection, imo)
        yield connection, load_history(connection, imo)[1]


def _changed(
    service: Service,
    connection: Connection,
    imo: str,
    defect: Defect,
    action: str,
    note: str | None = None,
    sisters: Sequence[str] = (),
) -> None:
    log_change(service, connection, imo, "defect", action, defect.id, note)
    # In one order for every writer, so that two sisters' changes cannot deadlock.
    for each in sorted([imo, *sisters]):
        jobs.request(connection, each, service.now())


def _sisters_concerned(connection: Connection, history: History, defect: Defect) -> tuple[str, ...]:
    """Those in service with an open crack, whose alert may have to name this one."""
    sisters = load_sisters(connection, history.ship) if defect.kind is DefectKind.CRACK else []
    cracked = (each.imo for each in sisters if any(crack.is_open for crack in each.cracks))
    return tuple(imo for imo in cracked if not ships.get_ship(connection, imo).archived_at)


def _find(connection: Connection, history: History, defect_id: int) -> Defect:
    imo = history.ship.imo
    if found := next((each for each in history.defects if each.id == defect_id), None):
        return found
    if defects.is_withdrawn(connection, imo, defect_id):
        raise HullwatchError(f"Defect {defect_id} is withdrawn. If it is real, add it again.")
    raise HullwatchError(
        f"Ship {imo} has no defect {defect_id}. `hullwatch defect list {imo} --all` shows the ids."
    )


def _reloaded(connection: Connection, history: History, defect: Defect) -> Defect:
    return next(each for each in with_defects(connection, history).defects if each.id == defect.id)


def _require_open(imo: str, defect: Defect) -> None:
    if defect.closing:
        raise HullwatchError(
            f"Defect {defect.id} was closed on {defect.closing.date}. If that is wrong, run "
            f"`hullwatch defect reopen {imo} {defect.id}` first."
        )


def _on_record(asked: Defect, entry: DefectEntry, history: History) -> Defect | None:
    """Without a date, an open defect of any day is the same one: it has not cracked again."""
    for stored in history.defects:
        same_day = stored.found == asked.found or (stored.is_open and entry.found is None)
        if not (same_day and _identity(stored) == _identity(asked)):
            continue
        other_due = entry.due not in (None, stored.first_due, stored.due)
        if other_due or entry.severity not in (None, stored.first_severity, stored.severity):
            raise HullwatchError(
                f"This is defect {stored.id}, which is on record with another due date or "
                f"severity. Change those with `hullwatch defect amend {history.ship.imo} "
                f"{stored.id}`. If it is another defect, give it its own --description."
            )
        return stored
    return None


def _identity(defect: Defect) -> tuple[object, ...]:
    words = defect.detail.casefold(), defect.description.casefold()
    return defect.kind, *_steel(defect), defect.place, *words


def _steel(defect: Defect) -> tuple[str | None, ...]:
    """The compartments "air" and "weather deck" are one."""
    structure = defect.structure or general_name(defect.compartment or "")
    return defect.compartment, defect.member, structure


def _attach(
    service: Service, connection: Connection, imo: str, defect: Defect, files: Sequence[Path]
) -> bool:
    """Whether any was new. One file at a time, so that memory does not grow with their number."""
    assert defect.id is not None
    known = {each.sha256 for each in defect.attachments}
    for attachment, content in map(read_attachment, files):
        if attachment.sha256 in known:
            continue
        known.add(attachment.sha256)
        if len(known) > MAX_ATTACHMENTS:
            raise HullwatchError(
                f"A defect takes up to {MAX_ATTACHMENTS} files. Attach the rest as one ZIP file."
            )
        defects.append_attachment(connection, defect.id, attachment, content, service.now())
        _changed(service, connection, imo, defect, "attached", attachment.name)
    return len(known) > len(defect.attachments)


def _closing(
    history: History,
    defect: Defect,
    repair_id: int | None,
    day: date | None,
    note: str,
    today: date,
) -> Closing:
    if repair_id is None:
        if not note:
            hint = "".join(
                f" Repair {each.id} of {each.date} worked on that steel."
                for each in repairs_at(history, defect)[-1:]
            )
            raise HullwatchError(
                f"Say what closed it: --repair ID, or --note for other work.{hint}"
            )
        if day and day > today:
            raise HullwatchError(f"--date: {day} is in the future. Close it when the work is done.")
        return Closing(day or today, None, note)
    imo = history.ship.imo
    repair = next((each for each in history.repairs if each.id == repair_id), None)
    if repair is None:
        raise HullwatchError(
            f"Ship {imo} has no repair {repair_id}, or it is withdrawn. "
            f"`hullwatch repair list {imo}` shows the ids."
        )
    if day not in (None, repair.date):
        raise HullwatchError(f"Repair {repair_id} is of {repair.date}. Leave out --date.")
    return Closing(repair.date, repair_id, note)


def _doubts(history: History, defect: Defect, closing: Closing) -> Iterator[str]:
    if closing.repair and closing.repair not in (r.id for r in repairs_at(history, defect)):
        yield (
            f"Repair {closing.repair} names no steel at this defect. If it is the wrong repair, "
            f"run `hullwatch defect reopen {history.ship.imo} {defect.id}`."
        )
