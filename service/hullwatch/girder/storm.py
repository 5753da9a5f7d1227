"""The probability that a section fails in one storm, with the variables of Yang et al. (2006)."""

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from hullwatch.arrays import Floats
from hullwatch.reliability.case import (
    KNM_PER_M3_MPA,
    Family,
    HullVariables,
    ReliabilityCase,
    Storm,
    Variable,
)
from hullwatch.reliability.estimate import Estimate, from_index
from hullwatch.reliability.form import form
from hullwatch.reliability.sampling import Sampling, line_sampling

_STILL_WATER_SHARE = 0.6
"""The mean still water moment over the permissible one."""
_NONLINEAR_FACTORS = {"sagging": 1.15, "hogging": 1.0}
"""The mean of x_s. The paper has sagging only; none for hogging is an assumption."""
_NODES = 12
_SAMPLING = Sampling(relative_error=0.005, max_lines=8192)
_LEAST_CAPACITY_KNM = 1.0


def storm_case(direction: str, still_water_knm: float, storm: Storm) -> ReliabilityCase:
    """For a capacity of 1 kNm, so that its `strength_factor` is the capacity."""
    variables = HullVariables(
        x_u=Variable(Family.NORMAL, 1.0, 0.15),
        section_modulus_m3=Variable(Family.LOGNORMAL, 1 / KNM_PER_M3_MPA, 0.04),
        critical_stress_mpa=Variable(Family.LOGNORMAL, 1.0, 0.07),
        x_sw=Variable(Family.NORMAL, 1.0, 0.05),
        still_water_knm=Variable(Family.NORMAL, _STILL_WATER_SHARE * still_water_knm, 0.4),
        x_w=Variable(Family.NORMAL, 0.9, 0.15),
        x_s=Variable(Family.NORMAL, _NONLINEAR_FACTORS[direction], 0.03),
    )
    return ReliabilityCase(variables=variables, storm=storm)


def storm_failure(capacity_knm: Floats, case: ReliabilityCase) -> Estimate:
    """Averaged over the draws of capacities (modes, draws): shape (modes,).

    Each mode is solved at a dozen capacities that span its draws, and the index interpolated.
    """
    draws = np.log(np.maximum(capacity_knm, _LEAST_CAPACITY_KNM))
    nodes = np.linspace(draws.min(axis=-1), draws.max(axis=-1), _NODES, axis=-1)
    problem = case.problem(np.exp(nodes))
    at_nodes = line_sampling(problem, form(problem), _SAMPLING).beta
    beta = np.array([np.interp(*mode) for mode in zip(draws, nodes, at_nodes, strict=True)])
    # Whichever of failure and survival is the rarer keeps its digits.
    failure, survival = (
        logsumexp(log_ndtr(sign * beta), axis=-1) - np.log(beta.shape[-1]) for sign in (-1, 1)
    )
    rarer = ndtri_exp(np.minimum(failure, survival))
    return from_index(np.where(failure < survival, -rarer, rarer))
