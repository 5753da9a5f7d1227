"""When a pair of exposures has enough data to be relied on."""

from dataclasses import dataclass


@dataclass(frozen=True)
class CalibrationSettings:
    """Both are assumptions."""

    min_ships: int = 3
    min_readings: int = 200
