"""One-side corrosion additions that cover the 25-year loss of every pair of exposures.

References
----------
ClassNK: Sugimoto, Yamamoto and Ishibashi, "Setting corrosion additions from the latest thickness
measurements" (in Japanese; the title is translated).
"""

from collections.abc import Mapping

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from hullwatch.class_rules.corrosion_additions import (
    PlateFace,
    classnk_side_mm,
    csr_side_mm,
    total_addition_mm,
)
from hullwatch.class_rules.exposure import Exposure, ExposurePair
from hullwatch.corrosion.calibration.results import PairAddition, SideAddition
from hullwatch.corrosion.fleet_tables import CLASSNK_P90_MM
from hullwatch.fleet.compartment import CompartmentKind
from hullwatch.fleet.member import MemberKind, Zone
from hullwatch.fleet.ship import ShipType

_STEPS_PER_MM = 10
_TIE_BREAK = 1e-3
"""The weight of the distance from ClassNK's proportions. It is small, so it only breaks ties."""

# The space and the kind of member that stand for an exposure when the rules are looked up.
_SPACES = {
    Exposure.BALLAST: CompartmentKind.BALLAST,
    Exposure.CARGO_OIL: CompartmentKind.CARGO_OIL,
    Exposure.CARGO_OIL_BOTTOM: CompartmentKind.CARGO_OIL,
    Exposure.BULK_HOLD: CompartmentKind.DRY_CARGO,
    Exposure.BULK_HOLD_BOTTOM: CompartmentKind.DRY_CARGO,
}
_KINDS = {
    Exposure.WEATHER_DECK: MemberKind.DECK,
    Exposure.BULK_HOLD_BOTTOM: MemberKind.INNER_BOTTOM,
}
_IN_CSR = frozenset(
    {
        *_SPACES,
        *(Exposure.SEA, Exposure.AIR, Exposure.WEATHER_DECK, Exposure.FUEL),
        *(Exposure.FRESH_WATER, Exposure.VOID, Exposure.DRY_SPACE),
    }
)


def fleet_additions(
    p90_mm: Mapping[ExposurePair, float],
) -> tuple[tuple[SideAddition, ...], tuple[PairAddition, ...]]:
    """Derive the fleet's own corrosion additions, and set the rules' values beside them.

    The rules' values are for a bulk carrier of 200 m, away from special zones, except that the
    total for a weather deck takes the value for the top of a tank.

    Parameters
    ----------
    p90_mm
        The 90 % loss of both faces at 25 years, by pair of exposures.

    Returns
    -------
    sides
        The one-side addition for each exposure, in mm.
    pairs
        The total addition t_c for each pair, in mm.

    References
    ----------
    ClassNK section 6 and eq. 4.
    """
    sides = {
        exposure: SideAddition(exposure, fleet_mm, _classnk_mm(exposure), _csr_mm(exposure))
        for exposure, fleet_mm in covering_additions(p90_mm).items()
    }
    pairs = tuple(_pair_addition(sides[a], sides[b], mm) for (a, b), mm in p90_mm.items())
    return tuple(sides.values()), pairs


def covering_additions(p90_mm: Mapping[ExposurePair, float]) -> dict[Exposure, float]:
    """Find the one-side additions whose sums cover every pair with the least total excess.

    Readings show only the sum of two faces, so several answers may tie. The one nearest to sharing
    each loss in ClassNK's proportions is taken.

    Parameters
    ----------
    p90_mm
        The 90 % loss of both faces at 25 years, by pair of exposures.

    Returns
    -------
    additions_mm
        The addition for each exposure, in steps of 0.1 mm.

    References
    ----------
    ClassNK section 6 requires each sum to cover its pair. Choosing the least such additions, by
    integer programming, is not in the paper.
    """
    if not p90_mm:
        return {}
    exposures = sorted({exposure for pair in p90_mm for exposure in pair})
    faces = np.array([[pair.count(exposure) for exposure in exposures] for pair in p90_mm])
    needed = np.ceil(np.round(np.array(list(p90_mm.values())) * _STEPS_PER_MM, 6))
    published = np.array([max(_classnk_mm(exposure), 0.1) for exposure in exposures])
    shared = published * (needed / (faces @ published) @ faces) / faces.sum(axis=0)
    # The unknowns are the additions, then each one's distance from its share.
    count, same = len(exposures), np.eye(len(exposures))
    solution = milp(
        np.concatenate([faces.sum(axis=0), np.full(count, _TIE_BREAK)]),
        constraints=LinearConstraint(
            np.block([[faces, 0 * faces], [same, same], [-same, same]]),
            lb=np.concatenate([needed, shared, -shared]),
        ),
        integrality=np.repeat([1, 0], count),
        bounds=Bounds(0),
        options={"mip_rel_gap": 0},
    )
    return {
        exposure: round(steps) / _STEPS_PER_MM
        for exposure, steps in zip(exposures, solution.x[:count].tolist(), strict=True)
    }


def _pair_addition(one: SideAddition, other: SideAddition, p90_mm: float) -> PairAddition:
    pair = (one.exposure, other.exposure)
    # The underside of a weather deck is always at the top of its space.
    zone = Zone.TANK_TOP if Exposure.WEATHER_DECK in pair else Zone.ELSEWHERE
    faces = [_typical_face(exposure) for exposure in pair]
    csr_t_c_mm = total_addition_mm(*(csr_side_mm(face, zone) for face in faces))
    return PairAddition(
        exposures=pair,
        p90_at_25_mm=p90_mm,
        classnk_p90_at_25_mm=CLASSNK_P90_MM.get(pair),
        t_c_mm=total_addition_mm(one.fleet_mm, other.fleet_mm),
        classnk_t_c_mm=total_addition_mm(*(classnk_side_mm(face, zone) for face in faces)),
        csr_t_c_mm=csr_t_c_mm if _IN_CSR.issuperset(pair) else None,
    )


def _classnk_mm(exposure: Exposure) -> float:
    return classnk_side_mm(_typical_face(exposure), Zone.ELSEWHERE)


def _csr_mm(exposure: Exposure) -> float | None:
    return csr_side_mm(_typical_face(exposure), Zone.ELSEWHERE) if exposure in _IN_CSR else None


def _typical_face(exposure: Exposure) -> PlateFace:
    kind = _KINDS.get(exposure, MemberKind.OTHER)
    return PlateFace(
        exposure, _SPACES.get(exposure), kind, ShipType.BULK_CARRIER, ship_length_m=200.0
    )
