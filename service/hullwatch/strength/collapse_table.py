"""The collapse moment of thousands of wasted states, from exact ones at a few dozen anchors.

The anchors are a grid of wastage at the deck by wastage at the bottom. Each keeps its moment and
how that changes with every single strip. A state is placed on the grid by least squares; the grid
gives the moment of that place, and the slopes account for whatever is uneven. The anchors depend
on the section alone, so a state's moment never depends on the other draws.
"""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.strength.collapse import HOGGING, SAGGING, Bending
from hullwatch.strength.elements import Elements, single
from hullwatch.strength.section import Section

_NODES = np.array([0.3, 0.55, 0.73, 0.88, 1.0])
"""The share of the thickness that is left."""
_ANCHORS = np.reshape(np.meshgrid(_NODES, _NODES, indexing="ij"), (2, -1))
_MOST_UNEVEN = 0.1
"""RMS departure from the grid, over the as-built thickness, at which the error nears 1 %."""


@dataclass(frozen=True, eq=False)
class CollapseTable:
    projections: Floats
    """(strips, 2 + 2 × anchors): thicknesses to a place on the grid, then onto each slope."""
    anchor_knm: Floats
    """(2, anchors), sagging then hogging."""
    grid_slopes_knm: Floats
    """(2 axes, 2, anchors)."""
    patterns_mm: Floats
    """(2 axes, strips): the thicknesses that a place on the grid stands for."""
    importance_per_mm2: Floats
    """Each strip's share of the moment, over the square of its thickness."""

    @classmethod
    def of(cls, section: Section, elements: Elements) -> "CollapseTable":
        height = (section.z_m - section.z_m.min()) / section.height_m
        patterns_mm = section.original_mm * np.stack([height, 1 - height])
        moments, gradients = [], []
        for sign in (SAGGING, HOGGING):
            bending = Bending(section, elements, _ANCHORS.T @ patterns_mm, sign)
            peak = bending.collapse()
            moments.append(peak.moment_knm)
            gradients.append(bending.gradient_knm_per_mm(peak))
        gradient = np.concatenate(gradients)
        # The steel that matters most decides where a state belongs.
        importance = np.abs(gradient).mean(axis=0) / section.original_mm
        weight = np.sqrt(importance)
        placing = np.linalg.pinv((patterns_mm * weight).T) * weight
        return cls(
            np.ascontiguousarray(single(np.vstack([placing, gradient]).T)),
            np.array(moments),
            (patterns_mm @ gradient.T).reshape(2, 2, -1),
            single(patterns_mm),
            single(importance / np.maximum(importance @ section.original_mm**2, 1e-30)),
        )

    def covers(self, thickness_mm: Floats) -> Flags:
        """Which states (states, strips) lie near enough to the grid to be interpolated."""
        place = thickness_mm @ self.projections[:, :2]
        unevenness = (thickness_mm - place @ self.patterns_mm) ** 2 @ self.importance_per_mm2
        return np.asarray((place.min(axis=-1) >= _NODES[0]) & (unevenness <= _MOST_UNEVEN**2))

    def moment_knm(self, thickness_mm: Floats) -> Floats:
        """For thicknesses (states, strips): shape (states, 2), sagging then hogging."""
        projected = single(thickness_mm) @ self.projections
        place = projected[:, :2].astype(float).clip(_NODES[0], _NODES[-1])
        at_anchor = (self.grid_slopes_knm * _ANCHORS[:, None]).sum(axis=0)
        at_place = np.tensordot(place, self.grid_slopes_knm, axes=1)
        at_state = projected[:, 2:].reshape(at_place.shape)
        # Half of each slope along the grid makes the blend exact for a quadratic.
        estimates = self.anchor_knm + (at_place - at_anchor) / 2 + (at_state - at_place)
        return np.asarray(np.einsum("sda,sa->sd", estimates, _weights(place)).clip(min=0))


def _weights(place: Floats) -> Floats:
    """Bilinear weights of the anchors, shape (states, anchors)."""
    position = np.interp(place, _NODES, np.arange(_NODES.size))
    deck, bottom = np.maximum(1 - np.abs(position.T[..., None] - np.arange(_NODES.size)), 0)
    return np.asarray((deck[:, :, None] * bottom[:, None, :]).reshape(-1, _NODES.size**2))
