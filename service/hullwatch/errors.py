"""Errors that are the user's to mend. The command prints them without a traceback."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from hullwatch.text import some_of

MESSAGES_ON_A_SCREEN = 7
_FEW = 3
_PARTICULARS = re.compile(r"'[^']*'|\S*\d\S*|(?<=\.) [A-Z].*")


class HullwatchError(Exception):
    """Something that cannot be done as asked; the message names the cause and the remedy."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong in a file: where it is, and what to do about it."""

    file: str
    place: str
    problem: str
    topic: str = field(default="", compare=False)
    """What faults of one cause have in common, such as "rows were skipped"."""

    @property
    def cause(self) -> str:
        """Failing a topic, the first sentence without its names and numbers."""
        return self.topic or _PARTICULARS.sub("", self.problem)

    def __str__(self) -> str:
        where = f"{self.file}, {self.place}" if self.place else self.file
        return f"{where}: {self.problem}"


class InputError(HullwatchError):
    """Every fault found in the user's files, so that one pass mends them all."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return self._listed(on_one_screen(self.faults))

    def in_full(self) -> str:
        return self._listed([str(fault) for fault in self.faults])

    def _listed(self, lines: Sequence[str]) -> str:
        if len(self.faults) == 1:
            return lines[0]
        return "\n".join([f"{len(self.faults):,} faults:", *(f"  {line}" for line in lines)])


def by_cause(faults: Sequence[Fault]) -> list[str]:
    """One line for each cause, with its count and first places. A few faults are listed singly."""
    return [_line(group) for group in _groups(faults)]


def on_one_screen(faults: Sequence[Fault]) -> list[str]:
    """As `by_cause`, but what does not fit is only counted."""
    groups = _groups(faults)
    lines = [_line(group) for group in groups[:MESSAGES_ON_A_SCREEN]]
    if rest := groups[MESSAGES_ON_A_SCREEN:]:
        counts = (
            f"{group[0].topic or 'other'} ({len(group):,}, {group[0].place or group[0].file})"
            for group in rest
        )
        lines.append(f"Also: {some_of(counts)}. Give --verbose to see every one.")
    return lines


def _groups(faults: Sequence[Fault]) -> list[list[Fault]]:
    groups: dict[str, list[Fault]] = {}
    for fault in faults:
        groups.setdefault(fault.cause, []).append(fault)
    if len(faults) <= MESSAGES_ON_A_SCREEN and all(len(each) <= _FEW for each in groups.values()):
        return [[fault] for fault in faults]
    return list(groups.values())


def _line(group: Sequence[Fault]) -> str:
    first, *others = group
    if not others:
        return str(first)
    places = dict.fromkeys(
        each.place if each.file == first.file else f"{each.file} {each.place}".strip()
        for each in others
    )
    where = [place for place in places if place not in ("", first.place)]
    listed = "; ".join(where[:_FEW]) + "; ..." * (len(where) > _FEW)
    count = f"the first of {len(group):,}" + f", then {listed}" * bool(listed)
    return f"{first.file}{f', {first.place}' * bool(first.place)} ({count}): {first.problem}"


def near_match(name: str, known: Iterable[str]) -> str:
    """A sentence to append to an error, naming the closest known name; empty if none is close."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    closest = get_close_matches(name.casefold(), by_folded, n=1)
    return f" Did you mean '{by_folded[closest[0]]}'?" if closest else ""
