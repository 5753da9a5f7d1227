"""The hull girder's limit state with stated random variables.

`ReliabilityCase` is the case file of `calc reliability`, in which the user states every variable.
`storm_case` builds the same case with the variables of Yang et al., and `storm_failure` solves it
for draws of a section's capacity. A probability for a storm holds only given that storm, and must
not be compared with an annual one.

References
----------
Yang, J. M., Liu, J. L. and Hsieh, C. L. (2006). Reliability analysis of a double hull bulk carrier
with corrosion effects. National Cheng Kung University. In Chinese.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated

import numpy as np
from msgspec import Meta
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from hullwatch.arrays import Floats
from hullwatch.quantities import KPA_PER_MPA
from hullwatch.reliability import distributions
from hullwatch.reliability.distributions import Distribution, Gumbel, Parameter
from hullwatch.reliability.estimate import Estimate, from_index
from hullwatch.reliability.form import form
from hullwatch.reliability.problem import Problem
from hullwatch.reliability.sampling import Sampling, line_sampling

# The checks of a case file.
_LARGEST = 1e15
# No ship comes near these; a modulus in cm³ or a stress in Pa is far beyond them.
_PLAUSIBLE = {"section_modulus_m3": 500.0, "critical_stress_mpa": 1500.0}

# The storm case.
_THREE_HOURS_OF_PEAKS = 1000
"""The number of wave peaks in a storm of three hours, as Yang et al. take it."""
_STILL_WATER_SHARE = 0.6
"""The mean still water moment over the permissible one."""
_NONLINEAR_FACTORS = {"sagging": 1.15, "hogging": 1.0}
"""The mean of x_s. The paper has sagging only, so the 1 for hogging is an assumption."""
_NODES = 12
_SAMPLING = Sampling(relative_error=0.005, max_lines=8192)
_LEAST_CAPACITY_KNM = 1.0


def storm_wave_moment(rms_knm: Parameter, peaks: float = _THREE_HOURS_OF_PEAKS) -> Gumbel:
    """Return the distribution of the largest wave bending moment in a storm.

    Probabilities worked out from it hold only given that storm.

    Parameters
    ----------
    rms_knm
        The root mean square of the wave moment in kNm, which is √λ0 in eq. 2. It may be an array.
    peaks
        The number of peaks in the storm, each with a Rayleigh distribution.

    Returns
    -------
    moment
        The Gumbel distribution of the largest peak, in kNm.

    Raises
    ------
    ValueError
        If `peaks` is 1 or less.

    References
    ----------
    Yang et al. (2006), eq. 2-5.
    """
    if peaks <= 1:
        raise ValueError("A storm needs more than one peak.")
    root = np.sqrt(2 * np.log(peaks))
    scale = abs(rms_knm) / root
    return Gumbel(abs(rms_knm) * root + np.euler_gamma * scale, scale * np.pi / np.sqrt(6))


class DistributionKind(StrEnum):
    """The distributions that a case file may name."""

    NORMAL = "normal"
    LOGNORMAL = "lognormal"
    GUMBEL = "gumbel"
    UNIFORM = "uniform"
    EXPONENTIAL = "exponential"


_DISTRIBUTIONS: dict[DistributionKind, Callable[[float, float], Distribution]] = {
    DistributionKind.NORMAL: distributions.Normal,
    DistributionKind.LOGNORMAL: distributions.Lognormal,
    DistributionKind.GUMBEL: distributions.Gumbel,
    DistributionKind.UNIFORM: distributions.Uniform,
    DistributionKind.EXPONENTIAL: distributions.Exponential,
}


@dataclass(frozen=True)
class Variable:
    """One random variable of a case file."""

    distribution: DistributionKind
    mean: Annotated[float, Meta(ge=-_LARGEST, le=_LARGEST)]
    """The mean of the variable itself, in the unit that the variable's name gives."""
    cov: Annotated[float, Meta(ge=0, le=10)]
    """The coefficient of variation, as a fraction. Zero gives a constant."""

    def magnitude(self) -> Distribution:
        """Return the distribution of the variable with its mean made positive.

        A negative mean mirrors the variable, so a Gumbel one keeps its long tail away from zero.
        """
        size = abs(self.mean)
        family = self.distribution if size else DistributionKind.NORMAL
        return _DISTRIBUTIONS[family](size, self.cov * size)


@dataclass(frozen=True)
class HullVariables:
    """The independent random variables of Yang et al. (2006), eq. 6."""

    x_u: Variable
    """The model uncertainty factor of the strength."""
    section_modulus_m3: Variable
    critical_stress_mpa: Variable
    x_sw: Variable
    """The model uncertainty factor of the still water moment."""
    still_water_knm: Variable
    x_w: Variable
    """The model uncertainty factor of the wave moment."""
    x_s: Variable
    """The factor for the non-linearity of the wave moment."""
    wave_knm: Variable | None = None
    """None if the case has a storm instead."""

    def __post_init__(self) -> None:
        wrong = [n for n, v in vars(self).items() if not n.endswith("_knm") and v.mean <= 0]
        if wrong:
            raise ValueError(
                f"the mean of {', '.join(wrong)} must be above zero. Only moments carry a sign."
            )


@dataclass(frozen=True)
class Storm:
    """A sea state, by the root mean square of the wave bending moment and the number of peaks."""

    rms_knm: Annotated[float, Meta(gt=0, le=_LARGEST)]
    peaks: Annotated[float, Meta(ge=10, le=1e9)] = _THREE_HOURS_OF_PEAKS


