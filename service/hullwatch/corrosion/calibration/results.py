"""What a calibration found, and what of it is kept when it is adopted."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from hullwatch.class_rules.exposure import Exposure, ExposurePair
from hullwatch.corrosion.fleet_prior import PairPrior


class ThreePhase(NamedTuple):
    """The parameters of loss = a (t − T0 − Tr)^b, with T0 and a lognormal and Tr exponential."""

    t0_median_years: float
    t0_sigma: float
    """The standard deviation of ln T0."""
    tr_mean_years: float
    a_median: float
    """The median loss after one year of corrosion, in mm."""
    a_sigma: float
    """The standard deviation of ln a."""
    b: float
    gauge_error_mm: float
    """Standard deviation of a reading about the true loss, with the mill's tolerance."""


class LeftOut(StrEnum):
    """Why a reading does not calibrate the fleet."""

    LOCAL = "local"
    """It is of a pit, a groove or an edge."""
    RECOATED = "recoated"
    """A face was recoated after the steel was fitted."""
    TOO_OLD = "too_old"
    """The steel was over 50 years old."""
    SUSPECT = "suspect"
    """Screening also keeps it out of the ship's own forecast."""


class Status(StrEnum):
    """The outcome of fitting one pair of exposures."""

    FITTED = "fitted"
    TOO_THIN = "too_thin"
    """There are too few ships or readings, too narrow or young a range of ages, or too little loss.
    """
    NOT_CONVERGED = "not_converged"


@dataclass(frozen=True)
class YearLoss:
    """Percentiles of the true loss of both faces at one age."""

    age: int
    """The age of the steel, in years."""
    p50_mm: float
    p75_mm: float
    p90_mm: float
    p95_mm: float


@dataclass(frozen=True)
class PairFit:
    """The fit of one pair of exposures.

    Only a FITTED pair sets additions or priors. A TOO_THIN pair still has curves if all that it
    lacks is ships.
    """

    exposures: ExposurePair
    ships: int
    readings: int
    youngest_years: float
    """With `oldest_years`, the ages that the data cover, without a few readings at either end."""
    oldest_years: float
    status: Status
    notes: tuple[str, ...]
    """Why the pair is not fitted, or what to bear in mind if it is."""
    p90_at_25_mm: float | None = None
    """The 90 % loss of both faces at 25 years."""
    p90_range_mm: tuple[float, float] | None = None
    """A 90 % confidence interval that allows for the readings of one ship being alike."""
    parameters: dict[str, float] | None = None
    """The fields of `ThreePhase`, to four significant figures."""
    years: tuple[YearLoss, ...] = ()
    """One for each year of age from 0 to 50, or none if there are no curves."""


@dataclass(frozen=True)
class SideAddition:
    """The one-side corrosion addition of an exposure, by the fleet's data and by the rules.

    The rules' values are those away from any special zone.
    """

    exposure: Exposure
    fleet_mm: float
    classnk_mm: float
    csr_mm: float | None
    """None where CSR has no such space."""


@dataclass(frozen=True)
class PairAddition:
    """The 25-year loss of a pair of exposures, and its total corrosion addition t_c.

    A value without a prefix is the fleet's own. A published value is None where its source does not
    list the pair.
    """

    exposures: ExposurePair
    p90_at_25_mm: float
    classnk_p90_at_25_mm: float | None
    t_c_mm: float
    classnk_t_c_mm: float
    csr_t_c_mm: float | None


@dataclass(frozen=True)
class HeldOut:
    """The priors of a group of ships, fitted to the readings of all the others."""

    imos: tuple[str, ...]
    pairs: tuple[PairPrior, ...]


@dataclass(frozen=True)
class CalibratedPriors:
    """The priors that are stored when a calibration is adopted."""

    pairs: tuple[PairPrior, ...]
    """Fitted to every reading, for the ships that gave none."""
    held_out: tuple[HeldOut, ...]

    def for_ship(self, imo: str) -> tuple[PairPrior, ...]:
        """Return the priors that hold no reading of the ship with this IMO number."""
        return next((group.pairs for group in self.held_out if imo in group.imos), self.pairs)


@dataclass(frozen=True)
class Calibration:
    """The result of calibrating a fleet."""

    pairs: tuple[PairFit, ...]
    one_side: tuple[SideAddition, ...]
    additions: tuple[PairAddition, ...]
    priors: CalibratedPriors
