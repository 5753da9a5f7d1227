"""One ship on one day: what was measured, and what the fit makes of it."""

import math
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.condition.coatings import Coating, latest_coatings
from hullwatch.condition.screening import Screening
from hullwatch.condition.wastage import WastageTable, loss_bands_mm
from hullwatch.corrosion.fit import CorrosionFit
from hullwatch.corrosion.limits import Condition, Limit
from hullwatch.fleet.history import History
from hullwatch.fleet.ship import Ship
from hullwatch.girder.results import SectionTrend, SectionYear
from hullwatch.girder.trend import section_trends
from hullwatch.reliability.settings import AnnualModel

LEAST_FINAL_AGE = 30
LEAST_YEARS_AHEAD = 10
JUST_AFTER_YEARS = 1e-3
"""Under a day: past the repairs of that date, and before anything of the next."""

_PARTS_AT_ONCE = 2000


@dataclass(frozen=True)
class Outlook:
    """What rules, plans and reports read. Each costly figure is worked out once, on first use."""

    history: History
    today: date
    screening: Screening
    fit: CorrosionFit
    limits: tuple[Limit, ...]
    annual_model: AnnualModel

    @property
    def ship(self) -> Ship:
        return self.history.ship

    @property
    def age(self) -> float:
        return self.ship.age_on(self.today) + JUST_AFTER_YEARS

    @cached_property
    def ages(self) -> Floats:
        """Whole years, today, and both sides of each renewal, so that no step is smoothed over."""
        final = max(LEAST_FINAL_AGE, math.ceil(self.age + LEAST_YEARS_AHEAD))
        renewals = [self.ship.age_on(r.date) for r in self.history.repairs if r.renewed]
        after = [age + JUST_AFTER_YEARS for age in renewals]
        return np.unique([*range(final + 1), self.age, *renewals, *after])

    @cached_property
    def coatings(self) -> dict[str, Coating]:
        return latest_coatings(self.history)

    @cached_property
    def conditions(self) -> dict[int, Condition]:
        """By part index, for the parts that have a trusted gauging."""
        return {
            index: self.limits[index].condition(gauging.mean_mm)
            for index, gauging in self.screening.latest.items()
        }

    @cached_property
    def parts_by_location(self) -> dict[str, list[int]]:
        located: dict[str, list[int]] = {c.id: [] for c in self.ship.compartments}
        for index, part in enumerate(self.ship.parts):
            located.setdefault(self.ship.location_of(part.member), []).append(index)
        return located

    @cached_property
    def allowable_mm(self) -> Floats:
        return np.array([limit.allowable_mm for limit in self.limits])

    @cached_property
    def limit_ages(self) -> Floats:
        """Shaped (3, parts): when each part reaches its limit; infinite beyond the forecast."""
        return self.wastage.ages_reaching(self.allowable_mm, self.age)

    @property
    def wastage(self) -> WastageTable:
        return self._projection[0]

    @property
    def sections(self) -> tuple[SectionTrend, ...]:
        """Each with one entry per age in `ages`."""
        return self._projection[1]

    def years_ahead(self, section: SectionTrend) -> tuple[SectionYear, ...]:
        """Today, then each later whole year."""
        return section.years[int(np.searchsorted(self.ages, self.age)) :]

    @cached_property
    def _projection(self) -> tuple[WastageTable, tuple[SectionTrend, ...]]:
        """One pass over the draws, which are too large to keep: the girder first, then the rest."""
        in_girder = np.array([part.member.strip is not None for part in self.ship.parts], bool)
        bands_mm = np.empty((len(self.ages), 3, len(in_girder)), dtype=np.float32)

        def draw(parts: Indices) -> Floats:
            draws_mm = self.fit.loss_draws_mm(self.ages.tolist(), parts=parts)
            bands_mm[:, :, parts] = loss_bands_mm(draws_mm)
            return draws_mm

        sections: tuple[SectionTrend, ...] = ()
        if in_girder.any():
            girder = replace(self.ship, members=tuple(m for m in self.ship.members if m.strip))
            sections = section_trends(
                girder, self.ages.tolist(), draw(np.flatnonzero(in_girder)), self.annual_model
            )
        others = np.flatnonzero(~in_girder)
        for start in range(0, len(others), _PARTS_AT_ONCE):
            draw(others[start : start + _PARTS_AT_ONCE])
        return WastageTable(self.ages, bands_mm), sections
