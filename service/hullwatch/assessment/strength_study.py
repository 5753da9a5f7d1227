"""A ship's hull girder at one age, in more depth than an assessment stores."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.sections import forecast_year
from hullwatch.assessment.wastage import require_forecast_age
from hullwatch.bands import bands
from hullwatch.corrosion.forecast.fit import CorrosionFit
from hullwatch.fleet.member import MemberKind, Part
from hullwatch.fleet.ship import Ship
from hullwatch.quantities import Band
from hullwatch.strength.deck_estimate import deck_modulus_range_pct
from hullwatch.strength.girder import Girder
from hullwatch.strength.limit_state import Storm
from hullwatch.strength.results import SectionYear
from hullwatch.strength.studies import (
    STUDY_DRAWS,
    ModeStudy,
    ModulusStudy,
    study_modes,
    study_moduli,
)

Track = Callable[[Sequence[int]], Iterable[int]]
"""Wraps the batches of draws as they are iterated over, so that a caller can show progress."""


@dataclass(frozen=True)
class SectionStudy:
    """The failure modes and the distribution of the moduli of one section."""

    name: str
    basis: str
    """The failure mode on which its failure probability rests."""
    modes: ModeStudy
    moduli: ModulusStudy
    notes: tuple[str, ...]


@dataclass(frozen=True)
class DeckEstimate:
    """A rough range of the deck modulus, for a ship that has no section on file."""

    plates: int
    """The number of deck plates on record."""
    gauged_plates: int
    original_mm: float
    """Their mean thickness as built."""
    wastage_mm: Band
    """Their mean loss."""
    lowest_pct: float
    """The low end of the range, as a share of the as-built modulus. `highest_pct` is the other."""
    highest_pct: float


@dataclass(frozen=True)
class StrengthStudy:
    """The strength of a ship's sections at one age, which is in years."""

    ship: Ship
    age: float
    sections: tuple[SectionStudy, ...]
    deck_estimate: DeckEstimate | None
    """Only for a ship with deck plating and no section."""
    forecast_notes: tuple[str, ...]


def study_strength(
    assessment: Assessment,
    age: float | None = None,
    section: str | None = None,
    storm: Storm | None = None,
    track: Track = iter,
) -> StrengthStudy:
    """Work out every failure mode and the distribution of the moduli at one age.

    Parameters
    ----------
    assessment
        Gives the ship, her forecast and the settings.
    age
        The ship's age in years; today's if None.
    section
        The name of one section; every section if None.
    storm
        If given, the study also has the probability of failure in this storm.
    track
        Wraps the batches of draws, to show progress.

    Returns
    -------
    study
        One study for each section. A ship with no section gets an estimate from her deck plating,
        if she has any on record.

    Raises
    ------
    HullwatchError
        If the age is outside the forecast, or the ship has no such section.
    """
    ship, fit, settings = assessment.ship, assessment.fit, assessment.settings
    age = _checked_age(assessment, age)
    names = ship.section_names if section is None else (section,)
    if not names:
        return StrengthStudy(ship, age, (), _deck_estimate(assessment, age), fit.notes)

    hull, parts = assessment.girder_ship, assessment.girder_parts
    girders = [Girder.of(hull, name) for name in names]
    usual_mm = fit.loss_draws_mm([age], parts=parts)[0]
    many_mm = _many_draws_mm(fit, age, parts, len(usual_mm), track)

    def study(girder: Girder, year: SectionYear) -> SectionStudy:
        # The assessment's own draws, so that the bands are those of `trend`.
        modes = study_modes(girder, usual_mm, year, storm)
        moduli = study_moduli(hull, girder.section, many_mm, settings.thresholds)
        moduli = replace(
            moduli,
            deck=replace(moduli.deck, modulus_m3=year.z_deck_m3),
            bottom=replace(moduli.bottom, modulus_m3=year.z_bottom_m3),
        )
        return SectionStudy(girder.section.name, girder.basis, modes, moduli, girder.notes)

    years = forecast_year(fit, ship, girders, age, settings.reliability)
    sections = tuple(map(study, girders, years))
    return StrengthStudy(ship, age, sections, None, fit.notes)


def _checked_age(assessment: Assessment, age: float | None) -> float:
    if age is None:
        return max(assessment.age, 0.0)
    require_forecast_age(assessment.ship.name, age, assessment.ages[-1])
    return age


def _many_draws_mm(
    fit: CorrosionFit, age: float, parts: Indices, per_seed: int, track: Track
) -> Floats:
    """Return draws of the loss at one age, shaped (STUDY_DRAWS, parts)."""
    batches = np.empty((math.ceil(STUDY_DRAWS / per_seed), per_seed, parts.size), np.float32)
    for seed in track(range(len(batches))):
        batches[seed] = fit.redrawn(seed).loss_draws_mm([age], parts=parts)[0]
    return batches.reshape(-1, parts.size)[:STUDY_DRAWS]


def _deck_estimate(assessment: Assessment, age: float) -> DeckEstimate | None:
    plates = {
        index: part.original_mm
        for index, part in enumerate(assessment.ship.parts)
        if part.member.kind is MemberKind.DECK and part.part is Part.PLATE
    }
    if not plates:
        return None
    original_mm = sum(plates.values()) / len(plates)
    (loss,) = bands(assessment.fit.loss_draws_mm([age], parts=np.array(list(plates))).mean(axis=-1))
    lowest, highest = deck_modulus_range_pct(loss.p05 / original_mm, loss.p95 / original_mm, age)
    gauged = len(plates.keys() & assessment.screening.latest.keys())
    return DeckEstimate(len(plates), gauged, original_mm, loss, lowest, highest)
