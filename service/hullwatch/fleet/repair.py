"""Recoatings and renewals."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Repair:
    """Work done, or planned. It follows any survey of the same day."""

    date: date
    recoated: tuple[str, ...] = ()
    """Compartment ids."""
    renewed: tuple[str, ...] = ()
    """Member ids; web and flange are renewed together."""
    id: int | None = None
