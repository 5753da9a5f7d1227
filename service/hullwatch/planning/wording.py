"""Phrases that the plan's sentences share."""

from collections.abc import Iterable

from hullwatch.fleet.compartment import AIR, SEA, UNASSIGNED
from hullwatch.fleet.locations import in_location
from hullwatch.fleet.ship import Ship
from hullwatch.text import listed


def in_locations(ship: Ship, locations: Iterable[str]) -> str:
    """Return a phrase such as "in WBT1, WBT2 and on the weather deck"."""
    names = dict.fromkeys(locations)
    outside = [name for name in (AIR, SEA, UNASSIGNED) if name in names]
    inside = [name for name in names if name not in outside]
    phrases = [f"in {listed(inside)}"] * bool(inside)
    return " and ".join(phrases + [in_location(ship, name) for name in outside])
