"""One ship's planning problem: her forecast, her stops and her prices."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.condition.outlook import Outlook
from hullwatch.corrosion.limits import Condition
from hullwatch.fleet.ship import DAYS_PER_YEAR, Ship
from hullwatch.fleet.survey import Repair
from hullwatch.planning.calendar import Calendar
from hullwatch.planning.life_cycle import present_value
from hullwatch.planning.prices import Prices
from hullwatch.planning.settings import PlanSettings

_PARTS_AT_ONCE = 2000
_LEAST_ALLOWANCE_MM = 1e-6
_FEW_PARTS = 100


@dataclass(frozen=True, eq=False)
class Problem:
    """Members and compartments are numbered as in the ship."""

    outlook: Outlook
    settings: PlanSettings

    @property
    def ship(self) -> Ship:
        return self.outlook.ship

    @property
    def is_small(self) -> bool:
        """Then one member weighs enough to mislead the estimate, and more is tried on the draws."""
        return len(self.ship.parts) <= _FEW_PARTS

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar.of(self.outlook, self.settings)

    @cached_property
    def prices(self) -> Prices:
        return Prices.of(self.ship, self.settings)

    @cached_property
    def allowable_mm(self) -> Floats:
        """By part, in the precision of the draws."""
        return self.outlook.allowable_mm.astype(np.float32)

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
        found = self.outlook.conditions
        return self.members_of([part for part in found if found[part] is Condition.RENEWAL])

    @cached_property
    def unrepaired_loss_mm(self) -> Floats:
        """By part: at the end and at the plan's confidence, if nothing is done."""
        every_part = np.arange(len(self.ship.parts))
        return np.asarray(self.loss_mm(self.calendar.ages[-1:], (), every_part)[0, 0])

    @cached_property
    def governing_parts(self) -> Indices:
        """Of each member, the part that ends nearest its limit."""
        allowable_mm = np.maximum(self.allowable_mm, _LEAST_ALLOWANCE_MM)
        order = np.lexsort((-self.unrepaired_loss_mm / allowable_mm, self.member_of_part))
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
            yield some, self.outlook.fit.loss_draws_mm(ages.tolist(), planned, some)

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
        years = np.array([(day - self.outlook.today).days / DAYS_PER_YEAR for day in days])
        return present_value(1.0, years[:, np.newaxis], self.settings.discount_rate)
