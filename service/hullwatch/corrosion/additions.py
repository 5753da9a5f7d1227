"""The corrosion addition t_c of a plate, web or flange, under CSR or ClassNK's Part C."""

import math
from dataclasses import dataclass
from functools import lru_cache

from hullwatch.corrosion.addition_tables import (
    Face,
    classnk_side_mm,
    csr_least_total_mm,
    csr_side_mm,
)
from hullwatch.corrosion.exposure import Exposure, face_exposure, far_side_is_unknown
from hullwatch.corrosion.zones import Candidates, Zoning
from hullwatch.fleet.member import Member, MemberKind
from hullwatch.fleet.ship import RuleSet, Ship

RESERVE_MM = 0.5
"""t_res: what may corrode between two surveys."""

RULE_NAMES = {RuleSet.CSR: "CSR", RuleSet.CLASSNK: "ClassNK"}
_SIDE_TABLES = {RuleSet.CSR: csr_side_mm, RuleSet.CLASSNK: classnk_side_mm}
_PRIMARY_KINDS = frozenset(
    {MemberKind.GIRDER, MemberKind.STRINGER, MemberKind.FLOOR, MemberKind.WEB_FRAME}
)


@dataclass(frozen=True)
class Addition:
    side_a_mm: float
    side_b_mm: float
    total_mm: float
    source: str
    """Such as "CSR t_c 1.7 + 1.7", followed by any caveat in brackets."""


def total_addition_mm(side_a_mm: float, side_b_mm: float) -> float:
    """t_c = Roundup_0.5(t_c1 + t_c2) + t_res: ClassNK eq. 4, and the same in CSR."""
    return math.ceil(round(2 * (side_a_mm + side_b_mm), 9)) / 2 + RESERVE_MM


class Additions:
    """One ship's corrosion additions under CSR or CLASSNK."""

    def __init__(self, ship: Ship, rules: RuleSet) -> None:
        self._ship = ship
        self._rules = rules
        self._zoning = Zoning(ship)

    def of(self, member: Member, *, flange: bool = False) -> Addition:
        is_face_plate = flange and has_face_plate(member)
        first = second = self._face(member, member.side_a, is_face_plate)
        if far_side_is_unknown(member):
            second = first._replace(exposure=Exposure.OTHER, space=None)
        elif member.side_b != member.side_a:
            second = self._face(member, member.side_b, is_face_plate)
        return _addition(self._rules, first, second, tuple(self._zoning.places(member)))

    def _face(self, member: Member, side: str, is_face_plate: bool) -> Face:
        compartment = self._ship.compartment_by_id.get(side)
        return Face(
            face_exposure(self._ship, member, side),
            compartment.kind if compartment else None,
            member.kind,
            self._ship.type,
            self._ship.length_m,
            member.is_stiffener,
            is_face_plate,
            member.strip is not None,
        )


def has_face_plate(member: Member) -> bool:
    """Whether its flange has a row of its own in the tables; any other flange goes with its web."""
    return member.kind in _PRIMARY_KINDS


@lru_cache(maxsize=4096)
def _addition(
    rules: RuleSet, first: Face, second: Face, places: tuple[tuple[Candidates, Candidates], ...]
) -> Addition:
    """A member that spans zones takes the severest of them (CSR-BC Ch 3, Sec 3, 1.2.1).

    Where the zone is in doubt it takes the smaller value, which brings renewal sooner.
    """
    side_mm = _SIDE_TABLES[rules]
    values = [
        ([side_mm(first, zone) for zone in zones_a], [side_mm(second, zone) for zone in zones_b])
        for zones_a, zones_b in places
    ]
    side_a_mm, side_b_mm = max(((min(a), min(b)) for a, b in values), key=sum)
    summed_mm = total_addition_mm(side_a_mm, side_b_mm)
    total_mm = max(summed_mm, csr_least_total_mm(first) if rules is RuleSet.CSR else 0.0)
    could_be_more = any(total_addition_mm(max(a), max(b)) > total_mm for a, b in values)
    caveats = {
        f"at least {total_mm:.1f}": total_mm > summed_mm,
        "zone unknown, smaller taken": could_be_more,
        "kind of space unknown": Exposure.OTHER in (first.exposure, second.exposure),
        "hatch rules may allow less": first.kind in (MemberKind.HATCH_COVER, MemberKind.COAMING),
    }
    source = f"{RULE_NAMES[rules]} t_c {side_a_mm:.1f} + {side_b_mm:.1f}"
    if said := [caveat for caveat, applies in caveats.items() if applies]:
        source += f" ({'; '.join(said)})"
    return Addition(side_a_mm, side_b_mm, total_mm, source)
