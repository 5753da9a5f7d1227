"""Prices and aims of the plan: the [plan] table."""

from dataclasses import dataclass

from hullwatch.quantities import NonNegative


@dataclass(frozen=True)
class PlanSettings:
    discount_rate: NonNegative = 0.04
