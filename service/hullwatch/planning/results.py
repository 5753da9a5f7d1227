"""A plan and its budget, as they are printed and reported. Costs are in the plan's currency."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from hullwatch.fleet.defect import Defect
from hullwatch.fleet.member import Part
from hullwatch.fleet.place import Place
from hullwatch.fleet.survey import ReadingType
from hullwatch.quantities import Band


class Reason(StrEnum):
    """Why a piece of work is in a plan."""

    GAUGED = "gauged"
    """Gauged below its renewal thickness."""
    WASTAGE = "wastage"
    """Forecast to pass its renewal thickness before the next docking."""
    GIRDER = "girder"
    """For the hull girder: modulus, flange area or failure probability."""
    POOR_COATING = "poor_coating"
    AVOIDS_RENEWAL = "avoids_renewal"
    PERIODIC = "periodic"
    ASKED = "asked"
    """Named by the user in a what-if."""


@dataclass(frozen=True)
class Recoating:
    """The recoating of one compartment, with its reason as a code and as a sentence."""

    compartment: str
    area_m2: float
    cost: float
    estimated: bool
    """True when the area rests on a placeholder size."""
    reason: Reason
    why: str


@dataclass(frozen=True)
class Renewal:
    """The renewal of one member, with its reason as a code and as a sentence."""

    member: str
    compartment: str
    area_m2: float
    """One face of the plate, or of the web and flange."""
    tonnes: float
    cost: float
    estimated: bool
    """True when area and weight rest on a placeholder size."""
    gauged: bool
    """False when the steel to be cut out has no trusted gauging."""
    reason: Reason
    why: str
    thickness_mm: float
    """That of the plate or web to order: as built, or as last renewed if that is thicker."""
    flange_thickness_mm: float | None


@dataclass(frozen=True)
class Docking:
    """A day on which work may be done. Costs are at today's prices, not discounted."""

    date: datetime.date
    age: float
    """The ship's age in years."""
    scheduled: bool
    """False for work outside her scheduled dockings, such as what cannot wait for one."""
    recoatings: tuple[Recoating, ...]
    renewals: tuple[Renewal, ...]
    area_recoated_m2: float
    tonnes_renewed: float
    cost: float


@dataclass(frozen=True)
class SectionState:
    """A section's moduli and annual failure probability at one age, which is in years."""

    age: float
    z_deck_m3: Band
    z_bottom_m3: Band
    annual_pf: float | None
    """The mean over the forecast; None where the solver did not converge."""
    annual_pf_at_median: float | None = None


@dataclass(frozen=True)
class PlannedSection:
    """A section's limits, and its strength over the years under a strategy."""

    name: str
    least_z_deck_m3: float
    """The limit of the deck modulus. The next two fields are limits too."""
    least_z_bottom_m3: float
    pf_limit: float
    states: tuple[SectionState, ...]
    """From today to the end of service, with both sides of each docking that renews steel."""


@dataclass(frozen=True)
class Breach:
    """A limit that a strategy does not hold at the plan's confidence."""

    rule: str
    """The alert rule whose limit it is."""
    location: str
    by: datetime.date
    """The first of the days checked, which include every docking, on which it is passed."""
    message: str


@dataclass(frozen=True)
class Costs:
    """The life-cycle costs of a strategy, discounted to today."""

    coating: float
    steel: float
    failure: float | None
    """The expected cost; None without a section, or where the probability did not converge."""
    total: float


@dataclass(frozen=True)
class Strategy:
    """One list of work until the end of service, with its costs and the limits that it breaks."""

    name: str
    """plan, do_nothing, renew_only, recoat_every_3_years, recoat_every_5_years, what_if or
    what_if_with_renewals."""
    title: str
    holds: bool
    """True when there are no breaches."""
    breaches: tuple[Breach, ...]
    costs: Costs
    lowest_modulus_pct: float | None
    """As a share of the required modulus, at the plan's confidence; None without a section."""
    highest_annual_pf: float | None
    """None without a section, or where the probability did not converge."""
    dockings: tuple[Docking, ...]
    """In date order: every scheduled docking, with or without work, and any other day with work."""
    sections: tuple[PlannedSection, ...]
    highest_pf_at_median: float | None = None
    """As `highest_annual_pf`, but at the median wastage, which is what the plan holds."""
    to_gauge: tuple[str, ...] = ()
    """Sentences on the girder limits that may be passed only by the loss of ungauged steel."""


@dataclass(frozen=True)
class GaugingTarget:
    """A member that the next survey should gauge, and why."""

    member: str
    compartment: str
    probability_near_limit: float
    """The probability of substantial corrosion or worse by `Plan.gauge_by`."""
    strength_share: float
    """Its share of the uncertainty of the hull girder's strength, as a fraction."""
    last_gauged: datetime.date | None
    why: str


