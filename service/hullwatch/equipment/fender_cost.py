"""The fender rating and replacement interval of least life-cycle cost.

References
----------
Murata and Sato, "Optimal design of fenders by reliability-based design, and the probability of ship
damage" (in Japanese; the title is translated).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from msgspec import Meta

from hullwatch.arrays import Floats
from hullwatch.discounting import present_value
from hullwatch.equipment.fender import BerthingModel, BerthingRisk, hull_class_of_traffic
from hullwatch.equipment.results import FenderOption
from hullwatch.fleet.equipment import Fender, Price
from hullwatch.settings import PlanSettings

SERVICE_YEARS = 50
"""The period over which eq. 10 sums the costs."""
MOST_FAILURE_PER_YEAR = 0.5
"""The greatest yearly failure probability of an option that is offered. It is an assumption.

Eq. 10 counts one failure a year at most, which makes a fender that keeps failing look cheap.
"""

PUBLISHED_PRICES_YEN: tuple[Price, ...] = (
    *((50, 2_528_609), (100, 4_857_218), (150, 7_254_927), (200, 9_663_236)),
    *((250, 12_066_545), (300, 14_464_854), (350, 16_858_163), (400, 19_246_471)),
    *((450, 21_629_780), (500, 24_008_089), (550, 26_381_398), (600, 28_749_707)),
)
"""Table 3: each rating in kNm, with its price."""

_YEARS = np.arange(SERVICE_YEARS)
_INTERVALS = _YEARS + 1
_FENDER_AGES = _YEARS % _INTERVALS[:, np.newaxis]
"""The fender's age in each year, for each replacement interval. Shaped (intervals, years)."""


@dataclass(frozen=True, kw_only=True)
class FenderCase(Fender):
    """A fender to be studied apart from any ship, as a case file gives it."""

    berthings_per_year: Annotated[float, Meta(ge=1, le=20_000)] = 1.0
    """Eq. 10 takes the probability per berthing as the year's."""
    discount_rate: Annotated[float, Meta(ge=0, le=0.5)] = PlanSettings().discount_rate
    """A fraction per year."""

    def __post_init__(self) -> None:
        if not self.traffic:
            raise ValueError("traffic is missing. Add rows of [deadweight, deviation, share].")
        super().__post_init__()


def cheapest_options(
    fender: Fender, prices: Sequence[Price], discount_rate: float
) -> list[FenderOption]:
    """Find the replacement interval of least life-cycle cost for each priced rating.

    An interval is ruled out if the yearly probability of fender failure or hull damage passes
    `MOST_FAILURE_PER_YEAR` within it. A rating with no interval left is left out.

    Parameters
    ----------
    fender
        The fender and its traffic. Its own rating and prices are not used.
    prices
        Each rating in kNm with its price fitted, in the currency of the hulls' damage costs.
    discount_rate
        A fraction per year, such as 0.04.

    Returns
    -------
    options
        Each rating with its best interval and its cost, smallest rating first.

    References
    ----------
    Murata and Sato, eq. 10.
    """
    model = BerthingModel(fender, _YEARS.astype(float))
    options = []
    for rating_knm, price in sorted(prices):
        risk = model.risk(rating_knm)
        costs = life_cycle_costs(price, _failure_costs(fender, risk, price), discount_rate)
        costs[np.maximum.accumulate(_worst_per_year(risk)) > MOST_FAILURE_PER_YEAR] = np.inf
        best = int(np.argmin(costs))
        if np.isfinite(costs[best]):
            options.append(FenderOption(rating_knm, int(_INTERVALS[best]), float(costs[best])))
    return options


def life_cycle_costs(price: float, failure_costs: Floats, discount_rate: float) -> Floats:
    """Return the present value of 50 years' costs, for each replacement interval.

    Parameters
    ----------
    price
        The cost of the first fenders, and of each replacement.
    failure_costs
        A year's expected cost of failure at each fender age from 0 to 49 years, shaped (50,).
    discount_rate
        A fraction per year, such as 0.04.

    Returns
    -------
    costs
        For each interval from 1 to 50 years, shaped (50,), in the currency of `price`.

    References
    ----------
    Murata and Sato, eq. 10.
    """
    yearly = price * (_FENDER_AGES == 0) + failure_costs[_FENDER_AGES]
    return present_value(yearly, _YEARS, discount_rate)


def cheapest(options: Sequence[FenderOption]) -> FenderOption | None:
    """Return the option of least cost, or None if there are no options."""
    return min(options, key=lambda option: option.cost, default=None)


def cost_warnings(options: Sequence[FenderOption], prices: Sequence[Price]) -> list[str]:
    """Return a warning if there are no options, or if the cheapest is the largest of several.

    `options` is what `cheapest_options` returned for `prices`.
    """
    best = cheapest(options)
    if best is None:
        return [
            "At every priced rating a failure within the year is more likely than not, even when "
            "new, so none is advised. Add larger ratings to prices, and check the panel's area."
        ]
    if len(prices) > 1 and best.rated_energy_knm == max(prices)[0]:
        return ["The cheapest rating is the largest priced; a larger one may be cheaper still."]
    return []


def _failure_costs(fender: Fender, risk: BerthingRisk, price: float) -> Floats:
    costs = price * risk.fender.per_year
    if risk.hull is None:
        return costs
    damage = np.array([hull.damage_cost or 0.0 for hull in fender.hulls])
    return np.asarray(costs + risk.hull.yearly_by_class @ damage[hull_class_of_traffic(fender)])


def _worst_per_year(risk: BerthingRisk) -> Floats:
    return np.maximum(risk.fender.per_year, risk.hull.per_year if risk.hull else 0)
