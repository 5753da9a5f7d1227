"""The loss that the fleet tables expect of each part of a ship, before her readings are used.

References
----------
ClassNK: Sugimoto, Yamamoto and Ishibashi, "Setting corrosion additions from the latest thickness
measurements" (in Japanese; the title is translated).
NMRI: National Maritime Research Institute, a study of the longitudinal strength of ageing
double-hull tankers (in Japanese).
"""

import math
from dataclasses import dataclass
from enum import StrEnum
from statistics import NormalDist

from hullwatch.class_rules.exposure import Exposure, ExposurePair, ordered_pair
from hullwatch.corrosion.fleet_prior import DESIGN_LIFE_YEARS, FleetPrior, PairPrior
from hullwatch.fleet.member import Member, MemberKind
from hullwatch.fleet.ship import Ship

_FIRST_CLASSNK_YEAR = 1996
"""The enhanced survey programme began, and wastage fell (ClassNK section 2)."""

NMRI_MM = {
    ("deck", False): (1.33, 3.14),
    ("deck longitudinal", False): (1.06, 1.95),
    ("bottom", False): (1.28, 2.96),
    ("bottom in oil", False): (1.43, 3.27),
    ("bottom longitudinal", False): (0.91, 1.77),
    ("bottom longitudinal", True): (1.00, 1.85),
    ("bottom longitudinal in oil", False): (1.01, 1.94),
    ("bottom longitudinal in oil", True): (1.00, 1.85),
    ("side", False): (1.20, 2.09),
    ("side in oil", False): (1.03, 1.92),
    ("side longitudinal", False): (0.89, 1.75),
    ("side longitudinal", True): (0.87, 1.76),
    ("side longitudinal in oil", False): (0.94, 1.80),
    ("side longitudinal in oil", True): (0.94, 1.81),
    ("bulkhead", False): (1.10, 1.96),
    ("bulkhead longitudinal", False): (0.96, 1.82),
    ("bulkhead longitudinal", True): (0.92, 1.79),
    ("inner bottom", False): (1.18, 2.20),
    ("inner bottom longitudinal", False): (0.91, 1.77),
    ("inner bottom longitudinal", True): (1.00, 1.85),
    ("inner side", False): (1.07, 1.96),
    ("inner side longitudinal", False): (0.94, 2.45),
    ("inner side longitudinal", True): (0.92, 1.79),
    ("girder", False): (1.03, 1.89),
}
"""NMRI Table 2: the 50 and 95 % loss at 20 years, by row and whether the part is a flange.

"In oil" is the single hull's column. The inner bottom follows the paper's eq. 6.
"""

_FAMILIES = {
    MemberKind.DECK: "deck",
    MemberKind.COAMING: "deck",
    MemberKind.HATCH_COVER: "deck",
    MemberKind.BOTTOM: "bottom",
    MemberKind.BILGE: "bottom",
    MemberKind.SIDE: "side",
    MemberKind.BULKHEAD: "bulkhead",
    MemberKind.STOOL: "bulkhead",
    MemberKind.INNER_BOTTOM: "inner bottom",
    MemberKind.HOPPER: "inner bottom",
    MemberKind.INNER_SIDE: "inner side",
    MemberKind.TOPSIDE: "inner side",
}
_OIL = frozenset({Exposure.CARGO_OIL, Exposure.CARGO_OIL_BOTTOM})

# One face's part of the 90 % loss at 25 years. The split between the faces is an assumption.
_USUAL_FACE_MM = 0.3
_FACE_MM = {
    Exposure.WEATHER_DECK: 0.4,
    Exposure.CARGO_OIL: 0.4,
    Exposure.HOLD: 0.4,
    Exposure.OTHER: 0.4,
    Exposure.BULK_HOLD: 0.6,
    Exposure.CONTAINER_HOLD_BOTTOM: 1.3,
    Exposure.GENERAL_HOLD_BOTTOM: 2.95,
    Exposure.CHIP_HOLD_BOTTOM: 3.7,
    Exposure.BULK_HOLD_BOTTOM: 3.9,
}
_CARGO_WEAR_FROM_MM = 1.0
"""A face that loses this much is worn by cargo, which NMRI's tankers do not show."""

