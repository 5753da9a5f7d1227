"""The collapse moment by the incremental-iterative method of IACS UR S11A (2015), Annex 3.

All the states given are bent together, each through its own curvatures.

The anchors are a grid of wastage at the deck by wastage at the bottom. Each keeps its moment and
how that changes with every single strip. A state is placed on the grid by least squares; the grid
gives the moment of that place, and the slopes account for whatever is uneven. The anchors depend
on the section alone, so a state's moment never depends on the other draws.
"""

from dataclasses import dataclass, replace

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.quantities import KPA_PER_MPA
from hullwatch.strength.buckling import YOUNG_MPA
from hullwatch.strength.elements import Elements, StiffenerElements, single
from hullwatch.strength.section import Section

SAGGING, HOGGING = 1, -1
"""The sign of the strain above the neutral axis; compression is positive."""

# Curvatures are in units of that at first yield.
_FIRST_CURVATURE = 0.5
_RULE_CURVATURE = 3.0
"""χF of 2.1, whose "0.003" is 3 in consistent units."""
_LAST_CURVATURE = 50.0
_GROWTH = 1.25
_HALVINGS = 5
"""Of the step around the peak, which leaves it under the rule's 1 % of the yield curvature."""
_BALANCE = 1e-4
"""Net over total axial force, below which the neutral axis is found."""
_SECANT_STEPS, _BISECTIONS = 8, 24
_NUDGE = 0.02


_NODES = np.array([0.3, 0.55, 0.73, 0.88, 1.0])
"""The share of the thickness that is left."""
_ANCHORS = np.reshape(np.meshgrid(_NODES, _NODES, indexing="ij"), (2, -1))
_MOST_UNEVEN = 0.1
"""RMS departure from the grid, over the as-built thickness, at which the error nears 1 %."""


@dataclass(frozen=True, eq=False)
class CurvePoint:
    """A point of each state's moment-curvature curve."""

    curvature_per_m: Floats
    neutral_axis_m: Floats
    moment_knm: Floats

    def or_higher(self, other: "CurvePoint") -> "CurvePoint":
        higher = other.moment_knm > self.moment_knm
        pairs = zip(vars(other).values(), vars(self).values(), strict=True)
        return CurvePoint(*(np.where(higher, new, old) for new, old in pairs))


