"""What a fleet's gaugings say about a ship before her own are read."""

from dataclasses import dataclass

from hullwatch.class_rules.exposure import ExposurePair

DESIGN_LIFE_YEARS = 25
"""The age at which the 90 % loss sets a corrosion addition."""


@dataclass(frozen=True)
class PairPrior:
    """The scatter of single readings across ships, for one pair of exposures.

    Losses are of both faces together, without gauge error, at the age of the steel, in spaces not
    recoated since delivery: the same quantity as the published tables. Both curves never fall.
    They are zero until that share of the steel has begun to corrode, so the median may be zero at
    every age. The 90 % point at 25 years is always above zero.
    """

    pair: ExposurePair
    p50_mm: tuple[float, ...]
    """Indexed by whole years of age, from 0 to 50: `p50_mm[25]` is the median at 25 years."""
    p90_mm: tuple[float, ...]
    ships: int
    readings: int
    oldest_years: float
    """The age of the oldest steel gauged. Beyond it the curves are extrapolated."""


@dataclass(frozen=True)
class FleetPrior:
    """An adopted calibration as one ship sees it: none of her own readings went into it.

    It holds only the pairs that had enough data. For the others, use the published tables.
    """

    version: int
    """The number under which the calibration was adopted."""
    pairs: tuple[PairPrior, ...] = ()

    def for_pair(self, pair: ExposurePair) -> PairPrior | None:
        """Return the prior for a pair of exposures, or None if the calibration lacks it.

        `pair` must be in alphabetical order, as `exposure.exposure_pair` gives it.
        """
        return next((prior for prior in self.pairs if prior.pair == pair), None)
