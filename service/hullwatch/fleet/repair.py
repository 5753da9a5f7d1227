"""Repairs: recoating, renewal, inserts, welding up, and new equipment."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import TypeVar

from hullwatch.fleet.member import MemberPart, Part
from hullwatch.fleet.place import Place
from hullwatch.text import counted

When = TypeVar("When", date, float)


class LocalWork(StrEnum):
    """What a yard does at one place on a member."""

    INSERT = "insert"
    """The steel there is cut out and replaced."""
    WELD = "weld"
    """Pits, grooves and edges there are welded up. The plate around them is as thin as before."""


@dataclass(frozen=True, order=True)
class LocalRepair:
    """Work at one place on a member. It covers only the readings that were taken there."""

    member: str
    work: LocalWork
    frame: str = ""
    """As in `Place`, and so is the position. It may be a range."""
    position: str = ""
    parts: tuple[Part, ...] = ()
    """Empty means the whole member, web and flange."""

    @property
    def place(self) -> Place:
        return Place(self.frame, self.position)

    def covers(self, part: MemberPart, place: Place) -> bool:
        """Return whether the work reached this place on this part of its member."""
        flanges = {each is Part.FLANGE for each in self.parts or Part}
        return (part.part is Part.FLANGE) in flanges and self.place.takes_in(place)

    def __str__(self) -> str:
        return " ".join([self.member, *self.parts]) + self.place.at


@dataclass(frozen=True, order=True)
class NewThickness:
    """The thickness of the steel that a renewal or an insert put in, where it is not as built."""

    member: str
    part: Part
    thickness_mm: float


@dataclass(frozen=True)
class Replacement:
    """New fenders at a berth, or a new machinery part."""

    id: str
    """That of the berth or of the part."""
    next_overhaul: date | None = None
    """Of a part, if it is no longer the one in the ship file."""


@dataclass(frozen=True)
class Repair:
    """Work done, or planned. It follows any survey of the same day."""

    date: date
    recoated: tuple[str, ...] = ()
    """Compartment ids."""
    renewed: tuple[str, ...] = ()
    """Member ids; web and flange are renewed together."""
    id: int | None = None
    """Given by the store."""
    local_repairs: tuple[LocalRepair, ...] = ()
    new_thicknesses: tuple[NewThickness, ...] = ()
    replacements: tuple[Replacement, ...] = ()

    @property
    def members(self) -> set[str]:
        """The ids of the members whose steel was worked on."""
        return {*self.renewed, *(each.member for each in self.local_repairs)}

    @property
    def summary(self) -> str:
        """Such as "1 recoated, 0 renewed, 2 inserts"."""
        works = Counter(each.work for each in self.local_repairs)
        others = [counted(works[work], work) for work in LocalWork if works[work]]
        others += [f"{len(self.replacements)} replaced"] * bool(self.replacements)
        return ", ".join([f"{len(self.recoated)} recoated, {len(self.renewed)} renewed", *others])

    def fitted_mm(self, part: MemberPart) -> float:
        """Return the thickness of the steel that this repair put in for a part."""
        for new in self.new_thicknesses:
            is_flange = new.part is Part.FLANGE
            if new.member == part.member.id and is_flange == (part.part is Part.FLANGE):
                return new.thickness_mm
        return part.original_mm


def last_renewal(renewals: Sequence[When], before: When, delivered: When) -> When:
    """Return when the steel that is in the ship at a given time was fitted.

    The times are either all dates or all ages in years.

    Parameters
    ----------
    renewals
        The times of one member's renewals, in order.
    before
        The time asked about. A survey on the day of a renewal sees the old steel.
    delivered
        The time of the ship's delivery.

    Returns
    -------
    fitted
        The last renewal strictly before `before`, or else `delivered`.
    """
    earlier = bisect_left(renewals, before)
    return renewals[earlier - 1] if earlier else delivered
