"""Taking in the survey files that were dropped under a ship's IMO number.

A file is moved only after its survey is committed. If the process dies in between, the next round
finds the survey on record already.
"""

import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from hullwatch.config import InboxSettings
from hullwatch.errors import HullwatchError
from hullwatch.intake.options import ReadOptions, firm_of
from hullwatch.intake.survey_summary import near_miss_lines, summary
from hullwatch.monitoring import inbox_folder
from hullwatch.monitoring.histories import ship_history
from hullwatch.monitoring.inbox_folder import ACCEPTED, REJECTED, Dropped
from hullwatch.monitoring.service import Service
from hullwatch.monitoring.surveys import add_surveys, read_survey_files
from hullwatch.store.database import DatabaseUnavailable

log = logging.getLogger(__name__)

_DATE_IN_NAME = re.compile(r"(?<![0-9])[0-9]{4}-[0-9]{2}-[0-9]{2}(?![0-9])")
_INBOX_REMEDIES = (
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
        with inbox_folder.sole_taker(root) as alone:
            folders = [root, *inbox_folder.ship_folders(root)] if alone else []
            return [each for folder in folders for each in _take_folder(service, settings, folder)]
    except OSError as error:
        raise HullwatchError(_unusable(error, root)) from None


def _take_folder(service: Service, settings: InboxSettings, folder: Path) -> Iterator[Taken]:
    """A folder that cannot be read or written holds up no other."""
    try:
        quiet_since = service.now().timestamp() - settings.settle_seconds
        for file in inbox_folder.complete_files(folder, quiet_since):
            accepted, reason = _judge(service, settings, file)
            # One that has changed since stays, for the next round.
            if inbox_folder.look_at(file.path) == file:
                shelf = ACCEPTED if accepted else REJECTED
                moved = inbox_folder.put_away(file.path, shelf, reason)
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
        raise HullwatchError("Put the file in a folder named with the ship's IMO number.")
    if path.is_symlink():
        raise HullwatchError("This is a link. Put the file itself in the inbox.")
    history = ship_history(service, _as_text(path.parent.name))
    firm = firm_of(path.name, service.config.firms)
    encoding = (firm and service.config.firms[firm].encoding) or settings.encoding
    options = ReadOptions(date=_date_in(path.name), encoding=encoding)
    (read,) = read_survey_files(service, history, [path], options)
    if inbox_folder.look_at(path) != file:
        raise HullwatchError("The file changed while it was read.")
    added = add_surveys(service, history.ship.imo, [read])
    lines = [
        *map(str, added),
        summary(read),
        *near_miss_lines(read, history.ship.imo, in_full=True),
    ]
    warnings = [*read.warnings, *(text for each in added for text in each.warnings)]
    return _as_text("\n".join([*lines, *(f"Warning: {text}" for text in warnings)]))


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
