"""How a ship's equipment stands, in the form that is stored and printed."""

from dataclasses import dataclass


@dataclass(frozen=True)
class EquipmentResults:
    notes: tuple[str, ...] = ()
