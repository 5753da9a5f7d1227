"""What a workbook is stored in: XML or HTML text, or a zip archive of linked parts."""

import codecs
import posixpath
import re
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from zipfile import ZipFile

from hullwatch.intake.sheet import MAX_UNPACKED_BYTES, UnreadableError

SAVE_AS_XLSX = "Open it in a spreadsheet program and save it as xlsx."

_STARTS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    (b"<\x00", "utf-16-le"),
    (b"\x00<", "utf-16-be"),
)
_DECLARED = re.compile(
    rb"""<(?:\?xml[^<>]*encoding|meta[^<>]*charset)\s*=\s*["']?([\w-]+)""", re.IGNORECASE
)
# What programs mean by these names. A declaration that can be read as ASCII is not in UTF-16.
_MEANT = {
    **dict.fromkeys(("iso-8859-1", "latin1", "us-ascii"), "cp1252"),
    **dict.fromkeys(("shift_jis", "shift-jis", "x-sjis", "windows-31j"), "cp932"),
    **dict.fromkeys(("euc-kr", "ks_c_5601-1987"), "cp949"),
    **dict.fromkeys(("utf-16", "unicode"), "utf-8"),
    "big5": "cp950",
    "gb2312": "gbk",
    "windows-874": "cp874",
}
_NOT_WESTERN = re.compile(rb"[\x80-\x9f][\x80-\xff]|[\xa1-\xff]{3}")


def marked_encoding(raw: bytes) -> str | None:
    return next((name for start, name in _STARTS if raw.startswith(start)), None)


def decode(raw: bytes, stated: str | None = None) -> str:
    declared = _DECLARED.search(raw[:8192])
    named = (stated or (declared[1].decode() if declared else "")).lower()
    name = marked_encoding(raw) or _MEANT.get(named, named)
    try:
        return raw.decode(name or "utf-8")
    except (LookupError, ValueError):
        if name or _NOT_WESTERN.search(raw):
            raise UnreadableError(f"is not {name or 'UTF-8'} text. {SAVE_AS_XLSX}") from None
    return raw.decode("cp1252", "replace")


def xml_text(raw: bytes, stated: str | None = None) -> str:
    """No spreadsheet program defines entities, and a few of them can expand to gigabytes."""
    text = decode(raw, stated).lstrip()
    if "<!ENTITY" in text:
        raise UnreadableError(f"defines XML entities, which are not read. {SAVE_AS_XLSX}")
    return text


def xml_tree(raw: bytes) -> ElementTree.Element:
    return ElementTree.fromstring(xml_text(raw))


def local_name(name: str) -> str:
    return name.rpartition("}")[2]


def is_true(attribute: str | None) -> bool:
    return attribute in ("1", "true")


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
