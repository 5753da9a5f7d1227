"""A ship's hull girder at one age, in more depth than an assessment stores."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.condition.outlook import Outlook
from hullwatch.corrosion.fit import CorrosionFit
from hullwatch.errors import HullwatchError, near_match
from hullwatch.fleet.member import MemberKind, Part
from hullwatch.fleet.ship import Ship
from hullwatch.girder.girder import Girder
from hullwatch.girder.mode_study import ModeStudy, study_modes
from hullwatch.girder.modulus_study import STUDY_DRAWS, ModulusStudy, study_moduli
from hullwatch.girder.trend import bands
from hullwatch.monitoring.reassessing import load_outlook
from hullwatch.monitoring.service import Service
from hullwatch.quantities import Band
from hullwatch.reliability.case import Storm
from hullwatch.store import ships
from hullwatch.strength.deck_estimate import deck_modulus_range_pct

Track = Callable[[Sequence[int]], Iterable[int]]


@dataclass(frozen=True)
class SectionStudy:
    name: str
    basis: str
    modes: ModeStudy
    moduli: ModulusStudy
    notes: tuple[str, ...]


@dataclass(frozen=True)
class DeckEstimate:
    """Stands in for the deck modulus of a ship that has no section on file."""

    plates: int
    gauged_plates: int
    original_mm: float
    wastage_mm: Band
    """Of the mean over her deck plates."""
    lowest_pct: float
    """Of the as-built modulus, as is highest_pct."""
    highest_pct: float


@dataclass(frozen=True)
class StrengthStudy:
    ship: Ship
    age: float
    sections: tuple[SectionStudy, ...]
    deck_estimate: DeckEstimate | None
    """Only for a ship with deck plating and no section."""
    forecast_notes: tuple[str, ...]


def study_strength(
    service: Service,
    ship: str,
    age: float | None = None,
    section: str | None = None,
    storm: Storm | None = None,
    track: Track = iter,
) -> StrengthStudy:
    """Today and every section, unless told otherwise. `track` may show progress in drawing."""
    with service.database.read() as connection:
        imo = ships.find_ship(connection, ship).imo
    outlook, _ = load_outlook(service, imo)
    age, names = _checked_age(outlook, age), _checked_names(outlook.ship, section)
    if not names:
        return StrengthStudy(outlook.ship, age, (), _deck_estimate(outlook, age), outlook.fit.notes)
    hull = replace(outlook.ship, members=tuple(m for m in outlook.ship.members if m.strip))
    parts = np.flatnonzero([part.member.strip is not None for part in outlook.ship.parts])
    usual_mm = outlook.fit.loss_draws_mm([age], parts=parts)[0]
    many_mm = _many_draws_mm(outlook.fit, age, parts, len(usual_mm), track)

    def study(girder: Girder) -> SectionStudy:
        # The assessment's own draws, so that the probabilities are those of `trend`.
        modes = study_modes(girder, usual_mm, outlook.annual_model, storm)
        moduli = study_moduli(hull, girder.section, many_mm, service.config.thresholds.modulus_pct)
        return SectionStudy(girder.section.name, girder.basis, modes, moduli, girder.notes)

    sections = tuple(study(Girder.of(hull, name)) for name in names)
    return StrengthStudy(outlook.ship, age, sections, None, outlook.fit.notes)


def _checked_age(outlook: Outlook, age: float | None) -> float:
    if age is None:
        return max(outlook.age, 0.0)
    if not 0 <= age <= outlook.ages[-1]:
        raise HullwatchError(
            f"The forecast for {outlook.ship.name} runs from age 0 to {outlook.ages[-1]:g}. "
            "Give an --age in that range."
        )
    return age


def _checked_names(ship: Ship, section: str | None) -> tuple[str, ...]:
    if section is None:
        return ship.section_names
    if section not in ship.section_names:
        hint = near_match(section, ship.section_names)
        raise HullwatchError(f"{ship.name} has no section '{section}'.{hint}")
    return (section,)


def _many_draws_mm(
    fit: CorrosionFit, age: float, parts: Indices, per_seed: int, track: Track
) -> Floats:
    """Shaped (STUDY_DRAWS, parts)."""
    batches = np.empty((math.ceil(STUDY_DRAWS / per_seed), per_seed, parts.size), np.float32)
    for seed in track(range(len(batches))):
        batches[seed] = fit.redrawn(seed).loss_draws_mm([age], parts=parts)[0]
    return batches.reshape(-1, parts.size)[:STUDY_DRAWS]


def _deck_estimate(outlook: Outlook, age: float) -> DeckEstimate | None:
    plates = {
        index: part.original_mm
        for index, part in enumerate(outlook.ship.parts)
        if part.member.kind is MemberKind.DECK and part.part is Part.PLATE
    }
    if not plates:
        return None
    original_mm = sum(plates.values()) / len(plates)
    (loss,) = bands(outlook.fit.loss_draws_mm([age], parts=np.array(list(plates))).mean(axis=-1))
    lowest, highest = deck_modulus_range_pct(loss.p05 / original_mm, loss.p95 / original_mm, age)
    gauged = len(plates.keys() & outlook.screening.latest.keys())
    return DeckEstimate(len(plates), gauged, original_mm, loss, lowest, highest)
