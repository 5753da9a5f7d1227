"""A section under its loads: wastage in, capacity and annual failure probability out."""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.fleet.ship import Ship
from hullwatch.reliability.annual import annual_failure
from hullwatch.reliability.estimate import Estimate
from hullwatch.reliability.settings import AnnualModel
from hullwatch.strength.loads import Loads, design_loads
from hullwatch.strength.section import Section, section_properties


@dataclass(frozen=True, eq=False)
class Girder:
    """Build it once per section, then evaluate any number of wasted states cheaply."""

    section: Section
    loads: Loads
    basis: str
    notes: tuple[str, ...]

    @classmethod
    def of(cls, ship: Ship, name: str) -> "Girder":
        return cls(Section.of(ship, name), design_loads(ship), "first_yield", ())

    def capacity_knm(self, loss_mm: Floats) -> Floats:
        """The basis moment for losses (..., ship.parts): shape (2, ...), sagging then hogging."""
        return np.stack([section_properties(self.section, loss_mm).first_yield_knm] * 2)

    def annual_pf(self, loss_draws_mm: Floats, model: AnnualModel) -> Floats:
        """Failure in either direction, for losses (..., draws, ship.parts): shape (...).

        NaN where the integration did not converge.
        """
        return either_direction(self.failure(self.capacity_knm(loss_draws_mm), model).pf)

    def failure(self, capacity_knm: Floats, model: AnnualModel) -> Estimate:
        """The annual probability of capacities (2, ..., draws), averaged over the draws."""
        shape = (2,) + (1,) * (capacity_knm.ndim - 2)
        still_water, wave = self.loads.still_water_knm, self.loads.wave_knm
        return annual_failure(capacity_knm, still_water.reshape(shape), wave.reshape(shape), model)


def either_direction(pf: Floats) -> Floats:
    """Join sagging and hogging, the first axis, as independent events."""
    return np.asarray(pf[0] + pf[1] - pf[0] * pf[1])
