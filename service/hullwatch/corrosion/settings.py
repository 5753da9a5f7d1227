"""Settings of the corrosion fit: the [corrosion] table."""

from dataclasses import dataclass

from hullwatch.quantities import Positive


@dataclass(frozen=True)
class CorrosionSettings:
    gauge_error_mm: Positive = 0.1
    """One reading's standard deviation. An assumption."""
