"""Failure probability against age, for each corrosion law, recoating period and failure mode.

This is the study of Yang et al. (2006). They publish no scantlings, so it is assumed that the
section thins evenly, with Z(t) = Z(0) (1 − wastage/effective thickness).

References
----------
Yang, J. M., Liu, J. L. and Hsieh, C. L. (2006). Reliability analysis of a double hull bulk carrier
with corrosion effects. National Cheng Kung University. In Chinese.
"""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from msgspec import Meta

from hullwatch.arrays import Floats
from hullwatch.corrosion.case import CorrosionCurve, Law
from hullwatch.reliability.sampling import Sampling
from hullwatch.reliability.solution import Solution, solve
from hullwatch.strength.limit_state import ReliabilityCase

_MAX_MODES = 20
_MAX_POINTS = 20_000
# The same lines at every age, so that sampling error does not roughen the curves.
_SAMPLING = Sampling(relative_error=0, max_lines=1024)


@dataclass(frozen=True)
class Mode:
    """One failure mode, by its as-built mean modulus and mean critical stress.

    They replace the means of the case's variables, whose coefficients of variation are kept.
    """

    section_modulus_m3: Annotated[float, Meta(gt=0, le=500)]
    critical_stress_mpa: Annotated[float, Meta(gt=0, le=1500)]
    stress_exponent: Annotated[float, Meta(ge=0, le=4)] = 0.0
    """σ_cr goes as thickness to this power: 0 for yield, up to 2 for elastic buckling."""


@dataclass(frozen=True, kw_only=True)
class AgeingCase(ReliabilityCase):
    """The case file of `calc ageing`: a reliability case, with the modes and laws to study."""

    age_years: Annotated[int, Meta(ge=1, le=100)]
    """The last age of the study, which has one point a year from age 0."""
    effective_thickness_mm: Annotated[float, Meta(gt=0, le=200)]
    """The loss that would leave no section modulus."""
    modes: dict[str, Mode]
    laws: tuple[CorrosionCurve, ...]
    recoat_every_years: tuple[Annotated[float, Meta(ge=0.01)], ...] = ()
    """Never recoating is always studied too."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.laws or not 1 <= len(self.modes) <= _MAX_MODES:
            raise ValueError(f"give at least one [[laws]] table, and 1 to {_MAX_MODES} [modes].")
        if any(law.recoat_every_years for law in self.laws):
            raise ValueError("recoat_every_years is a list at the top of the file, not in a law.")
        curves = len(self.laws) * (1 + len(self.recoat_every_years))
        if (points := curves * len(self.modes) * len(self.ages)) > _MAX_POINTS:
            raise ValueError(
                f"laws × recoating periods × modes × ages come to {points:,}, over the limit of "
                f"{_MAX_POINTS:,}. Split the study."
            )
        for curve in self.curves():
            if (loss_mm := curve.wastage_mm(self.ages).max()) >= self.effective_thickness_mm:
                raise ValueError(
                    f"{curve.model} takes {loss_mm:.3g} mm by age {self.age_years}, which leaves "
                    "nothing of effective_thickness_mm. Check its parameters."
                )

    @property
    def ages(self) -> Floats:
        return np.arange(self.age_years + 1, dtype=float)

    def curves(self) -> list[CorrosionCurve]:
        """Return each law without recoating, and then with each recoating period."""
        periods = (None, *dict.fromkeys(self.recoat_every_years))
        return [replace(law, recoat_every_years=every) for law in self.laws for every in periods]


@dataclass(frozen=True)
class AgeingRun:
    """The results for one corrosion law and one recoating period."""

    curve: CorrosionCurve
    wastage_mm: Floats
    """The thickness loss, shape (ages,)."""
    solution: Solution
    """The failure probabilities, shape (modes, ages)."""


def run_ageing(case: AgeingCase, curve: CorrosionCurve) -> AgeingRun:
    """Solve the case for every failure mode and age, under one corrosion curve.

    Parameters
    ----------
    case
        The variables, modes and ages.
    curve
        A corrosion law with its recoating period, from `case.curves()`.

    Returns
    -------
    run
        The loss in mm at each age, and the solution for each mode and age.

    References
    ----------
    Yang et al. (2006), eq. 6. The even thinning is an assumption.
    """
    wastage_mm = curve.wastage_mm(case.ages)
    left = 1 - wastage_mm / case.effective_thickness_mm
    strengths = [
        mode.section_modulus_m3 * mode.critical_stress_mpa * left ** (1 + mode.stress_exponent)
        for mode in case.modes.values()
    ]
    stated = case.variables.section_modulus_m3.mean * case.variables.critical_stress_mpa.mean
    return AgeingRun(
        curve, wastage_mm, solve(case.problem(np.array(strengths) / stated), _SAMPLING)
    )


def laws_made_worse_by_recoating(runs: list[AgeingRun]) -> list[Law]:
    """Return the laws among `runs` that lose more steel by the last age if they are recoated.

    Recoating restarts a law's clock, so this happens to a law that is fastest at its start.
    """
    worse = []
    for run in runs:
        last_age = np.array(len(run.wastage_mm) - 1.0)
        never_mm = replace(run.curve, recoat_every_years=None).wastage_mm(last_age)
        if run.wastage_mm[-1] > never_mm + 1e-6:
            worse.append(run.curve.model)
    return list(dict.fromkeys(worse))