@dataclass(frozen=True, kw_only=True)
class ReliabilityCase:
    """The limit state G = x_u Z σ_cr − x_sw M_sw − x_w x_s M_w of Yang et al. (2006), eq. 6."""

    variables: HullVariables
    storm: Storm | None = None
    still_water_relieves: bool = False
    """The still water moment bends the hull against the wave. Otherwise the two add."""

    def __post_init__(self) -> None:
        if (self.storm is None) == (self.variables.wave_knm is None):
            raise ValueError(
                "give the wave moment once: as variables.wave_knm, or as a [storm] with rms_knm."
            )

    def distributions(self) -> dict[str, Distribution]:
        """Return the distributions by name, in the order in which the problem takes them."""
        named = {name: each.magnitude() for name, each in vars(self.variables).items() if each}
        if self.storm:
            named["wave_knm"] = storm_wave_moment(self.storm.rms_knm, self.storm.peaks)
        return named

    def problem(self, strength_factor: Parameter = 1.0) -> Problem:
        """Return the case as a problem for the reliability solvers.

        Parameters
        ----------
        strength_factor
            A factor on the capacity Z σ_cr. An array of factors makes a batch of that shape.

        Returns
        -------
        problem
            The problem, whose margin G is in kNm.

        References
        ----------
        Yang et al. (2006), eq. 6.
        """
        to_knm = KPA_PER_MPA * strength_factor
        sense = -1 if self.still_water_relieves else 1

        def margin_knm(*values: Floats) -> Floats:
            x_u, modulus, stress, x_sw, still_water, x_w, x_s, wave = values
            return x_u * modulus * stress * to_knm - sense * x_sw * still_water - x_w * x_s * wave

        return Problem(tuple(self.distributions().values()), margin_knm)

    def warnings(self) -> list[str]:
        """Return a warning for each input that is allowed, but is probably a mistake."""
        found = [
            f"{name} has a mean of {mean:g}, far beyond any ship's. Check its unit."
            for name, most in _PLAUSIBLE.items()
            if (mean := getattr(self.variables, name).mean) > most
        ]
        found += [
            f"{name} has a cov of {each.cov:g}. It is a fraction of the mean, not a percentage."
            for name, each in vars(self.variables).items()
            if each and each.cov > 1 and name != "still_water_knm"
        ]
        wave, still_water = self.variables.wave_knm, self.variables.still_water_knm
        if wave and wave.mean * still_water.mean < 0 and not self.still_water_relieves:
            found.append(
                "The still water and wave moments differ in sign, and were added as magnitudes. "
                "If they do bend the hull in opposite ways, set still_water_relieves = true."
            )
        return found


def storm_case(direction: str, still_water_knm: float, storm: Storm) -> ReliabilityCase:
    """Return the storm load case for a mean capacity of 1 kNm.

    The `strength_factor` of its problem is therefore the capacity in kNm.

    Parameters
    ----------
    direction
        "sagging" or "hogging".
    still_water_knm
        The permissible still water moment in kNm. The mean is taken as 60 % of it.
    storm
        The sea state.

    Returns
    -------
    case
        The case, for `storm_failure`.

    References
    ----------
    Yang et al. (2006), Table 3. They treat sagging only, so x_s for hogging is an assumption.
    """
    variables = HullVariables(
        x_u=Variable(DistributionKind.NORMAL, 1.0, 0.15),
        section_modulus_m3=Variable(DistributionKind.LOGNORMAL, 1 / KPA_PER_MPA, 0.04),
        critical_stress_mpa=Variable(DistributionKind.LOGNORMAL, 1.0, 0.07),
        x_sw=Variable(DistributionKind.NORMAL, 1.0, 0.05),
        still_water_knm=Variable(
            DistributionKind.NORMAL, _STILL_WATER_SHARE * still_water_knm, 0.4
        ),
        x_w=Variable(DistributionKind.NORMAL, 0.9, 0.15),
        x_s=Variable(DistributionKind.NORMAL, _NONLINEAR_FACTORS[direction], 0.03),
    )
    return ReliabilityCase(variables=variables, storm=storm)


def storm_failure(capacity_knm: Floats, case: ReliabilityCase) -> Estimate:
    """Return each mode's failure probability in a storm, averaged over draws of its capacity.

    Each mode is solved by line sampling at twelve capacities that span its draws, and the index is
    interpolated between them.

    Parameters
    ----------
    capacity_knm
        Draws of the capacities in kNm, shape (modes, draws).
    case
        The result of `storm_case`.

    Returns
    -------
    estimate
        The probability given that storm, and its index, shape (modes,).
    """
    draws = np.log(np.maximum(capacity_knm, _LEAST_CAPACITY_KNM))
    nodes = np.linspace(draws.min(axis=-1), draws.max(axis=-1), _NODES, axis=-1)
    problem = case.problem(np.exp(nodes))
    at_nodes = line_sampling(problem, form(problem), _SAMPLING).beta
    beta = np.array([np.interp(*mode) for mode in zip(draws, nodes, at_nodes, strict=True)])
    # Whichever of failure and survival is the rarer keeps its precision.
    failure, survival = (
        logsumexp(log_ndtr(sign * beta), axis=-1) - np.log(beta.shape[-1]) for sign in (-1, 1)
    )
    rarer = ndtri_exp(np.minimum(failure, survival))
    return from_index(np.where(failure < survival, -rarer, rarer))
