"""All that is known of a ship before anything is estimated."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast.campaigns import (
    fitted_campaigns,
    follow_up_doubt,
)
from hullwatch.corrosion.forecast.data import Data
from hullwatch.corrosion.forecast.likelihood import cell_curves
from hullwatch.corrosion.forecast.members import (
    cell_medians_mm,
)
from hullwatch.corrosion.forecast.prior import Prior
from hullwatch.corrosion.forecast.repairs import RepairHistory
from hullwatch.corrosion.forecast.structure import Structure


@dataclass(frozen=True)
class Model:
    """A ship's hierarchy, prior and records, before anything is estimated."""

    structure: Structure
    prior: Prior
    repairs: RepairHistory
    data: Data
    gauge_error_mm: float

    @cached_property
    def campaigns(self) -> Indices:
        """Those whose offsets are fitted."""
        return fitted_campaigns(self.data.cells)

    @cached_property
    def design(self) -> Floats:
        """1 where a cell is of a fitted campaign, shaped (cells, campaigns)."""
        return np.equal.outer(self.data.cells.campaign, self.campaigns).astype(float)

    @cached_property
    def doubt(self) -> Floats:
        return follow_up_doubt(self.structure, self.data.cells)

    @cached_property
    def medians_mm(self) -> Floats:
        """The median loss of each cell, as read."""
        return cell_medians_mm(self.data.pieces, self.data.cells)

    @cached_property
    def expected_mm(self) -> Floats:
        """The loss that the fleet table expects of each cell."""
        curves = cell_curves(self.structure, self.repairs, self.data.cells)
        mean = np.tensordot(curves, self.prior.ship.probabilities.sum(axis=2), 2)
        return np.asarray(mean * self.prior.amplitude_mm[self.data.cells.group])

    @cached_property
    def recoatings(self) -> list[tuple[str, float]]:
        """The compartment and her age at each recoating."""
        done = sorted(self.repairs.recoatings.items())
        return [(space, each.age) for space, of_space in done for each in of_space]

    def cells_since(self, space: str, age: float) -> Indices:
        """Return the cells that were gauged after `age`, of steel that faced `space` by then."""
        cells = self.data.cells
        faces_it = [any(side.space == space for side in g.sides) for g in self.structure.groups]
        is_facing = np.array(faces_it, bool)[cells.group]
        return np.flatnonzero(is_facing & (cells.born <= age) & (cells.age > age))
