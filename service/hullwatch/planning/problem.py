"""One ship's planning problem: her forecast, her dockings and her prices."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import islice, takewhile

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.assessment.assessment import Assessment
from hullwatch.class_rules.survey_calendar import class_dockings, special_surveys
from hullwatch.class_rules.wastage_limits import Condition, allowance_used_pct
from hullwatch.discounting import present_value
from hullwatch.fleet.dates import add_months, years_between
from hullwatch.fleet.repair import Repair
from hullwatch.fleet.ship import Ship
from hullwatch.planning.prices import Prices
from hullwatch.settings import PlanSettings

MAX_DOCKINGS = 16

_LEAST_MONTHS_AHEAD = 36
_LEAST_MONTHS_APART = 12


_PARTS_AT_ONCE = 2000
_FEW_PARTS = 100


@dataclass(frozen=True, eq=False)
class Calendar:
    """The days on which work can be done, from today to the end of service."""

    dockings: tuple[date, ...]
    """Today, then each later scheduled docking. Work that cannot wait is done today, so today
    counts as an unscheduled docking unless one is scheduled for it."""
    scheduled: tuple[date, ...]
    end: date
    ages: Floats
    """At each docking, before its work, and at the end."""
    notes: tuple[str, ...]

    @classmethod
    def of(cls, assessment: Assessment) -> "Calendar":
        ship, today, settings = assessment.ship, assessment.today, assessment.settings.plan
        end, notes = _end_of_service(ship, today, settings)
        coming = takewhile(lambda day: day < end, _dockings(ship, today, settings))
        scheduled = list(islice(coming, MAX_DOCKINGS + 1))
        if len(scheduled) > MAX_DOCKINGS:
            end = scheduled.pop()
            notes.append(f"The plan covers {MAX_DOCKINGS} dockings at most, so it stops at {end}.")
        if assumed := [day for day in scheduled if day not in ship.dockings]:
            notes.append(
                f"Dockings from {assumed[0]} on are assumed from her class cycle: give `dockings` "
                "in her ship file."
            )
        dockings = tuple(sorted({today, *scheduled}))
        ages = np.array([assessment.age, *(ship.age_on(day) for day in (*dockings[1:], end))])
        return cls(dockings, tuple(scheduled), end, ages, tuple(notes))

    @property
    def first_scheduled(self) -> int:
        """The place in `dockings` of the first scheduled one; every later one is scheduled too."""
        return len(self.dockings) - len(self.scheduled)

    @property
    def interval_ends(self) -> tuple[date, ...]:
        """For each docking, the day until which its work must last."""
        return (*self.dockings[1:], self.end)


def _end_of_service(ship: Ship, today: date, settings: PlanSettings) -> tuple[date, list[str]]:
    """A ship that is still monitored is taken to trade on, whatever her file says."""
    if ship.end_of_service and ship.end_of_service > today:
        return ship.end_of_service, []
    end = next(special_surveys(ship, add_months(today, _LEAST_MONTHS_AHEAD)))
    if ship.end_of_service:
        reason = f"She is past her end of service, {ship.end_of_service}"
    else:
        reason = "Her ship file gives no `end_of_service`"
        end = max(end, add_months(ship.delivered, round(12 * settings.service_life_years)))
    return end, [f"{reason}, so the plan runs to {end}, age {ship.age_on(end):.0f}."]


def _dockings(ship: Ship, today: date, settings: PlanSettings) -> Iterator[date]:
    """Those of her file, then those of her class cycle, without end."""
    yield from sorted({day for day in ship.dockings if day >= today})
    earliest = max([today, *(add_months(day, _LEAST_MONTHS_APART) for day in ship.dockings)])
    from_age_years = settings.intermediate_docking_from_age_years
    of_cycle = class_dockings(ship, add_months(today, -1), from_age_years)
    yield from (day for day in of_cycle if day >= earliest)


@dataclass(frozen=True, eq=False)
class PlanningProblem:
    """Members and compartments are numbered as in the ship."""

    assessment: Assessment

    @property
    def settings(self) -> PlanSettings:
        return self.assessment.settings.plan

    @property
    def ship(self) -> Ship:
        return self.assessment.ship

    @property
    def is_small(self) -> bool:
        """Then one member weighs enough to mislead the estimate, and more is tried on the draws."""
        return len(self.ship.parts) <= _FEW_PARTS

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar.of(self.assessment)

    @cached_property
    def prices(self) -> Prices:
        return Prices.of(self.ship, self.settings)

    @cached_property
    def allowable_mm(self) -> Floats:
        """By part, in the precision of the draws."""
        return self.assessment.allowable_mm.astype(np.float32)

    @cached_property
    def member_places(self) -> dict[str, int]:
        return {member.id: place for place, member in enumerate(self.ship.members)}

    @cached_property
    def compartment_places(self) -> dict[str, int]:
        return {compartment.id: place for place, compartment in enumerate(self.ship.compartments)}

    @cached_property
    def member_of_part(self) -> Indices:
        return np.array([self.member_places[part.member.id] for part in self.ship.parts], np.intp)

    @cached_property
    def faces(self) -> Indices:
        """(2, members): the compartment on each side; -1 for sea, air and a repeated one."""
        sides = [(member.side_a, member.side_b) for member in self.ship.members]
        places = [[self.compartment_places.get(side, -1) for side in pair] for pair in sides]
        faces = np.array(places, np.intp).reshape(-1, 2).T
        faces[1, faces[0] == faces[1]] = -1
        return faces

    @cached_property
    def gauged_below_limit(self) -> Flags:
        """By member. A measurement condemns steel, whatever the fit makes of it."""
        found = self.assessment.conditions
        return self.members_of([part for part in found if found[part] is Condition.RENEWAL])

    @cached_property
    def unrepaired_loss_mm(self) -> Floats:
        """By part: at the end and at the plan's confidence, if nothing is done."""
        every_part = np.arange(len(self.ship.parts))
        return np.asarray(self.loss_mm(self.calendar.ages[-1:], (), every_part)[0, 0])

    @cached_property
    def governing_parts(self) -> Indices:
        """Of each member, the part that ends nearest its limit."""
        used_pct = allowance_used_pct(self.unrepaired_loss_mm, self.allowable_mm)
        order = np.lexsort((-used_pct, self.member_of_part))
        return order[np.unique(self.member_of_part[order], return_index=True)[1]]

    @cached_property
    def at_risk(self) -> Flags:
        """The members that need renewing before the end if nothing else is done."""
        passed = self.unrepaired_loss_mm > self.allowable_mm
        return self.members_of(passed) | self.gauged_below_limit

    def members_of(self, parts: Flags | Indices | list[int]) -> Flags:
        members = np.zeros(len(self.ship.members), bool)
        members[self.member_of_part[parts]] = True
        return members

    def members_named(self, ids: Iterable[str]) -> Flags:
        members = np.zeros(len(self.ship.members), bool)
        members[[self.member_places[name] for name in ids]] = True
        return members

    def member_ids(self, members: Flags | Indices) -> tuple[str, ...]:
        places = np.arange(len(self.ship.members))[members]
        return tuple(self.ship.members[place].id for place in places)

    def draws_mm(
        self, ages: Floats, planned: Sequence[Repair], parts: Indices
    ) -> Iterator[tuple[Indices, Floats]]:
        """Some parts at a time, so that memory stays bounded, with (ages, draws, those parts)."""
        for first in range(0, len(parts), _PARTS_AT_ONCE):
            some = parts[first : first + _PARTS_AT_ONCE]
            yield some, self.assessment.fit.loss_draws_mm(ages.tolist(), planned, some)

    def loss_mm(self, ages: Floats, planned: Sequence[Repair], parts: Indices) -> Floats:
        """(2, ages, parts): the loss at the plan's confidence, and the mean loss."""
        blocks = [self.summarise(draws) for _, draws in self.draws_mm(ages, planned, parts)]
        return np.concatenate([np.empty((2, len(ages), 0), np.float32), *blocks], axis=-1)

    def over_limit(self, parts: Indices, draws_mm: Floats) -> Flags:
        """(ages, parts): as `loss_mm` over the allowance, but by counting, which is faster."""
        within = (draws_mm <= self.allowable_mm[parts]).sum(axis=1, dtype=np.int16)
        return np.asarray(within <= self.rank(draws_mm.shape[1]))

    def summarise(self, draws_mm: Floats) -> Floats:
        """(ages, draws, parts) to (2, ages, parts), as `loss_mm`."""
        ordered = draws_mm.transpose(0, 2, 1).copy()
        ordered.sort()
        return np.stack([ordered[..., self.rank(draws_mm.shape[1])], ordered.mean(axis=-1)])

    def rank(self, draws: int) -> int:
        """The place, best first, of the draw that the plan is designed for."""
        return int(np.ceil(round(self.settings.confidence * draws, 6))) - 1

    def discount(self, days: Sequence[date]) -> Floats:
        """Today's value of one unit spent on each day."""
        years = np.array([years_between(self.assessment.today, day) for day in days])
        return present_value(1.0, years[:, np.newaxis], self.settings.discount_rate)
