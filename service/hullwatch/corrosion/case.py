"""One corrosion law with stated parameters, as a case file gives it."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from typing import Annotated

import numpy as np
from msgspec import Meta

from hullwatch.arrays import Floats
from hullwatch.corrosion import laws
from hullwatch.errors import near_match
from hullwatch.quantities import NonNegative


class Law(StrEnum):
    """The name of a law in a case file. Each has its function in `laws`."""

    THREE_PHASE = "three-phase"
    QIN_CUI = "qin-cui"
    GUEDES_SOARES_GARBATOV = "guedes-soares-garbatov"
    PAIK = "paik"
    LINEAR = "linear"


_FUNCTIONS: dict[Law, Callable[..., Floats]] = {
    Law.THREE_PHASE: laws.three_phase,
    Law.QIN_CUI: laws.qin_cui,
    Law.GUEDES_SOARES_GARBATOV: laws.guedes_soares_garbatov,
    Law.PAIK: laws.paik,
    Law.LINEAR: laws.linear,
}

# Wide enough for any steel, and narrow enough that no law overflows.
_EXPONENT_RANGE = (0.01, 20.0)
_RANGES = {
    "b": _EXPONENT_RANGE,
    "c2": _EXPONENT_RANGE,
    "beta": _EXPONENT_RANGE,
    "eta_years": (0.001, 1000.0),
}
_OTHER_RANGE = (0.0, 1000.0)


@dataclass(frozen=True, kw_only=True)
class CorrosionCurve:
    """A corrosion law with its parameters, and an optional recoating interval."""

    model: Law
    parameters: dict[str, float]
    """The arguments of the law's function in `laws`, by name."""
    recoat_every_years: Annotated[float, Meta(ge=0.01)] | None = None
    """None if the steel is never recoated."""

    def __post_init__(self) -> None:
        _, *arguments = inspect.signature(_FUNCTIONS[self.model]).parameters.values()
        names = [argument.name for argument in arguments]
        problems = [
            f"{argument.name} is missing."
            for argument in arguments
            if argument.default is argument.empty and argument.name not in self.parameters
        ]
        for name, value in self.parameters.items():
            least, most = _RANGES.get(name, _OTHER_RANGE)
            if name not in names:
                problems.append(f"{name} is not known.{near_match(name, names)}")
            elif not least <= value <= most:
                problems.append(f"{name} must be from {least:g} to {most:g}.")
        if problems:
            raise ValueError(
                f"[parameters]: {' '.join(problems)} {self.model} takes {', '.join(names)}."
            )

    def wastage_mm(self, ages_years: Floats) -> Floats:
        """Return the loss at each age, with any recoatings, in the shape of `ages_years`."""
        law = partial(_FUNCTIONS[self.model], **self.parameters)
        if self.recoat_every_years is None:
            return law(ages_years)
        return laws.with_recoating(law, ages_years, self.recoat_every_years)


@dataclass(frozen=True, kw_only=True)
class CorrosionCase(CorrosionCurve):
    """A corrosion curve, and the age up to which it is tabulated."""

    age_years: Annotated[NonNegative, Meta(le=200)]

    @property
    def whole_years(self) -> Floats:
        """The ages 0, 1, 2 and so on, up to `age_years`."""
        return np.arange(int(self.age_years) + 1, dtype=float)
