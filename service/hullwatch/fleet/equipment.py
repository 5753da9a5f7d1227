"""Equipment that an owner may record beside the hull: the [equipment] table of a ship file.

References
----------
Murata and Sato, "Optimal design of fenders by reliability-based design, and the probability of ship
damage" (in Japanese; the title is translated).
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from enum import StrEnum
from typing import Annotated, TypeAlias

from msgspec import Meta

from hullwatch.fleet.repair import Repair
from hullwatch.quantities import Probability

MAX_RUNNING_HOURS = 500_000
MAX_PARTS_PER_RECORD = 100_000
_MAX_FENDER_ROWS = 200
_DEFAULT_RELIABILITY_TARGET = 0.9
"""An assumption."""

Name: TypeAlias = Annotated[str, Meta(pattern=r"\S", max_length=200)]
_Side: TypeAlias = Annotated[float, Meta(ge=0.1, le=20)]
_Energy: TypeAlias = Annotated[float, Meta(ge=1, le=100_000)]
_Money: TypeAlias = Annotated[float, Meta(gt=0, le=1e15)]
_Tonnes: TypeAlias = Annotated[float, Meta(ge=0, le=700_000)]
_Hours: TypeAlias = Annotated[float, Meta(ge=0, le=MAX_RUNNING_HOURS)]

TrafficClass: TypeAlias = tuple[
    Annotated[float, Meta(ge=1, le=700_000)], _Tonnes, Annotated[float, Meta(ge=0, le=1e6)]
]
"""Mean deadweight in tonnes, its standard deviation, and the share of calls."""
Price: TypeAlias = tuple[_Energy, _Money]
"""A rated energy in kNm, and what such fenders cost fitted."""


@dataclass(frozen=True, kw_only=True)
class Propeller:
    """The propeller and the engine that drives it."""

    blades: Annotated[int, Meta(ge=2, le=9)]
    shaft_rpm: Annotated[float, Meta(ge=20, le=3000)]
    engine_ps: Annotated[float, Meta(ge=10, le=150_000)]
    """The output of the main engine, in metric horsepower."""


@dataclass(frozen=True, kw_only=True)
class Panel:
    """Shell plating between frames and stringers."""

    short_side_m: _Side
    long_side_m: _Side
    tank_head_m: Annotated[float, Meta(ge=0, le=50)]
    """The head of the water inside the panel; zero if the inside is dry."""

    def __post_init__(self) -> None:
        if self.short_side_m > self.long_side_m:
            raise ValueError("short_side_m is longer than long_side_m. Swap them.")


@dataclass(frozen=True, kw_only=True)
class SternPanel(Panel):
    """A panel near the propeller, and the id of the member that it is part of."""

    member: Name


@dataclass(frozen=True)
class MeanAndStd:
    """The mean and standard deviation of a random variable, in that variable's unit."""

    mean: Annotated[float, Meta(ge=0.01, le=100)]
    std: Annotated[float, Meta(ge=0.001, le=100)]


@dataclass(frozen=True)
class BerthingFactors:
    """The random factors of a berthing. The defaults are Murata and Sato's Table 1.

    Each of the first four multiplies a power of the deadweight in tonnes (eq. 2 to 5).
    """

    displacement: MeanAndStd = MeanAndStd(2.131, 0.156)
    """Times DWT^0.957, it gives the ship's mass in tonnes."""
    velocity: MeanAndStd = MeanAndStd(2.04, 0.714)
    """Times DWT^−0.338, it gives the berthing speed in m/s."""
    virtual_mass: MeanAndStd = MeanAndStd(1.491, 0.054)
    eccentricity: MeanAndStd = MeanAndStd(0.621, 0.019)
    capacity: MeanAndStd = MeanAndStd(0.997, 0.031)
    """The true capacity of a new fender over its rated energy."""


@dataclass(frozen=True)
class HullClass:
    """The strength of the sides of ships from one deadweight up to the next class."""

    pressure_limit_kpa: Annotated[float, Meta(ge=10, le=10_000)]
    from_deadweight_t: _Tonnes = 0.0
    damage_cost: _Money | None = None
    """The cost of one damaged hull, in the currency of the fender's prices."""


