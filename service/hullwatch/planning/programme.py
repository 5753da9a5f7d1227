"""Choosing among options whose cost is linear but for some exponentials.

The branching is done here, and only linear programmes go to HiGHS: its own integer search prints
to standard output, which would spoil `--json`.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from hullwatch.arrays import Flags, Floats

PER_CENT = 100
"""Small changes go to the solver in per cent, which suits its tolerances."""

_MOST_TO_BRANCH_ON = 300
"""With more options each is small beside the whole, and rounding loses little."""
_MOST_NODES = 60
_NEAR_ENOUGH = 0.999
_WHOLE = 1e-5
_TANGENTS_AT = -4 * np.linspace(0, 1, 16) ** 2

_Relaxation = Callable[[Floats, Floats], tuple[float, Floats]]
"""From the options' bounds to the least cost and its shares; infinite if there is none."""


def choose(
    cost: Floats, rows: sparse.sparray, most: Floats, exponents: Floats, weights: Floats
) -> Flags:
    """The options x that make cost · x + weights · exp(exponents x) least, with rows x ≤ most.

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
        split = np.where(shares < 1 - _WHOLE, shares, 0)
        if bound < least * _NEAR_ENOUGH and split.max() < _WHOLE:
            least, best = bound, shares > 0.5
        elif bound < least * _NEAR_ENOUGH:
            option = np.arange(len(cost)) == (split * cost).argmax()
            waiting += [(low, high - option), (low + option, high)]
        if not waiting:
            break
    return best


def _relaxation(
    cost: Floats, rows: sparse.sparray, most: Floats, exponents: Floats, weights: Floats
) -> _Relaxation:
    """The unknowns are the shares, each exponent, and each exponential above its tangents."""
    count, each = len(weights), sparse.eye_array(len(weights))
    slope = np.exp(_TANGENTS_AT)[:, np.newaxis]
    matrix = sparse.block_array(
        [
            [rows, None, None],
            [sparse.csr_array(PER_CENT * exponents), -PER_CENT * each, None],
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
