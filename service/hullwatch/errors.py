"""Errors that are the user's to mend. The command prints them without a traceback."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


class HullwatchError(Exception):
    """Something that cannot be done as asked; the message names the cause and the remedy."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong in a file: where it is, and what to do about it."""

    file: str
    place: str
    problem: str

    def __str__(self) -> str:
        where = f"{self.file}, {self.place}" if self.place else self.file
        return f"{where}: {self.problem}"


class InputError(HullwatchError):
    """Every fault found in the user's files, so that one pass mends them all."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return str(self.faults[0])
        return "\n".join([f"{len(self.faults)} faults:", *(f"  {fault}" for fault in self.faults)])


def near_match(name: str, known: Iterable[str]) -> str:
    """A sentence to append to an error, naming the closest known name; empty if none is close."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    closest = get_close_matches(name.casefold(), by_folded, n=1)
    return f" Did you mean '{by_folded[closest[0]]}'?" if closest else ""


def some_of(names: Iterable[str], shown: int = 5) -> str:
    """The first few, and how many more there are."""
    names = list(names)
    rest = f" and {len(names) - shown} more" if len(names) > shown else ""
    return ", ".join(names[:shown]) + rest
