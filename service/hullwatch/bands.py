"""The 5, 50 and 95 % points of posterior draws."""

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.quantities import BAND_LEVELS, Band


def loss_bands_mm(draws_mm: Floats) -> Floats:
    """(ages, draws, parts) to (ages, 3, parts).

    Sorting an age at a time is several times faster than np.quantile on the whole.
    """
    draws = draws_mm.shape[1]
    position = np.clip(np.array(BAND_LEVELS) * draws - 0.5, 0, draws - 1)
    low, high = np.floor(position).astype(int), np.ceil(position).astype(int)
    share = position - low
    bands = np.empty((len(draws_mm), len(BAND_LEVELS), draws_mm.shape[2]), dtype=np.float32)
    for row, at_age in enumerate(draws_mm):
        ordered = at_age.T.copy()
        ordered.sort()
        bands[row] = (ordered[:, low] * (1 - share) + ordered[:, high] * share).T
    return bands


def bands(draws: Floats) -> list[Band]:
    """The band of each row of draws."""
    return [Band(*row) for row in np.quantile(draws, BAND_LEVELS, axis=-1).T.tolist()]
