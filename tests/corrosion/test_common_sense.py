"""Worse evidence never gives a better forecast, on seeded random histories."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from benchmarks.simulated_fleet import LAWS, Conditions, simulate_ship
from hullwatch.fleet.history import KnownThickness
from hullwatch.fleet.survey import CoatingGrade, CoatingObservation, Survey
from tests.support.fitting import about, fitted, median_mm, repair, survey, tanks


@pytest.mark.parametrize("seed", range(12))
def test_a_worse_coating_grade_never_forecasts_better(seed):
    random = np.random.default_rng(seed)
    ship = tanks(int(random.choice([1992, 2009])), each=4, outside=random.choice(["sea", "B"]))
    rate = random.uniform(0, 0.15)
    gauged = [
        survey(ship, age, about(rate * age, str(random.choice(["A", "B"])), range(4)))
        for age in random.choice([5, 10, 15], seed % 3, replace=False)
    ]
    repairs = [repair(ship, random.uniform(6, 14), recoated=("A",))] * (seed % 4 == 0)
    graded_at = random.choice([3, 7, 10, 15, 18], random.integers(1, 3), replace=False)

    def bands_mm(grade):
        seen = (CoatingObservation("A", grade),)
        graded = [Survey(ship.date_at(age), coatings=seen) for age in graded_at]
        draws_mm = fitted(ship, [*gauged, *graded], repairs).loss_draws_mm([15, 20, 25, 30])
        return np.quantile(draws_mm, [0.05, 0.5, 0.95], axis=1)

    by_grade = [bands_mm(grade) for grade in CoatingGrade]
    for better_mm, worse_mm in pairwise(by_grade):
        assert (worse_mm >= better_mm - 1e-3).all()
    assert (by_grade[-1] > by_grade[0])[1, -1, :4].all()


@pytest.mark.parametrize("seed", range(8))
def test_one_thinner_reading_improves_no_other_forecast_by_more_than_a_few_per_cent(seed):
    random = np.random.default_rng(seed)
    conditions = Conditions(offset_mm=0.2 * (seed % 2), first_age=10)
    simulated = simulate_ship(LAWS[seed], seed, tanks=4, conditions=conditions)
    *earlier, last = simulated.surveys[: 1 + seed % 3]
    ship, age = simulated.ship, simulated.ages[1 + seed % 3]

    def medians_mm(thinner_mm, row):
        readings = list(last.readings)
        readings[row] = replace(readings[row], gauged_mm=readings[row].gauged_mm - thinner_mm)
        fit = fitted(ship, [*earlier, replace(last, readings=tuple(readings))])
        return np.median(fit.loss_draws_mm([age])[0], axis=0)

    row = random.integers(len(last.readings))
    usual_mm = medians_mm(0, row)
    for thinner_mm in (0.3, 4.0):
        # The members' scatter and the firms' offsets are learnt anew, and that moves every member.
        changed_mm = medians_mm(thinner_mm, row)
        assert changed_mm.mean() > 0.95 * usual_mm.mean()
        assert (changed_mm > 0.92 * usual_mm - 0.01).all()


@pytest.mark.parametrize("loss_mm", [0.9, 1.6, 3.9])
def test_no_median_is_better_than_what_is_known(loss_mm):
    ship = tanks(year=2000)
    known = [KnownThickness(2, ship.date_at(age), 20 - loss_mm) for age in (12,)]
    fit = fitted(ship, [survey(ship, 10, about(0.3)), survey(ship, 15, about(0.5))])
    raised = fit.no_better_than(known)
    for each in (raised, raised.redrawn(3)):
        assert median_mm(each, "A2", 12) >= loss_mm - 1e-4
    assert median_mm(raised, "A3", 20) == median_mm(fit, "A3", 20)


def test_a_heavy_loss_that_is_known_goes_on_at_the_usual_rate():
    ship = tanks(year=2000)
    fit = fitted(ship, [survey(ship, 12, about(0.5))])
    raised = fit.no_better_than([KnownThickness(2, ship.date_at(12), 16.1)])
    usual_mm = median_mm(fit, "A2", 20) - median_mm(fit, "A2", 12)
    assert median_mm(raised, "A2", 20) - 3.9 == pytest.approx(usual_mm, rel=0.2)
