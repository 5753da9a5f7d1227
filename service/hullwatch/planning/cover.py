"""The cheapest set of renewals that makes up a shortfall: a covering knapsack."""

import numpy as np

from hullwatch.arrays import Flags, Floats


def cheapest_cover(gain: Floats, cost: Floats, shortfall: Floats) -> Flags:
    """For gains (cases, items), costs (items,) and shortfalls (cases,): the items to take.

    Best gain for the money first until one more would do, then the cheapest single item that
    finishes the job. Takes nothing where all of them together would not be enough.
    """
    order = np.argsort(-gain / cost, axis=-1)
    gains, costs = np.take_along_axis(np.maximum(gain, 0), order, axis=-1), cost[order]
    reached = gains.cumsum(axis=-1)
    taken = reached < shortfall[:, np.newaxis]
    left = shortfall - np.where(taken, reached, 0).max(axis=-1)
    can_finish = ~taken & (gains >= left[:, np.newaxis] * (1 - 1e-6))
    cases = np.arange(len(gain))
    taken[cases, np.where(can_finish, costs, np.inf).argmin(axis=-1)] = True
    taken &= ((shortfall > 0) & (reached[:, -1] >= shortfall))[:, np.newaxis]
    chosen = np.empty_like(taken)
    np.put_along_axis(chosen, order, taken, axis=-1)
    return chosen
