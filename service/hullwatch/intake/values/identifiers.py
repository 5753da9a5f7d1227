"""Names and IMO numbers as people type them, with a hint for one that is wrong."""

import re
from collections.abc import Iterable

from hullwatch.errors import near_match
from hullwatch.fleet.identity import NO_NUMBER
from hullwatch.intake.sheet import fold

# Finding a near match compares with every known name.
_MAX_COMPARISONS = 200_000
_PLACEHOLDER = re.compile(
    r"(?:imo)? ?(?:0*|([1-9])\1{6}|[-x?]+|no|none|nil|n[/.]?a\.?|not applicable|tb[acd]|unknown)"
)


class Names:
    """Finds the ship's own spelling of a name, or the nearest to a wrong one."""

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


def is_placeholder(written: str) -> bool:
    """Whether it says that there is no IMO number, as "0000000" and "n/a" do."""
    return bool(_PLACEHOLDER.fullmatch(fold(written)))


def imo_number_or_none(written: str) -> str:
    return NO_NUMBER if is_placeholder(written) else imo_number(written)


def imo_number(written: str) -> str:
    """The seven digits. The last is that of the sum of the first six, weighted 7 down to 2."""
    found = re.fullmatch(r"(?:imo)? ?([0-9]{7})", fold(written))
    if not found:
        raise ValueError(f"'{written[:40]}' is not an IMO number, which has seven digits.")
    digits = found[1]
    check = sum(int(digit) * (7 - place) for place, digit in enumerate(digits[:6])) % 10
    if check != int(digits[6]):
        raise ValueError(
            f"IMO number {digits} fails its check digit, which for {digits[:6]} is {check}. "
            "Compare it with her certificate."
        )
    return digits
