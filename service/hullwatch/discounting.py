"""The present value of later costs.

References
----------
Murata and Sato (Chuo University). Reliability-based fender design and the probability of ship
damage. In Japanese.
"""

import numpy as np
from numpy.typing import ArrayLike

from hullwatch.arrays import Floats


def present_value(cost: ArrayLike, years_ahead: ArrayLike, discount_rate: float) -> Floats:
    """Return the present value of a series of costs, Σ cost / (1 + r)^t.

    Parameters
    ----------
    cost
        The costs in any one currency, shape (..., payments).
    years_ahead
        The time t from now to each payment, in years. It broadcasts against `cost`.
    discount_rate
        The yearly rate r as a fraction, such as 0.04.

    Returns
    -------
    value
        The sum over the last axis, in the currency of `cost`, shape (...).

    References
    ----------
    Murata and Sato, eq. 10.
    """
    factor = (1.0 + discount_rate) ** -np.asarray(years_ahead, dtype=float)
    return np.asarray(np.sum(np.asarray(cost, dtype=float) * factor, axis=-1))
