"""What a calibration found, and what of it is kept when it is adopted."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from hullwatch.class_rules.exposure import Exposure, ExposurePair
from hullwatch.corrosion.fleet_prior import PairPrior


class ThreePhase(NamedTuple):
    """Loss = a (t − T0 − Tr)^b, with T0 and a lognormal and Tr exponential."""

    t0_median_years: float
    t0_sigma: float
    """Of ln T0."""
    tr_mean_years: float
    a_median: float
    a_sigma: float
    """Of ln a."""
    b: float
    gauge_error_mm: float
    """Standard deviation of a reading about the true loss, with the mill's tolerance."""


class LeftOut(StrEnum):
    """Why a reading does not calibrate the fleet."""

    LOCAL = "local"
    RECOATED = "recoated"
    TOO_OLD = "too_old"
    SUSPECT = "suspect"


class Status(StrEnum):
    FITTED = "fitted"
    TOO_THIN = "too_thin"
    NOT_CONVERGED = "not_converged"


@dataclass(frozen=True)
class YearLoss:
    age: int
    p50_mm: float
    p75_mm: float
    p90_mm: float
    p95_mm: float


@dataclass(frozen=True)
class PairFit:
    """Only a FITTED pair sets additions or priors.

    A TOO_THIN pair still has curves if all that it lacks is ships.
    """

    exposures: ExposurePair
    ships: int
    readings: int
    youngest_years: float
    oldest_years: float
    status: Status
    notes: tuple[str, ...]
    """Why the pair is not fitted, or what to bear in mind if it is."""
    p90_at_25_mm: float | None = None
    p90_range_mm: tuple[float, float] | None = None
    """A 90 % confidence interval that allows for the readings of one ship being alike."""
    parameters: dict[str, float] | None = None
    years: tuple[YearLoss, ...] = ()


@dataclass(frozen=True)
class SideAddition:
    """The rules' values are those away from any special zone; None where CSR has no such space."""

    exposure: Exposure
    fleet_mm: float
    classnk_mm: float
    csr_mm: float | None


@dataclass(frozen=True)
class PairAddition:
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
    pairs: tuple[PairPrior, ...]
    """From every reading, for ships that gave none."""
    held_out: tuple[HeldOut, ...]

    def for_ship(self, imo: str) -> tuple[PairPrior, ...]:
        return next((group.pairs for group in self.held_out if imo in group.imos), self.pairs)


@dataclass(frozen=True)
class Calibration:
    pairs: tuple[PairFit, ...]
    one_side: tuple[SideAddition, ...]
    additions: tuple[PairAddition, ...]
    priors: CalibratedPriors
