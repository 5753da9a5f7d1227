"""The preliminary mixed model, on the logarithm of each cell's mean loss (theory, section 6).

Families cross compartments, so the tree cannot hold them, and their levels are estimated here. The
same fit gives the size of each cell's loss, by which every variance is scaled.
"""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.data import Cells
from hullwatch.corrosion.forecast.structure import Structure


@dataclass(frozen=True)
class Families:
    """Per family: its level against the rest of the ship, and the deviation of that level."""

    level: Floats
    deviation: Floats


def fit_families(
    structure: Structure,
    cells: Cells,
    deviations: Floats,
    seen_mm: Floats,
    expected_mm: Floats,
    doubt: Floats,
) -> tuple[Families, Floats]:
    """Fit ln(seen/expected) = family + compartment + campaign + the cell's own effect.

    Parameters
    ----------
    structure, cells
        The ship's groups, and what was gauged of them.
    deviations
        The prior deviation of each family's level.
    seen_mm, expected_mm
        Per cell: its mean loss as read, and as the fleet table expects it.
    doubt
        Per cell: a variance to add, where its members may have been picked for looking bad.

    Returns
    -------
    families, size_mm
        The families' levels, and each cell's fitted loss in mm, which never falls over the years.
    """
    seen_mm, expected_mm = (mm.clip(0) + c.LEAST_SIZE_MM for mm in (seen_mm, expected_mm))
    own = c.GROUP_LEVEL**2 + (c.GROUP_WANDER_MM / np.minimum(seen_mm, expected_mm)) ** 2
    noise = (c.MEMBER_LEVEL**2 + (c.LEAST_SIZE_MM / seen_mm) ** 2) / cells.pieces + doubt
    family, deviations = (
        structure.family_of[cells.group],
        np.maximum(deviations, c.GAUGED_FAMILY_LEVEL),
    )
    design = np.hstack(
        [
            np.diag(deviations)[family],
            2 * c.COMPARTMENT_LEVEL * _indicators(structure.location_of[cells.group]),
            c.UNUSUAL_SHIP_LEVEL * _indicators(cells.campaign),
            np.full((len(cells), 1), c.UNUSUAL_SHIP_LEVEL),
        ]
    )
    # A group's cells repeat one another, so together they count as one.
    weight = 1 / ((own + noise) * np.bincount(cells.row)[cells.row])
    covariance = np.linalg.inv(np.eye(design.shape[1]) + (design.T * weight) @ design)
    logs = np.log(seen_mm / expected_mm)
    effects = covariance @ (weight * logs @ design)
    fitted = design @ effects
    misfit = logs - fitted
    # A cell far from the fit is more of its own kind than the mixed model allows.
    own = np.maximum(own, misfit**2 - noise * c.OUTLIER_DEVIATIONS)
    size_mm = expected_mm * np.exp(fitted + misfit * own / (own + noise)) - c.LEAST_SIZE_MM

    # What the gauged families have in common belongs to the ship, and the rest is each one's own.
    count = len(deviations)
    contrast = (np.eye(count) - np.bincount(family, minlength=count) / len(cells)) * deviations
    variance = np.diag(contrast @ covariance[:count, :count] @ contrast.T)
    families = Families(contrast @ effects[:count], np.sqrt(variance))
    return families, np.hypot(cells.running_max(size_mm.clip(0)), c.LEAST_SIZE_MM)


def _indicators(values: Indices) -> Flags:
    """One column for each distinct value."""
    return np.asarray(np.equal.outer(values, np.unique(values)))
