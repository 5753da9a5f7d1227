"""The curves that a part's loss may follow.

Each is the shape of a corrosion law. It starts at an onset, and pauses while a recoating lasts.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.corrosion import laws

REFERENCE_YEARS = 15.0
"""Every shape is scaled to 1 after this much exposure; a part's amplitude is its loss then."""

ONSETS_YEARS = np.array([0, 0.8, 1.7, 2.7, 3.8, 5, 6.3, 7.7, 9.2, 11, 13, 15.3, 18, 21.5, 26, 34])


class Shape(NamedTuple):
    """A corrosion law with fixed parameters, as a function of the years of exposure."""

    law: str
    loss: Callable[[Floats], Floats]
    coated_weight: float
    bare_weight: float
    """Prior weights, both assumed. Bare steel starts fast and keeps going."""


def _power(exponent: float) -> Callable[[Floats], Floats]:
    return partial(laws.paik, c1=1.0, c2=exponent, t_cl_years=0.0)


def _levelling(beta: float, eta_years: float) -> Callable[[Floats], Floats]:
    return partial(laws.qin_cui, d_inf_mm=1.0, beta=beta, eta_years=eta_years, t_st_years=0.0)


def _bimodal(second_from_years: float) -> Callable[[Floats], Floats]:
    """A first phase levels off as rust builds up. A second starts under it and hardly slows."""
    first = _levelling(1.0, second_from_years / 2.5)
    return lambda years: first(years) + laws.paik(years / second_from_years, 0.7, 0.8, 1.0)


# With the onset free, the three-phase law is Paik's: it stands for the exponents below 1.
SHAPES = (
    Shape("three-phase", _power(0.35), 3, 5),
    Shape("three-phase", _power(0.5), 7, 13),
    Shape("three-phase", _power(0.65), 9, 21),
    Shape("three-phase", _power(0.82), 10, 20),
    Shape("linear", _power(1.0), 20, 12),
    Shape("paik", _power(1.2), 5, 2),
    Shape("paik", _power(1.5), 3, 0.5),
    Shape("guedes-soares-garbatov", _levelling(1.0, 3.0), 2, 1),
    Shape("guedes-soares-garbatov", _levelling(1.0, 6.0), 5, 2),
    Shape("guedes-soares-garbatov", _levelling(1.0, 12.0), 8, 4),
    Shape("qin-cui", _levelling(2.0, 5.5), 3, 0.3),
    Shape("qin-cui", _levelling(2.0, 9.0), 7, 0.5),
    Shape("qin-cui", _levelling(2.0, 14.0), 5, 0.3),
    Shape("qin-cui", _levelling(1.5, 8.0), 4, 0.5),
    Shape("qin-cui", _levelling(1.5, 14.0), 5, 0.5),
    Shape("bimodal", _bimodal(1.5), 1, 6),
    Shape("bimodal", _bimodal(3.5), 1.5, 7),
    Shape("bimodal", _bimodal(8.0), 1.5, 4),
)
CURVE_COUNT = len(SHAPES) * len(ONSETS_YEARS)

_AT_REFERENCE = np.array([shape.loss(np.array(REFERENCE_YEARS)) for shape in SHAPES])


class RecoatingLives(NamedTuple):
    """A recoating at one age of the ship, and how long it may last."""

    age: float
    lives_years: tuple[float, ...]
    """Equally likely; every recoating has as many."""


class FaceCoating(NamedTuple):
    """The coating history of one face."""

    share: float
    """Its share of the loss of both faces, if they were exposed for equally long."""
    is_bare: bool
    recoatings: tuple[RecoatingLives, ...] = ()


class Timeline(NamedTuple):
    """What has been done to one piece of steel. Ages are the ship's."""

    born: float
    """The ship's age in years when the steel was fitted."""
    faces: tuple[FaceCoating, ...]

    def curves(self, ages: Floats) -> Floats:
        """Return the loss per unit of amplitude, shaped (ages, lives, shapes, onsets).

        The axis of lives has length 1 if no face is recoated.
        """
        shares = ((face.share, self._exposed_years(face, ages)) for face in self.faces)
        return np.asarray(sum(share * relative_loss(years) for share, years in shares))

    def steady_curves(self, ages: Floats) -> Floats:
        """Return `curves` for the linear law alone, shaped (ages, lives, 1, onsets)."""
        years = sum(face.share * self._exposed_years(face, ages) for face in self.faces)
        return np.asarray(np.expand_dims(years, -2) / REFERENCE_YEARS)

    def _exposed_years(self, face: FaceCoating, ages: Floats) -> Floats:
        """Shaped (ages, lives, onsets). A recoating stops the clock and cuts no coating short."""
        now = ages[:, np.newaxis, np.newaxis]
        protected_until = self.born + ONSETS_YEARS * (not face.is_bare)
        years = np.zeros(())
        for age, lives_years in face.recoatings:
            years = years + np.maximum(np.minimum(now, age) - protected_until, 0.0)
            protected_until = np.maximum(
                protected_until, age + np.array(lives_years)[:, np.newaxis]
            )
        return np.asarray(years + np.maximum(now - protected_until, 0.0))


def relative_loss(exposed_years: Floats) -> Floats:
    """Return each shape's loss, on a new axis before the last. It is 1 at `REFERENCE_YEARS`."""
    losses = np.stack([shape.loss(exposed_years) for shape in SHAPES], axis=-2)
    return np.asarray(losses / _AT_REFERENCE[:, np.newaxis])
