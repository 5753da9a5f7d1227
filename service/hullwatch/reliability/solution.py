"""The solution of a reliability problem by FORM, SORM and line sampling.

FORM and SORM are the first-order and second-order reliability methods. Both are approximations,
which serve for comparison with other work and for the sensitivity factors. For the probability
itself, use the result of line sampling, `Solution.exact`.

References
----------
Yang, J. M., Liu, J. L. and Hsieh, C. L. (2006). Reliability analysis of a double hull bulk carrier
with corrosion effects. National Cheng Kung University. In Chinese.
"""

from dataclasses import dataclass

from hullwatch.reliability.form import DesignPoint, form
from hullwatch.reliability.problem import Problem
from hullwatch.reliability.sampling import SampledEstimate, Sampling, line_sampling
from hullwatch.reliability.sorm import SecondOrder, sorm


@dataclass(frozen=True)
class Solution:
    """The results of the three methods for one problem or a batch.

    `form`, `sorm.best` and `exact` each have three arrays in the shape of the batch:

    - `pf` is the failure probability.
    - `beta` is the reliability index, −Φ⁻¹(pf). It is negative where pf is over ½, and infinite
      where no variable that affects the margin has scatter.
    - `converged` is False where the method gave no answer. `pf` and `beta` are then NaN.
    """

    form: DesignPoint
    """The first-order estimate, with the design point `u` and the sensitivity factors `alpha`."""
    sorm: SecondOrder
    """The second-order estimates, of which `best` is the one to use."""
    exact: SampledEstimate
    """The estimate from line sampling, with the `standard_error` of its pf."""


def solve(problem: Problem, sampling: Sampling) -> Solution:
    """Find the failure probability of each problem by FORM, SORM and line sampling.

    Parameters
    ----------
    problem
        The random variables and the limit state function, for one problem or a batch.
    sampling
        The target error, the most lines and the seed of line sampling. `Sampling()` aims at a
        standard error of 0.1 %.

    Returns
    -------
    solution
        The three results, as arrays in the shape of the batch. A method that does not converge
        raises no error, so check `converged`. Where FORM does not converge, neither do the other
        two.

    Notes
    -----
    FORM gives the Hasofer-Lind index. SORM uses Zhao and Ono's formula while FORM's |β| is under 3,
    and Breitung's from there. All three methods start from one design point, so they can understate
    the probability of a problem with two distant failure regions.

    References
    ----------
    Yang et al. (2006), eq. 7, 11, 12 and 14, for Zhao and Ono's formula.

    Examples
    --------
    For a normal resistance and load, the index is (mean resistance − 2) / √(0.8² + 0.6²):

    >>> import numpy as np
    >>> from hullwatch.reliability.distributions import Normal
    >>> resistance, load = Normal(np.array([4.0, 5.0, 6.0]), 0.8), Normal(2.0, 0.6)
    >>> solution = solve(Problem((resistance, load), lambda r, s: r - s), Sampling())
    >>> solution.exact.beta.round(2)
    array([2., 3., 4.])
    >>> solution.exact.converged
    array([ True,  True,  True])
    """
    point = form(problem)
    return Solution(point, sorm(problem, point), line_sampling(problem, point, sampling))
