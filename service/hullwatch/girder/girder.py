"""A section under its loads: wastage in, capacity and annual failure probability out."""

from dataclasses import dataclass

from hullwatch.arrays import Floats
from hullwatch.fleet.ship import Ship
from hullwatch.reliability.annual import annual_failure
from hullwatch.reliability.estimate import Estimate, either_direction
from hullwatch.reliability.settings import AnnualModel
from hullwatch.strength.loads import Loads, design_loads, load_notes
from hullwatch.strength.modes import Strength
from hullwatch.strength.section import Section


@dataclass(frozen=True, eq=False)
class Girder:
    """Build it once per section, then evaluate any number of wasted states cheaply."""

    section: Section
    strength: Strength
    loads: Loads
    basis: str
    """The mode that the annual probability rests on."""
    notes: tuple[str, ...]

    @classmethod
    def of(cls, ship: Ship, name: str) -> "Girder":
        section = Section.of(ship, name)
        strength = Strength.of(section)
        notes = strength.notes + load_notes(ship)
        return cls(section, strength, design_loads(ship), strength.basis, notes)

    def capacity_knm(self, loss_mm: Floats) -> Floats:
        """The basis moment for losses (..., ship.parts): shape (2, ...), sagging then hogging."""
        return self.strength.capacity_knm(loss_mm)

    def annual_pf(self, loss_draws_mm: Floats, model: AnnualModel) -> Floats:
        """Failure in either direction, for losses (..., draws, ship.parts): shape (...).

        NaN where the integration did not converge.
        """
        return either_direction(*self.failure(self.capacity_knm(loss_draws_mm), model)).pf

    def failure(self, capacity_knm: Floats, model: AnnualModel) -> tuple[Estimate, Estimate]:
        """Sagging and hogging, for capacities (2, ..., draws), each averaged over the draws."""
        cases = zip(capacity_knm, self.loads.still_water_knm, self.loads.wave_knm, strict=True)
        sagging, hogging = (annual_failure(*case, model) for case in cases)
        return sagging, hogging
