"""What identifies a ship: her number, and the particulars that were fixed when she was built."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hullwatch.fleet.ship import Ship

NO_NUMBER = ""
"""The `imo` of a file that gives none, until the vessel is registered."""

_OWN_IDENTIFIER = re.compile(r"HW-([0-9]+)")
_DIMENSIONS = ("length_m", "breadth_m", "depth_m")
_FIXED_AT_BUILD = ("type", "delivered", *_DIMENSIONS)
_ROUNDING_SHARE = 0.02
# About what lies between a ship's rule length and her length overall, which people confuse.
_SLIP_SHARE = 0.10
_MOST_CORRECTED = 2


def is_imo_number(identifier: str) -> bool:
    """Earlier releases took the dummies 0000000 and 5555555, whose check digits happen to fit."""
    return identifier.isdecimal() and len(set(identifier)) > 1


def identifier_text(identifier: str) -> str:
    """Such as "IMO 9074729", or "identifier HW-0001" for a vessel that has no IMO number."""
    return f"{'IMO' if is_imo_number(identifier) else 'identifier'} {identifier}"


def identifier_heading(identifiers: Iterable[str]) -> str:
    """Of a column that may also hold the identifiers of vessels without an IMO number."""
    return "IMO" if all(map(is_imo_number, identifiers)) else "Identifier"


def ship_title(name: str, identifier: str) -> str:
    """How every output names a ship in full, such as "Example Trader (IMO 9074729)"."""
    return f"{name} ({identifier_text(identifier)})"


def next_identifier(used: Iterable[str]) -> str:
    """For a vessel that has no IMO number. `used` includes the former ones."""
    numbers = (int(found[1]) for each in used if (found := _OWN_IDENTIFIER.fullmatch(each)))
    return f"HW-{max(numbers, default=0) + 1:04d}"


def same_name(one: str, other: str) -> bool:
    """Capitals and spacing make no other name."""
    return one.casefold().split() == other.casefold().split()


@dataclass(frozen=True)
class ShipComparison:
    """A ship on record beside the ship that a new file describes."""

    registered: Ship
    filed: Ship

    @property
    def is_renamed(self) -> bool:
        return not same_name(self.registered.name, self.filed.name)

    @property
    def changed(self) -> tuple[str, ...]:
        """The keys of the build particulars that differ."""
        return self._changed_beyond(0.0)

    @property
    def is_slight(self) -> bool:
        """Whether at most a dimension or two differ, and by little."""
        return len(self.changed) <= _MOST_CORRECTED and not self._changed_beyond(_SLIP_SHARE)

    @property
    def is_another_hull(self) -> bool:
        """Whether they are two vessels, where no IMO number says that they are one."""
        return len(self._changed_beyond(_SLIP_SHARE)) > 1

    @property
    def is_another_ship(self) -> bool:
        """Whether they are two ships, although they bear one IMO number.

        A sister ship has the same dimensions, and differs only in name and delivery date.
        """
        changed = self._changed_beyond(_ROUNDING_SHARE)
        return len(changed) > (0 if self.is_renamed else _MOST_CORRECTED)

    @property
    def differences(self) -> str:
        """Such as "name 'Ajax', not 'Hector'; length_m 28, not 60"."""
        old, new = self.registered, self.filed
        names = [f"name '{new.name}', not '{old.name}'"] * self.is_renamed
        others = [f"{key} {_value(new, key)}, not {_value(old, key)}" for key in self.changed]
        return "; ".join(names + others)

    def _changed_beyond(self, share: float) -> tuple[str, ...]:
        def differs(key: str) -> bool:
            old, new = getattr(self.registered, key), getattr(self.filed, key)
            return bool(abs(new - old) > share * old if key in _DIMENSIONS else new != old)

        return tuple(filter(differs, _FIXED_AT_BUILD))


def _value(ship: Ship, key: str) -> str:
    return format(getattr(ship, key), "g" if key in _DIMENSIONS else "")
