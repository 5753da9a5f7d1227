"""Writing a stored attachment to a folder. Its name came from a user, and is not trusted."""

import re
from itertools import count
from pathlib import Path

from hullwatch.errors import HullwatchError

_UNSAFE = re.compile(r'[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069/\\:*?"<>|]')
_WINDOWS_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d) *(?:\.|$)", re.IGNORECASE)
_LONGEST_STEM_BYTES = 200
_LONGEST_SUFFIX_BYTES = 20


def write_attachment(folder: Path, name: str, content: bytes) -> Path:
    """As a new file directly in the folder. A name that is taken gets a number: "crack (2).jpg"."""
    stem, suffix = _safe(name)
    paths = (folder / f"{stem}{f' ({n})' * (n > 1)}{suffix}" for n in count(1))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return next(path for path in paths if _create(path, content))
    except OSError as error:
        raise HullwatchError(
            f"{folder} cannot be written ({error.strerror}). Name another folder."
        ) from None


def _safe(name: str) -> tuple[str, str]:
    plain = _UNSAFE.sub("_", name).strip(". ") or "attachment"
    path = Path(f"_{plain}" if _WINDOWS_DEVICE.match(plain) else plain)
    return _cut(path.stem, _LONGEST_STEM_BYTES), _cut(path.suffix, _LONGEST_SUFFIX_BYTES)


def _cut(text: str, size_bytes: int) -> str:
    return text.encode()[:size_bytes].decode(errors="ignore")


def _create(path: Path, content: bytes) -> bool:
    """False if anything has that name, even a link to nowhere."""
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except OSError:
        path.unlink()
        raise
    return True
