"""Writing a file whole or not at all."""

import errno
import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from hullwatch.errors import HullwatchError


def save(path: Path, content: bytes) -> None:
    """An earlier file stays as it was until the new one is complete."""
    try:
        _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise HullwatchError(
            f"{path} cannot be written ({error.strerror}). Check the folder, and close the file "
            "if it is open."
        ) from None


def _replace(target: Path, content: bytes) -> None:
    # Renaming would go over a read-only file or a device without asking.
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "not a writable file")
    draft = target.with_name(f".hullwatch-{secrets.token_hex(8)}.part")
    try:
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
