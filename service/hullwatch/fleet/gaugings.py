"""Which readings belong together, and their mean.

Readings are averaged within one place, one campaign and one report, and never across places.
Screening, the forecast, the alerts and the reports all start from these gaugings.
"""

import datetime
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import attrgetter

from hullwatch.fleet.campaign import CAMPAIGN_GAP, Report, reports_of, revisions
from hullwatch.fleet.dates import years_between
from hullwatch.fleet.history import History, Steel
from hullwatch.fleet.place import Place, place_of
from hullwatch.fleet.survey import Position, Reading, ReadingType

CLEAR_DIFFERENCE_MM = 1.0
"""Two means of one place that differ by more than this are not of the same steel: an assumption."""

_mean_mm, _part_index = attrgetter("mean_mm"), attrgetter("part_index")


@dataclass(frozen=True, slots=True, eq=False)
class Gauging:
    """A report's general readings of one place in one campaign. Its thickness is their mean."""

    part_index: int
    """The index in `ship.parts`."""
    place: Place
    steel: Steel
    reports: tuple[Report, ...]
    """One for each day on which its readings were taken, oldest first."""
    readings: tuple[Reading, ...]
    mean_mm: float
    lowest_mm: float
    """The thinnest single reading, its rivals' included."""
    rivals: tuple["Gauging", ...] = ()
    """Other gaugings of this place and campaign. They are no thinner, and so do not count."""

    @property
    def date(self) -> datetime.date:
        return self.reports[-1].date

    @property
    def with_rivals(self) -> tuple["Gauging", ...]:
        return (self, *self.rivals)

    @property
    def days(self) -> set[datetime.date]:
        """The days on which it and its rivals were taken."""
        return {report.date for each in self.with_rivals for report in each.reports}

    @property
    def count(self) -> int:
        return len(self.readings)

    @property
    def loss_mm(self) -> float:
        """What this steel has lost since it was fitted. It is negative for a gain."""
        return self.steel.fitted_mm - self.mean_mm

    @property
    def steel_age_years(self) -> float:
        return years_between(self.steel.since, self.date)


@dataclass(frozen=True, slots=True)
class LocalReading:
    """One reading in a pit, a groove or an edge. These are never averaged."""

    part_index: int
    place: Place
    report: Report
    reading: Reading


def general_gaugings(history: History) -> list[Gauging]:
    """Return one gauging for each place and campaign in `history`, oldest first.

    Where two reports gauge one place in a campaign, or one report looks like a revision of the
    other, the thinner mean governs. The order in which they arrived does not matter.
    """
    ship, reports = history.ship, reports_of(history)
    revised = {each.reports for each in revisions(history, reports)}
    by_place: dict[tuple[int, Place, Steel], list[Gauging]] = defaultdict(list)
    for report, readings in reports.items():
        rows: dict[tuple[int, str | None, str | None], list[Reading]] = defaultdict(list)
        for reading in readings:
            if reading.type is ReadingType.GENERAL:
                index = ship.part_index(reading.member, reading.part)
                rows[index, reading.frame, reading.position].append(reading)
        alone = (report,)
        for (index, _, _), alike in rows.items():
            place = place_of(alike[0])
            steel = history.steel_at(ship.parts[index], place, report.date)
            by_place[index, place, steel].append(_gauging(index, place, steel, alone, alike))
    gaugings = (
        _governing(campaign) for each in by_place.values() for campaign in _campaigns(each, revised)
    )
    return sorted(gaugings, key=attrgetter("date", "part_index", "place"))


def local_spots(history: History) -> list[LocalReading]:
    """Return every pit, groove and edge on record, oldest first.

    Steel does not grow, so a shallower pit is another pit, and no reading supersedes one.
    """
    return [
        LocalReading(
            history.ship.part_index(reading.member, reading.part),
            place_of(reading),
            report,
            reading,
        )
        for report, readings in reports_of(history).items()
        for reading in readings
        if reading.type is not ReadingType.GENERAL
    ]


