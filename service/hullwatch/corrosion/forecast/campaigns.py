"""What a campaign's gaugings share: the firm's offset, and the choice of members (theory, 4)."""

from typing import NamedTuple

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.data import Cells, Data
from hullwatch.corrosion.forecast.structure import Structure

MEAN_OFFSET_MM2 = (1 - c.CAREFUL_FIRMS) * c.OFFSET_MM**2


class Firms(NamedTuple):
    """Which of her campaigns may have been careless: none, all, or any one of them."""

    weights: Floats
    deviation_mm: Floats
    """Of each campaign's offset, shaped (cases, campaigns)."""

    @classmethod
    def of(cls, campaigns: int) -> "Firms":
        """Return the cases for this many fitted campaigns."""
        is_careless = np.vstack([np.zeros(campaigns), np.ones(campaigns), np.eye(campaigns)])
        of_one = [c.ONE_CARELESS_FIRM / campaigns for _ in range(campaigns)]
        weights = np.array([c.CAREFUL_FIRMS, 1 - c.CAREFUL_FIRMS - sum(of_one), *of_one])
        return cls(weights, np.where(is_careless, c.OFFSET_MM, c.CAREFUL_OFFSET_MM))

    @property
    def mean_mm(self) -> Floats:
        """Paint and scale under the probe add to a reading, and nothing takes from it so often."""
        return -c.READS_THICK * self.deviation_mm


def fitted_campaigns(cells: Cells) -> Indices:
    """Return the campaigns whose offsets are fitted: the latest large ones, then the largest."""
    sizes = np.bincount(cells.campaign, cells.pieces)
    rank = np.minimum(sizes, c.REPRESENTATIVE_SHARE * sizes.max(initial=0))
    chosen = np.argsort(rank, kind="stable")[-c.FITTED_OFFSETS :]
    return np.sort(chosen[sizes[chosen] > 0])


def follow_up_doubt(structure: Structure, cells: Cells) -> Floats:
    """Return, per cell, how far its campaign looks like a follow-up of the worst steel only.

    It is 0 where the campaign gauged at least `REPRESENTATIVE_SHARE` of what the fullest earlier
    one did in that compartment. It is about 1 for a handful of members, and less for many.
    """
    location = structure.location_of[cells.group]
    gauged = np.zeros((len(structure.locations), cells.campaign.max(initial=0) + 1))
    np.add.at(gauged, (location, cells.campaign), cells.pieces)
    share = gauged / np.maximum.accumulate(gauged, axis=1).clip(1)
    sparseness = np.maximum(1 - share / c.REPRESENTATIVE_SHARE, 0)
    doubt = sparseness * c.HANDFUL / np.maximum(gauged, 1)
    return np.asarray(doubt[location, cells.campaign])


def picked_probabilities(structure: Structure, data: Data) -> Floats:
    """Return, per location, the probability that all its gauged members were picked as bad ones.

    A location with no readings takes the gauged share of those that have some.
    """
    location = structure.location_of[structure.group_of]
    parts = np.bincount(location)
    gauged = np.bincount(location[np.unique(data.pieces.part)], minlength=len(parts))
    if not gauged.any():
        return np.zeros(len(parts))
    share = np.where(gauged > 0, gauged / parts, gauged.sum() / parts[gauged > 0].sum())
    sparseness = np.maximum(1 - share / c.REPRESENTATIVE_SHARE, 0)
    return np.asarray(c.PICKED_PROBABILITY * sparseness * min(c.HANDFUL / gauged.sum(), 1))
