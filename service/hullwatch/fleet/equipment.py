"""Equipment that an owner may record beside the hull."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Equipment:
    pass
