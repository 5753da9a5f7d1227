"""Find the ship's own spelling of a name, or the nearest to a wrong one."""

from collections.abc import Iterable

from hullwatch.errors import near_match
from hullwatch.intake.sheet import fold

# Finding a near match compares with every known name.
_MAX_COMPARISONS = 200_000


class Names:
    def __init__(self, names: Iterable[str]) -> None:
        self._by_folded = {fold(name): name for name in names}
        self._hints: dict[str, str] = {}

    def add(self, name: str) -> str:
        return self._by_folded.setdefault(fold(name), name)

    def find(self, written: str) -> str | None:
        return self._by_folded.get(fold(written))

    def hint(self, written: str) -> str:
        affordable = len(self._hints) * len(self._by_folded) < _MAX_COMPARISONS
        if written not in self._hints and affordable:
            self._hints[written] = near_match(written[:100], self._by_folded.values())
        return self._hints.get(written, "")
