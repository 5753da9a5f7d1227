"""Which readings belong together, and their mean.

Screening, the forecast, the alerts and the reports all start from these gaugings.
"""

import datetime
import math
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date

from hullwatch.fleet.dates import years_between
from hullwatch.fleet.history import History
from hullwatch.fleet.survey import Reading, ReadingType


@dataclass(frozen=True, slots=True)
class Gauging:
    """A part's general readings of one day. Its thickness is their mean."""

    part_index: int
    """The index in `ship.parts`."""
    date: datetime.date
    mean_mm: float
    lowest_mm: float
    readings_mm: tuple[float, ...] = field(compare=False)
    """Thickest first."""
    steel_since: datetime.date
    """The delivery, or the last renewal before this day."""

    @property
    def count(self) -> int:
        return len(self.readings_mm)

    @property
    def steel_age_years(self) -> float:
        return years_between(self.steel_since, self.date)


def general_gaugings(history: History) -> list[Gauging]:
    """Pool the general readings of each part and day in `history`, and return them oldest first.

    Pits, grooves and edges are local corrosion, and are never averaged.
    """
    ship = history.ship
    pooled: dict[tuple[date, int], list[float]] = defaultdict(list)
    for survey in history.surveys:
        for reading in survey.readings:
            if reading.type is ReadingType.GENERAL:
                index = ship.part_index(reading.member, reading.part)
                pooled[survey.date, index].append(reading.gauged_mm)

    gaugings = []
    for (day, index), values_mm in pooled.items():
        values_mm.sort(reverse=True)
        mean_mm = math.fsum(values_mm) / len(values_mm)
        since = history.steel_since(ship.parts[index].member.id, day)
        gaugings.append(Gauging(index, day, mean_mm, values_mm[-1], tuple(values_mm), since))
    return gaugings


def local_readings(history: History) -> list[tuple[date, Reading]]:
    """Return the latest pits, grooves and edges on steel that is still in the ship, with dates.

    Only a later reading of the same type on the same part supersedes one, because a general reading
    is not taken in a pit. All the readings of that latest day are returned.
    """
    by_day: dict[tuple[int, ReadingType], dict[date, list[Reading]]] = defaultdict(dict)
    for survey in history.surveys:
        for reading in survey.readings:
            is_local = reading.type is not ReadingType.GENERAL
            if is_local and not history.is_renewed_since(reading.member, survey.date):
                index = history.ship.part_index(reading.member, reading.part)
                by_day[index, reading.type].setdefault(survey.date, []).append(reading)
    return [(max(days), reading) for days in by_day.values() for reading in days[max(days)]]
