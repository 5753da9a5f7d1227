"""What each column of a form holds, worked out from the header cells stacked above it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from hullwatch.intake.forms.words import frame_in, side_in, words


class Role(StrEnum):
    LABEL = "label"
    ITEM = "item"
    NUMBER = "number"
    """A bare "No.": an item, or only the row's number."""
    TANK = "tank"
    FRAME = "frame"
    SIDE = "side"
    ORIGINAL = "original thickness"
    ALLOWABLE = "allowable diminution"
    RENEWAL = "renewal thickness"
    GAUGED = "gauged thickness"
    DIMINUTION = "diminution"
    REMAINING = "remaining addition"
    UNUSED = "unused"
    UNKNOWN = "unknown"


# The first pattern that fits a header's words gives its role.
_MEASURES = (
    (Role.UNUSED, r"voluntary|substantial|remarks|area|mean.*gauged|gauged.*mean"),
    (Role.REMAINING, r"remaining(?! thickness)|corrosion addition"),
    (Role.RENEWAL, r"^(?!.*(gauged|reading|diminution)).*(renewal|minimum|allowable thickness)"),
    (Role.ALLOWABLE, r"^(?!.*gauged).*(allowable|maximum)"),
    (Role.DIMINUTION, r"diminution"),
    (Role.ORIGINAL, r"original"),
    (Role.GAUGED, r"gauged|remaining thickness"),
)
_NAMES = (
    (Role.ITEM, r"item(?! description)|letter|^(plate|strake|member) number$"),
    (Role.FRAME, r"^frame( number)?$"),
    (Role.TANK, r"^tank\b"),
    (Role.SIDE, r"^(side|port starboard|side port starboard)$"),
    (Role.NUMBER, r"^(\w+ )?(number|n)$"),
    (Role.LABEL, r"position|member|component|description|strake|structural|location|^part$"),
)
_SECTION = re.compile(
    r"(?:(\d) )?(?:transverse )?section\b(?: (?:number )?(\d)\b)?(?: at)?(?: frame)?(?: number)?"
)
_PART = re.compile(r"\b(upper|mid|lower|zone [a-z]|web|flange)\b")
_END = re.compile(r"\b(forward|aft)\b")
_LEAF_WORDS = {"port", "starboard", "centre", "side", "mm", "inch", "%", "thickness", "reading"}
_LEAF_WORDS |= {"forward", "aft", "web", "flange", "upper", "mid", "lower", "part", "c"}


@dataclass(frozen=True)
class FormColumn:
    index: int
    header: str
    role: Role
    side: str = ""
    unit: str | None = None
    group: str = ""
    """The transverse section, or the part of a frame, that the column belongs to."""
    frame: str = ""
    end: str = ""
    """Forward or aft."""
    is_mean: bool = False


def measure_of(text: str) -> Role | None:
    return _role(" ".join(words(text)), _MEASURES)


def is_section(text: str) -> bool:
    return "section" in words(text) and "area" not in words(text)


def names_group(text: str) -> bool:
    said = " ".join(words(text))
    return bool(_PART.search(said) or _END.search(said) or side_in(text))


def read_columns(band: Sequence[Sequence[str]]) -> Iterator[FormColumn]:
    """`band` is the header's rows, all of one length.

    Text exports lose merges, so none are needed: a column shares with its left neighbour the
    cells above its own first one.
    """
    stack = [""] * len(band)
    for index, own in enumerate(zip(*band, strict=True)):
        first = next((level for level, text in enumerate(own) if text), None)
        if first is not None:
            stack = [*stack[:first], *own[first:]]
            yield _column(index, " ".join(filter(None, own)), [text for text in stack if text])


def _column(index: int, own: str, stack: Sequence[str]) -> FormColumn:
    header = " ".join(stack)
    said = " ".join(words(header))
    role = _role_of(_SECTION.sub("", " ".join(words(own))).strip(), said)
    frame = frame_in(header) if is_section(header) else ""
    if section := _SECTION.search(said):
        group = f"section {section[1] or section[2] or frame}".strip()
    else:
        group = part[1] if (part := _PART.search(said)) and role is not Role.LABEL else ""
    units = [word for word in said.split() if word in ("mm", "inch", "%")]
    end = _END.search(said)
    return FormColumn(
        index=index,
        header=header,
        role=role,
        side=next(filter(None, map(side_in, reversed(stack))), ""),
        unit=units[-1] if units else None,
        group=group,
        frame=frame,
        end=end[1] if end else "",
        is_mean="mean" in said.split(),
    )


def _role_of(own: str, stacked: str) -> Role:
    """A column that only says P or mm holds what the cells above it say."""
    if role := _role(own, _MEASURES) or _role(own.lstrip("0123456789 "), _NAMES):
        return role
    if not all(word in _LEAF_WORDS or word.isdecimal() for word in own.split()):
        return Role.UNKNOWN
    if role := _role(stacked, _MEASURES):
        return role
    if "mean" in stacked:
        return Role.UNUSED
    return Role.GAUGED if "reading" in stacked else Role.UNKNOWN


def _role(said: str, patterns: Sequence[tuple[Role, str]]) -> Role | None:
    return next((role for role, pattern in patterns if re.search(pattern, said)), None)
