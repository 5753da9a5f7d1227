"""Which member of a section stands on which, and which make up the deck and bottom flanges."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.fleet.member import Member, MemberKind
from hullwatch.fleet.ship import Ship

JOINT_TOLERANCE_M = 0.06
"""Lines this close are welded together: drawings round, and moulded lines miss by a thickness."""

_FLANGE_REACH = 0.15
"""Of the section's height. Further in than this, a "deck" is a tween deck."""
_OUTERMOST_REACH = 0.1


@dataclass(frozen=True, eq=False)
class Layout:
    """A section's members as lines. Points are (y, z) in metres."""

    members: tuple[Member, ...]
    start: Floats
    end: Floats
    is_plate: Flags
    plate_of: dict[int, int]
    """The plate under each stiffener that has one, as places in `members`."""

    @classmethod
    def of(cls, ship: Ship, name: str) -> "Layout":
        found = [(m, m.strip) for m in ship.members if m.strip and m.strip.section == name]
        members = tuple(member for member, strip in found if strip.width_m > 0)
        ends = [(s.y1_m, s.z1_m, s.y2_m, s.z2_m) for _, s in found if s.width_m > 0]
        lines = np.array(ends, dtype=float)
        start, end = lines[:, :2], lines[:, 2:]
        carriers = {member.on for member in members}
        is_plate = np.array([not m.is_stiffener or m.id in carriers for m in members])
        return cls(members, start, end, is_plate, _plates_under(members, start, end, is_plate))

    def flange(self, kind: MemberKind) -> Flags:
        """Deck or bottom plating with its longitudinals (UR Z10.1, Annex III, 2.1.1).

        Where no plate is of that kind, the steel furthest out stands in for it.
        """
        outward = (self.start[:, 1] + self.end[:, 1]) * (0.5 if kind is MemberKind.DECK else -0.5)
        height = np.ptp([self.start[:, 1], self.end[:, 1]])
        named = self.is_plate & np.array([member.kind is kind for member in self.members])
        if not named.any():
            return np.asarray(outward >= outward.max() - _OUTERMOST_REACH * height)
        plating: Flags = named & (outward >= outward[named].max() - _FLANGE_REACH * height)
        flange = plating.copy()
        for stiffener, plate in self.plate_of.items():
            flange[stiffener] = plating[plate]
        return flange


def project(points: Floats, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """How far along each line its nearest point lies, and the gap to it. Arguments broadcast."""
    line = end - start
    length = np.hypot(line[..., 0], line[..., 1])
    offset = points - start
    along = np.clip((offset * line).sum(axis=-1) / length, 0, length)
    miss = offset - line * (along / length)[..., None]
    return along, np.hypot(miss[..., 0], miss[..., 1])


def _plates_under(
    members: Sequence[Member], start: Floats, end: Floats, is_plate: Flags
) -> dict[int, int]:
    """The plate named by `on`, or failing that the one that the stiffener's foot touches."""
    plates = np.flatnonzero(is_plate)
    by_id: dict[str | None, int] = {members[plate].id: plate for plate in plates.tolist()}
    under = {}
    for index in np.flatnonzero(~is_plate).tolist():
        if members[index].on in by_id:
            under[index] = by_id[members[index].on]
        elif plates.size:
            feet = np.stack([start[index], end[index]])[:, None]
            gap = project(feet, start[plates], end[plates])[1].min(axis=0)
            if gap.min() <= JOINT_TOLERANCE_M:
                under[index] = int(plates[gap.argmin()])
    return under
