"""The moments at which the compressed flange buckles: the deck in sagging, the bottom in hogging.

As in Yang et al. (2006), eq. 6, each is a critical stress times an elastic modulus.
"""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.strength.buckling import YOUNG_MPA, critical_mpa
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
        thickness_mm = single(thickness_mm)
        stiffeners, plates, fields = (each.panels(thickness_mm) for each in vars(self).values())
        axis = single(section.neutral_axis_m)[:, None]
        lever, field_lever = np.abs(self.stiffeners.z_m - axis), np.abs(self.fields.z_m - axis)
        # Stress per moment over the critical stress, less the inertia that all have in common.
        usage = [
            field_lever / critical_mpa(fields.elastic_mpa, fields.yield_mpa),
            lever / critical_mpa(stiffeners.flexural_mpa, stiffeners.yield_mpa),
            lever / critical_mpa(stiffeners.torsional_mpa, stiffeners.stiffener_yield_mpa),
        ]
        yielding = (field_lever / fields.yield_mpa).max(axis=-1, initial=1e-9)
        first = [section.inertia_m4 / np.maximum(u.max(-1, initial=0), yielding) for u in usage]

        plate_mm2 = plates.thickness_mm * self.plates.width_mm
        force = (stiffeners.paik_thayamballi_mpa * stiffeners.area_mm2).sum(axis=-1)
        force += (plates.stress_mpa(plates.yield_mpa / YOUNG_MPA) * plate_mm2).sum(axis=-1)
        area = stiffeners.area_mm2.sum(axis=-1) + plate_mm2.sum(axis=-1)
        return KPA_PER_MPA * np.stack(
            [*first, modulus_m3 * force / np.maximum(area, 1e-9)], axis=-1
        )