def worst_places(history: History, gaugings: Iterable[Gauging]) -> Iterator[Gauging]:
    """Yield the gaugings that trace each part's worst place over the years.

    Of one campaign, the thinnest place is taken. It is left out if another place is known to be
    thinner, because the steel would seem to recover. An insert says nothing of the rest of its
    member. The steel that was cut out for it stands for the rest until that has been gauged.

    Parameters
    ----------
    history
        The ship's records.
    gaugings
        Her gaugings, oldest first.

    Yields
    ------
    gauging
        In order of part, and then of date.
    """
    of_members = sorted((each for each in gaugings if not each.steel.is_insert), key=_part_index)
    for (index, _), group in groupby(of_members, attrgetter("part_index", "steel.since")):
        part, of_steel = history.ship.parts[index], list(group)
        remaining = [g for g in of_steel if not history.is_cut_out_since(part, g.place, g.date)]
        known: dict[Place, Gauging] = {}
        for campaign in _campaigns(remaining or of_steel):
            for each in campaign:
                known[each.place] = each
            worst = min(campaign, key=_mean_mm)
            if len(known) == 1 or not any(
                each.mean_mm < worst.mean_mm and not each.place.may_be(worst.place)
                for each in known.values()
            ):
                yield worst


def _campaigns(
    gaugings: Sequence[Gauging], revised: Collection[tuple[Report, Report]] = ()
) -> list[list[Gauging]]:
    """Only these gaugings' own dates count, so that no survey elsewhere can regroup them."""
    grouped = [[gaugings[0]]]
    for now in gaugings[1:]:
        last = grouped[-1]
        is_near = now.date - last[-1].date <= CAMPAIGN_GAP and (
            now.date - last[0].date <= CAMPAIGN_GAP
            or _follows_thinner(now, min(last, key=_mean_mm))
        )
        if is_near or (revised and any((g.reports[0], now.reports[0]) in revised for g in last)):
            last.append(now)
        else:
            grouped.append([now])
    return grouped


def _follows_thinner(now: Gauging, thinnest: Gauging) -> bool:
    """A thin gauging on a campaign's last day is not superseded on the next."""
    return now.mean_mm > thinnest.mean_mm and now.date - thinnest.date <= CAMPAIGN_GAP


def _governing(campaign: Sequence[Gauging]) -> Gauging:
    """Pool the days of each report, and let the thinnest of the results govern."""
    if len(campaign) == 1:
        return campaign[0]
    pooled: list[Gauging] = []
    for now in campaign:
        before = next((each for each in pooled if _continues(each, now)), None)
        if before is None:
            pooled.append(now)
        else:
            reports = tuple(dict.fromkeys(before.reports + now.reports))
            pooled[pooled.index(before)] = _gauging(
                now.part_index, now.place, now.steel, reports, before.readings + now.readings
            )
    thinnest, *rivals = sorted(pooled, key=lambda each: (each.mean_mm, -each.count, each.date))
    return replace(thinnest, lowest_mm=min(g.lowest_mm for g in pooled), rivals=tuple(rivals))


def _continues(before: Gauging, now: Gauging) -> bool:
    """Rows that a form tells apart stay apart. So do two days that clearly differ."""
    first, second = (Position.parse(each.readings[0].position) for each in (before, now))
    differs = now.date > before.date and abs(now.mean_mm - before.mean_mm) > CLEAR_DIFFERENCE_MM
    # A file that was read twice for one day, with other options, is two reports.
    is_one_report = before.reports[0].key == now.reports[0].key and (
        now.date > before.date or now.reports[-1] == before.reports[-1]
    )
    return is_one_report and first == second and not differs


def _gauging(
    index: int, place: Place, steel: Steel, reports: tuple[Report, ...], readings: Sequence[Reading]
) -> Gauging:
    values_mm = [reading.gauged_mm for reading in readings]
    mean_mm = math.fsum(values_mm) / len(values_mm)
    return Gauging(index, place, steel, reports, tuple(readings), mean_mm, min(values_mm))
