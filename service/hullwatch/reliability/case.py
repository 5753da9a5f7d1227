"""The hull girder's limit state with stated variables, as a case file gives it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated

from msgspec import Meta

from hullwatch.arrays import Floats
from hullwatch.reliability import distributions
from hullwatch.reliability.distributions import Distribution, Parameter
from hullwatch.reliability.problem import Problem
from hullwatch.reliability.storm import THREE_HOURS_OF_PEAKS, storm_wave_moment

KNM_PER_M3_MPA = 1000.0
_LARGEST = 1e15
# No ship comes near these; a modulus in cm³ or a stress in Pa is far beyond them.
_PLAUSIBLE = {"section_modulus_m3": 500.0, "critical_stress_mpa": 1500.0}


class Family(StrEnum):
    NORMAL = "normal"
    LOGNORMAL = "lognormal"
    GUMBEL = "gumbel"
    UNIFORM = "uniform"
    EXPONENTIAL = "exponential"


_DISTRIBUTIONS: dict[Family, Callable[[float, float], Distribution]] = {
    Family.NORMAL: distributions.Normal,
    Family.LOGNORMAL: distributions.Lognormal,
    Family.GUMBEL: distributions.Gumbel,
    Family.UNIFORM: distributions.Uniform,
    Family.EXPONENTIAL: distributions.Exponential,
}


@dataclass(frozen=True)
class Variable:
    distribution: Family
    mean: Annotated[float, Meta(ge=-_LARGEST, le=_LARGEST)]
    cov: Annotated[float, Meta(ge=0, le=10)]

    def magnitude(self) -> Distribution:
        """A negative mean mirrors the variable, so a Gumbel one keeps its tail on the far side."""
        size = abs(self.mean)
        family = self.distribution if size else Family.NORMAL
        return _DISTRIBUTIONS[family](size, self.cov * size)


@dataclass(frozen=True)
class HullVariables:
    x_u: Variable
    section_modulus_m3: Variable
    critical_stress_mpa: Variable
    x_sw: Variable
    still_water_knm: Variable
    x_w: Variable
    x_s: Variable
    wave_knm: Variable | None = None

    def __post_init__(self) -> None:
        wrong = [n for n, v in vars(self).items() if not n.endswith("_knm") and v.mean <= 0]
        if wrong:
            raise ValueError(
                f"the mean of {', '.join(wrong)} must be above zero. Only moments carry a sign."
            )


@dataclass(frozen=True)
class Storm:
    rms_knm: Annotated[float, Meta(gt=0, le=_LARGEST)]
    peaks: Annotated[float, Meta(ge=10, le=1e9)] = THREE_HOURS_OF_PEAKS


@dataclass(frozen=True, kw_only=True)
class ReliabilityCase:
    """G = x_u Z σ_cr − x_sw M_sw − x_w x_s M_w: Yang, Liu and Hsieh (2006), eq. 6."""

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
        """By name, in the order that the problem takes them."""
        named = {name: each.magnitude() for name, each in vars(self.variables).items() if each}
        if self.storm:
            named["wave_knm"] = storm_wave_moment(self.storm.rms_knm, self.storm.peaks)
        return named

    def problem(self, strength_factor: Parameter = 1.0) -> Problem:
        """An array of factors on Z σ_cr makes a batch."""
        to_knm = KNM_PER_M3_MPA * strength_factor
        sense = -1 if self.still_water_relieves else 1

        def margin_knm(*values: Floats) -> Floats:
            x_u, modulus, stress, x_sw, still_water, x_w, x_s, wave = values
            return x_u * modulus * stress * to_knm - sense * x_sw * still_water - x_w * x_s * wave

        return Problem(tuple(self.distributions().values()), margin_knm)

    def doubts(self) -> list[str]:
        """What is allowed, but probably not what was meant."""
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
