"""Screening for gaugings that show less loss than is credible, or that look copied or made up.

The inquiry into the loss of the Erika found readings thicker than the wreck. A suspect gauging
stays on record and is reported, but does not replace what was known before it. The exception is one
that is thin enough for an alert: to believe it is the safe side. Every threshold is an assumption.
"""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum
from itertools import groupby
from statistics import fmean, median

from hullwatch.assessment.copies import COPIED_SHARE, Copy
from hullwatch.assessment.narrow_spread import Loss, narrowly_spread
from hullwatch.class_rules.wastage_limits import Condition, Limit, below
from hullwatch.fleet.dates import years_between
from hullwatch.fleet.gaugings import Gauging, general_gaugings
from hullwatch.fleet.history import History
from hullwatch.fleet.ship import Ship
from hullwatch.fleet.survey import ReadingType
from hullwatch.settings import ScreeningSettings

_SAME_MM = 0.005
"""Thicknesses that differ by less than this are equal."""
_NO_LOSS_MM = 0.05
_SMALL_LOSS_MM = 1.0
_COPIED_AFTER_YEARS = 2.0
_WELL_GAUGED = 3
"""The number of readings from which an earlier gauging outweighs a thicker, later one."""
_CAMPAIGN_GAP = timedelta(days=30)
"""Days of gauging that follow one another within this time are one campaign."""


class SuspectReason(StrEnum):
    """Why a gauging is suspect."""

    GREW = "grew"
    ABOVE_AS_BUILT = "above_as_built"
    COPIES_DRAWINGS = "copies_drawings"
    COPIES_LAST_SURVEY = "copies_last_survey"
    NO_LOSS = "no_loss"
    NARROW_SPREAD = "narrow_spread"
    COPIES_OTHER_SHIP = "copies_other_ship"


@dataclass(frozen=True)
class Suspicion:
    """One suspect gauging, with its reason."""

    gauging: Gauging
    reason: SuspectReason
    earlier: Gauging | None
    """The last trusted gauging of the same steel."""
    left_out_of_fit: bool = True
    """True if the forecast is fitted without it. False where the fit can weigh it, as when the
    earlier reading may as well be the wrong one."""
    copies: tuple[Copy, ...] = ()
    """The surveys of other ships that it repeats, whatever its `reason` is."""


@dataclass(frozen=True)
class Screening:
    """A ship's gaugings, divided into the trusted and the suspect."""

    trusted: History
    """The history without the readings that are left out of the fit."""
    gaugings: tuple[Gauging, ...]
    """Every gauging, suspect or not, oldest first."""
    latest: dict[int, Gauging]
    """By part index: the latest trusted or thin gauging of steel that is still in the ship."""
    suspicions: tuple[Suspicion, ...]
    """Every suspicion, settled or not, oldest first."""
    standing: tuple[Suspicion, ...]
    """The suspicions that no renewal or later gauging has settled."""


def screen(
    history: History,
    settings: ScreeningSettings,
    limits: Sequence[Limit] = (),
    copies: Sequence[Copy] = (),
) -> Screening:
    """Check each day's gaugings against the drawings and against the gaugings trusted before.

    Parameters
    ----------
    history
        The ship with her surveys and repairs.
    settings
        The thresholds of the checks.
    limits
        The wastage limit of each of `ship.parts`, which says what is thin. Without them no suspect
        gauging is believed, so a caller that raises alerts must give them.
    copies
        The surveys of other ships that hers repeat.

    Returns
    -------
    screening
        The history to fit, the gauging that counts for each part, and the suspicions.
    """
    gaugings = general_gaugings(history)
    narrow = _narrowly_spread(history.ship, gaugings, settings)
    latest: dict[int, Gauging] = {}
    standing: dict[int, Suspicion] = {}
    suspicions: list[Suspicion] = []
    for _, of_day in groupby(gaugings, key=lambda gauging: gauging.date):
        pairs = [(now, _same_steel(latest.get(now.part_index), now)) for now in of_day]
        suspect = _suspicions_of_day(history.ship, pairs, settings, narrow, copies)
        for now, earlier in pairs:
            index = now.part_index
            if index not in suspect:
                latest[index] = now
                standing.pop(index, None)
            elif limits and (thin := _thin_gauging(now, earlier, limits[index])):
                latest[index] = thin
                if thin.mean_mm == now.mean_mm:
                    suspect[index] = replace(suspect[index], left_out_of_fit=False)
        suspicions += suspect.values()
        standing |= suspect

    def is_in_ship(gauging: Gauging) -> bool:
        member = history.ship.parts[gauging.part_index].member
        return not history.is_renewed_since(member.id, gauging.date)

    return Screening(
        trusted=_without(history, [s.gauging for s in suspicions if s.left_out_of_fit]),
        gaugings=tuple(gaugings),
        latest={i: gauging for i, gauging in latest.items() if is_in_ship(gauging)},
        suspicions=tuple(suspicions),
        standing=tuple(s for s in standing.values() if is_in_ship(s.gauging)),
    )


