"""How much steel and paint each piece of work takes, and what it costs today."""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.fleet.member import Member
from hullwatch.fleet.ship import Ship
from hullwatch.settings import PlanSettings

_STEEL_TONNES_PER_M3 = 7.85

_PRICE_KEYS = ("coating_cost_per_m2", "coating_cost_per_compartment", "steel_cost_per_tonne")
_FLANGE_OVER_WEB_AREA = 0.4
"""An assumption, for a flange whose width or length is unknown."""


@dataclass(frozen=True, eq=False)
class Prices:
    """The size and cost of renewing each member and of recoating each compartment.

    The first four arrays are shaped (members,) and the last three (compartments,), in the ship's
    order. Costs are in the plan's currency, at today's prices.
    """

    member_area_m2: Floats
    """One face of the plate, or of the web and flange."""
    member_tonnes: Floats
    member_estimated: Flags
    """True where area and weight rest on a placeholder size."""
    renewal_cost: Floats
    coating_area_m2: Floats
    coating_estimated: Flags
    """True where the area rests on a placeholder size."""
    recoating_cost: Floats

    @classmethod
    def of(cls, ship: Ship, settings: PlanSettings) -> "Prices":
        """Price a ship's members and compartments with the `[plan]` settings.

        A compartment's area is the sum of the faces on record towards it, or `compartment_area_m2`
        if there are none.
        """
        sizes = np.array([_size(member, settings) for member in ship.members]).reshape(-1, 3)
        area_m2, tonnes, estimated = sizes.T
        indices = {compartment.id: index for index, compartment in enumerate(ship.compartments)}
        coating_m2, coating_estimated = np.zeros(len(indices)), np.zeros(len(indices), bool)
        sides = (side for member in ship.members for side in (member.side_a, member.side_b))
        faces = np.fromiter((indices.get(side, -1) for side in sides), np.intp).reshape(-1, 2)
        member, side = np.nonzero(faces >= 0)
        np.add.at(coating_m2, faces[member, side], area_m2[member])
        np.logical_or.at(coating_estimated, faces[member, side], estimated[member] > 0)
        is_empty = coating_m2 == 0
        coating_m2[is_empty] = settings.compartment_area_m2
        return cls(
            area_m2,
            tonnes,
            estimated.astype(bool),
            tonnes * settings.steel_cost_per_tonne,
            coating_m2,
            coating_estimated | is_empty,
            coating_m2 * settings.coating_cost_per_m2 + settings.coating_cost_per_compartment,
        )


def placeholder_prices(ship: Ship, settings: PlanSettings) -> tuple[str, ...]:
    """Return the `[plan]` keys of the prices that bear on the ship and are still the defaults."""
    keys = (*_PRICE_KEYS, "failure_cost") if ship.section_names else _PRICE_KEYS
    return tuple(key for key in keys if getattr(settings, key) == getattr(PlanSettings, key))


def _size(member: Member, settings: PlanSettings) -> tuple[float, float, bool]:
    """Return one face's area in m², the weight in t, and whether they rest on a placeholder."""
    width_m = member.strip.width_m if member.strip else 0.0
    typical_m2 = settings.stiffener_area_m2 if member.is_stiffener else settings.plate_area_m2
    main_m2 = member.area_m2 or width_m * settings.member_length_m or typical_m2
    estimated, flange_m2 = not member.area_m2, 0.0
    if member.flange_thickness_mm and member.flange_width_mm and width_m:
        flange_m2 = main_m2 / width_m * member.flange_width_mm / 1e3
    elif member.flange_thickness_mm:
        estimated, flange_m2 = True, main_m2 * _FLANGE_OVER_WEB_AREA
    litres = main_m2 * member.thickness_mm + flange_m2 * (member.flange_thickness_mm or 0.0)
    return main_m2 + flange_m2, litres / 1e3 * _STEEL_TONNES_PER_M3, estimated
