"""The zip archive that holds an xlsx, xlsb or ods workbook, and the links between its parts."""

import posixpath
from typing import NamedTuple
from urllib.parse import unquote
from zipfile import ZipFile

from hullwatch.intake.sheet import MAX_UNPACKED_BYTES, UnreadableError
from hullwatch.intake.workbooks.markup import xml_tree


class Link(NamedTuple):
    kind: str
    """The last word of the relationship's type, such as "worksheet"."""
    part: str


class Package:
    """Names of parts are in lower case."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._entries = {_normal(entry.filename): entry for entry in archive.infolist()}
        self._read_bytes = 0
        _check_size(sum(entry.file_size for entry in archive.infolist()))

    def __contains__(self, part: str) -> bool:
        return part in self._entries

    def find(self, ending: str) -> str | None:
        return next((part for part in self._entries if part.endswith(ending)), None)

    def read(self, part: str) -> bytes:
        entry = self._entries[part]
        # Many links can lead to one part.
        self._read_bytes += entry.file_size
        _check_size(self._read_bytes)
        with self._archive.open(entry) as file:
            return file.read(entry.file_size)

    def links(self, part: str) -> dict[str, Link]:
        """By their id, the links from a part."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self:
            return {}
        links = {}
        for each in xml_tree(self.read(listing)):
            target = unquote(each.get("Target", "")).replace("\\", "/")
            kind = each.get("Type", "").rpartition("/")[2]
            links[each.get("Id", "")] = Link(kind, _normal(posixpath.join(folder, target)))
        return links

    def linked(self, part: str, kind: str) -> bytes | None:
        """The part of that kind. Some programs leave out the link and rely on the usual name."""
        folder, suffix = posixpath.dirname(part), posixpath.splitext(part)[1]
        names = [link.part for link in self.links(part).values() if link.kind == kind]
        names.append(_normal(posixpath.join(folder, kind + suffix)))
        return next((self.read(name) for name in names if name in self), None)


def _normal(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/")).lstrip("/").lower()


def _check_size(unpacked_bytes: int) -> None:
    if unpacked_bytes > MAX_UNPACKED_BYTES:
        raise UnreadableError(
            f"unpacks to over the limit of {MAX_UNPACKED_BYTES // 10**6} MB. Split it."
        )
