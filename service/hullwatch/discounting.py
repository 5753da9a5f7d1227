"""The present value of later costs."""

import numpy as np
from numpy.typing import ArrayLike

from hullwatch.arrays import Floats


def present_value(cost: ArrayLike, years_ahead: ArrayLike, discount_rate: float) -> Floats:
    """Σ cost / (1 + r)^t over the last axis (Murata and Sato, eq. 10)."""
    factor = (1.0 + discount_rate) ** -np.asarray(years_ahead, dtype=float)
    return np.asarray(np.sum(np.asarray(cost, dtype=float) * factor, axis=-1))
