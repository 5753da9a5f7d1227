"""The checks that make a gauging suspect. Every threshold is an assumption.

The inquiry into the loss of the Erika found readings thicker than the wreck. So these look for less
loss than is credible, and for readings that were copied or made up. One looks the other way, for
old steel that a wrong date has put after its renewal.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum
from statistics import fmean, median
from typing import TypeAlias

from hullwatch.assessment.copies import COPIED_SHARE, Copy
from hullwatch.assessment.narrow_spread import Loss, narrowly_spread
from hullwatch.fleet.campaign import campaigns
from hullwatch.fleet.dates import years_between
from hullwatch.fleet.gaugings import Gauging
from hullwatch.fleet.history import Steel
from hullwatch.fleet.ship import Ship
from hullwatch.settings import ScreeningSettings

_SAME_MM = 0.005
"""Thicknesses that differ by less than this are equal."""
_NO_LOSS_MM = 0.05
_SMALL_LOSS_MM = 1.0
_COPIED_AFTER_YEARS = 2.0
_WELL_GAUGED = 3
"""The number of readings from which an earlier gauging outweighs a thicker, later one."""
_MISDATED_WITHIN = timedelta(days=180)
"""A report may bear the date on which it was issued, so long after the gauging."""
_NEW_STEEL_LOSS_MM, _NEW_STEEL_MM_PER_YEAR = 0.5, 1.0
"""The most that new steel can show: mill tolerance and gauge error, and then very fast wastage."""


class SuspectReason(StrEnum):
    """Why a gauging is suspect."""

    GREW = "grew"
    ABOVE_AS_BUILT = "above_as_built"
    COPIES_DRAWINGS = "copies_drawings"
    COPIES_LAST_SURVEY = "copies_last_survey"
    NO_LOSS = "no_loss"
    NARROW_SPREAD = "narrow_spread"
    COPIES_OTHER_SHIP = "copies_other_ship"
    TOO_FEW_READINGS = "too_few_readings"
    IN_SUSPECT_SURVEY = "in_suspect_survey"
    OLD_STEEL = "old_steel"


@dataclass(frozen=True)
class Suspicion:
    """One suspect gauging, with its reason."""

    gauging: Gauging
    reason: SuspectReason
    earlier: Gauging | None = None
    """The last trusted gauging of the same steel."""
    left_out_of_fit: bool = True
    """True if the forecast is fitted without it. False where the fit can weigh it, as when the
    earlier reading may as well be the wrong one."""
    copies: tuple[Copy, ...] = ()
    """The surveys of other ships that it repeats, whatever its `reason` is."""


Pair: TypeAlias = tuple[Gauging, Gauging | None]
"""A gauging, and the last trusted one of the same steel."""


def patterns(
    ship: Ship, gaugings: Iterable[Gauging], settings: ScreeningSettings
) -> dict[Gauging, list[Suspicion]]:
    """Find the gaugings that follow a suspect pattern.

    Each day is tried alone and with the rest of its campaign, because one tank may take a day.
    """
    by_day: dict[date, list[Gauging]] = defaultdict(list)
    for gauging in gaugings:
        by_day[gauging.date].append(gauging)
    groups = [
        [gauging for day in days for gauging in by_day[day]]
        for days in sorted({*campaigns(by_day), *((day,) for day in by_day)})
    ]
    found: dict[Gauging, list[Suspicion]] = defaultdict(list)
    for check in (_as_drawn, _no_loss, _narrowly_spread):
        for suspicion in (each for group in groups for each in check(ship, group, settings)):
            found[suspicion.gauging].append(suspicion)
    return found


def suspicions_of_day(
    ship: Ship,
    pairs: Sequence[Pair],
    settings: ScreeningSettings,
    in_patterns: dict[Gauging, list[Suspicion]],
    copies: Sequence[Copy],
) -> dict[Gauging, Suspicion]:
    """Check one day's gaugings.

    Parameters
    ----------
    ship
        The ship that was gauged.
    pairs
        The day's gaugings, each with the last trusted one of its steel.
    settings
        The thresholds of the checks.
    in_patterns
        The result of `patterns`.
    copies
        The surveys of other ships that hers repeat.

    Returns
    -------
    suspicions
        A gauging gets the first reason found, unless only a later one leaves it out of the fit.
    """
    suspect: dict[Gauging, Suspicion] = {}
    for suspicion in (
        *_old_steel(ship, pairs),
        *_grown(ship, pairs, settings),
        *_above_as_built(pairs, settings),
        *_as_before(pairs, settings),
        *(replace(s, earlier=earlier) for now, earlier in pairs for s in in_patterns.get(now, ())),
    ):
        known = suspect.get(suspicion.gauging)
        if known is None or suspicion.left_out_of_fit > known.left_out_of_fit:
            suspect[suspicion.gauging] = suspicion
    for now, earlier in pairs if copies else ():
        member_id, days = ship.parts[now.part_index].member.id, now.days
        if repeated := tuple(c for c in copies if c.date in days and member_id in c.members):
            # Still fitted, since this may be the true report and show heavy wastage.
            alone = Suspicion(now, SuspectReason.COPIES_OTHER_SHIP, earlier, left_out_of_fit=False)
            suspect[now] = replace(suspect.get(now, alone), copies=repeated)
    return suspect


def is_just_renewed(ship: Ship, steel: Steel, day: date) -> bool:
    """Return whether a report of `day` may be of the steel that `steel` replaced."""
    return steel.since > ship.delivered and day - steel.since <= _MISDATED_WITHIN


def has_grown(now: Gauging, earlier: Gauging, settings: ScreeningSettings) -> bool:
    """Return whether the steel gained more than 3.5 standard errors of the difference.

    That bound is kept between the two growth settings. It is an assumption that readings at one
    place scatter by 0.15 mm and a tenth of its loss.
    """
    return now.mean_mm - earlier.mean_mm > _growth_allowed_mm(now, earlier, settings) + _SAME_MM


def _growth_allowed_mm(now: Gauging, earlier: Gauging, settings: ScreeningSettings) -> float:
    scatter_mm = math.hypot(0.15, 0.1 * max(earlier.loss_mm, 0.0))
    error_mm = scatter_mm * math.sqrt(1 / now.count + 1 / earlier.count)
    return max(settings.growth_mm, min(3.5 * error_mm, settings.certain_growth_mm))


def _old_steel(ship: Ship, pairs: Sequence[Pair]) -> Iterator[Suspicion]:
    """Find more loss than new steel can have. If most of a renewal shows it, all of it is old."""
    by_renewal: dict[date, list[Gauging]] = defaultdict(list)
    for now, _ in pairs:
        if is_just_renewed(ship, now.steel, now.date):
            by_renewal[now.steel.since].append(now)
    for renewed in by_renewal.values():
        most_mm = _NEW_STEEL_LOSS_MM + _NEW_STEEL_MM_PER_YEAR * renewed[0].steel_age_years
        if median(each.loss_mm for each in renewed) > most_mm + _SAME_MM:
            most_mm = _NO_LOSS_MM
        for now in renewed:
            if now.loss_mm > most_mm + _SAME_MM:
                yield Suspicion(now, SuspectReason.OLD_STEEL)


def _grown(ship: Ship, pairs: Sequence[Pair], settings: ScreeningSettings) -> Iterator[Suspicion]:
    by_location: dict[str, list[tuple[Gauging, Gauging]]] = defaultdict(list)
    for now, earlier in pairs:
        if earlier:
            by_location[ship.location_of(ship.parts[now.part_index].member)].append((now, earlier))
    for regauged in by_location.values():
        typical_mm = median(now.mean_mm - earlier.mean_mm for now, earlier in regauged)
        all_grew = (
            len(regauged) >= settings.least_members
            and typical_mm > settings.compartment_growth_mm + _SAME_MM
        )
        for now, earlier in (p for p in regauged if p[0].mean_mm > p[1].mean_mm + _SAME_MM):
            if all_grew or has_grown(now, earlier, settings):
                widespread = all_grew or typical_mm > _growth_allowed_mm(now, earlier, settings)
                kept = widespread or earlier.count >= _WELL_GAUGED
                yield Suspicion(now, SuspectReason.GREW, earlier, left_out_of_fit=kept)


def _above_as_built(pairs: Sequence[Pair], settings: ScreeningSettings) -> Iterator[Suspicion]:
    for now, earlier in pairs:
        if -now.loss_mm > settings.above_as_built_mm + _SAME_MM:
            yield Suspicion(now, SuspectReason.ABOVE_AS_BUILT, earlier)


def _as_before(pairs: Sequence[Pair], settings: ScreeningSettings) -> list[Suspicion]:
    """Find readings that repeat the last report exactly. Real ones scatter."""
    compared = [
        (now, earlier)
        for now, earlier in pairs
        if earlier
        and earlier.loss_mm > _NO_LOSS_MM
        and years_between(earlier.date, now.date) >= _COPIED_AFTER_YEARS
    ]
    copies = [
        Suspicion(now, SuspectReason.COPIES_LAST_SURVEY, earlier)
        for now, earlier in compared
        if abs(now.mean_mm - earlier.mean_mm) < _SAME_MM
    ]
    return copies if _is_nearly_all(len(copies), len(compared), settings) else []


def _as_drawn(
    _: Ship, group: Iterable[Gauging], settings: ScreeningSettings
) -> Iterator[Suspicion]:
    old = [each for each in group if each.steel_age_years >= settings.copied_from_age_years]
    copies = [each for each in old if abs(each.loss_mm) < _SAME_MM]
    if _is_nearly_all(len(copies), len(old), settings):
        yield from (Suspicion(each, SuspectReason.COPIES_DRAWINGS) for each in copies)


def _is_nearly_all(count: int, total: int, settings: ScreeningSettings) -> bool:
    return count >= max(settings.least_members, COPIED_SHARE * total)


def _no_loss(_: Ship, group: Iterable[Gauging], settings: ScreeningSettings) -> Iterator[Suspicion]:
    """Find old steel with no loss. A very good coating can do that, so it is still fitted."""
    old = [each for each in group if each.steel_age_years >= settings.no_loss_from_age_years]
    if len(old) >= settings.least_members and fmean(each.loss_mm for each in old) < _NO_LOSS_MM:
        for each in old:
            # A thin plate among them is never set aside.
            if each.loss_mm < settings.growth_mm:
                yield Suspicion(each, SuspectReason.NO_LOSS, left_out_of_fit=False)


def _narrowly_spread(
    ship: Ship, group: Iterable[Gauging], settings: ScreeningSettings
) -> Iterator[Suspicion]:
    old = [each for each in group if each.steel_age_years >= settings.narrow_spread_from_age_years]
    losses = [
        Loss(each.part_index, location, fitted_mm, fitted_mm - reading.gauged_mm)
        for each in old
        for location, fitted_mm in [
            (ship.location_of(ship.parts[each.part_index].member), each.steel.fitted_mm)
        ]
        for reading in each.readings
    ]
    parts = narrowly_spread(losses, settings)
    for each in old:
        if each.part_index in parts:
            # Leaving out a large loss could make the forecast better than the report.
            is_small = each.loss_mm <= _SMALL_LOSS_MM
            yield Suspicion(each, SuspectReason.NARROW_SPREAD, left_out_of_fit=is_small)