class Bending:
    """States of one section, thicknesses (states, strips), bent in one direction."""

    def __init__(self, section: Section, elements: Elements, thickness_mm: Floats, sign: int):
        self._elements, self._sign, self._thickness_mm = elements, sign, single(thickness_mm)
        # Port and starboard, or a flat bottom, repeat the same stiffener: work each out once.
        kinds, self._kind, self._repeats = _alike(elements.stiffeners, self._thickness_mm)
        self._stiffeners = kinds.panels(self._thickness_mm)
        self._plates = elements.plates.panels(self._thickness_mm)
        self._z_m = np.concatenate([kinds.z_m, elements.plates.z_m])
        self._elastic = section.properties_of(thickness_mm)

    def collapse(self) -> CurvePoint:
        """The peak of the curve: step past it, then close in on it."""
        rigidity = KPA_PER_MPA * YOUNG_MPA * np.maximum(self._elastic.inertia_m4, 1e-12)
        at_yield = self._elastic.first_yield_knm / rigidity
        peak = point = self.bend(_FIRST_CURVATURE * at_yield, self._elastic.neutral_axis_m)
        curvature, before = _FIRST_CURVATURE, point
        while curvature < _RULE_CURVATURE or (
            curvature < _LAST_CURVATURE and (point.moment_knm >= peak.moment_knm).any()
        ):
            curvature *= _GROWTH
            guess = 2 * point.neutral_axis_m - before.neutral_axis_m
            before, point = point, self.bend(curvature * at_yield, guess)
            peak = peak.or_higher(point)
        for halving in range(1, _HALVINGS + 1):
            step, middle = _GROWTH ** (0.5**halving), peak
            below = self.bend(middle.curvature_per_m / step, middle.neutral_axis_m)
            guess = 2 * middle.neutral_axis_m - below.neutral_axis_m
            peak = middle.or_higher(below).or_higher(
                self.bend(middle.curvature_per_m * step, guess)
            )
        return peak

    def bend(self, curvature_per_m: Floats, guess_m: Floats) -> CurvePoint:
        """Find the neutral axis by secants, then by bisection, which cannot fail."""
        low, high = (np.full_like(guess_m, end) for end in (self._z_m.min(), self._z_m.max()))
        axis = guess_m.clip(low, high)
        slope = -0.5 * KPA_PER_MPA * YOUNG_MPA * curvature_per_m * self._elastic.area_m2
        last_axis, last_net = axis, np.zeros_like(axis)
        for attempt in range(_SECANT_STEPS + _BISECTIONS):
            lever = self._z_m - single(axis)[:, None]
            force = self._force_kn(self._strain(curvature_per_m, lever))
            net = self._sign * force.sum(axis=-1, dtype=float)
            balanced = np.abs(net) <= _BALANCE * np.abs(force).sum(axis=-1)
            if balanced.all():
                break
            low, high = np.where(net > 0, axis, low), np.where(net > 0, high, axis)
            moved = axis - last_axis
            np.divide(net - last_net, moved, out=slope, where=(net - last_net) * moved < 0)
            secant = axis - net / slope
            usable = (low < secant) & (secant < high) & (attempt < _SECANT_STEPS)
            last_axis, last_net = axis, net
            axis = np.where(balanced, axis, np.where(usable, secant, (low + high) / 2))
        return CurvePoint(
            curvature_per_m, axis, self._sign * (force * lever).sum(axis=-1, dtype=float)
        )

    def gradient_knm_per_mm(self, peak: CurvePoint) -> Floats:
        """How the peak moment changes with each strip's thickness, shape (states, strips).

        At the peak a change of curvature costs nothing, so each element's change of force acts on
        its lever about one axis: that about which restoring the balance adds no moment.
        """
        strain = self._strain(peak.curvature_per_m, self._z_m - peak.neutral_axis_m[:, None])
        lever = self._sign * (self._z_m - self._rebalancing_axis_m(strain)[:, None])
        stiffeners, plates = self._elements.stiffeners, self._elements.plates
        count = self._repeats.size
        gradient = np.zeros(self._thickness_mm.shape)
        for name, strips, shares in (
            ("plate_mm", stiffeners.strakes, stiffeners.shares),
            ("web_mm", stiffeners.web[None], 1.0),
            ("flange_mm", stiffeners.flange[None], 1.0),
        ):
            thickness = getattr(self._stiffeners, name)
            thin, thick = (
                replace(self._stiffeners, **{name: thickness * (1 + nudge)})
                for nudge in (-_NUDGE, _NUDGE)
            )
            change = thick.stress_mpa(strain[:, :count]) * thick.area_mm2
            change -= thin.stress_mpa(strain[:, :count]) * thin.area_mm2
            moment = (change / (2e3 * _NUDGE * thickness) * lever[:, :count])[:, self._kind]
            np.add.at(gradient.T, strips.T, (moment[:, None] * shares).T)
        thickness = self._plates.thickness_mm
        thin_mpa, thick_mpa = (
            replace(self._plates, thickness_mm=thickness * factor).stress_mpa(strain[:, count:])
            * factor
            for factor in (1 - _NUDGE, 1 + _NUDGE)
        )
        moment = (thick_mpa - thin_mpa) * plates.width_mm / (2e3 * _NUDGE) * lever[:, count:]
        np.add.at(gradient.T, plates.strip, moment.T)
        return gradient

    def _rebalancing_axis_m(self, strain: Floats) -> Floats:
        """Turn the section about its compressed edge, where the curves have a kink at the peak."""
        turn = single(_NUDGE * (strain.max(axis=-1, keepdims=True) - strain))
        change = self._force_kn(strain + turn) - self._force_kn(strain - turn)
        return np.asarray(change @ self._z_m / np.maximum(change.sum(axis=-1), 1e-9))

    def _strain(self, curvature_per_m: Floats, lever_m: Floats) -> Floats:
        return single(self._sign * curvature_per_m)[:, None] * single(lever_m)

    def _force_kn(self, strain: Floats) -> Floats:
        count = self._repeats.size
        stiffeners = self._stiffeners.stress_mpa(strain[:, :count]) * self._stiffeners.area_mm2
        plates = self._plates.stress_mpa(strain[:, count:]) * self._plates.thickness_mm
        return (
            np.hstack([stiffeners * self._repeats, plates * self._elements.plates.width_mm]) / 1e3
        )


def _alike(
    stiffeners: StiffenerElements, thickness_mm: Floats
) -> tuple[StiffenerElements, Indices, Floats]:
    """One stiffener of each kind, every stiffener's kind, and how many there are of each."""
    traits = np.vstack([stiffeners.z_m, *vars(stiffeners.panels(thickness_mm)).values()]).round(3)
    kinds: dict[bytes, int] = {}
    kind = np.array(
        [kinds.setdefault(row.tobytes(), len(kinds)) for row in traits.T], dtype=np.intp
    )
    _, first, repeats = np.unique(kind, return_index=True, return_counts=True)
    return stiffeners.where(first), kind, single(repeats)


def collapse_moment_knm(section: Section, elements: Elements, loss_mm: Floats) -> Floats:
    """Without interpolation, for losses (..., ship.parts): shape (2, ...), sagging then hogging."""

    def both_ways(thickness_mm: Floats) -> Floats:
        bendings = (Bending(section, elements, thickness_mm, sign) for sign in (SAGGING, HOGGING))
        return np.stack([bending.collapse().moment_knm for bending in bendings], axis=-1)

    return section.over_states(loss_mm, both_ways)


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
