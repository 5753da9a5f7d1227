"""What a fleet's gaugings say about a ship before her own are read."""

from dataclasses import dataclass

from hullwatch.corrosion.exposure import Exposure, ExposurePair, ordered_pair

DESIGN_LIFE_YEARS = 25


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
    pairs: tuple[PairPrior, ...] = ()

    def for_pair(self, pair: ExposurePair) -> PairPrior | None:
        """`pair` as `exposure.exposure_pair` gives it."""
        return next((prior for prior in self.pairs if prior.pair == pair), None)


# Table 3's "other cargo holds" are those of chip carriers, general cargo ships and tankers.
_OTHER_HOLDS = (Exposure.HOLD, Exposure.CARGO_OIL)
_TABLE_3 = (
    (Exposure.WEATHER_DECK, Exposure.BALLAST, 0.67),
    (Exposure.WEATHER_DECK, Exposure.REEFER_HOLD, 0.59),
    *((Exposure.WEATHER_DECK, hold, 1.08) for hold in _OTHER_HOLDS),
    (Exposure.AIR, Exposure.AIR, 0.71),
    (Exposure.AIR, Exposure.BALLAST, 0.45),
    (Exposure.AIR, Exposure.REEFER_HOLD, 0.46),
    (Exposure.FUEL, Exposure.FUEL, 0.52),
    (Exposure.FUEL, Exposure.SEA, 0.57),
    (Exposure.FUEL, Exposure.BALLAST, 0.81),
    (Exposure.SEA, Exposure.VOID, 0.65),
    (Exposure.SEA, Exposure.BALLAST, 0.53),
    *((Exposure.SEA, hold, 0.84) for hold in _OTHER_HOLDS),
    (Exposure.BALLAST, Exposure.BALLAST, 0.61),
    *((Exposure.BALLAST, hold, 0.53) for hold in _OTHER_HOLDS),
    *((hold, hold, 0.70) for hold in _OTHER_HOLDS),
    (Exposure.VEHICLE_HOLD, Exposure.VEHICLE_HOLD, 0.45),
    (Exposure.AMBIENT_HOLD_SPACE, Exposure.AMBIENT_HOLD_SPACE, 0.46),
    (Exposure.BULK_HOLD_BOTTOM, Exposure.BALLAST, 4.20),
    (Exposure.CHIP_HOLD_BOTTOM, Exposure.FUEL, 4.05),
    (Exposure.CHIP_HOLD_BOTTOM, Exposure.BALLAST, 3.94),
    (Exposure.GENERAL_HOLD_BOTTOM, Exposure.FUEL, 3.26),
    (Exposure.GENERAL_HOLD_BOTTOM, Exposure.BALLAST, 3.24),
    (Exposure.CARGO_OIL_BOTTOM, Exposure.BALLAST, 0.47),
)
CLASSNK_P90_MM = {ordered_pair(one, other): loss_mm for one, other, loss_mm in _TABLE_3}
"""The 90 % loss at 25 years: ClassNK (Sugimoto et al.) Table 3, which lists only some pairs."""
