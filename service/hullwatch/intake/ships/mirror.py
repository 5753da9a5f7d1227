"""A port half made into the whole ship."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hullwatch.fleet.member import Member
from hullwatch.intake.findings import Findings
from hullwatch.intake.names import Names
from hullwatch.intake.ships.member_table import Entry

CENTRE_LINE_TOLERANCE_M = 0.001

_PORT = re.compile(r"(port|p)(\W*)$", re.IGNORECASE)
_STARBOARD_SPELLINGS = ("S", "SB", "stbd", "starboard")


def mirrored(entries: Sequence[Entry], faces: Names, findings: Findings) -> Iterator[Entry]:
    """X gives X-P and X-S. Steel on the centre line, and what stands on it, stays single."""
    by_id = {entry.member.id: entry for entry in entries}
    paired = {entry.member.id for entry in entries if _has_twin(entry, by_id)}
    for entry in entries:
        member = entry.member
        if member.id not in paired:
            side = "S" if member.strip and member.strip.y1_m < 0 else "P"
            yield replace(entry, member=replace(member, on=_plate(member, side, paired)))
            continue
        if member.strip and min(member.strip.y1_m, member.strip.y2_m) < -CENTRE_LINE_TOLERANCE_M:
            findings.fault(
                entry.place,
                f"'{member.id}' reaches to starboard, but the ship is mirrored. "
                "Give the port half (y from 0 up), or put no in its mirror column.",
            )
        port = replace(member, id=_sided(member.id, "P"), on=_plate(member, "P", paired))
        starboard = replace(
            member,
            id=_sided(member.id, "S"),
            on=_plate(member, "S", paired),
            side_a=_starboard_face(member.side_a, faces),
            side_b=_starboard_face(member.side_b, faces),
            strip=(strip := member.strip)
            and replace(strip, y1_m=0.0 - strip.y1_m, y2_m=0.0 - strip.y2_m),
        )
        yield from (replace(entry, member=port), replace(entry, member=starboard))


def _has_twin(entry: Entry, by_id: dict[str, Entry]) -> bool:
    if entry.mirror is not None:
        return entry.mirror
    plate = by_id.get(entry.member.on or "")
    if plate and (plate.mirror is False or _is_own_image(plate.member)):
        return False
    return not _is_own_image(entry.member)


def _is_own_image(member: Member) -> bool:
    """On the centre line, or level and reaching equally to both sides."""
    if (strip := member.strip) is None:
        return False
    off_centre_m = max(abs(strip.y1_m), abs(strip.y2_m))
    off_balance_m = max(abs(strip.y1_m + strip.y2_m), abs(strip.z1_m - strip.z2_m))
    return min(off_centre_m, off_balance_m) < CENTRE_LINE_TOLERANCE_M


def _sided(member_id: str, side: str) -> str:
    return f"{member_id.removesuffix('-P')}-{side}"


def _plate(member: Member, side: str, paired: set[str]) -> str | None:
    return _sided(member.on, side) if member.on in paired else member.on


def _starboard_face(face: str, faces: Names) -> str:
    """WBT4S for WBT4P. A space with no such twin, like a hold, spans the ship."""
    twins = (faces.find(_PORT.sub(rf"{word}\2", face)) for word in _STARBOARD_SPELLINGS)
    return next(filter(None, twins), face)
