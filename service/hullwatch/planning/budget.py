"""What plans cost in each calendar year, at today's prices and without expected failure cost."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from hullwatch.planning.results import Plan


@dataclass(frozen=True)
class BudgetYear:
    year: int
    coating: float
    steel: float
    total: float


@dataclass(frozen=True)
class ShipBudget:
    imo: str
    name: str
    holds: bool
    cannot_wait: tuple[str, ...]
    placeholders: tuple[str, ...]
    years: tuple[BudgetYear, ...]
    """Only those with work."""

    @classmethod
    def of(cls, plan: Plan) -> "ShipBudget":
        years = _by_year(
            (s.date.year, sum(r.cost for r in s.recoatings), sum(r.cost for r in s.renewals))
            for s in plan.recommended.stops
            if s.cost
        )
        holds = plan.recommended.holds
        return cls(plan.imo, plan.name, holds, plan.cannot_wait, plan.placeholders, years)


def fleet_budget(ships: Iterable[ShipBudget]) -> tuple[BudgetYear, ...]:
    return _by_year((each.year, each.coating, each.steel) for ship in ships for each in ship.years)


def _by_year(costs: Iterable[tuple[int, float, float]]) -> tuple[BudgetYear, ...]:
    coating: dict[int, float] = defaultdict(float)
    steel: dict[int, float] = defaultdict(float)
    for year, of_coating, of_steel in costs:
        coating[year] += of_coating
        steel[year] += of_steel
    return tuple(
        BudgetYear(year, coating[year], steel[year], coating[year] + steel[year])
        for year in sorted(coating)
    )
