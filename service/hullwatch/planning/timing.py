"""When to renew the girder's steel, over all stops at once: a mixed-integer linear programme.

Stop by stop, one would renew a small plate now and a large one later, where the large one now
would have served for both. Here each member takes one pattern of renewals, the linear declines
stay within their room, and the expected failure cost is exponential in them.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from hullwatch.arrays import Flags, Floats
from hullwatch.planning.estimate import Estimator, LinearGirder
from hullwatch.planning.girder_limits import MEASURES, PF
from hullwatch.planning.programme import PER_CENT, choose
from hullwatch.planning.search import subsets

_MOST_PATTERNS = 140
_MOST_CHOICES = 20_000


@dataclass(frozen=True, eq=False)
class _Choices:
    """Each member of the table under each pattern of renewals."""

    patterns: Flags
    """(patterns, stops)."""
    cost: Floats
    """(patterns, members); infinite where the member would pass its own limit."""
    start_mm: Floats
    """(intervals, patterns, members): the mean loss, as is `end_mm`."""
    end_mm: Floats


def timed_renewals(estimator: Estimator, girder: LinearGirder, schedule: Flags) -> Flags:
    """(stops, the ship's members): for those worth renewing sooner than their own limit asks."""
    problem, members = estimator.problem, estimator.table.members
    choices = _choices(estimator, schedule)
    slopes = girder.slopes_per_mm[:, members].swapaxes(1, 2)[:, :, np.newaxis]
    at_start = slopes[:-1] * choices.start_mm[:, np.newaxis]
    at_end = slopes[1:] * choices.end_mm[:, np.newaxis]
    log_pf = (at_start + at_end)[:, PF :: len(MEASURES)].reshape(-1, *choices.cost.shape) / 2

    # Everything is measured from each member's cheapest pattern.
    cheapest = choices.cost.argmin(axis=0), np.arange(len(members))
    extra_cost = choices.cost - choices.cost[cheapest]
    shortfall = at_end[..., *cheapest].sum(axis=-1) - girder.room
    to_hold = (shortfall > 0) & (at_end.min(axis=-2).sum(axis=-1) <= girder.room)
    gain = (at_end[..., np.newaxis, *cheapest] - at_end)[to_hold]
    risk = girder.as_built_risk.ravel() * np.exp(log_pf[:, *cheapest].sum(axis=-1).clip(max=30))
    pf_change = log_pf - log_pf[:, np.newaxis, *cheapest]

    could_pay = (gain > 0).any(axis=0) | (np.tensordot(risk, -pf_change, 1) > extra_cost)
    pattern, member = np.nonzero(could_pay & np.isfinite(extra_cost) & (extra_cost > 0))
    renew = np.zeros((len(problem.calendar.stops), len(problem.ship.members)), bool)
    if len(member):
        one_each = member == np.unique(member)[:, np.newaxis]
        taken = choose(
            extra_cost[pattern, member],
            sparse.vstack([sparse.csr_array(one_each), -PER_CENT * gain[:, pattern, member]]),
            np.concatenate([np.ones(len(one_each)), -PER_CENT * shortfall[to_hold]]),
            pf_change[:, pattern, member],
            risk,
        )
        renew[:, members[member[taken]]] = choices.patterns[pattern[taken]].T
    return renew


def _choices(estimator: Estimator, schedule: Flags) -> _Choices:
    problem, table = estimator.problem, estimator.table
    stops = len(problem.calendar.stops)
    most = int(np.clip(_MOST_CHOICES // len(table.members), stops + 1, _MOST_PATTERNS))
    patterns = np.vstack([subsets(stops, most), np.ones(stops, bool)])
    allowable_mm = problem.allowable_mm[problem.governing_parts[table.members]]
    holds = patterns[:, :1] | ~problem.gauged_below_limit[table.members]
    renewed = np.zeros(holds.shape, np.intp)
    loss_mm, start_mm, end_mm = table.today_mm[:, np.newaxis], [], []
    for stop, recoated in enumerate(estimator.since_recoated(schedule[np.newaxis])):
        renew = patterns[:, stop, np.newaxis]
        renewed[patterns[:, stop]] = stop + 1
        start_mm.append(loss_mm[1] * ~renew)
        loss_mm = loss_mm * ~renew + table.growth(stop, renewed, recoated)
        end_mm.append(loss_mm[1])
        holds &= (loss_mm[0] <= allowable_mm) | renew
    discount = patterns @ problem.discount(problem.calendar.stops)
    cost = np.outer(discount, problem.prices.renewal_cost[table.members])
    return _Choices(patterns, np.where(holds, cost, np.inf), np.array(start_mm), np.array(end_mm))
