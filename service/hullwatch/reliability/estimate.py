"""A failure probability with its reliability index, the form that every method answers in."""

from dataclasses import dataclass

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtr, ndtri_exp

from hullwatch.arrays import Flags, Floats


@dataclass(frozen=True)
class Estimate:
    """Arrays of one shape. `beta` is signed, pf = Φ(−beta); both are NaN where not converged."""

    beta: Floats
    pf: Floats
    converged: Flags


def from_index(beta: Floats) -> Estimate:
    """The index is what gets passed around, since it keeps its digits in both tails."""
    beta = np.asarray(beta)
    return Estimate(beta, np.asarray(ndtr(-beta)), np.asarray(~np.isnan(beta)))


def normal_hazard(beta: Floats) -> Floats:
    """φ(β)/Φ(−β): how fast ln pf falls as the index rises."""
    return np.asarray(np.sqrt(2 / np.pi) / erfcx(beta / np.sqrt(2)))


def either_direction(sagging: Estimate, hogging: Estimate) -> Estimate:
    """Failure in sagging or in hogging, taken as independent.

    The two share the steel and the sea, so they are positively correlated and this errs on the
    safe side, by a factor of two at the very most.
    """
    return from_index(ndtri_exp(log_ndtr(sagging.beta) + log_ndtr(hogging.beta)))
