"""XML and HTML as text, in the encoding that they declare."""

import codecs
import re
from xml.etree import ElementTree

from hullwatch.intake.sheet import UnreadableError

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
