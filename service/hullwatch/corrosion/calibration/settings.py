"""When a pair of exposures has enough data to be relied on: the [calibration] table."""

from dataclasses import dataclass

from hullwatch.quantities import Count, Positive


@dataclass(frozen=True)
class CalibrationSettings:
    """All four are assumptions."""

    min_ships: Count = 3
    min_readings: Count = 200
    min_age_span_years: Positive = 4.0
    """Between the youngest and the oldest steel gauged."""
    min_oldest_years: Positive = 10.0
