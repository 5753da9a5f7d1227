"""A survey that repeats one of another ship."""

import datetime
import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from hullwatch.fleet.member import Part
from hullwatch.fleet.survey import Reading, Survey
from hullwatch.settings import ScreeningSettings

COPIED_SHARE = 0.9

_LEAST_AGREEMENT = 0.4
"""How often two honest readings of equal steel agree to the digit, with a very good gauge."""
_BY_CHANCE = 1e-6

_Naming = Callable[[Reading], str | None]


@dataclass(frozen=True)
class Copy:
    """A survey of this ship, and its like on another. Either may be the original."""

    date: datetime.date
    members: frozenset[str]
    other_imo: str
    other_name: str
    other_survey: int
    other_date: datetime.date


def copied_members(survey: Survey, other: Survey, settings: ScreeningSettings) -> frozenset[str]:
    """The members of `survey` that both gauge, if nearly all their readings are equal."""
    namings: tuple[_Naming, ...] = (lambda each: each.member, lambda each: each.position)
    return frozenset().union(*(_copied(survey, other, name, settings) for name in namings))


def _copied(survey: Survey, other: Survey, name: _Naming, settings: ScreeningSettings) -> set[str]:
    def steel(reading: Reading) -> tuple[str | None, bool]:
        return name(reading), reading.part is Part.FLANGE

    def fact(reading: Reading) -> tuple[object, int]:
        return steel(reading), round(reading.gauged_mm * 100)

    common = {steel(r) for r in survey.readings if name(r)} & set(map(steel, other.readings))
    ours, theirs = ([r for r in each.readings if steel(r) in common] for each in (survey, other))
    equal = Counter(map(fact, ours)) & Counter(map(fact, theirs))
    if equal.total() < settings.least_copied_readings:
        return set()
    share = equal.total() / max(len(ours), len(theirs))
    distinct = {fact(reading): reading for reading in ours}
    if share < COPIED_SHARE or _chance(share, list(distinct.values())) > _BY_CHANCE:
        return set()
    return {reading.member for reading in ours}


def _chance(share: float, readings: Sequence[Reading]) -> float:
    """Chernoff's bound on so large a share agreeing, among losses as varied as these."""
    losses = Counter(round(each.original_mm - each.gauged_mm, 1) for each in readings)
    agreement = max(sum(n**2 for n in losses.values()) / len(readings) ** 2, _LEAST_AGREEMENT)
    if share <= agreement:
        return 1.0
    divergence = sum(
        seen * math.log(seen / expected)
        for seen, expected in ((share, agreement), (1 - share, 1 - agreement))
        if seen
    )
    return math.exp(-len(readings) * divergence)
