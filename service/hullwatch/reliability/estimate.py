"""A failure probability with its reliability index, which is the result of every method."""

from dataclasses import dataclass

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtr, ndtri_exp

from hullwatch.arrays import Flags, Floats


@dataclass(frozen=True)
class Estimate:
    """A failure probability and its reliability index, as arrays of one shape."""

    beta: Floats
    """The reliability index. It is negative where pf is over ½, and NaN where not converged."""
    pf: Floats
    """The failure probability, Φ(−beta). It is NaN where not converged."""
    converged: Flags
    """False where the method gave no answer."""


def from_index(beta: Floats) -> Estimate:
    """Return the estimate for reliability indices `beta` of any shape. NaN means not converged.

    The methods pass on the index and not the probability, since it keeps its precision in both
    tails.
    """
    beta = np.asarray(beta)
    return Estimate(beta, np.asarray(ndtr(-beta)), np.asarray(~np.isnan(beta)))


def normal_hazard(beta: Floats) -> Floats:
    """Return the standard normal hazard rate φ(β)/Φ(−β), in the shape of the indices `beta`.

    It is the rate at which ln pf falls as the index rises.
    """
    return np.asarray(np.sqrt(2 / np.pi) / erfcx(beta / np.sqrt(2)))


def either_direction(sagging: Estimate, hogging: Estimate) -> Estimate:
    """Combine failure in sagging and in hogging as a series system of independent events.

    The two share the steel and the sea, so they are positively correlated. The assumption of
    independence therefore errs on the safe side, by a factor of two at the very most.

    Parameters
    ----------
    sagging, hogging
        The estimate for each direction. Their shapes broadcast.

    Returns
    -------
    estimate
        pf = 1 − (1 − pf_sagging)(1 − pf_hogging). It is converged only where both are.
    """
    return from_index(ndtri_exp(log_ndtr(sagging.beta) + log_ndtr(hogging.beta)))
