"""Defects: what an inspection found that is not a thickness."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from hullwatch.fleet.locations import WHOLE_SHIP, general_name
from hullwatch.fleet.place import Place


class DefectKind(StrEnum):
    """What was found."""

    CRACK = "crack"
    DENT = "dent"
    BUCKLING = "buckling"
    LEAK = "leak"
    CONDITION_OF_CLASS = "condition_of_class"

    @property
    def words(self) -> str:
        return self.replace("_", " ")


class DefectSeverity(StrEnum):
    """How serious a defect is, from least to most."""

    MINOR = "minor"
    MAJOR = "major"
    CRITICAL = "critical"


def default_severity(kind: DefectKind, due: date | None) -> DefectSeverity:
    """Return the severity of a defect for which none is stated.

    A crack, buckling or a leak is critical unless a due date says that it may wait.
    """
    may_wait = due is not None or kind in (DefectKind.DENT, DefectKind.CONDITION_OF_CLASS)
    return DefectSeverity.MAJOR if may_wait else DefectSeverity.CRITICAL


@dataclass(frozen=True)
class Attachment:
    """A photo or a document. Its content stays in the store."""

    name: str
    sha256: str
    size_bytes: int
    id: int | None = None


class DefectSite(NamedTuple):
    """The fields of a `Defect` that say which steel it is on."""

    compartment: str | None = None
    member: str | None = None
    structure: str = ""


@dataclass(frozen=True)
class Amendment:
    """A new due date, severity or site. None leaves that one as it was."""

    entered: date
    due: date | None
    severity: DefectSeverity | None
    note: str
    site: DefectSite | None = None


@dataclass(frozen=True)
class Closing:
    """The work that ended a defect: a repair on record, or what the note describes."""

    date: date
    repair: int | None = None
    note: str = ""


@dataclass(frozen=True)
class Defect:
    """A crack, dent, buckling, leak or condition of class."""

    kind: DefectKind
    found: date
    first_severity: DefectSeverity
    """As it was entered. `severity` and `due` follow the amendments."""
    first_due: date | None = None
    description: str = ""
    compartment: str | None = None
    """A compartment id, SEA or AIR. None for the whole ship."""
    member: str | None = None
    structure: str = ""
    """Such as "hatch covers", where the user named the steel so and gave no member."""
    first_site: DefectSite | None = None
    """As it was entered, if an amendment has moved it since."""
    place: Place = Place()  # noqa: RUF009
    detail: str = ""
    """The structural detail, such as "bracket toe"."""
    id: int | None = None
    """Given by the store."""
    amendments: tuple[Amendment, ...] = ()
    """Oldest first."""
    attachments: tuple[Attachment, ...] = ()
    closing: Closing | None = None
    """None also when the closing was undone, or its repair was withdrawn."""
    in_compartment: str = ""
    """Such as "in WBT4P" or "on the weather deck". Set when the history is loaded."""
    compartment_name: str = ""
    """Such as "WBT4P" or "weather deck". Set likewise."""
    faces: tuple[str, ...] = ()
    """What the faces of its member are exposed to. Set likewise."""
    recurrences: tuple[str, ...] = ()
    """Sentences about like cracks, on this ship and her sisters. Set likewise."""

    @property
    def site(self) -> DefectSite:
        return DefectSite(self.compartment, self.member, self.structure)

    @property
    def space(self) -> str:
        """Its compartment as people say it, or "whole ship"."""
        return self.compartment_name or general_name(self.compartment or "whole ship")

    @property
    def due(self) -> date | None:
        return next((a.due for a in reversed(self.amendments) if a.due), self.first_due)

    @property
    def severity(self) -> DefectSeverity:
        """As last stated, whether or not it is overdue."""
        stated = (a.severity for a in reversed(self.amendments) if a.severity)
        return next(stated, self.first_severity)

    @property
    def is_open(self) -> bool:
        return self.closing is None

    def is_overdue(self, day: date) -> bool:
        """Return whether it is open after its due date. On that date it is not yet overdue."""
        return self.is_open and self.due is not None and self.due < day

    def severity_on(self, day: date) -> DefectSeverity:
        """Return its severity, raised one step if it is overdue.

        An overdue condition of class is always critical, because her class may be suspended.
        """
        if not self.is_overdue(day):
            return self.severity
        if self.severity is DefectSeverity.MINOR and self.kind is not DefectKind.CONDITION_OF_CLASS:
            return DefectSeverity.MAJOR
        return DefectSeverity.CRITICAL

    def state_on(self, day: date) -> str:
        """Return "open", "overdue" or "closed"."""
        return "overdue" if self.is_overdue(day) else "open" if self.is_open else "closed"

    @property
    def location(self) -> str:
        """That of its alert, such as "WBT4P, defect 7". No other defect has the same.

        A move does not change it, or the alert would be announced as resolved.
        """
        return f"{(self.first_site or self.site).compartment or WHOLE_SHIP}, defect {self.id}"

    @property
    def where(self) -> str:
        """Such as "DK1-P in TST5P at frame 60 (bracket toe)", or "whole ship"."""
        space = self.in_compartment or (f"in {self.compartment}" if self.compartment else "")
        steel = " ".join(filter(None, (self.member, space))) or "whole ship"
        return steel + self.place.at + (f" ({self.detail})" if self.detail else "")

    @property
    def title(self) -> str:
        """Such as "Crack, DK1-P in TST5P at frame 60"."""
        comma = "," if self.member or not self.compartment else ""
        return f"{self.kind.words.capitalize()}{comma} {self.where}"

    def account_on(self, day: date) -> str:
        """Return in sentences what was found, where and when, and whether it is overdue."""
        said = self.description + "." * (not self.description.endswith((".", "!", "?")))
        due = f" It is {'overdue since' if self.is_overdue(day) else 'due by'} {self.due}."
        if self.severity_on(day) is not self.severity:
            due += f" That makes it {self.severity_on(day)}."
        return (
            f"{self.title}: {self.severity}, found {self.found}."
            + f" {said}" * bool(self.description)
            + due * bool(self.due and self.is_open)
        )

    @property
    def attachment_names(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.attachments)
