"""The wastage table and the sections' trends, from one pass over the posterior draws."""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.assessment.sections import forecast_sections, girder_parts
from hullwatch.assessment.wastage import WastageTable
from hullwatch.bands import loss_bands_mm
from hullwatch.corrosion.forecast.fit import CorrosionFit
from hullwatch.fleet.ship import Ship
from hullwatch.settings import AssessmentSettings
from hullwatch.strength.results import SectionTrend

_PARTS_AT_ONCE = 2000


@dataclass(frozen=True)
class Projection:
    """The loss of every part, and the strength of every section, at the same ages."""

    wastage: WastageTable
    sections: tuple[SectionTrend, ...]


def project(
    fit: CorrosionFit, ship: Ship, ages: Floats, settings: AssessmentSettings
) -> Projection:
    """Work out the wastage table and the sections at `ages`, in years from 0 upwards.

    The draws are too large to keep. Those of the hull girder are made first, then the rest.
    """
    bands_mm = np.empty((len(ages), 3, len(ship.parts)), dtype=np.float32)

    def draw(parts: Indices) -> Floats:
        draws_mm = fit.loss_draws_mm(ages.tolist(), parts=parts)
        bands_mm[:, :, parts] = loss_bands_mm(draws_mm)
        return draws_mm

    in_girder = girder_parts(ship)
    sections = (
        forecast_sections(fit, ship, ages, draw(in_girder), settings) if in_girder.size else ()
    )
    others = np.setdiff1d(np.arange(len(ship.parts)), in_girder)
    for start in range(0, len(others), _PARTS_AT_ONCE):
        draw(others[start : start + _PARTS_AT_ONCE])
    return Projection(WastageTable(ages, bands_mm), sections)
