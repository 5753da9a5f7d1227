"""The inbox: a folder whose survey files are taken in under a ship's number or name.

A file is moved only after its survey is committed. If the process dies in between, the next round
finds the survey on record already.
"""

import fcntl
import logging
import os
import re
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from itertools import count
from pathlib import Path

from hullwatch.app.history import load_history
from hullwatch.app.service import Service
from hullwatch.app.surveys import add_surveys, read_survey_files
from hullwatch.config import InboxSettings
from hullwatch.errors import HullwatchError
from hullwatch.fleet.history import History
from hullwatch.intake.options import ReadOptions, firm_of
from hullwatch.intake.surveys.survey_file import near_miss_lines, summary
from hullwatch.store import ships
from hullwatch.store.database import DatabaseUnavailable

ACCEPTED, REJECTED = "accepted", "rejected"
REASON_SUFFIX = ".reason.txt"
AUTHOR = "inbox"

_UNFINISHED_PREFIXES = (".", "~")
_UNFINISHED_SUFFIXES = (".part", ".partial", ".filepart", ".crdownload", ".tmp")
_LITTER = ("thumbs.db", "desktop.ini")
_LONGEST_NAME_BYTES = 200


log = logging.getLogger(__name__)

_DATE_IN_NAME = re.compile(r"(?<![0-9])[0-9]{4}-[0-9]{2}-[0-9]{2}(?![0-9])")
_INBOX_REMEDIES = (
    (r"^Several ships", "In the inbox, put the file in a folder named with one of these."),
    (
        r"(with|give) --date(?!-)",
        "In the inbox, a date in the file's name serves as --date: 2026-05-01-hull.xlsx.",
    ),
    (
        r"--(column|skip-|hidden|pool-sheets|unit|decimal|date-order)",
        "The inbox takes such options from a table [firms.NAME] of the configuration, whose "
        "`files` fit the file's name.",
    ),
)


@dataclass(frozen=True)
class Dropped:
    """A file as it was when seen; equal to a later look only if nothing has touched it."""

    path: Path
    size: int
    changed_at: float


@contextmanager
def sole_taker(root: Path) -> Iterator[bool]:
    """False if another process is at work here. The lock ends with the process that holds it."""
    descriptor = os.open(root, os.O_RDONLY | os.O_DIRECTORY)
    try:
        yield _lock(descriptor)
    finally:
        os.close(descriptor)


def ship_folders(root: Path) -> list[Path]:
    return sorted(
        path
        for path in root.iterdir()
        if _is_meant(path) and path.is_dir() and not path.is_symlink()
    )


def complete_files(folder: Path, changed_before: float) -> list[Dropped]:
    """By name, which for dated files is oldest first."""
    seen = [look_at(path) for path in sorted(folder.iterdir()) if _is_meant(path)]
    return [
        file
        for file in seen
        if file
        and (file.path.is_symlink() or file.path.is_file())
        and file.changed_at <= changed_before
        and not _is_open_for_writing(file.path)
    ]


def look_at(path: Path) -> Dropped | None:
    try:
        status = path.lstat()
    except FileNotFoundError:
        return None
    # Not the time of modification, which a copy may carry over from its source.
    return Dropped(path, status.st_size, status.st_ctime)


def put_away(path: Path, shelf: str, reason: str) -> Path:
    """Move it to a folder beside it, with its reason, under a name that overwrites nothing."""
    folder = path.parent / shelf
    folder.mkdir(exist_ok=True)
    if folder.is_symlink():
        raise PermissionError(0, "it is a link, which is not followed", str(folder))
    stem = os.fsdecode(os.fsencode(path.stem)[:_LONGEST_NAME_BYTES])
    for number in count(1):
        moved = folder / f"{stem}{f' ({number})' * (number > 1)}{path.suffix[:10]}"
        if not os.path.lexists(moved):
            break
    note = moved.with_name(moved.name + REASON_SUFFIX)
    note.unlink(missing_ok=True)
    note.write_text(f"{reason}\n", encoding="utf-8", errors="replace")
    return path.rename(moved)


def rejected_files(root: Path) -> list[Path]:
    shelved = [*root.glob(f"{REJECTED}/*"), *root.glob(f"*/{REJECTED}/*")]
    return sorted(path for path in shelved if not path.name.endswith(REASON_SUFFIX))


