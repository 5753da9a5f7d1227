"""When to renew the girder's steel, over all dockings at once: a mixed-integer linear programme.

Deciding one docking at a time, one would renew a small plate now and a large one later, where the
large one now would have served for both. Here each member takes one pattern of renewals, the linear
declines stay within their limits, and the expected failure cost is exponential in them.

The branch and bound is done here, and only linear programmes go to HiGHS: its own integer search
prints to standard output, which would spoil `--json`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from hullwatch.arrays import Flags, Floats
from hullwatch.planning.estimate import Estimator, LinearGirder
from hullwatch.planning.girder import MEASURES, PF
from hullwatch.planning.recoatings import subsets

_MOST_PATTERNS = 140
_MOST_CHOICES = 20_000

_PER_CENT = 100
"""Small changes go to the solver in per cent, which suits its tolerances."""

_MOST_TO_BRANCH_ON = 300
"""With more options each is small beside the whole, and rounding loses little."""
_MOST_NODES = 60
_PRUNING_RATIO = 0.999
"""A branch is followed only if its bound is under this share of the least cost found."""
_INTEGER_TOLERANCE = 1e-5
_TANGENTS_AT = -4 * np.linspace(0, 1, 16) ** 2
"""The exponents at which tangents approximate the exponential from below."""

_Relaxation = Callable[[Floats, Floats], tuple[float, Floats]]
"""Takes the options' bounds, and gives the least cost and its shares. The cost is infinite if there
is no solution."""


def timed_renewals(estimator: Estimator, girder: LinearGirder, schedule: Flags) -> Flags:
    """Choose the dockings at which to renew steel sooner or more often than its own limit asks.

    Parameters
    ----------
    estimator
        Gives the losses and prices of the members that may be renewed.
    girder
        The linear declines, their limits and the expected failure cost.
    schedule
        The recoatings, shaped (compartments, dockings).

    Returns
    -------
    renew
        Flags shaped (dockings, the ship's members). They hold every renewal of the members that are
        worth renewing for the girder, and none of the other members.
    """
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
    if problem.settings.failure_cost is None:
        risk[:] = 0  # A placeholder price times a nominal probability is no reason to order steel.
    pf_change = log_pf - log_pf[:, np.newaxis, *cheapest]

    could_pay = (gain > 0).any(axis=0) | (np.tensordot(risk, -pf_change, 1) > extra_cost)
    pattern, member = np.nonzero(could_pay & np.isfinite(extra_cost) & (extra_cost > 0))
    renew = np.zeros((len(problem.calendar.dockings), len(problem.ship.members)), bool)
    if len(member):
        one_each = member == np.unique(member)[:, np.newaxis]
        taken = _choose(
            extra_cost[pattern, member],
            sparse.vstack([sparse.csr_array(one_each), -_PER_CENT * gain[:, pattern, member]]),
            np.concatenate([np.ones(len(one_each)), -_PER_CENT * shortfall[to_hold]]),
            pf_change[:, pattern, member],
            risk,
        )
        renew[:, members[member[taken]]] = choices.patterns[pattern[taken]].T
    return renew


@dataclass(frozen=True, eq=False)
class _Choices:
    """Each member of the table under each pattern of renewals."""

    patterns: Flags
    """Flags the dockings at which a pattern renews, shaped (patterns, dockings)."""
    cost: Floats
    """The discounted cost: (patterns, members). Infinite where a member would pass its limit."""
    start_mm: Floats
    """The mean loss as each interval starts: (intervals, patterns, members). `end_mm` is alike."""
    end_mm: Floats


def _choices(estimator: Estimator, schedule: Flags) -> _Choices:
    problem, table = estimator.problem, estimator.table
    dockings = len(problem.calendar.dockings)
    most = int(np.clip(_MOST_CHOICES // len(table.members), dockings + 1, _MOST_PATTERNS))
    patterns = np.vstack([subsets(dockings, most), np.ones(dockings, bool)])
    allowable_mm = problem.allowable_mm[problem.governing_parts[table.members]]
    holds = patterns[:, :1] | ~problem.gauged_below_limit[table.members]
    renewed = np.zeros(holds.shape, np.intp)
    loss_mm, start_mm, end_mm = table.today_mm[:, np.newaxis], [], []
    for docking, recoated in enumerate(estimator.since_recoated(schedule[np.newaxis])):
        renew = patterns[:, docking, np.newaxis]
        renewed[patterns[:, docking]] = docking + 1
        start_mm.append(loss_mm[1] * ~renew)
        loss_mm = loss_mm * ~renew + table.growth(docking, renewed, recoated)
        end_mm.append(loss_mm[1])
        holds &= (loss_mm[0] <= allowable_mm) | renew
    discount = patterns @ problem.discount(problem.calendar.dockings)
    cost = np.outer(discount, problem.prices.renewal_cost[table.members])
    return _Choices(patterns, np.where(holds, cost, np.inf), np.array(start_mm), np.array(end_mm))


def _choose(
    cost: Floats, rows: sparse.sparray, most: Floats, exponents: Floats, weights: Floats
) -> Flags:
    """Find the options x that minimise cost · x + weights · exp(exponents x), with rows x ≤ most.

    Where shares are rounded, the rows may be missed by a little.
    """
    relax = _relaxation(cost, rows, most, exponents, weights)
    low, high = np.zeros(len(cost)), np.ones(len(cost))
    if len(cost) > _MOST_TO_BRANCH_ON:
        return relax(low, high)[1] > 0.5
    least, best, waiting = math.inf, low > 0, [(low, high)]
    for _ in range(_MOST_NODES):
        low, high = waiting.pop()
        bound, shares = relax(low, high)
        split = np.where(shares < 1 - _INTEGER_TOLERANCE, shares, 0)
        if bound < least * _PRUNING_RATIO and split.max() < _INTEGER_TOLERANCE:
            least, best = bound, shares > 0.5
        elif bound < least * _PRUNING_RATIO:
            option = np.arange(len(cost)) == (split * cost).argmax()
            waiting += [(low, high - option), (low + option, high)]
        if not waiting:
            break
    return best


def _relaxation(
    cost: Floats, rows: sparse.sparray, most: Floats, exponents: Floats, weights: Floats
) -> _Relaxation:
    """Build the linear relaxation.

    The unknowns are the shares, each exponent, and each exponential above its tangents.
    """
    count, each = len(weights), sparse.eye_array(len(weights))
    slope = np.exp(_TANGENTS_AT)[:, np.newaxis]
    matrix = sparse.block_array(
        [
            [rows, None, None],
            [sparse.csr_array(_PER_CENT * exponents), -_PER_CENT * each, None],
            [None, sparse.kron(each, slope), -sparse.kron(each, np.ones_like(slope))],
        ],
        format="csc",
    )
    intercepts = np.tile(slope[:, 0] * (_TANGENTS_AT - 1), count)
    within = LinearConstraint(matrix, ub=np.r_[most, np.zeros(count), intercepts])
    objective = np.r_[cost, np.zeros(count), weights] / cost.mean()
    free = np.full(count, np.inf)

    def relax(low: Floats, high: Floats) -> tuple[float, Floats]:
        bounds = Bounds(np.r_[low, -free, np.zeros(count)], np.r_[high, free, free])
        result = milp(objective, bounds=bounds, constraints=within, options={"presolve": False})
        return (result.fun, result.x[: len(cost)]) if result.success else (math.inf, low)

    return relax
