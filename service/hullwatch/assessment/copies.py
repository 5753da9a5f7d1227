"""Detection of a survey that repeats one of another ship. Every threshold is an assumption."""

import datetime
import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from hullwatch.fleet.member import Part
from hullwatch.fleet.survey import Position, Reading, Survey
from hullwatch.settings import ScreeningSettings

COPIED_SHARE = 0.9
"""The share of equal readings from which a survey counts as a copy."""

_LEAST_AGREEMENT = 0.4
"""How often two honest readings of equal steel agree to the digit, with a very good gauge."""
_SIGNIFICANCE_LEVEL = 1e-6
"""The probability that honest readings agree as well as a copy's must be no more than this."""

_Naming = Callable[[Reading], str | None]


@dataclass(frozen=True)
class Copy:
    """A survey of this ship that matches one of another ship. Either may be the original."""

    date: datetime.date
    members: frozenset[str]
    """The ids of this ship's members that both surveys gauge."""
    other_imo: str
    other_name: str
    other_survey: int
    """The id of the other ship's survey."""
    other_date: datetime.date


def copied_members(survey: Survey, other: Survey, settings: ScreeningSettings) -> frozenset[str]:
    """Find the members whose readings repeat those of another ship's survey.

    Steel is matched by member id, and also by its position on the form. Readings are compared to
    0.01 mm. Nearly all must be equal, and Chernoff's bound must show that honest readings are very
    unlikely to agree so well.

    Parameters
    ----------
    survey
        A survey of this ship.
    other
        A survey of another ship.
    settings
        Gives the least number of readings that must be equal.

    Returns
    -------
    members
        The ids of the members of `survey` that both surveys gauge; empty if it is not a copy.
    """
    namings: tuple[_Naming, ...] = (
        lambda each: each.member,
        lambda each: each.position if Position.parse(each.position) else None,
    )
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
    if (
        share < COPIED_SHARE
        or _agreement_probability(share, list(distinct.values())) > _SIGNIFICANCE_LEVEL
    ):
        return set()
    return {reading.member for reading in ours}


def _agreement_probability(share: float, readings: Sequence[Reading]) -> float:
    """Return Chernoff's bound on so large a share agreeing, among losses as varied as these."""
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
