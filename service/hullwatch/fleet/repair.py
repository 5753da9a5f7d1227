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
    """Given by the store."""


def last_renewal(renewals: Sequence[When], before: When, delivered: When) -> When:
    """Return when the steel that is in the ship at a given time was fitted.

    The times are either all dates or all ages in years.

    Parameters
    ----------
    renewals
        The times of one member's renewals, in order.
    before
        The time asked about. A survey on the day of a renewal sees the old steel.
    delivered
        The time of the ship's delivery.

    Returns
    -------
    fitted
        The last renewal strictly before `before`, or else `delivered`.
    """
    earlier = bisect_left(renewals, before)
    return renewals[earlier - 1] if earlier else delivered