_WIDEST_FLEET_RATIO = 3.0
"""The greatest ratio of a calibrated 90 % loss to its median.

A lower median says that most steel has not begun to corrode, which no lognormal describes.
"""


# Table 3's "other cargo holds" are those of chip carriers, general cargo ships and tankers.
_OTHER_HOLDS = (Exposure.HOLD, Exposure.CARGO_OIL)
_TABLE_3 = (
    (Exposure.WEATHER_DECK, Exposure.BALLAST, 0.67),
    (Exposure.WEATHER_DECK, Exposure.REEFER_HOLD, 0.59),
    *((Exposure.WEATHER_DECK, hold, 1.08) for hold in _OTHER_HOLDS),
    (Exposure.AIR, Exposure.AIR, 0.71),
    (Exposure.AIR, Exposure.BALLAST, 0.45),
    (Exposure.AIR, Exposure.REEFER_HOLD, 0.46),
    (Exposure.FUEL, Exposure.FUEL, 0.52),
    (Exposure.FUEL, Exposure.SEA, 0.57),
    (Exposure.FUEL, Exposure.BALLAST, 0.81),
    (Exposure.SEA, Exposure.VOID, 0.65),
    (Exposure.SEA, Exposure.BALLAST, 0.53),
    *((Exposure.SEA, hold, 0.84) for hold in _OTHER_HOLDS),
    (Exposure.BALLAST, Exposure.BALLAST, 0.61),
    *((Exposure.BALLAST, hold, 0.53) for hold in _OTHER_HOLDS),
    *((hold, hold, 0.70) for hold in _OTHER_HOLDS),
    (Exposure.VEHICLE_HOLD, Exposure.VEHICLE_HOLD, 0.45),
    (Exposure.AMBIENT_HOLD_SPACE, Exposure.AMBIENT_HOLD_SPACE, 0.46),
    (Exposure.BULK_HOLD_BOTTOM, Exposure.BALLAST, 4.20),
    (Exposure.CHIP_HOLD_BOTTOM, Exposure.FUEL, 4.05),
    (Exposure.CHIP_HOLD_BOTTOM, Exposure.BALLAST, 3.94),
    (Exposure.GENERAL_HOLD_BOTTOM, Exposure.FUEL, 3.26),
    (Exposure.GENERAL_HOLD_BOTTOM, Exposure.BALLAST, 3.24),
    (Exposure.CARGO_OIL_BOTTOM, Exposure.BALLAST, 0.47),
)
CLASSNK_P90_MM = {ordered_pair(one, other): loss_mm for one, other, loss_mm in _TABLE_3}
"""The 90 % loss at 25 years: ClassNK Table 3, which lists only some pairs."""


class PriorSource(StrEnum):
    """Where an expected loss comes from, in the words that the user is shown."""

    NMRI = "NMRI Table 2 (ships delivered before 1996)"
    CLASSNK = "ClassNK Table 3 (ships delivered from 1996)"
    FLEET = "the fleet's own calibration"
    UNLISTED = "values assumed where no table lists the exposures"
    BARE = "an assumed rate for bare steel in water"


@dataclass(frozen=True)
class TableLoss:
    """The loss of both faces that `share` of the fleet's steel stays within at `age_years`."""

    source: PriorSource
    age_years: float
    share: float
    """A fraction, such as 0.9 for the 90 % point."""
    loss_mm: float
    median_mm: float | None = None
    """The median loss at the same age, if the source gives one."""

    @property
    def log_spread(self) -> float | None:
        """The standard deviation of ln(loss) for the lognormal through both points, if any."""
        if self.median_mm is None:
            return None
        return math.log(self.loss_mm / self.median_mm) / NormalDist().inv_cdf(self.share)


