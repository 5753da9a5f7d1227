"""How long past recoatings lasted, by the grades and gaugings since."""

import math

import numpy as np

from hullwatch.corrosion.model.curves import Recoating
from hullwatch.corrosion.model.likelihood import Pieces, fit_curves
from hullwatch.corrosion.model.scatter import Scatter
from hullwatch.corrosion.model.structure import Structure
from hullwatch.corrosion.model.upkeep import LIFE_COUNT, Grades, Upkeep, life_bounds_years

_CONTRADICTED_FROM = 2.0
"""The rise in mean χ² at which the readings rule a life out."""
_PIECES_ASKED = 60


def settle_lives(
    upkeep: Upkeep, structure: Structure, pieces: Pieces, grades: dict[str, Grades]
) -> Upkeep:
    """Give each recoating its usual life, or the longest shorter one that the readings allow.

    If it has held up to the last gauging, how much longer it lasts stays uncertain.
    """
    for space, recoatings in sorted(upkeep.recoatings.items()):
        faces_it = [any(side.space == space for side in g.sides) for g in structure.groups]
        is_facing = np.array(faces_it, bool)[pieces.group]
        ages = [recoating.age for recoating in recoatings]
        for age, until in zip(ages, [*ages[1:], math.inf], strict=True):
            least, most = life_bounds_years(grades.get(space, []), age, until)
            lives = np.minimum(upkeep.lives_years(least), most)
            since = np.flatnonzero(
                is_facing & (pieces.born <= age) & (pieces.age[pieces.last] > age)
            )
            if len(since):
                gauged_for = float(pieces.age[pieces.last[since]].max()) - age
                asked = pieces.take(since[:: math.ceil(len(since) / _PIECES_ASKED)])
                life = _longest_life(upkeep, structure, asked, space, age, float(np.median(lives)))
                held = np.minimum(upkeep.lives_years(max(least, gauged_for)), most)
                lives = held if life >= gauged_for else np.full(LIFE_COUNT, life)
            upkeep = upkeep.with_lives(space, Recoating(age, tuple(lives.tolist())))
    return upkeep


def _longest_life(
    upkeep: Upkeep, structure: Structure, pieces: Pieces, space: str, age: float, usual_years: float
) -> float:
    lives = usual_years * np.array([1, 0.75, 0.5, 0.3, 0.15, 0])
    misfits = []
    for life in lives:
        trial = upkeep.with_lives(space, Recoating(age, (life,) * LIFE_COUNT))
        fits = fit_curves(pieces, pieces.curves(structure, trial), Scatter())
        misfits.append(np.mean(fits.chi_square.min(axis=1)))
    return float(lives[np.argmax(np.less(misfits, min(misfits) + _CONTRADICTED_FROM))])