_Pair = tuple[Gauging, Gauging | None]


def _same_steel(earlier: Gauging | None, now: Gauging) -> Gauging | None:
    return earlier if earlier and earlier.steel_since == now.steel_since else None


def _thin_gauging(now: Gauging, earlier: Gauging | None, limit: Limit) -> Gauging | None:
    """Return what counts from a suspect gauging, if it is thin enough for an alert.

    The result is never thicker than the earlier gauging, so it eases no alert.
    """
    is_sound = limit.condition(now.mean_mm) is Condition.SOUND
    if is_sound and not below(now.lowest_mm, limit.single_minimum_mm):
        return None
    if earlier is None:
        return now
    was_sound = limit.condition(earlier.mean_mm) is Condition.SOUND
    return replace(
        now if was_sound or below(now.mean_mm, earlier.mean_mm) else earlier,
        mean_mm=min(now.mean_mm, earlier.mean_mm),
        lowest_mm=min(now.lowest_mm, earlier.lowest_mm),
    )


def _suspicions_of_day(
    ship: Ship,
    pairs: Sequence[_Pair],
    settings: ScreeningSettings,
    narrow: Container[Gauging],
    copies: Sequence[Copy],
) -> dict[int, Suspicion]:
    """Return one day's suspicions by part index.

    A part gets the first reason found, unless only a later one leaves it out of the fit.
    """
    suspect: dict[int, Suspicion] = {}
    checks = (_grown, _above_as_built, _copied, _no_loss)
    found = [suspicion for check in checks for suspicion in check(ship, pairs, settings)]
    # Leaving out a large loss could make the forecast better than the report.
    found += [
        Suspicion(now, SuspectReason.NARROW_SPREAD, earlier, _loss_mm(ship, now) <= _SMALL_LOSS_MM)
        for now, earlier in pairs
        if now in narrow
    ]
    for suspicion in found:
        known = suspect.get(suspicion.gauging.part_index)
        if known is None or suspicion.left_out_of_fit > known.left_out_of_fit:
            suspect[suspicion.gauging.part_index] = suspicion
    for now, earlier in pairs if copies else ():
        member_id = ship.parts[now.part_index].member.id
        if repeated := tuple(c for c in copies if c.date == now.date and member_id in c.members):
            # Still fitted, since this may be the true report and show heavy wastage.
            alone = Suspicion(now, SuspectReason.COPIES_OTHER_SHIP, earlier, left_out_of_fit=False)
            suspect[now.part_index] = replace(suspect.get(now.part_index, alone), copies=repeated)
    return suspect


def _narrowly_spread(
    ship: Ship, gaugings: Iterable[Gauging], settings: ScreeningSettings
) -> set[Gauging]:
    """Test each day alone and with the rest of its campaign, because one tank may take a day."""
    old = {
        (each.date, each.part_index): each
        for each in gaugings
        if each.steel_age_years >= settings.narrow_spread_from_age_years
    }
    locations = [ship.location_of(part.member) for part in ship.parts]
    losses: dict[date, list[Loss]] = defaultdict(list)
    for (day, index), gauging in old.items():
        built_mm = ship.parts[index].original_mm
        losses[day] += (
            Loss(index, locations[index], built_mm, built_mm - mm) for mm in gauging.readings_mm
        )
    campaigns: list[tuple[date, ...]] = []
    for day in losses:
        follows = campaigns and day - campaigns[-1][-1] <= _CAMPAIGN_GAP
        campaigns.append((*campaigns.pop(), day) if follows else (day,))
    narrow = set()
    for days in {*campaigns, *((day,) for day in losses)}:
        parts = narrowly_spread([loss for day in days for loss in losses[day]], settings)
        narrow |= {old[day, index] for day in days for index in parts if (day, index) in old}
    return narrow


