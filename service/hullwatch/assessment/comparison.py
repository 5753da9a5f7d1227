"""What changed between two surveys, place against the same place.

A thickness is never subtracted from that of other steel. Both surveys are held against today's
limits.
"""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.measurements import Measurement, Standing, measurements
from hullwatch.assessment.survey_groups import SurveyGroup
from hullwatch.assessment.suspicions import has_grown
from hullwatch.class_rules.coating import coating_grade
from hullwatch.class_rules.wastage_limits import Limit, allowance_used_pct, below
from hullwatch.fleet.dates import years_between
from hullwatch.fleet.gaugings import Gauging
from hullwatch.fleet.history import History, Steel
from hullwatch.fleet.place import Place
from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import CoatingGrade, ReadingType

LEAST_YEARS_FOR_RATE = 0.5
"""Over a shorter time, a rate would be mostly gauge error. This is an assumption."""


class Difference(StrEnum):
    """How a place differs between the two surveys."""

    LOSS = "loss"
    """It is the same steel, and is no thicker."""
    THICKER = "thicker"
    """It is thicker, with no renewal on record."""
    RENEWED = "renewed"
    """A renewal or an insert came between them."""
    ONLY_EARLIER = "only_earlier"
    ONLY_LATER = "only_later"


@dataclass(frozen=True)
class _InEither:
    earlier: Measurement | None
    later: Measurement | None

    @property
    def last(self) -> Measurement:
        """The later measurement, or else the only one."""
        last = self.later or self.earlier
        assert last
        return last


@dataclass(frozen=True)
class PlaceChange(_InEither):
    """One place on one part, with its gauging in either survey or in both."""

    difference: Difference
    limit: Limit
    is_suspect: bool
    """True if either gauging is suspect, or the steel gained more than readings scatter."""
    renewed_on: datetime.date | None = None

    @property
    def is_place_uncertain(self) -> bool:
        """Whether one report says less of the place, so that it only may be the same."""
        return bool(self.earlier and self.later and self.earlier.place != self.later.place)

    @property
    def loss_mm(self) -> float | None:
        """It is negative for a gain, and None unless both gaugings are of the same steel."""
        if self.earlier and self.later and self.difference is not Difference.RENEWED:
            return self.earlier.thickness_mm - self.later.thickness_mm
        return None

    @property
    def rate_mm_per_year(self) -> float | None:
        """None where there is no loss to divide, or too short a time."""
        if not (self.earlier and self.later and self.difference is Difference.LOSS):
            return None
        years = years_between(self.earlier.date, self.later.date)
        return (self.loss_mm or 0.0) / years if years >= LEAST_YEARS_FOR_RATE else None

    @property
    def is_newly_past_limit(self) -> bool:
        """Whether the later survey shows it past its limit, and the earlier one did not."""
        is_same = self.loss_mm is not None and not self.is_place_uncertain
        was_past = is_same and self.earlier and self.earlier.is_past_limit
        return bool(self.later and self.later.is_past_limit and not was_past)

    def used_pct(self, measured: Measurement) -> float:
        """Return the share of the allowance that one of its gaugings uses."""
        loss_mm = max(measured.part.original_mm - measured.thickness_mm, 0.0)
        return allowance_used_pct(loss_mm, self.limit.allowable_mm)


@dataclass(frozen=True)
class SpotChange(_InEither):
    """Each survey's deepest pit, groove or edge at one place. They need not be the same one."""

    @property
    def stands_past_limit(self) -> bool:
        """Whether either is past its limit and has not been repaired."""
        return any(m and m.is_thin_spot for m in (self.earlier, self.later))

    @property
    def is_newly_past_limit(self) -> bool:
        """Whether the later one is past its limit, and no earlier one there was left so."""
        before, now = self.earlier, self.later
        was_past = before and now and before.is_past_limit and before.standing is now.standing
        return bool(now and now.is_past_limit and not was_past)


@dataclass(frozen=True)
class CoatingChange:
    """A compartment's worst grade in each survey."""

    compartment: str
    earlier: CoatingGrade | None
    later: CoatingGrade | None
    recoated_on: datetime.date | None
    """The last recoating between the two."""

    @property
    def steps_worse(self) -> int:
        """It is negative for a better grade, and zero unless both surveys graded it."""
        return self.later.rank - self.earlier.rank if self.earlier and self.later else 0


@dataclass(frozen=True)
class SurveyComparison:
    """The differences between two surveys, each list worst first."""

    ship: Ship
    earlier: SurveyGroup
    later: SurveyGroup
    places: tuple[PlaceChange, ...]
    """By loss, and where there is none, by allowance used."""
    spots: tuple[SpotChange, ...]
    coatings: tuple[CoatingChange, ...]

    def of(self, *differences: Difference) -> list[PlaceChange]:
        """Return the places that differ in one of these ways."""
        return [each for each in self.places if each.difference in differences]

    @property
    def newly_past_limit(self) -> list[PlaceChange | SpotChange]:
        """The places, pits, grooves and edges that only the later survey shows past a limit."""
        changes: list[PlaceChange | SpotChange] = [*self.places, *self.spots]
        newly = (each for each in changes if each.is_newly_past_limit)
        return sorted(newly, key=lambda each: _margin_mm(each.last))