@dataclass(frozen=True, kw_only=True)
class Fender:
    """A fender, the ships that berth against it, and what it costs."""

    rated_energy_knm: _Energy
    """The energy that it absorbs when new."""
    traffic: tuple[TrafficClass, ...] = ()
    berthings_per_year: Annotated[float, Meta(ge=1, le=20_000)]
    life_years: MeanAndStd = MeanAndStd(17.951, 6.285)
    """The time until 85 % of the capacity is left. The default is Murata and Sato's eq. 7."""
    factors: BerthingFactors = field(default_factory=BerthingFactors)
    rated_reaction_kn: Annotated[float, Meta(ge=1, le=100_000)] | None = None
    rated_strain_pct: Annotated[float, Meta(ge=20, le=75)] = 47.5
    """The strain at which it has absorbed its capacity."""
    panel_area_m2: Annotated[float, Meta(ge=0.01, le=500)] | None = None
    """The area of the frontal panel, which spreads the reaction over the hull."""
    hulls: tuple[HullClass, ...] = ()
    prices: tuple[Price, ...] = ()

    def __post_init__(self) -> None:
        if problems := self._general_problems() + self._hull_problems() + self._cost_problems():
            raise ValueError(" ".join(problems))

    def _general_problems(self) -> list[str]:
        problems = []
        if max(map(len, (self.traffic, self.hulls, self.prices))) > _MAX_FENDER_ROWS:
            problems.append(f"traffic, hulls and prices take {_MAX_FENDER_ROWS} rows each at most.")
        if self.traffic and not any(share for *_, share in self.traffic):
            problems.append("Every share in traffic is zero. Give each class's share of calls.")
        if self.life_years.mean < 1:
            problems.append("life_years.mean must be one year or more.")
        return problems

    def _hull_problems(self) -> list[str]:
        problems = []
        given = [self.rated_reaction_kn, self.panel_area_m2, self.hulls]
        if any(given) and not all(given):
            problems.append("Hull damage needs all of rated_reaction_kn, panel_area_m2 and hulls.")
        starts = [hull.from_deadweight_t for hull in self.hulls]
        if starts and (starts[0] != 0 or starts != sorted(set(starts))):
            problems.append("In hulls, from_deadweight_t must start at 0 and rise.")
        return problems

    def _cost_problems(self) -> list[str]:
        problems = []
        ratings = [rating for rating, _ in self.prices]
        if ratings and self.rated_energy_knm not in ratings:
            problems.append(f"prices has no row for {self.rated_energy_knm:g} kNm. Add it.")
        if len(set(ratings)) < len(ratings):
            problems.append("prices has two rows for one rating. Keep one.")
        if any((hull.damage_cost is None) == bool(self.prices) for hull in self.hulls):
            problems.append(
                "Give prices and every hull's damage_cost, in one currency, or none of them."
            )
        return problems


@dataclass(frozen=True, kw_only=True)
class Berth(Fender):
    """The fenders of a berth that the ship uses. Without `traffic`, every call is her own."""

    id: Name
    installed: date


class PartStatus(StrEnum):
    """Whether a machinery part's life had ended at its recorded hours."""

    EXCHANGED = "exchanged"
    IN_SERVICE = "in_service"


@dataclass(frozen=True)
class OverhaulRecord:
    """`count` parts of one kind that were exchanged at, or still ran after, so many hours."""

    part: Name
    """The kind of part, such as "exhaust valve"."""
    running_hours: _Hours
    status: PartStatus
    load_group: Name | None = None
    """The duty that the parts ran under, by which groups are compared."""
    count: Annotated[int, Meta(ge=1, le=MAX_PARTS_PER_RECORD)] = 1
    last_sound_hours: _Hours | None = None
    """Of a part found worn at an overhaul: its hours when last passed, or 0 if never opened."""

    def __post_init__(self) -> None:
        if self.status is PartStatus.EXCHANGED and self.running_hours < 1:
            raise ValueError("an exchanged part needs running_hours of 1 or more.")
        if self.last_sound_hours is None:
            return
        if self.status is PartStatus.IN_SERVICE:
            raise ValueError("last_sound_hours is for exchanged parts only. Leave it out here.")
        if self.last_sound_hours > self.running_hours:
            raise ValueError("last_sound_hours is more than running_hours. Correct one.")


@dataclass(frozen=True)
class MachineryCase:
    """Records to be studied apart from any ship."""

    overhaul_records: tuple[OverhaulRecord, ...]
    reliability_target: Probability = _DEFAULT_RELIABILITY_TARGET


@dataclass(frozen=True, kw_only=True)
class FittedPart:
    """A part now running in the ship."""

    id: Name
    part: Name
    """The kind of part, as the overhaul records name it."""
    load_group: Name | None = None
    """None takes the records of every group together."""
    running_hours: _Hours
    """Its hours since new, as read on `hours_read_on`."""
    hours_read_on: date
    hours_per_year: Annotated[float, Meta(ge=1, le=8784)]
    next_overhaul: date
    reliability_target: Probability = _DEFAULT_RELIABILITY_TARGET
    """The least acceptable share of such parts that last until the next overhaul."""

    def __post_init__(self) -> None:
        if self.next_overhaul <= self.hours_read_on:
            raise ValueError("next_overhaul is not after hours_read_on. Give the coming overhaul.")


@dataclass(frozen=True)
class Equipment:
    """All the equipment on record for one ship."""

    propeller: Propeller | None = None
    stern_panels: tuple[SternPanel, ...] = ()
    berths: tuple[Berth, ...] = ()
    parts: tuple[FittedPart, ...] = ()
    overhaul_records: tuple[OverhaulRecord, ...] = ()

    def after(self, repairs: Iterable[Repair]) -> "Equipment":
        """Return the equipment as these repairs, oldest first, have left it.

        The ship file holds where it was written later than the replacement.
        """
        berths = {berth.id: berth for berth in self.berths}
        parts = {part.id: part for part in self.parts}
        for day, new in ((r.date, new) for r in repairs for new in r.replacements):
            if berth := berths.get(new.id):
                berths[new.id] = replace(berth, installed=max(berth.installed, day))
            elif (part := parts.get(new.id)) and day >= part.hours_read_on:
                # An overhaul that has passed is taken as overdue, and no longer as coming.
                overhaul = max(new.next_overhaul or part.next_overhaul, day + timedelta(days=1))
                parts[new.id] = replace(
                    part, running_hours=0.0, hours_read_on=day, next_overhaul=overhaul
                )
        return replace(self, berths=tuple(berths.values()), parts=tuple(parts.values()))
