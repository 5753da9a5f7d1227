"""Renewals, recoatings and coating grades, and the timeline that they give each piece of steel."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from statistics import NormalDist
from typing import TypeAlias

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.class_rules.coating import coating_grade
from hullwatch.corrosion.forecast.curves import ONSETS_YEARS, FaceCoating, RecoatingLives, Timeline
from hullwatch.corrosion.forecast.structure import Group
from hullwatch.fleet.history import History
from hullwatch.fleet.repair import Repair, last_renewal
from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import CoatingGrade

LIFE_COUNT = 8
_LIFE_DEVIATION = 0.35

# Assumptions: the years from the onset to a FAIR and to a POOR grade, how much that varies, and
# the probability of a grade that says nothing, as after touching up.
_FAIR_AFTER_YEARS, _POOR_AFTER_YEARS, _GRADE_BLUR_YEARS, _ODD_GRADE = 0.5, 4.5, 1.3, 0.03

Grades: TypeAlias = list[tuple[float, CoatingGrade]]
"""One compartment's, each with her age then."""


@dataclass(frozen=True)
class RepairHistory:
    """A ship's renewals and recoatings, by her age in years."""

    ship: Ship
    life_years: float
    """The median life of a recoating."""
    renewals: dict[str, tuple[float, ...]] = field(default_factory=dict)
    """By member id: her ages at them, in order."""
    recoatings: dict[str, tuple[RecoatingLives, ...]] = field(default_factory=dict)
    """By compartment id, in order."""

    def after(self, repairs: Iterable[Repair]) -> "RepairHistory":
        """Return this history with the repairs added. A new recoating gets the prior lives."""
        renewals, recoatings = dict(self.renewals), dict(self.recoatings)
        lives_years = self.lives_years()
        for repair in repairs:
            age = max(self.ship.age_on(repair.date), 0.0)
            for member_id in repair.renewed:
                renewals[member_id] = tuple(sorted({*renewals.get(member_id, ()), age}))
            for space in repair.recoated:
                by_age = {age: lives_years} | dict(recoatings.get(space, ()))
                recoatings[space] = tuple(RecoatingLives(*item) for item in sorted(by_age.items()))
        return replace(self, renewals=renewals, recoatings=recoatings)

    def lives_years(self, at_least: float = 0.0) -> tuple[float, ...]:
        """Return equally likely lives of a recoating that has lasted `at_least` years."""
        log_life = NormalDist(math.log(self.life_years), _LIFE_DEVIATION)
        failed = min(log_life.cdf(math.log(at_least)), 0.999) if at_least > 0 else 0.0
        shares = (failed + (1 - failed) * (i + 0.5) / LIFE_COUNT for i in range(LIFE_COUNT))
        return tuple(max(math.exp(log_life.inv_cdf(share)), at_least) for share in shares)

    def with_lives(self, space: str, recoating: RecoatingLives) -> "RepairHistory":
        """Return this history with `recoating` in place of the space's recoating at that age."""
        others = (each for each in self.recoatings[space] if each.age != recoating.age)
        return replace(
            self, recoatings=self.recoatings | {space: tuple(sorted([*others, recoating]))}
        )

    def born(self, member_id: str, age: float) -> float:
        """Return her age when the member's steel that is there at `age` was fitted."""
        return last_renewal(self.renewals.get(member_id, ()), age, 0.0)

    def timeline(self, group: Group, born: float) -> Timeline:
        """Return the coating history of a group's steel that was fitted at the age `born`.

        New steel in a space that has been coated since delivery is coated too.
        """
        faces = []
        for space, share, is_bare in group.sides:
            recoatings = self.recoatings.get(space or "", ())
            since = tuple(recoating for recoating in recoatings if recoating.age >= born)
            faces.append(FaceCoating(share, is_bare and len(since) == len(recoatings), since))
        if len({(face.is_bare, face.recoatings) for face in faces}) == 1:
            faces = [faces[0]._replace(share=1.0)]
        return Timeline(born, tuple(faces))


def coating_grades(history: History) -> dict[str, Grades]:
    """Return the coating grades of each compartment, oldest first."""
    ship = history.ship
    grades: dict[str, Grades] = defaultdict(list)
    for survey in history.surveys:
        for seen in survey.coatings:
            grade = coating_grade(seen, ship.compartment_by_id[seen.compartment].kind)
            grades[seen.compartment].append((ship.age_on(survey.date), grade))
    return dict(grades)


def onset_log_evidence(grades: Grades) -> Floats:
    """Return the log likelihood of each onset, from the grades of a compartment's first coating.

    Repeated grades are not independent, so only the last GOOD and the first FAIR and POOR count.
    """
    log_evidence = np.zeros(len(ONSETS_YEARS), np.float32)
    for grade in {grade for _, grade in grades}:
        ages = [age for age, each in grades if each is grade]
        since_years = (max(ages) if grade is CoatingGrade.GOOD else min(ages)) - ONSETS_YEARS
        past_good, past_fair = (
            1 / (1 + np.exp((after_years - since_years) / _GRADE_BLUR_YEARS))
            for after_years in (_FAIR_AFTER_YEARS, _POOR_AFTER_YEARS)
        )
        probability = (1 - past_good, past_good - past_fair, past_fair)[grade.rank]
        log_evidence += np.log(probability + _ODD_GRADE)
    return log_evidence


def life_bounds_years(grades: Grades, recoated: float, until: float) -> tuple[float, float]:
    """Return the least and the most that a recoating can have lasted, by the grades since.

    `recoated` is the ship's age at the recoating, and grades count up to the age `until`.
    """
    since = [(age - recoated, grade) for age, grade in grades if recoated < age <= until]
    most = min(
        (years for years, grade in since if grade is not CoatingGrade.GOOD), default=math.inf
    )
    return max((years for years, _ in since if years < most), default=0.0), most
