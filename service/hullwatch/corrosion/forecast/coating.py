"""What coating grades do to the forecast (theory, section 9).

They act on the draws, and only on the time since a compartment was last gauged. A worse grade
there can only bring the onset forward, shorten a recoating's life or raise the rate. Were grades
fitted, a POOR one would spread the gauged loss over more years, and so lower the forecast.
"""

import math
from collections import defaultdict
from typing import TypeAlias

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.class_rules.coating import coating_grade
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.curves import ONSETS_YEARS, RecoatingLives
from hullwatch.corrosion.forecast.model import Model
from hullwatch.corrosion.forecast.repairs import LIFE_COUNT, RepairHistory
from hullwatch.corrosion.forecast.structure import Group
from hullwatch.fleet.history import History
from hullwatch.fleet.survey import CoatingGrade

Grades: TypeAlias = dict[str, list[tuple[float, CoatingGrade]]]
"""By compartment: its grades, oldest first, each with her age then."""


def coating_grades(history: History) -> Grades:
    """Return the coating grades of each compartment."""
    ship = history.ship
    grades: Grades = defaultdict(list)
    for survey in history.surveys:
        for seen in survey.coatings:
            grade = coating_grade(seen, ship.compartment_by_id[seen.compartment].kind)
            grades[seen.compartment].append((ship.age_on(survey.date), grade))
    return dict(grades)


def rate_factor(group: Group, grades: Grades) -> float:
    """Return the factor on a group's future loss, by the worst grade on each of its faces."""
    ranks = (
        max((g.rank for _, g in grades.get(s.space or "", ())), default=0) for s in group.sides
    )
    faces = zip(group.sides, ranks, strict=True)
    return 1 + c.GRADE_RATE_STEP * sum(side.share * rank for side, rank in faces)


def graded_onsets(model: Model, grades: Grades, onset: Indices, uniform: Floats) -> Indices:
    """Return the groups' onsets, moved to agree with the grades of each first coating.

    `onset` is shaped (groups, draws). `uniform` sets, in each draw, how long a coating may have
    been breaking down and still be GOOD, as after touching up. That time is exponential.
    """
    structure, cells, onset = model.structure, model.data.cells, onset.copy()
    gauged_age = np.zeros(len(structure.locations))
    np.maximum.at(gauged_age, structure.location_of[cells.group], cells.age)
    hidden_years = -c.POOR_AFTER_YEARS * np.log1p(-uniform)
    for location, name in enumerate(structure.locations):
        recoated = min((r.age for r in model.repairs.recoatings.get(name, ())), default=math.inf)
        earliest, latest = np.zeros(len(uniform)), math.inf
        for age, grade in (each for each in grades.get(name, ()) if each[0] <= recoated):
            if grade is CoatingGrade.GOOD:
                earliest = np.maximum(earliest, age - hidden_years)
            else:
                latest = min(latest, age - c.POOR_AFTER_YEARS * (grade is CoatingGrade.POOR))
        first = np.searchsorted(ONSETS_YEARS, gauged_age[location])
        low, high = (np.searchsorted(ONSETS_YEARS, x, side="right") - 1 for x in (earliest, latest))
        own = onset[structure.location_of == location]
        moved = np.minimum(np.maximum(own, low), max(high, first))
        onset[structure.location_of == location] = np.where(own >= first, moved, own)
    return onset


def settled_repairs(model: Model, grades: Grades, lives_years: Floats) -> RepairHistory:
    """Return the repairs, with the lives that each recoating may still have.

    One that the gaugings show to have failed keeps that life. One that held up to its last gauging
    lasts at least until its last GOOD grade, and at most until its first worse one.
    """
    repairs = model.repairs
    for (space, age), fitted in zip(model.recoatings, lives_years.tolist(), strict=True):
        held = float(model.data.cells.age[model.cells_since(space, age)].max(initial=age)) - age
        until = min((r.age for r in repairs.recoatings[space] if r.age > age), default=math.inf)
        since = [(at - age, grade) for at, grade in grades.get(space, ()) if age < at <= until]
        most = min((years for years, g in since if g is not CoatingGrade.GOOD), default=math.inf)
        least = max((years for years, _ in since if years < most), default=0.0)
        lives = np.minimum(repairs.lives_years(max(least, held)), max(most, held))
        lives = np.full(LIFE_COUNT, fitted) if fitted < held else lives
        repairs = repairs.with_lives(space, RecoatingLives(age, tuple(lives.tolist())))
    return repairs
