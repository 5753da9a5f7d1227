"""What reading a file turned up: faults, warnings, and what became of every row."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NoReturn

from hullwatch.errors import Fault, InputError

MAX_FAULTS = 1000
_WARNINGS_PER_TOPIC = 10


class Findings:
    def __init__(self, file: str) -> None:
        self.file = file
        self._faults: dict[Fault, None] = {}
        self._warnings: dict[str, None] = {}
        self._topics: Counter[str] = Counter()

    @property
    def faults(self) -> tuple[Fault, ...]:
        return tuple(self._faults)

    def fault(self, place: str, problem: str) -> None:
        self._faults[Fault(self.file, place, problem)] = None
        if len(self._faults) >= MAX_FAULTS:
            self.stop("", f"reading stopped after {MAX_FAULTS} faults.")

    def stop(self, place: str, problem: str) -> NoReturn:
        raise InputError([*self._faults, Fault(self.file, place, problem)])

    def raise_faults(self) -> None:
        if self._faults:
            raise InputError(self._faults)

    def warn(self, place: str, text: str, topic: str = "") -> None:
        """Past ten warnings on one topic, such as "rows were skipped", the rest are counted."""
        warning = str(Fault(self.file, place, text))
        if topic and warning not in self._warnings:
            self._topics[topic] += 1
        if self._topics[topic] <= _WARNINGS_PER_TOPIC:
            self._warnings[warning] = None

    @property
    def warnings(self) -> tuple[str, ...]:
        counted = (
            f"{self.file}: {count - _WARNINGS_PER_TOPIC} more {topic}."
            for topic, count in self._topics.items()
            if count > _WARNINGS_PER_TOPIC
        )
        return (*self._warnings, *counted)


@dataclass(frozen=True, slots=True)
class SkippedRow:
    row: int
    reason: str


@dataclass
class SheetAccount:
    """Each of `rows` is counted in `rows_read` or listed in `skipped`."""

    name: str
    rows: int
    layouts: list[str] = field(default_factory=list)
    """What the sheet was recognised as."""
    rows_read: int = 0
    readings: int = 0
    coatings: int = 0
    skipped: list[SkippedRow] = field(default_factory=list)

    def recognise(self, layout: str) -> None:
        if layout not in self.layouts:
            self.layouts.append(layout)

    def skip(self, index: int, reason: str) -> None:
        self.skipped.append(SkippedRow(index + 1, reason))
