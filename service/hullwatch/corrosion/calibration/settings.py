"""The options of a calibration, apart from the fit so that the command starts without SciPy."""

from dataclasses import dataclass


@dataclass(frozen=True)
class CalibrationSettings:
    """The least data that a pair of exposures needs. Both defaults are assumptions."""

    min_ships: int = 3
    min_readings: int = 200
