"""Defects: what an inspection found that is not a thickness."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Defect:
    """A crack, dent, buckle, leak or condition of class."""

    found: date
    id: int | None = None
    """Given by the store."""
