"""The condition of a ship's equipment, in the form that is stored and printed."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from hullwatch.quantities import Band


@dataclass(frozen=True)
class SternPanelResult:
    """A stern panel's gauged and forecast thickness, against the thickness that it needs."""

    member: str
    location: str
    original_mm: float
    gauged_mm: float | None
    """The latest trusted gauging of the steel now in the ship."""
    gauged_on: date | None
    thickness_mm: Band
    """Forecast for today."""
    thickness_for_frequency_mm: float
    thickness_for_fatigue_mm: float
    required_mm: float
    """The lesser of the two, since meeting either is enough."""
    dry_ratio: float
    """The panel's frequency over the blade rate at today's median thickness, as is `wet_ratio`."""
    wet_ratio: float
    below_on: date | None
    """When it is more likely than not under `required_mm`: the day of the assessment if it is
    already, None if beyond the forecast. The next two are the 5 and 95 % dates."""
    below_earliest: date | None
    below_latest: date | None
    outside_range: tuple[str, ...]
    """How the ship differs from those that the method was drawn from."""

    @property
    def is_gauged_below(self) -> bool:
        return self.gauged_mm is not None and self.gauged_mm < self.required_mm


@dataclass(frozen=True)
class FenderOption:
    """A fender rating at its replacement interval of least life-cycle cost."""

    rated_energy_knm: float
    replace_every_years: int
    cost: float
    """Present value over 50 years, in the currency of the prices."""


@dataclass(frozen=True)
class BerthResult:
    """The risk at a berth today, and when its fenders are due for replacement."""

    id: str
    rated_energy_knm: float
    installed: date
    age_years: float
    fender_pf: float
    """The probability that one berthing today exceeds the fender's capacity."""
    fender_annual_pf: float
    """The probability that at least one of a year's berthings does."""
    hull_pf: float | None
    """The probability that one berthing today damages the hull; None without pressure limits."""
    hull_annual_pf: float | None
    replace_after_years: float
    """Counted from `installed`. It ends on `due`."""
    replace_basis: str
    """The reason for that time, as a phrase: "the interval of least life-cycle cost"."""
    due: date
    best: FenderOption | None
    """The option of least life-cycle cost; None without prices, or if every rating is too small."""


class FailurePattern(StrEnum):
    """The region of the bathtub curve: a failure rate that falls, stays constant or rises."""

    EARLY = "early"
    RANDOM = "random"
    """The records do not tell the failure rate from a constant one."""
    WEAR_OUT = "wear_out"

    @property
    def label(self) -> str:
        return self.value.replace("_", "-")


@dataclass(frozen=True)
class WeibullFit:
    """A Weibull distribution of part lives, with R(t) = exp(−(t / scale_hours)^shape)."""

    shape: float
    shape_low: float
    """With shape_high, the 90 % confidence interval."""
    shape_high: float
    scale_hours: float
    mean_life_hours: float
    pattern: FailurePattern


@dataclass(frozen=True)
class MachineryResult:
    """Whether a fitted part is likely to last until its next overhaul."""

    id: str
    part: str
    load_group: str | None
    records: int
    """The number of parts of its kind and group on record, of which `exchanged` were exchanged."""
    exchanged: int
    mtbf_hours: float | None
    """The mean time between failures; None until a part has been exchanged."""
    weibull: WeibullFit | None
    """None if the records allow no fit; their own survival curve is then used."""
    running_hours: float
    """Its hours today, estimated from the stated hours a year."""
    next_overhaul: date
    hours_at_overhaul: float
    """Its hours at the next overhaul, or today if the overhaul is overdue."""
    reliability_at_overhaul: float | None
    """The share of such parts that last so long; None if the records cannot tell."""
    reliability_target: float
    hours_at_target: float | None
    """When the reliability falls to the target; None if the records cannot tell."""
    due: date | None
    """When it reaches `hours_at_target`, if that is before the overhaul; else None."""


@dataclass(frozen=True)
class EquipmentResults:
    """The results for all of a ship's equipment, with notes for the user."""

    stern_panels: tuple[SternPanelResult, ...] = ()
    berths: tuple[BerthResult, ...] = ()
    parts: tuple[MachineryResult, ...] = ()
    notes: tuple[str, ...] = ()