def _is_meant(path: Path) -> bool:
    name = path.name.lower()
    unfinished = name.startswith(_UNFINISHED_PREFIXES) or name.endswith(_UNFINISHED_SUFFIXES)
    return not unfinished and name not in (ACCEPTED, REJECTED, *_LITTER)


def _lock(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _is_open_for_writing(path: Path) -> bool:
    """Catches a stalled upload. Linux tells the file's owner and root, by refusing a read lease."""
    if sys.platform != "linux":
        return False
    try:
        with os.fdopen(os.open(path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK), "rb") as file:
            # The default signal for a broken lease would end this process; this one is ignored.
            fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


@dataclass(frozen=True)
class Taken:
    file: str
    """Where it is now."""
    accepted: bool
    reason: str


def take_inbox(service: Service) -> list[Taken]:
    settings = service.config.inbox
    if settings is None:
        return []
    root = Path(settings.path)
    try:
        with sole_taker(root) as alone:
            folders = [root, *ship_folders(root)] if alone else []
            return [each for folder in folders for each in _take_folder(service, settings, folder)]
    except OSError as error:
        raise HullwatchError(_unusable(error, root)) from None


def _take_folder(service: Service, settings: InboxSettings, folder: Path) -> Iterator[Taken]:
    """A folder that cannot be read or written holds up no other."""
    try:
        quiet_since = service.now().timestamp() - settings.settle_seconds
        for file in complete_files(folder, quiet_since):
            accepted, reason = _judge(service, settings, file)
            # One that has changed since stays, for the next round.
            if look_at(file.path) == file:
                shelf = ACCEPTED if accepted else REJECTED
                moved = put_away(file.path, shelf, reason)
                log.info("ship=%r inbox file %r %s", folder.name, file.path.name, shelf)
                yield Taken(_as_text(moved), accepted, reason)
    except OSError as error:
        log.error("%s", _unusable(error, folder))
        yield Taken(_as_text(folder), False, _unusable(error, folder))


def _judge(service: Service, settings: InboxSettings, file: Dropped) -> tuple[bool, str]:
    try:
        return True, _add(service, settings, file)
    except DatabaseUnavailable:
        raise
    except HullwatchError as error:
        remedies = (text for option, text in _INBOX_REMEDIES if re.search(option, str(error)))
        return False, "\n".join([_as_text(error), *remedies])
    except Exception as error:  # One file must not block the inbox for ever.
        log.exception("inbox file %r could not be read", str(file.path))
        return False, f"Hullwatch failed on this file ({type(error).__name__})."


def _add(service: Service, settings: InboxSettings, file: Dropped) -> str:
    path = file.path
    if path.parent == Path(settings.path):
        raise HullwatchError(
            "Put the file in a folder named with the ship's IMO number or identifier."
        )
    if path.is_symlink():
        raise HullwatchError("This is a link. Put the file itself in the inbox.")
    history = _history_for(service, path.parent)
    firm = firm_of(path.name, service.config.firms)
    encoding = (firm and service.config.firms[firm].encoding) or settings.encoding
    options = ReadOptions(date=_date_in(path.name), encoding=encoding)
    (read,) = read_survey_files(service, history, [path], options)
    if look_at(path) != file:
        raise HullwatchError("The file changed while it was read.")
    added = add_surveys(replace(service, author=AUTHOR), history.ship.imo, [read])
    lines = [
        *map(str, added),
        summary(read),
        *near_miss_lines(read, history.ship.imo, in_full=True),
    ]
    warnings = [*read.warnings, *(text for each in added for text in each.warnings)]
    return _as_text("\n".join([*lines, *(f"Warning: {text}" for text in warnings)]))


def _history_for(service: Service, folder: Path) -> History:
    with service.database.read() as connection:
        entry = ships.find_ship(connection, _as_text(folder.name), unattended=True)
        if entry.archived_at:
            raise ships.archived_error(entry)
        return load_history(connection, entry.imo)[1]


def _date_in(name: str) -> date | None:
    written = set(_DATE_IN_NAME.findall(name))
    try:
        return date.fromisoformat(written.pop()) if len(written) == 1 else None
    except ValueError:
        raise HullwatchError("The date in the file's name does not exist. Correct it.") from None


def _unusable(error: OSError, folder: Path) -> str:
    return _as_text(f"The inbox cannot use {error.filename or folder}: {error.strerror}.")


def _as_text(value: object) -> str:
    """A file's name may hold bytes that are not text."""
    return str(value).encode(errors="replace").decode()
