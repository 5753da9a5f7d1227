"""What a survey found and what a repair did."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.member import MemberKind, Part


class ReadingType(StrEnum):
    GENERAL = "general"
    PIT = "pit"
    GROOVE = "groove"
    EDGE = "edge"


@dataclass(frozen=True, slots=True)
class Reading:
    """One gauged thickness.

    It also says what was gauged, so that it stands alone when the ship file lacks the member.
    """

    member: str
    part: Part
    gauged_mm: float
    original_mm: float
    kind: MemberKind
    compartment: str
    compartment_kind: CompartmentKind | None = None
    """Set when the report introduces the compartment."""
    type: ReadingType = ReadingType.GENERAL
    allowable_mm: float | None = None
    """Permitted loss, where the report states it or a renewal thickness."""
    frame: str | None = None
    place: str = ""
    """Where in its file it stood, such as "TM4, row 12"."""
    position: str | None = None
    """How a report form located the steel, by which the next report is matched to it."""


class CoatingGrade(StrEnum):
    GOOD = "GOOD"
    FAIR = "FAIR"
    POOR = "POOR"

    @property
    def rank(self) -> int:
        """Higher is worse."""
        return list(CoatingGrade).index(self)


@dataclass(frozen=True)
class CoatingObservation:
    """The surveyor's grade, what was seen, or both. At least one is set."""

    compartment: str
    condition: CoatingGrade | None = None
    breakdown_pct: float | None = None
    hard_scale_pct: float | None = None
    edge_pct: float | None = None


@dataclass(frozen=True)
class Survey:
    date: date
    readings: tuple[Reading, ...] = ()
    coatings: tuple[CoatingObservation, ...] = ()
    id: int | None = None
    """Given by the store."""


@dataclass(frozen=True)
class Repair:
    """Work done, or planned. It follows any survey of the same day."""

    date: date
    recoated: tuple[str, ...] = ()
    """Compartment ids."""
    renewed: tuple[str, ...] = ()
    """Member ids; web and flange are renewed together."""
    id: int | None = None
