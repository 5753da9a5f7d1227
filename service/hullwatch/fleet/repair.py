"""Recoatings and renewals."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

When = TypeVar("When", date, float)


@dataclass(frozen=True)
class Repair:
    """Work done, or planned. It follows any survey of the same day."""

    date: date
    recoated: tuple[str, ...] = ()
    """Compartment ids."""
    renewed: tuple[str, ...] = ()
    """Member ids; web and flange are renewed together."""
    id: int | None = None


def last_renewal(renewals: Sequence[When], before: When, delivered: When) -> When:
    """When the steel that is in the ship at `before` went in. All are dates, or all are ages.

    `renewals` are one member's, in order. A survey on the day of a renewal sees the old steel.
    """
    earlier = bisect_left(renewals, before)
    return renewals[earlier - 1] if earlier else delivered
