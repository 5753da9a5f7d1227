"""An assessment in the form that is stored and printed."""

from dataclasses import dataclass
from datetime import date

from hullwatch.equipment.results import EquipmentResults
from hullwatch.fleet.member import Part
from hullwatch.fleet.survey import CoatingGrade
from hullwatch.quantities import Band
from hullwatch.strength.results import SectionTrend, SectionYear


@dataclass(frozen=True)
class Summary:
    """One line of the fleet's status. Figures are of today, at the median, of the worst section."""

    as_of: date
    age: float
    last_survey: date | None
    allowance_used_pct: float | None
    """Of the worst member."""
    modulus_pct: float | None
    """Of the required modulus; the lower of deck and bottom."""
    annual_pf: float | None
    beta: float | None
    basis: str | None
    forecast_to_age: int


@dataclass(frozen=True)
class LimitAge:
    """The age at which a limit is reached; None is beyond the forecast."""

    p05: float | None
    p50: float | None
    p95: float | None


@dataclass(frozen=True)
class PartResult:
    id: str
    part: Part
    compartment: str
    original_mm: float
    allowable_mm: float
    limit_source: str
    limit_is_default: bool
    gauged_mm: float | None
    """The latest trusted gauging of the steel now in the ship."""
    gauged_on: date | None
    condition: str | None
    own_data_share: float
    limit_age: LimitAge


@dataclass(frozen=True)
class CompartmentResult:
    id: str
    kind: str | None
    coating: CoatingGrade | None
    coating_on: date | None
    annual_examination: bool
    members: int
    members_gauged: int
    worst_member: str | None
    """The one with most of its allowance used, whose loss and allowance follow."""
    wastage_mm: Band | None
    allowable_mm: float | None
    allowance_used_pct: float | None
    limit_age: LimitAge
    """Of the member that is likely to get there first."""


@dataclass(frozen=True)
class SectionResult:
    trend: SectionTrend
    """In whole years."""
    today: SectionYear
    z_deck_limit_m3: float
    z_bottom_limit_m3: float
    annual_pf_limit: float


@dataclass(frozen=True)
class Detail:
    prior: str
    law_weights: dict[str, float]
    notes: tuple[str, ...]
    """What is missing or assumed, and what would mend it."""
    compartments: tuple[CompartmentResult, ...]
    sections: tuple[SectionResult, ...]
    parts: tuple[PartResult, ...]
    """In the order of the wastage table's last axis."""
    equipment: EquipmentResults

    @property
    def governing_section(self) -> SectionResult | None:
        """The one most likely to fail today; one that did not converge comes first."""

        def pf(section: SectionResult) -> float:
            return 2.0 if section.today.annual.pf is None else section.today.annual.pf

        return max(self.sections, key=pf, default=None)
