"""The inbox as a folder: which files are completely written, and putting them away."""

import fcntl
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

ACCEPTED, REJECTED = "accepted", "rejected"
REASON_SUFFIX = ".reason.txt"

_UNFINISHED_PREFIXES = (".", "~")
_UNFINISHED_SUFFIXES = (".part", ".partial", ".filepart", ".crdownload", ".tmp")
_LITTER = ("thumbs.db", "desktop.ini")
_LONGEST_NAME_BYTES = 200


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
