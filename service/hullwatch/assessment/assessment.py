"""One ship on one day: what was measured, what is forecast, and the limits of both."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.assessment.copies import Copy
from hullwatch.assessment.screening import Screening, screen
from hullwatch.assessment.wastage import WastageTable
from hullwatch.bands import loss_bands_mm
from hullwatch.class_rules.coating import coating_grade
from hullwatch.class_rules.wastage_limits import Condition, Limit, wastage_limits
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.forecast.fit import CorrosionFit, fit_corrosion
from hullwatch.fleet.history import History
from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation
from hullwatch.settings import AnnualModel, AssessmentSettings
from hullwatch.strength.girder import section_trends
from hullwatch.strength.results import SectionTrend, SectionYear

LEAST_FINAL_AGE = 30
LEAST_YEARS_AHEAD = 10
JUST_AFTER_YEARS = 1e-3
"""Under a day: past the repairs of that date, and before anything of the next."""

_PARTS_AT_ONCE = 2000


@dataclass(frozen=True)
class Coating:
    grade: CoatingGrade
    date: date
    seen: CoatingObservation | None
    """None when the grade is GOOD because the compartment was recoated that day."""


def latest_coatings(history: History) -> dict[str, Coating]:
    """By compartment id, for those graded or recoated. Of one day's grades the worst counts."""
    compartments = history.ship.compartment_by_id
    graded = [
        (seen.compartment, Coating(grade, survey.date, seen))
        for survey in history.surveys
        for seen in survey.coatings
        for grade in [coating_grade(seen, compartments[seen.compartment].kind)]
    ]
    recoated = [
        (compartment_id, Coating(CoatingGrade.GOOD, repair.date, None))
        for repair in history.repairs
        for compartment_id in repair.recoated
        if compartment_id in compartments
    ]
    return dict(sorted(graded + recoated, key=lambda item: _coating_precedence(item[1])))


def _coating_precedence(coating: Coating) -> tuple[date, bool, int]:
    return coating.date, coating.seen is None, coating.grade.rank


@dataclass(frozen=True)
class Assessment:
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


def assess(
    history: History,
    today: date,
    settings: AssessmentSettings,
    prior: FleetPrior | None = None,
    copies: Sequence[Copy] = (),
) -> Assessment:
    limits = wastage_limits(history, settings.limits)
    screening = screen(history, settings.screening, limits, copies)
    fit = fit_corrosion(screening.trusted, settings.corrosion, prior)
    return Assessment(history, today, screening, fit, limits, settings.reliability)
