"""The annual load case. Every value is an assumption; docs/reliability.md gives the reasoning."""

from dataclasses import dataclass
from typing import Annotated, TypeAlias

from msgspec import Meta

Factor: TypeAlias = Annotated[float, Meta(ge=0.1, le=3)]
Scatter: TypeAlias = Annotated[float, Meta(ge=0, le=0.5)]


@dataclass(frozen=True)
class AnnualModel:
    """G = x_u · yield factor · capacity − still water − x_w · x_s · the year's largest wave."""

    x_u_mean: Factor = 1.05
    """True over calculated capacity; normal."""
    x_u_std: Annotated[float, Meta(ge=0.04, le=0.5)] = 0.1
    """With less scatter than this range allows, the probability is too steep to integrate."""
    yield_mean: Factor = 1.1
    """True over nominal yield stress; lognormal."""
    yield_cov: Scatter = 0.06
    still_water_mean: Factor = 0.7
    """Still water moment over the permissible one; normal."""
    still_water_std: Scatter = 0.2
    wave_mode: Factor = 0.825
    """The year's largest wave moment over the rule one; Gumbel.

    The rule moment is taken as exceeded once in 1e8 cycles over 25 years, with an exponential
    tail: the scale is 1/ln(1e8) and the mode ln(1e8/25)/ln(1e8).
    """
    wave_scale: Annotated[float, Meta(ge=0.01, le=0.5)] = 0.0543
    x_w_mean: Factor = 1.0
    """True over linearly calculated wave moment; normal."""
    x_w_std: Scatter = 0.1
    x_s_mean: Factor = 1.0
    """The wave moment's non-linear part; normal."""
    x_s_std: Scatter = 0.1
