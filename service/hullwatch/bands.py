"""The 5, 50 and 95 % points of posterior draws."""

from typing import Literal

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.quantities import BAND_LEVELS, Band


def bands(draws: Floats) -> list[Band]:
    """Return the 5, 50 and 95 % points of each row of draws.

    Quantiles are interpolated linearly, as by default in `np.quantile`.

    Parameters
    ----------
    draws
        Draws in any unit, shape (rows, draws).

    Returns
    -------
    bands
        One band for each row, in the unit of the draws. A row that holds a NaN gives a band of NaN.
    """
    points = _band_points(draws, "linear")
    # NaN sorts last, where it would pass for the best modulus of all the draws.
    points[np.isnan(draws).any(axis=-1)] = np.nan
    return [Band(*row) for row in points.tolist()]


def loss_bands_mm(draws_mm: Floats) -> Floats:
    """Return the 5, 50 and 95 % points of each part's thickness loss at each age.

    A part's draws stand at the midpoints of equal strata, which are Hazen's plotting positions.
    A draw that is NaN counts as the greatest loss, so the other draws can still raise an alert.

    Parameters
    ----------
    draws_mm
        Draws of the loss in mm, shape (ages, draws, parts).

    Returns
    -------
    bands_mm
        The three points in mm, in single precision, shape (ages, 3, parts).
    """
    ages, _, parts = draws_mm.shape
    bands_mm = np.empty((ages, len(BAND_LEVELS), parts), dtype=np.float32)
    for row, at_age in enumerate(draws_mm):
        bands_mm[row] = _band_points(at_age.T, "hazen").T
    return bands_mm


def _band_points(draws: Floats, method: Literal["linear", "hazen"]) -> Floats:
    """`np.quantile` along the last axis, by one sort, which is several times faster."""
    ordered = draws.copy()
    ordered.sort()
    count, levels = ordered.shape[-1], np.array(BAND_LEVELS)
    position = levels * (count - 1) if method == "linear" else levels * count - 0.5
    below, share = np.divmod(position.clip(0, count - 1), 1)
    low, high = (ordered.take(below.astype(int) + step, axis=-1, mode="clip") for step in (0, 1))
    points = np.where(share < 0.5, low + (high - low) * share, high - (high - low) * (1 - share))
    return np.asarray(points)