@dataclass(frozen=True)
class PlannedDefect:
    """An open defect, and when to mend it. That work is not priced."""

    defect: Defect
    docking: datetime.date | None
    """None if it cannot wait for one."""
    message: str


@dataclass(frozen=True)
class PlannedSpot:
    """A pit, groove, edge or single reading below its limit. It cannot wait, and is not priced."""

    member: str
    part: Part
    compartment: str
    place: Place
    type: ReadingType
    date: datetime.date
    gauged_mm: float
    minimum_mm: float
    action: str
    """What the yard is to do: "repair", "gauge first", or "renewed with the member"."""


@dataclass(frozen=True)
class Plan:
    """A ship's recommended strategy, its alternatives, and where to gauge next."""

    imo: str
    name: str
    today: datetime.date
    end_of_service: datetime.date
    confidence: float
    discount_rate: float
    currency: str
    verdict: str
    """Whether the plan holds the limits, in a sentence or two."""
    cannot_wait: tuple[str, ...]
    """What must be done before any docking, in sentences."""
    recommended: Strategy
    alternatives: tuple[Strategy, ...]
    what_if: Strategy | None
    """The work that the user proposed, with nothing added."""
    defects: tuple[PlannedDefect, ...]
    """Every open one, soonest first. Those that cannot wait are also in `cannot_wait`."""
    spots: tuple[PlannedSpot, ...]
    """Those of the `local_corrosion` alerts, by compartment and member."""
    is_condition_known: bool
    """False if no steel is on record, or all her gaugings are suspect."""
    gauge_by: datetime.date
    """From today to the end of service. `gauge_when` says it in words."""
    gauging_overdue_since: datetime.date | None
    """The due date of a gauging survey that she has missed."""
    gauge_next: tuple[GaugingTarget, ...]
    """Most useful first."""
    placeholders: tuple[str, ...]
    """The keys of the [plan] table that were used at their placeholder values."""
    notes: tuple[str, ...]
    """Assumptions, and where the plan departs from an alert, in sentences."""
    is_archived: bool = False

    @property
    def next_docking(self) -> Docking | None:
        """The recommended strategy's first scheduled docking, if she has one left."""
        return next((docking for docking in self.recommended.dockings if docking.scheduled), None)

    def is_urgent(self, docking: Docking) -> bool:
        """Return whether this is the work that cannot wait for a docking."""
        return not docking.scheduled and docking.date == self.today

    def defects_at(self, docking: Docking) -> list[PlannedDefect]:
        """Return the defects that wait for this docking."""
        return [each for each in self.defects if each.docking == docking.date]

    @property
    def gauge_when(self) -> str:
        """A phrase to follow "Gauge", such as "by 2028-12-01"."""
        if self.gauging_overdue_since:
            return f"now (overdue since {self.gauging_overdue_since})"
        if self.gauge_by >= self.end_of_service:
            return "before her end of service"
        return f"by {self.gauge_by}" if self.gauge_by > self.today else "now"


@dataclass(frozen=True)
class BudgetYear:
    """The cost of one calendar year's work at today's prices, not discounted."""

    year: int
    coating: float
    steel: float
    total: float


@dataclass(frozen=True)
class ShipBudget:
    """The cost of a ship's recommended strategy, by calendar year."""

    imo: str
    name: str
    holds: bool
    cannot_wait: tuple[str, ...]
    placeholders: tuple[str, ...]
    years: tuple[BudgetYear, ...]
    """Only the years with work, in order."""
    open_defects: int
    """Their repair is not in the costs."""

    @classmethod
    def of(cls, plan: Plan) -> "ShipBudget":
        """Add up the costs of a plan's recommended dockings by calendar year."""
        years = _by_year(
            (s.date.year, sum(r.cost for r in s.recoatings), sum(r.cost for r in s.renewals))
            for s in plan.recommended.dockings
            if s.cost
        )
        holds = plan.recommended.holds
        return cls(
            plan.imo,
            plan.name,
            holds,
            plan.cannot_wait,
            plan.placeholders,
            years,
            len(plan.defects),
        )


def fleet_budget(ships: Iterable[ShipBudget]) -> tuple[BudgetYear, ...]:
    """Add up the ships' budgets, and return the years that have work, in order."""
    return _by_year((each.year, each.coating, each.steel) for ship in ships for each in ship.years)


def _by_year(costs: Iterable[tuple[int, float, float]]) -> tuple[BudgetYear, ...]:
    coating: dict[int, float] = defaultdict(float)
    steel: dict[int, float] = defaultdict(float)
    for year, of_coating, of_steel in costs:
        coating[year] += of_coating
        steel[year] += of_steel
    return tuple(
        BudgetYear(year, coating[year], steel[year], coating[year] + steel[year])
        for year in sorted(coating)
    )