def _grown(ship: Ship, pairs: Sequence[_Pair], settings: ScreeningSettings) -> Iterator[Suspicion]:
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
        for now, earlier in (pair for pair in regauged if pair[0].mean_mm > pair[1].mean_mm):
            allowed_mm = 0.0 if all_grew else _growth_allowed_mm(ship, now, earlier, settings)
            if now.mean_mm - earlier.mean_mm > allowed_mm + _SAME_MM:
                widespread = all_grew or typical_mm > allowed_mm
                kept = widespread or earlier.count >= _WELL_GAUGED
                yield Suspicion(now, SuspectReason.GREW, earlier, left_out_of_fit=kept)


def _growth_allowed_mm(
    ship: Ship, now: Gauging, earlier: Gauging, settings: ScreeningSettings
) -> float:
    """Return 3.5 standard errors of the difference, kept between the two growth settings.

    It is an assumption that readings on one member scatter by 0.15 mm and a tenth of its loss.
    """
    loss_mm = max(ship.parts[now.part_index].original_mm - earlier.mean_mm, 0.0)
    error_mm = math.hypot(0.15, 0.1 * loss_mm) * math.sqrt(1 / now.count + 1 / earlier.count)
    return max(settings.growth_mm, min(3.5 * error_mm, settings.certain_growth_mm))


def _above_as_built(
    ship: Ship, pairs: Sequence[_Pair], settings: ScreeningSettings
) -> Iterator[Suspicion]:
    for now, earlier in pairs:
        if -_loss_mm(ship, now) > settings.above_as_built_mm + _SAME_MM:
            yield Suspicion(now, SuspectReason.ABOVE_AS_BUILT, earlier)


def _copied(ship: Ship, pairs: Sequence[_Pair], settings: ScreeningSettings) -> Iterator[Suspicion]:
    """Find readings that repeat the drawings or the last report exactly. Real ones scatter."""
    as_drawn = [
        (now, earlier, abs(_loss_mm(ship, now)) < _SAME_MM)
        for now, earlier in pairs
        if now.steel_age_years >= settings.copied_from_age_years
    ]
    as_before = [
        (now, earlier, abs(now.mean_mm - earlier.mean_mm) < _SAME_MM)
        for now, earlier in pairs
        if earlier
        and _loss_mm(ship, earlier) > _NO_LOSS_MM
        and years_between(earlier.date, now.date) >= _COPIED_AFTER_YEARS
    ]
    for reason, compared in (
        (SuspectReason.COPIES_DRAWINGS, as_drawn),
        (SuspectReason.COPIES_LAST_SURVEY, as_before),
    ):
        copies = [Suspicion(now, reason, earlier) for now, earlier, same in compared if same]
        if len(copies) >= max(settings.least_members, COPIED_SHARE * len(compared)):
            yield from copies


def _no_loss(
    ship: Ship, pairs: Sequence[_Pair], settings: ScreeningSettings
) -> Iterator[Suspicion]:
    """Find old steel with no loss. A very good coating can do that, so it is still fitted."""
    old = [
        (now, earlier)
        for now, earlier in pairs
        if now.steel_age_years >= settings.no_loss_from_age_years
    ]
    if len(old) < settings.least_members:
        return
    if fmean(_loss_mm(ship, now) for now, _ in old) < _NO_LOSS_MM:
        for now, earlier in old:
            # A thin plate among them is never set aside.
            if _loss_mm(ship, now) < settings.growth_mm:
                yield Suspicion(now, SuspectReason.NO_LOSS, earlier, left_out_of_fit=False)


def _loss_mm(ship: Ship, gauging: Gauging) -> float:
    return ship.parts[gauging.part_index].original_mm - gauging.mean_mm


def _without(history: History, gaugings: Sequence[Gauging]) -> History:
    if not gaugings:
        return history
    left_out = {(gauging.date, gauging.part_index) for gauging in gaugings}
    surveys = tuple(
        replace(
            survey,
            readings=tuple(
                reading
                for reading in survey.readings
                if reading.type is not ReadingType.GENERAL
                or (survey.date, history.ship.part_index(reading.member, reading.part))
                not in left_out
            ),
        )
        for survey in history.surveys
    )
    return replace(history, surveys=surveys)
