"""The moments at which the compressed flange buckles: the deck in sagging, the bottom in hogging.

As in Yang et al. (2006), eq. 6, each is a critical stress times an elastic modulus.
"""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.strength.buckling import YOUNG_MPA, StiffenedPanel, critical_mpa
from hullwatch.strength.elements import Elements, PlateElements, StiffenerElements, single
from hullwatch.strength.section import KPA_PER_MPA, SectionProperties

BUCKLING_MODES = (
    "plate_buckling",
    "stiffener_flexural",
    "stiffener_torsional",
    "girder_instability",
)


@dataclass(frozen=True, eq=False)
class Flange:
    stiffeners: StiffenerElements
    plates: PlateElements
    fields: PlateElements

    @classmethod
    def of(cls, elements: Elements, strips: Flags) -> "Flange":
        stiffeners, plates, fields = elements.stiffeners, elements.plates, elements.fields
        fields = fields.where(strips[fields.strip])
        # Of one strake's fields at one height, only the most slender can be the first to buckle.
        order = fields.panels(np.ones(strips.size)).elastic_mpa.argsort()
        first = np.unique(
            [fields.strip[order], fields.z_m[order].round(1)], axis=1, return_index=True
        )[1]
        return cls(
            stiffeners.where(strips[stiffeners.web]),
            plates.where(strips[plates.strip]),
            fields.where(order[first]),
        )

    def moments_knm(
        self, thickness_mm: Floats, section: SectionProperties, modulus_m3: Floats
    ) -> Floats:
        """For thicknesses (states, strips): shape (states, BUCKLING_MODES).

        The first three are reached at the weakest panel, and at most when the flange yields. For
        girder instability, the whole flange reaches the mean of its panels' ultimate stresses.
        """
        thickness_mm, axis_m = single(thickness_mm), single(section.neutral_axis_m)[:, None]
        stiffeners = self.stiffeners.panels(thickness_mm)
        yielding = np.abs(self.fields.z_m - axis_m) / self.fields.yield_mpa
        least_usage = yielding.max(axis=-1, initial=1e-9)
        first = [
            section.inertia_m4 / np.maximum(usage.max(axis=-1, initial=0), least_usage)
            for usage in self._usages(stiffeners, thickness_mm, axis_m)
        ]
        whole = modulus_m3 * self._ultimate_mpa(stiffeners, thickness_mm)
        moments_knm = KPA_PER_MPA * np.stack([*first, whole])
        return np.asarray(np.minimum(moments_knm, section.plastic_moment_knm).T)

    def weakest_strips(self, thickness_mm: Floats, axis_m: Floats) -> dict[str, int]:
        """For one state: where each of the three local modes starts, if the flange has it."""
        usages = self._usages(self.stiffeners.panels(thickness_mm), thickness_mm, axis_m)
        strips = (self.fields.strip, self.stiffeners.web, self.stiffeners.web)
        return {
            mode: int(strip[usage.argmax()])
            for mode, strip, usage in zip(BUCKLING_MODES, strips, usages, strict=False)
            if strip.size
        }

    def _usages(
        self, stiffeners: StiffenedPanel, thickness_mm: Floats, axis_m: Floats
    ) -> list[Floats]:
        """Each panel's lever over its critical stress, which the moment multiplies by 1/I."""
        fields = self.fields.panels(thickness_mm)
        lever = np.abs(self.stiffeners.z_m - axis_m)
        return [
            np.abs(self.fields.z_m - axis_m) / critical_mpa(fields.elastic_mpa, fields.yield_mpa),
            lever / critical_mpa(stiffeners.flexural_mpa, stiffeners.yield_mpa),
            lever / critical_mpa(stiffeners.torsional_mpa, stiffeners.stiffener_yield_mpa),
        ]

    def _ultimate_mpa(self, stiffeners: StiffenedPanel, thickness_mm: Floats) -> Floats:
        plates = self.plates.panels(thickness_mm)
        plate_mm2 = plates.thickness_mm * self.plates.width_mm
        force = (stiffeners.paik_thayamballi_mpa * stiffeners.area_mm2).sum(axis=-1)
        force += (plates.stress_mpa(plates.yield_mpa / YOUNG_MPA) * plate_mm2).sum(axis=-1)
        area = stiffeners.area_mm2.sum(axis=-1) + plate_mm2.sum(axis=-1)
        return np.asarray(force / np.maximum(area, 1e-9))
