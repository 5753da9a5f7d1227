"""The doubt that a few gauged members were picked because they looked bad.

No reading can settle it, so it is an assumption: in some of the draws the ungauged steel keeps only
part of its excess over the fleet table. The rest keep the top of the band where it was.
"""

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.corrosion.model.likelihood import Pieces
from hullwatch.corrosion.model.structure import Structure

_MOST_CHANCE = 0.7
_REPRESENTATIVE_SHARE = 0.25
_HANDFUL = 10


def picked_chances(structure: Structure, pieces: Pieces) -> Floats:
    """Per location. One with no readings takes after those that have some."""
    location = structure.location_of[structure.group_of]
    parts = np.bincount(location)
    gauged = np.bincount(location[np.unique(pieces.part)], minlength=len(parts))
    if not gauged.any():
        return np.zeros(len(parts))
    share = np.where(gauged > 0, gauged / parts, gauged.sum() / parts[gauged > 0].sum())
    sparseness = np.maximum(1 - share / _REPRESENTATIVE_SHARE, 0)
    return np.asarray(_MOST_CHANCE * sparseness * min(_HANDFUL / gauged.sum(), 1))
