"""A forecast in straight lines, so that the date on which a limit is reached has a closed form."""

from dataclasses import replace

import numpy as np

from hullwatch.alerts.evaluation import evaluate
from hullwatch.assessment.assessment import assess
from hullwatch.fleet.history import assemble_history
from hullwatch.settings import AssessmentSettings

SLOW, FAST = 0.8, 1.2
"""The 5 and 95 % rate of loss, as multiples of the median."""
FACTORS = np.repeat([SLOW, 1.0, FAST], [8, 24, 8])


class StraightLines:
    """Stands in for the fit. Loss starts at delivery or a planned renewal; paint does nothing."""

    unknown_at_age = None
    """At this age the loss is no number, which leaves the solver without an answer."""

    def __init__(self, fit, ship, mm_per_year):
        self.fit, self.ship = fit, ship
        self.mm_per_year = np.array([mm_per_year.get(part.member.id, 0) for part in ship.parts])

    def __getattr__(self, name):
        return getattr(self.fit, name)

    def redrawn(self, seed):
        return self

    def loss_draws_mm(self, ages, planned=(), parts=None):
        ages = np.array(ages, float)[:, None]
        years = ages.repeat(len(self.ship.parts), axis=1)
        for repair in planned:
            since = ages - self.ship.age_on(repair.date)
            is_new = (since > 0) & [part.member.id in repair.renewed for part in self.ship.parts]
            years = np.where(is_new, np.minimum(years, since), years)
        years = np.where(ages == self.unknown_at_age, np.nan, years)
        loss_mm = (years * self.mm_per_year)[:, None] * FACTORS[:, None]
        return loss_mm[..., slice(None) if parts is None else parts].astype(np.float32)


class PaintedLines(StraightLines):
    """A recoating of a member's side_a stops its loss for six years. New steel is bare."""

    PAINT_YEARS = 6

    def __init__(self, assessment, mm_per_year):
        super().__init__(assessment.fit, assessment.ship, mm_per_year)
        self.recorded = assessment.history.repairs

    def loss_draws_mm(self, ages, planned=(), parts=None):
        repairs = sorted((*self.recorded, *planned), key=lambda repair: repair.date)
        members = [part.member for part in self.ship.parts]
        years = [[self._bare_years(member, age, repairs) for member in members] for age in ages]
        loss_mm = (np.array(years) * self.mm_per_year)[:, None] * FACTORS[:, None]
        return loss_mm[..., slice(None) if parts is None else parts].astype(np.float32)

    def _bare_years(self, member, age, repairs):
        years = bare_from = 0.0
        for repair in repairs:
            if (then := self.ship.age_on(repair.date)) >= age:
                break
            if member.id in repair.renewed:
                years, bare_from = 0.0, max(bare_from, then)
            if member.side_a in repair.recoated:
                years, bare_from = years + max(then - bare_from, 0), then + self.PAINT_YEARS
        return years + max(age - bare_from, 0)


def with_paint(assessment, mm_per_year):
    """Her assessment if those members waste at those median rates while they are bare."""
    return replace(assessment, fit=PaintedLines(assessment, mm_per_year))


def wasting_at(ship, today, mm_per_year, surveys=(), repairs=(), **tables):
    """Her assessment if those members waste at those median rates, whatever was gauged."""
    history = assemble_history(ship, surveys, repairs)
    assessment = assess(history, today, AssessmentSettings(**tables))
    return replace(assessment, fit=StraightLines(assessment.fit, history.ship, mm_per_year))


def assessed_at(*args, **tables):
    return evaluate(wasting_at(*args, **tables))


def found_at(rule, *args, **tables):
    """One rule's findings, by location."""
    return {f.location: f for f in assessed_at(*args, **tables).findings if f.rule == rule}
