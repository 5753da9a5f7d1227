"""The days on which work can be done, from today to the end of service."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import islice, takewhile

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.condition.outlook import Outlook
from hullwatch.condition.survey_cycle import add_months, special_surveys
from hullwatch.fleet.ship import Ship
from hullwatch.planning.settings import PlanSettings

MAX_DOCKINGS = 16

_HALF_CYCLE_MONTHS = 30
_LEAST_MONTHS_AHEAD = 36
_LEAST_MONTHS_APART = 12


@dataclass(frozen=True, eq=False)
class Calendar:
    stops: tuple[date, ...]
    """Today, for what cannot wait, then each later docking."""
    dockings: tuple[date, ...]
    end: date
    ages: Floats
    """At each stop, before its work, and at the end."""
    notes: tuple[str, ...]

    @classmethod
    def of(cls, outlook: Outlook, settings: PlanSettings) -> "Calendar":
        ship, today = outlook.ship, outlook.today
        end, notes = _end_of_service(ship, today, settings)
        coming = takewhile(lambda day: day < end, _dockings(ship, today, settings))
        dockings = list(islice(coming, MAX_DOCKINGS + 1))
        if len(dockings) > MAX_DOCKINGS:
            end = dockings.pop()
            notes.append(f"The plan covers {MAX_DOCKINGS} dockings at most, so it stops at {end}.")
        if assumed := [day for day in dockings if day not in ship.dockings]:
            notes.append(
                f"Dockings from {assumed[0]} on are assumed from her class cycle: give `dockings` "
                "in her ship file."
            )
        stops = tuple(sorted({today, *dockings}))
        ages = np.array([outlook.age, *(ship.age_on(day) for day in (*stops[1:], end))])
        return cls(stops, tuple(dockings), end, ages, tuple(notes))

    @property
    def first_docking(self) -> int:
        """Its place in `stops`; every later stop is a docking too."""
        return len(self.stops) - len(self.dockings)

    @property
    def interval_ends(self) -> tuple[date, ...]:
        """For each stop, the day until which its work must last."""
        return (*self.stops[1:], self.end)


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
    for special in special_surveys(ship, add_months(today, -1)):
        halfway = add_months(special, -_HALF_CYCLE_MONTHS)
        if (
            halfway >= earliest
            and ship.age_on(halfway) >= settings.intermediate_docking_from_age_years
        ):
            yield halfway
        if special >= earliest:
            yield special
