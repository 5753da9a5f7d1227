"""What one family of members, such as the deck over cargo, has in common throughout a ship.

Families cross compartments, so the hierarchy cannot hold them. Their offsets are estimated first,
by a linear mixed model on the logarithm of each group's mean loss.
"""

from dataclasses import replace

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.corrosion.model.expectation import Expectation
from hullwatch.corrosion.model.grid import Bell, level_odds
from hullwatch.corrosion.model.likelihood import Pieces
from hullwatch.corrosion.model.structure import Structure

_YEAR_DEVIATION, _LOCATION_DEVIATION = 1.0, 0.3
_GROUP_DEVIATION, _MEMBER_DEVIATION, _UNCLEAR_MM = 0.12, 0.3, 0.04


def with_family_offsets(
    expectation: Expectation, structure: Structure, pieces: Pieces, curves: Floats
) -> Expectation:
    """`curves` is (rows, curves), per unit of amplitude. Each piece's last gauging counts."""
    usual = expectation.ship_chances.sum(axis=0).ravel()
    expected_mm = expectation.amplitude_mm[pieces.part] * (curves[pieces.last] @ usual)
    year = np.unique(np.round(pieces.age[pieces.last]), return_inverse=True)[1]
    cells, cell_of, counts = np.unique(
        np.stack([pieces.group, year]), axis=1, return_inverse=True, return_counts=True
    )
    seen_mm, expected_mm = (
        np.maximum(np.bincount(cell_of, values) / counts, 0) + _UNCLEAR_MM
        for values in (pieces.loss_mm[pieces.last], expected_mm)
    )
    variance = _GROUP_DEVIATION**2 + _MEMBER_DEVIATION**2 / counts
    variance += (_UNCLEAR_MM / np.minimum(seen_mm, expected_mm)) ** 2

    group, year = cells
    deviations = expectation.family_deviations
    design = np.hstack(
        [
            np.diag(deviations)[structure.family_of[group]],
            _LOCATION_DEVIATION * _indicators(structure.location_of[group]),
            _YEAR_DEVIATION * _indicators(year),
        ]
    )
    precision = np.eye(design.shape[1]) + design.T @ (design / variance[:, np.newaxis])
    covariance = np.linalg.solve(precision, np.eye(len(precision), len(deviations)))
    offsets = deviations * (np.log(seen_mm / expected_mm) / variance @ design @ covariance)
    covariance = np.outer(deviations, deviations) * covariance[: len(deviations)]

    # What the gauged families may have in common belongs to the ship; the rest is each one's own.
    gauged = np.bincount(structure.family_of[group], minlength=len(deviations)) / len(group)
    common = gauged @ covariance @ gauged
    own = np.maximum(covariance.diagonal() - 2 * covariance @ gauged + common, 0)
    blur = level_odds([Bell(1.0, float(np.sqrt(common)))])
    return replace(
        expectation,
        ship_chances=np.tensordot(blur.T, expectation.ship_chances, 1),
        amplitude_mm=expectation.amplitude_mm
        * np.exp(offsets)[structure.family_of[structure.group_of]],
        family_deviations=np.sqrt(own),
    )


def _indicators(values: Floats | Indices) -> Flags:
    """One column for each distinct value."""
    return np.asarray(np.equal.outer(values, np.unique(values)))
