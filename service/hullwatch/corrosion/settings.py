"""Settings of the corrosion fit: the [corrosion] table."""

from dataclasses import dataclass
from typing import Annotated

from msgspec import Meta


@dataclass(frozen=True)
class CorrosionSettings:
    gauge_error_mm: Annotated[float, Meta(ge=0.001, le=2)] = 0.1
    """One reading's standard deviation, until her own readings show it. An assumption."""
    recoating_life_years: Annotated[float, Meta(ge=0.5, le=50)] = 8.0
    """The median time for which a recoating stops the loss. An assumption."""
    bare_rate_mm_per_year: Annotated[float, Meta(ge=0.001, le=2)] = 0.07
    """The median loss of one bare face in water, averaged over 20 years. An assumption."""
