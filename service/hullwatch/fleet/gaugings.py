"""Readings pooled into one thickness per part and day."""

import datetime
import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from hullwatch.fleet.history import History
from hullwatch.fleet.survey import Reading, ReadingType


@dataclass(frozen=True, slots=True)
class Gauging:
    """A part's general readings of one day. Its thickness is their mean."""

    part_index: int
    date: datetime.date
    mean_mm: float
    lowest_mm: float
    count: int
    steel_since: datetime.date
    """The delivery, or the last renewal before this day."""


def general_gaugings(history: History) -> list[Gauging]:
    """Every gauging, oldest first."""
    ship = history.ship
    pooled: dict[tuple[date, int], list[float]] = defaultdict(list)
    for survey in history.surveys:
        for reading in survey.readings:
            if reading.type is ReadingType.GENERAL:
                index = ship.part_index(reading.member, reading.part)
                pooled[survey.date, index].append(reading.gauged_mm)
    renewals = renewal_dates(history)
    gaugings = []
    for (day, index), values in pooled.items():
        renewed = renewals.get(ship.parts[index].member.id, ())
        since = max((done for done in renewed if done < day), default=ship.delivered)
        mean_mm = math.fsum(values) / len(values)
        gaugings.append(Gauging(index, day, mean_mm, min(values), len(values), since))
    return gaugings


def renewal_dates(history: History) -> dict[str, list[date]]:
    dates: dict[str, list[date]] = {}
    for repair in history.repairs:
        for member_id in repair.renewed:
            dates.setdefault(member_id, []).append(repair.date)
    return dates


def standing_since(history: History) -> list[date]:
    """Per part, the last renewal: readings up to that day are of steel that has gone."""
    renewals = renewal_dates(history)
    return [max(renewals.get(part.member.id, [date.min])) for part in history.ship.parts]


def local_readings(history: History) -> list[tuple[date, Reading]]:
    """The latest pits, grooves and edges gauged on steel that is still in the ship.

    Only a later reading of the same type supersedes one: a general reading is not taken in a pit.
    """
    renewed_on = standing_since(history)
    by_day: dict[tuple[int, ReadingType], dict[date, list[Reading]]] = defaultdict(dict)
    for survey in history.surveys:
        for reading in survey.readings:
            if reading.type is not ReadingType.GENERAL:
                index = history.ship.part_index(reading.member, reading.part)
                if survey.date > renewed_on[index]:
                    by_day[index, reading.type].setdefault(survey.date, []).append(reading)
    return [(max(days), reading) for days in by_day.values() for reading in days[max(days)]]
