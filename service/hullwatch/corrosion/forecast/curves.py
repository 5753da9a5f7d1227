"""The curves that a group's loss may follow (docs/theory.md, section 1).

Each is the shape of a corrosion law. It starts at an onset, and pauses while a recoating lasts.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.corrosion import laws
from hullwatch.corrosion.forecast.constants import LAWS, ONSET_STEP, FixedLaw

REFERENCE_YEARS = 15.0
"""Every law is scaled to 1 after this much exposure, so an amplitude is the loss by then."""
LAW_NAMES = tuple(law.name for law in LAWS)
LAW_WEIGHTS = np.array([law.weight for law in LAWS]) / sum(law.weight for law in LAWS)
_IS_BARE_LAW = np.isin(LAW_NAMES, ("three-phase", "bimodal"))
BARE_WEIGHTS = _IS_BARE_LAW / _IS_BARE_LAW.sum()
"""Bare steel starts fast, slows as its rust builds up, and never stops."""

_ONSET_SHIFT_YEARS, _LATEST_ONSET_YEARS = 3.0, 32.0


def onset_scale(years: Floats | float) -> Floats:
    """Return ln(1 + years/3), the scale on which onsets scatter.

    Late onsets then scatter in proportion to their size, and early ones by a number of years.
    """
    return np.asarray(np.log1p(years / _ONSET_SHIFT_YEARS))


ONSETS = np.arange(0, float(onset_scale(_LATEST_ONSET_YEARS)), ONSET_STEP)
ONSETS_YEARS = _ONSET_SHIFT_YEARS * np.expm1(ONSETS)


def _law(law: FixedLaw, years: Floats) -> Floats:
    """With the onset free, the three-phase law is Paik's with an exponent below 1."""
    name, exponent, scale_years, *_ = law
    if scale_years is None:
        return laws.paik(years, 1.0, exponent, 0.0)
    if name != "bimodal":
        return laws.qin_cui(years, 1.0, exponent, scale_years, 0.0)
    # A first phase levels off as rust builds up. A second starts under it and hardly slows.
    first = laws.qin_cui(years, 1.0, 1.0, scale_years / 2, 0.0)
    return first + laws.paik(years / scale_years, 1.0, exponent, 1.0)


def _losses(years: Floats) -> Floats:
    return np.stack([_law(law, years) for law in LAWS], axis=-2)


_AT_REFERENCE = _losses(np.array([REFERENCE_YEARS]))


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
        """Return the loss per unit of amplitude, shaped (ages, lives, laws, onsets).

        The axis of lives has length 1 if no face is recoated.
        """
        return _curves(self, tuple(ages.tolist()))

    def exposed_years(self, face: FaceCoating, ages: Floats) -> Floats:
        """Return a face's years of exposure, shaped (ages, lives, onsets).

        A recoating stops the clock, and cuts no earlier coating short.
        """
        now = ages[:, np.newaxis, np.newaxis]
        protected_until = self.born + ONSETS_YEARS * (not face.is_bare)
        years = np.zeros(())
        for age, lives_years in face.recoatings:
            years = years + np.maximum(np.minimum(now, age) - protected_until, 0.0)
            protected_until = np.maximum(
                protected_until, age + np.array(lives_years)[:, np.newaxis]
            )
        return np.asarray(years + np.maximum(now - protected_until, 0.0))


@lru_cache(maxsize=128)
def _curves(timeline: Timeline, ages: tuple[float, ...]) -> Floats:
    at = np.array(ages)
    losses = sum(f.share * _losses(timeline.exposed_years(f, at)) for f in timeline.faces)
    return np.asarray(losses / _AT_REFERENCE, np.float32)
