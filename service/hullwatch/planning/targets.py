"""The hull girder limits that a plan must hold: the same that the alerts use."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class GirderTargets:
    modulus_pct: float
    flange_loss_pct: float
    annual_pf: Mapping[str, float]
    """By section name."""
