"""Simple midship sections whose properties have closed forms."""

from dataclasses import replace
from datetime import date

import numpy as np

from hullwatch.fleet.member import Member, MemberKind, Strip
from hullwatch.fleet.ship import RuleSet, Ship, ShipType

SECTION = "midship"


def plate(name, kind, start, end, thickness_mm, **more):
    fields = {"strip": Strip(SECTION, *start, *end), "yield_mpa": 315.0} | more
    return Member(name, MemberKind(kind), "sea", "air", thickness_mm, **fields)


def longitudinals(on, count, web_mm=(400, 12), flange_mm=(150, 18)):
    """Evenly spaced, on the left of the plate as seen from its start."""
    start, end = np.array([[on.strip.y1_m, on.strip.z1_m], [on.strip.y2_m, on.strip.z2_m]])
    along = (end - start) / on.strip.width_m
    web = np.array([-along[1], along[0]]) * web_mm[0] / 1e3
    feet = np.linspace(start, end, count + 2)[1:-1]
    return [
        plate(
            f"{on.id}.{number}",
            "longitudinal",
            foot.tolist(),
            (foot + web).tolist(),
            web_mm[1],
            flange_width_mm=flange_mm and flange_mm[0],
            flange_thickness_mm=flange_mm and flange_mm[1],
            on=on.id,
            span_m=on.span_m,
        )
        for number, foot in enumerate(feet, 1)
    ]


def ship_of(members, **changes):
    ship = Ship(
        imo="9000003",
        name="Box",
        type=ShipType.OIL_TANKER,
        delivered=date(2005, 1, 1),
        rules=RuleSet.PERCENTAGE,
        length_m=150.0,
        breadth_m=20.0,
        depth_m=12.0,
        draught_m=8.0,
        block_coefficient=0.8,
        members=tuple(members),
    )
    return replace(ship, **changes)


def box_plates(deck_mm=16.0, bottom_mm=16.0, side_mm=14.0, **more):
    """20 m by 12 m, anticlockwise, so that longitudinals point inward."""
    return [
        plate("bottom", "bottom", (-10, 0), (10, 0), bottom_mm, **more),
        plate("port", "side", (10, 0), (10, 12), side_mm, **more),
        plate("deck", "deck", (10, 12), (-10, 12), deck_mm, **more),
        plate("starboard", "side", (-10, 12), (-10, 0), side_mm, **more),
    ]


def stiffened_box(span_m=4.0, **thicknesses_mm):
    """The box with tees every 0.8 m."""
    plates = box_plates(span_m=span_m, **thicknesses_mm)
    tees = [longitudinals(each, round(each.strip.width_m / 0.8) - 1) for each in plates]
    return ship_of(plates + [tee for row in tees for tee in row])
