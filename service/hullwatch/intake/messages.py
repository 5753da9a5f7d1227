"""The messages from reading one file: faults, which refuse it, and warnings, which do not."""

from collections.abc import Collection
from typing import NoReturn

from hullwatch.errors import Fault, InputError, by_cause

MAX_FAULTS = 50_000


class FileMessages:
    """Messages with one topic, such as "rows were skipped", are shown as one."""

    def __init__(self, file: str) -> None:
        self.file = file
        self._faults: dict[Fault, None] = {}
        self._urgent: dict[Fault, None] = {}
        self._warnings: dict[Fault, None] = {}

    @property
    def faults(self) -> tuple[Fault, ...]:
        return tuple(self._faults)

    @property
    def fault_count(self) -> int:
        return len(self._faults)

    @property
    def count(self) -> int:
        """Of faults and warnings."""
        return len(self._faults) + len(self._urgent) + len(self._warnings)

    def fault(self, place: str, problem: str, topic: str = "") -> None:
        self._faults[Fault(self.file, place, problem, topic)] = None
        if len(self._faults) >= MAX_FAULTS:
            self.stop("", f"reading stopped after {MAX_FAULTS:,} faults. Mend those first.")

    def stop(self, place: str, problem: str) -> NoReturn:
        raise InputError([*self._faults, Fault(self.file, place, problem)])

    def raise_faults(self) -> None:
        if self._faults:
            raise InputError(_in_file_order(self._faults))

    def warn(self, place: str, text: str, topic: str = "") -> None:
        self._warnings[Fault(self.file, place, text, topic)] = None

    def warn_first(self, place: str, text: str, topic: str) -> None:
        """Listed before other warnings. For holes, and for figures that are not stored."""
        self._urgent[Fault(self.file, place, text, topic)] = None

    @property
    def every_warning(self) -> tuple[Fault, ...]:
        return (*self._urgent, *self._warnings)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(by_cause(self.every_warning))


def _in_file_order(faults: Collection[Fault]) -> list[Fault]:
    """A row's cells are checked before its member is, so faults are not found in row order."""
    sheets: dict[str, int] = {}

    def order(fault: Fault) -> tuple[int, int]:
        sheet, _, row = fault.place.rpartition("row ")
        return sheets.setdefault(sheet, len(sheets)), int(row) if row.isdecimal() else 0

    return sorted(faults, key=order)
