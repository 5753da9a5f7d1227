"""The wastage table and the sections' trends, from one pass over the posterior draws."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.assessment.sections import forecast_sections, girder_parts
from hullwatch.assessment.wastage import WastageTable
from hullwatch.bands import loss_bands_mm
from hullwatch.corrosion.forecast.fit import CorrosionFit
from hullwatch.fleet.ship import Ship
from hullwatch.settings import AssessmentSettings
from hullwatch.strength.results import SectionTrend

_PARTS_AT_ONCE = 500
"""Few enough that each batch of draws uses the memory of the last, which saves page faults."""


@dataclass(frozen=True)
class Projection:
    """The loss of every part, and the strength of every section, at the same ages."""

    wastage: WastageTable
    sections: tuple[SectionTrend, ...]


def project(
    fit: CorrosionFit,
    ship: Ship,
    ages: Floats,
    settings: AssessmentSettings,
    earlier: Projection | None = None,
) -> Projection:
    """Work out the wastage table and the sections at `ages`, in years from 0 upwards.

    The ages that an `earlier` projection of the same fit and settings has are taken from it. But a
    section's notes speak of all its years, so one that ends at another age is not used.
    """
    if earlier is None or earlier.wastage.ages[-1] != ages[-1]:
        return _from_draws(fit, ship, ages, settings)
    missing = np.setdiff1d(ages, earlier.wastage.ages)
    if not missing.size:
        return _joined([earlier], ages)
    # A section's trend always starts as built.
    return _joined([earlier, _from_draws(fit, ship, np.union1d(0, missing), settings)], ages)


def _joined(projections: Sequence[Projection], ages: Floats) -> Projection:
    """Take each of `ages` from the first projection that has it."""
    known = [age for each in projections for age in each.wastage.ages.tolist()]
    rows = [known.index(age) for age in ages.tolist()]
    loss_mm = [at_age for each in projections for at_age in each.wastage.loss_mm]
    sections = []
    for trends in zip(*(each.sections for each in projections), strict=True):
        years = [year for trend in trends for year in trend.years]
        sections.append(replace(trends[0], years=tuple(years[row] for row in rows)))
    return Projection(WastageTable(ages, np.stack([loss_mm[row] for row in rows])), tuple(sections))


def _from_draws(
    fit: CorrosionFit, ship: Ship, ages: Floats, settings: AssessmentSettings
) -> Projection:
    """The draws are too large to keep. Those of the hull girder are made first, then the rest."""
    bands_mm = np.empty((len(ages), 3, len(ship.parts)))

    def draw(parts: Indices) -> Floats:
        draws_mm = fit.loss_draws_mm(ages.tolist(), parts=parts)
        bands_mm[:, :, parts] = loss_bands_mm(draws_mm)
        return draws_mm

    in_girder = girder_parts(ship)
    sections = (
        forecast_sections(fit, ship, ages, draw(in_girder), settings) if in_girder.size else ()
    )
    others = fit.in_drawing_order(np.setdiff1d(np.arange(len(ship.parts)), in_girder))
    for start in range(0, len(others), _PARTS_AT_ONCE):
        draw(others[start : start + _PARTS_AT_ONCE])
    # To the micrometre, as the table is stored, so that a stored one gives the same figures.
    return Projection(WastageTable(ages, bands_mm.round(3, out=bands_mm)), sections)
