"""When a survey is doubted: the [screening] table. All are assumptions."""

from dataclasses import dataclass
from typing import Annotated

from msgspec import Meta

from hullwatch.quantities import Count, Positive


@dataclass(frozen=True)
class ScreeningSettings:
    growth_mm: Positive = 0.5
    """Growth since the last gauging that is doubted in well-gauged steel."""
    certain_growth_mm: Positive = 1.5
    """Growth that is doubted however few and scattered the readings."""
    compartment_growth_mm: Positive = 0.3
    """Median growth over a compartment that is doubted."""
    above_as_built_mm: Positive = 1.0
    """Thickness over as-built that mill tolerance does not explain."""
    least_members: Count = 10
    """Fewer gauged than this cannot show a pattern."""
    copied_from_age_years: Positive = 10.0
    """From this age, readings that equal the drawings are doubted."""
    no_loss_from_age_years: Positive = 15.0
    """From this age, a survey that finds no loss at all is doubted."""
    narrow_spread_from_age_years: Positive = 10.0
    """From this age, the same narrow spread of loss in every compartment is doubted."""
    narrow_spread_mm: Annotated[float, Meta(gt=0, le=5)] = 0.5
    """The widest range of losses that counts as narrow."""
    narrow_spread_pct: Annotated[float, Meta(gt=0, le=20)] = 3.0
    """The same, as a share of as-built."""
    least_copied_readings: Count = 20
    """Fewer readings that equal another ship's are taken for chance."""
