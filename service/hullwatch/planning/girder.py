"""How each member's loss bears on the hull girder's limits.

Each section has five measures. A measure's *decline* is the logarithm of how much worse it is
than as built, which is close to linear in the losses.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.class_rules.hull_girder import GirderLimits
from hullwatch.fleet.repair import Repair
from hullwatch.planning.problem import PlanningProblem
from hullwatch.strength.girder import Girder
from hullwatch.strength.section import section_properties

MEASURES = (
    ("flange_area", "deck flange area"),
    ("flange_area", "bottom flange area"),
    ("section_modulus", "deck modulus"),
    ("section_modulus", "bottom modulus"),
    ("reliability", "annual failure probability"),
)
"""Each with the alert rule that watches it."""
MODULI, PF = slice(2, 4), 4

_WORSE = np.array([-1, -1, -1, -1, 1])
_STEP_MM = 0.5
_STEPS_AT_ONCE = 500
_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class GirderConstraints:
    """Losses have `parts` as their last axis; values end in (sections, measures)."""

    problem: PlanningProblem
    girders: tuple[Girder, ...]
    parts: Indices
    _new_steel: dict[object, tuple[Floats, Flags]] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: PlanningProblem) -> "GirderConstraints":
        ship = problem.assessment.girder_ship
        girders = tuple(Girder.of(ship, name) for name in ship.section_names)
        return cls(problem, girders, problem.assessment.girder_parts)

    @cached_property
    def members_in_question(self) -> Flags:
        """Those that a plan may have to renew: for their own limit, or for the girder's."""
        return self.problem.at_risk | self.problem.members_of(self.parts)

    @cached_property
    def as_built(self) -> Floats:
        return self.values(np.zeros((1, len(self.parts)), np.float32))

    @cached_property
    def limits(self) -> Floats:
        """The assessment's limits, shaped (sections, measures)."""
        rows = [
            (
                each.deck_flange_m2.value,
                each.bottom_flange_m2.value,
                each.z_deck_m3.value,
                each.z_bottom_m3.value,
                each.annual_pf,
            )
            for each in self._section_limits
        ]
        return np.reshape(rows, (-1, len(MEASURES)))

    @property
    def required_m3(self) -> Floats:
        """The required deck and bottom modulus, shaped (sections, 2)."""
        return np.array(
            [
                (each.z_deck_m3.reference, each.z_bottom_m3.reference)
                for each in self._section_limits
            ]
        )

    @property
    def _section_limits(self) -> list[GirderLimits]:
        by_name = self.problem.assessment.girder_limits
        return [by_name[girder.section.name] for girder in self.girders]

    @cached_property
    def room(self) -> Floats:
        """The decline at each limit; negative where she is past it as built."""
        return self.decline(self.limits)

    def decline(self, values: Floats) -> Floats:
        """Nil for a probability that did not converge, which is reported as a breach instead."""
        logs = np.log(np.maximum(values, _TINY)) - np.log(np.maximum(self.as_built, _TINY))
        return np.asarray(np.nan_to_num(_WORSE * logs))

    def values(self, draws_mm: Floats) -> Floats:
        """For losses (..., draws, parts): areas and moduli at the plan's confidence, and pf."""
        return self.design_values(*self.by_draw(draws_mm))

    def by_draw(self, draws_mm: Floats) -> tuple[Floats, Floats]:
        """Areas and moduli (..., sections, 4, draws), and probabilities (..., sections)."""
        sizes = np.empty((*draws_mm.shape[:-2], len(self.girders), PF, draws_mm.shape[-2]))
        pf = np.empty(sizes.shape[:-2])
        for index, girder in enumerate(self.girders):
            now = section_properties(girder.section, draws_mm)
            measured = (now.deck_flange_m2, now.bottom_flange_m2, now.z_deck_m3, now.z_bottom_m3)
            sizes[..., index, :, :] = np.stack(measured, axis=-2)
            pf[..., index] = girder.annual_pf(
                draws_mm, self.problem.assessment.settings.reliability
            )
        return sizes, pf

    def design_values(self, sizes: Floats, pf: Floats) -> Floats:
        least = np.sort(sizes)[..., -1 - self.problem.rank(sizes.shape[-1])]
        return np.concatenate([least, pf[..., np.newaxis]], axis=-1)

    @cached_property
    def slopes_per_mm(self) -> Floats:
        """(parts, sections × measures): finite differences about her mean loss halfway ahead."""
        halfway = self.problem.calendar.ages[[0, -1]].mean(keepdims=True)
        original_mm = np.array([self.problem.ship.parts[part].original_mm for part in self.parts])
        # Steel that has wasted away has no slope, yet renewing it helps.
        base_mm = np.minimum(self.problem.loss_mm(halfway, (), self.parts)[1], original_mm / 4)
        base_mm = base_mm.astype(np.float32)
        base, count = self.decline(self.values(base_mm)), len(self.parts)
        slopes = np.empty((count, *base.shape))
        for first in range(0, count, _STEPS_AT_ONCE):
            steps = np.eye(min(_STEPS_AT_ONCE, count - first), count, first, dtype=np.float32)
            stepped = self.values((base_mm + _STEP_MM * steps)[:, np.newaxis])
            slopes[first : first + len(steps)] = (self.decline(stepped) - base) / _STEP_MM
        return slopes.reshape(count, base.size)

    def new_steel(self, docking: int, recoatings: tuple[Repair, ...]) -> tuple[Floats, Flags]:
        """The draws of loss by the next docking if all is renewed at this one; and limits held."""
        if (docking, recoatings) not in self._new_steel:
            problem = self.problem
            everything = problem.member_ids(problem.members_of(self.parts))
            planned = [Repair(problem.calendar.dockings[docking], renewed=everything), *recoatings]
            age = problem.calendar.ages[docking + 1]
            draws_mm = problem.assessment.fit.loss_draws_mm([age], planned, self.parts)[0]
            holds = self.decline(self.values(draws_mm)) <= self.room
            self._new_steel[docking, recoatings] = draws_mm, holds
        return self._new_steel[docking, recoatings]

    def member_declines(self, loss_mm: Floats) -> Floats:
        """(ship's members, sections × measures): each one's part in the declines at this loss."""
        declines = np.zeros((len(self.problem.ship.members), self.room.size))
        members = self.problem.member_of_part[self.parts]
        np.add.at(declines, members, self.slopes_per_mm * loss_mm[:, np.newaxis])
        return declines


def calibration(decline: Floats, linear: Floats) -> Floats:
    """What turns a decline by slopes and mean losses into the true one at the plan's confidence."""
    return np.divide(decline, linear, out=np.ones_like(decline), where=linear > 1e-6).clip(0.2, 5)