def compare_surveys(
    assessment: Assessment, earlier: SurveyGroup, later: SurveyGroup
) -> SurveyComparison:
    """Compare two of the ship's surveys. Within each, the thinnest gauging of a place is taken."""
    measured = measurements(assessment)
    before, now = (
        [each for each in measured if each.reports[-1].survey_id in group.ids]
        for group in (earlier, later)
    )
    gauged_before, gauged_now = _thinnest_gaugings(before), _thinnest_gaugings(now)
    places = (
        _change(assessment, index, *pair)
        for index in sorted({*gauged_before, *gauged_now})
        for pair in _pairs(assessment.history, gauged_before[index], gauged_now[index])
    )
    return SurveyComparison(
        ship=assessment.ship,
        earlier=earlier,
        later=later,
        places=tuple(sorted(places, key=_worst_first)),
        spots=tuple(_spot_changes(before, now)),
        coatings=tuple(_coating_changes(assessment.history, earlier, later)),
    )


class _Gauged(NamedTuple):
    measured: Measurement
    gauging: Gauging


def _thinnest_gaugings(measured: Iterable[Measurement]) -> dict[int, list[_Gauged]]:
    """By part index: one for each place and piece of steel, oldest first."""
    thinnest: dict[tuple[int, Place, Steel], _Gauged] = {}
    for each in sorted(measured, key=lambda m: (m.thickness_mm, m.standing is Standing.OUTWEIGHED)):
        if gauging := each.gauging:
            key = gauging.part_index, gauging.place, gauging.steel
            thinnest.setdefault(key, _Gauged(each, gauging))
    by_part: dict[int, list[_Gauged]] = defaultdict(list)
    for gauged in sorted(thinnest.values(), key=lambda each: each.gauging.date):
        by_part[gauged.gauging.part_index].append(gauged)
    return by_part


def _pairs(
    history: History, before: Sequence[_Gauged], now: Sequence[_Gauged]
) -> Iterator[tuple[_Gauged | None, _Gauged | None]]:
    """Pair one part's gaugings by place.

    A place that only may be the same is paired if nothing else could be meant in either survey.
    """
    last_at = {each.gauging.place: each for each in before}
    places_now = {each.gauging.place for each in now}
    left = {place: each for place, each in last_at.items() if place not in places_now}
    for later in now:
        place = later.gauging.place
        earlier = last_at.get(place)
        if earlier is None and len(alike := [p for p in last_at if p.may_be(place)]) == 1:
            is_only = sum(other.may_be(alike[0]) for other in places_now) == 1
            if is_only and _is_same_steel(history, last_at[alike[0]], later):
                earlier = last_at[alike[0]]
                left.pop(alike[0], None)
        yield earlier, later
    yield from ((each, None) for each in left.values())


def _is_same_steel(history: History, earlier: _Gauged, later: _Gauged) -> bool:
    part = earlier.measured.part
    there_now = history.steel_at(part, earlier.gauging.place, later.gauging.date)
    return earlier.gauging.steel == there_now == later.gauging.steel


def _change(
    assessment: Assessment, index: int, before: _Gauged | None, now: _Gauged | None
) -> PlaceChange:
    earlier, later = (each.measured if each else None for each in (before, now))
    is_suspect = any(each and each.suspect_reason for each in (earlier, later))
    limit, renewed_on = assessment.limits[index], None
    if not (before and now):
        difference = Difference.ONLY_LATER if now else Difference.ONLY_EARLIER
    elif (steel := now.gauging.steel) != before.gauging.steel:
        difference, renewed_on = Difference.RENEWED, steel.patched_on or steel.since
    elif below(before.gauging.mean_mm, now.gauging.mean_mm):
        difference = Difference.THICKER
        is_suspect |= has_grown(now.gauging, before.gauging, assessment.settings.screening)
    else:
        difference = Difference.LOSS
    return PlaceChange(earlier, later, difference, limit, is_suspect, renewed_on)


def _worst_first(change: PlaceChange) -> tuple[bool, float, float]:
    loss_mm = change.loss_mm
    return loss_mm is None, -round(loss_mm or 0.0, 6), -change.used_pct(change.last)


def _margin_mm(measured: Measurement) -> float:
    return measured.thickness_mm - (measured.minimum_mm or 0.0)


def _spot_changes(before: Iterable[Measurement], now: Iterable[Measurement]) -> list[SpotChange]:
    def deepest(measured: Iterable[Measurement]) -> dict[tuple[str, str, Place], Measurement]:
        spots = (each for each in measured if each.type is not ReadingType.GENERAL)
        worst_last = sorted(spots, key=lambda m: (m.is_past_limit, m.counts, -_margin_mm(m)))
        return {(each.part.name, each.type, each.place): each for each in worst_last}

    earlier, later = deepest(before), deepest(now)
    changes = (SpotChange(earlier.get(key), later.get(key)) for key in earlier | later)
    return sorted(changes, key=lambda each: (not each.stands_past_limit, _margin_mm(each.last)))


def _coating_changes(
    history: History, earlier: SurveyGroup, later: SurveyGroup
) -> list[CoatingChange]:
    before, now = _worst_grades(history.ship, earlier), _worst_grades(history.ship, later)
    changes = []
    for name in sorted(before | now):
        first, since = before.get(name, (None, earlier.first))
        second, until = now.get(name, (None, later.last))
        days = (r.date for r in history.repairs if name in r.recoated and since <= r.date < until)
        changes.append(CoatingChange(name, first, second, max(days, default=None)))
    return sorted(
        changes, key=lambda c: (-(c.later or c.earlier or CoatingGrade.GOOD).rank, -c.steps_worse)
    )


def _worst_grades(ship: Ship, group: SurveyGroup) -> dict[str, tuple[CoatingGrade, datetime.date]]:
    graded = (
        (
            seen.compartment,
            coating_grade(seen, ship.compartment_by_id[seen.compartment].kind),
            s.date,
        )
        for s in group.surveys
        for seen in s.coatings
    )
    return {name: (grade, day) for name, grade, day in sorted(graded, key=lambda g: g[1].rank)}
