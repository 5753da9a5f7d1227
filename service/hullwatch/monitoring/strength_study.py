"""A ship's hull girder at one age, in more depth than an assessment stores."""

from dataclasses import dataclass, replace

import numpy as np

from hullwatch.condition.outlook import Outlook
from hullwatch.errors import HullwatchError, near_match
from hullwatch.fleet.member import MemberKind, Part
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
    """Fitted once; `section` then does the long work for one section at a time."""

    outlook: Outlook
    age: float
    section_names: tuple[str, ...]
    least_modulus_pct: float

    def section(self, name: str, storm: Storm | None = None) -> SectionStudy:
        outlook = self.outlook
        ship = replace(outlook.ship, members=tuple(m for m in outlook.ship.members if m.strip))
        parts = np.flatnonzero([part.member.strip is not None for part in outlook.ship.parts])
        girder = Girder.of(ship, name)
        # The assessment's own draws, so that the probabilities are those of `trend`.
        usual_mm = outlook.fit.loss_draws_mm([self.age], parts=parts)[0]
        many_mm = usual_mm
        return SectionStudy(
            name=name,
            basis=girder.basis,
            modes=study_modes(girder, usual_mm, outlook.annual_model, storm),
            moduli=study_moduli(ship, girder.section, many_mm, self.least_modulus_pct),
            notes=girder.notes,
        )

    def deck_estimate(self) -> DeckEstimate | None:
        """None for a ship with a section, which says far more, or with no deck plating."""
        ship = self.outlook.ship
        plates = [
            index
            for index, part in enumerate(ship.parts)
            if part.member.kind is MemberKind.DECK and part.part is Part.PLATE
        ]
        if ship.section_names or not plates:
            return None
        original_mm = float(np.mean([ship.parts[index].original_mm for index in plates]))
        draws_mm = self.outlook.fit.loss_draws_mm([self.age], parts=np.array(plates))
        (loss,) = bands(draws_mm.mean(axis=-1))
        lowest, highest = deck_modulus_range_pct(
            loss.p05 / original_mm, loss.p95 / original_mm, self.age
        )
        gauged = sum(index in self.outlook.screening.latest for index in plates)
        return DeckEstimate(len(plates), gauged, original_mm, loss, lowest, highest)


def open_strength_study(
    service: Service, ship: str, age: float | None = None, section: str | None = None
) -> StrengthStudy:
    """From her records as they stand now: today, and every section, unless told otherwise."""
    with service.database.read() as connection:
        imo = ships.find_ship(connection, ship).imo
    outlook, _ = load_outlook(service, imo)
    name, names = outlook.ship.name, outlook.ship.section_names
    if age is None:
        age = max(outlook.age, 0.0)
    elif not 0 <= age <= outlook.ages[-1]:
        raise HullwatchError(
            f"The forecast for {name} runs from age 0 to {outlook.ages[-1]:g}. "
            "Give an --age in that range."
        )
    if section is not None and section not in names:
        raise HullwatchError(f"{name} has no section '{section}'.{near_match(section, names)}")
    chosen = names if section is None else (section,)
    return StrengthStudy(outlook, age, chosen, service.config.thresholds.modulus_pct)