def is_of_older_table(ship: Ship) -> bool:
    """Return whether the ship is of the years that NMRI's table serves, and not ClassNK's."""
    return ship.delivered.year < _FIRST_CLASSNK_YEAR


def face_mm(exposure: Exposure) -> float:
    """Return the part of the 90 % loss at 25 years that falls on a face with this exposure.

    ClassNK Table 3 gives only the sum of two faces, so the split is an assumption.
    """
    return _FACE_MM.get(exposure, _USUAL_FACE_MM)


def family_of(ship: Ship, member: Member) -> str:
    """Return the member's row in NMRI Table 2, such as "deck" or "bottom longitudinal".

    A stiffener follows the plate that it stands on, or else its height in the ship. Plating that
    the table does not list counts as "girder".
    """
    if not member.is_stiffener:
        return _FAMILIES.get(member.kind, "girder")
    plate = ship.member_by_id.get(member.on or "")
    if plate is not None:
        return f"{_FAMILIES.get(plate.kind, 'bottom')} longitudinal"
    if member.strip and max(member.strip.z1_m, member.strip.z2_m) >= ship.depth_m - 0.1:
        return "deck longitudinal"
    if member.strip and min(member.strip.z1_m, member.strip.z2_m) <= 0.1:
        return "bottom longitudinal"
    return "side longitudinal"


def table_loss(
    ship: Ship, family: str, is_flange: bool, pair: ExposurePair, prior: FleetPrior | None
) -> TableLoss:
    """Return the loss that the fleet tables expect of one part.

    The fleet's calibration is used if it covers the pair. Otherwise ClassNK's table serves ships
    delivered from 1996, and the floors of holds that cargo wears down in any ship. Where it lacks
    the pair, the loss is the sum of `face_mm`. NMRI's table serves the rest.

    Parameters
    ----------
    ship
        The ship, whose year of delivery selects the table.
    family
        The member's row in NMRI's table, from `family_of`.
    is_flange
        Whether the part is a flange.
    pair
        The exposures of the two faces, in alphabetical order.
    prior
        The adopted calibration, or None to use only the published tables.

    Returns
    -------
    loss
        The loss of both faces in mm, with the age and share that it holds for, and its source.

    References
    ----------
    ClassNK Table 3 and NMRI Table 2.
    """
    calibrated = prior.for_pair(pair) if prior else None
    if calibrated:
        return _fleet_loss(calibrated)
    is_worn_by_cargo = max(map(face_mm, pair)) >= _CARGO_WEAR_FROM_MM
    if not is_of_older_table(ship) or is_worn_by_cargo:
        listed_mm = CLASSNK_P90_MM.get(ordered_pair(*pair))
        source = PriorSource.CLASSNK if listed_mm else PriorSource.UNLISTED
        return TableLoss(source, DESIGN_LIFE_YEARS, 0.9, listed_mm or sum(map(face_mm, pair)))
    in_oil = f"{family} in oil"
    row = in_oil if _OIL.intersection(pair) and (in_oil, False) in NMRI_MM else family
    median_mm, high_mm = NMRI_MM.get((row, is_flange)) or NMRI_MM[row, False]
    return TableLoss(PriorSource.NMRI, 20, 0.95, high_mm, median_mm)


def _fleet_loss(calibrated: PairPrior) -> TableLoss:
    median_mm, high_mm = calibrated.p50_mm[DESIGN_LIFE_YEARS], calibrated.p90_mm[DESIGN_LIFE_YEARS]
    median_mm = max(median_mm, high_mm / _WIDEST_FLEET_RATIO)
    return TableLoss(PriorSource.FLEET, DESIGN_LIFE_YEARS, 0.9, high_mm, median_mm)
