"""Campaigns, the reports that come of them, and reports that revise one another.

A campaign is one attendance of a gauging firm, which lasts days or weeks. No record names it, so it
is told from the dates. Every threshold here is an assumption.
"""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, groupby
from operator import attrgetter
from typing import NamedTuple

from hullwatch.fleet.history import History
from hullwatch.fleet.place import Place, place_of
from hullwatch.fleet.survey import Reading

CAMPAIGN_GAP = datetime.timedelta(days=30)
"""Days of gauging that are no further apart than this belong to one campaign."""

_REVISED_WITHIN = datetime.timedelta(days=180)
"""A corrected report may bear the date on which it was issued."""
_LEAST_REPEATED = 3
_REPEATED_SHARE = 0.7
"""Honest readings of the same steel agree to the digit less than half of the time."""


class Report(NamedTuple):
    """What one file holds for one day."""

    date: datetime.date
    key: str
    """The same for all the days of one file."""
    survey_id: int | None
    file_name: str

    def __str__(self) -> str:
        return (
            f"survey {self.survey_id} ({', '.join(filter(None, (self.file_name, str(self.date))))})"
        )


@dataclass(frozen=True)
class Revision:
    """Two reports of which one looks like a correction of the other. Either may be right."""

    reports: tuple[Report, Report]
    parts: frozenset[int]
    """The indices in `ship.parts` of those for which each has a reading that the other lacks."""


def campaigns(days: Iterable[datetime.date]) -> list[tuple[datetime.date, ...]]:
    """Group days of gauging into campaigns, oldest first."""
    grouped: list[list[datetime.date]] = []
    for day in sorted(set(days)):
        if grouped and day - grouped[-1][-1] <= CAMPAIGN_GAP:
            grouped[-1].append(day)
        else:
            grouped.append([day])
    return [tuple(each) for each in grouped]


def reports_of(history: History) -> dict[Report, list[Reading]]:
    """Return the readings of each report, oldest first."""
    reports: dict[Report, list[Reading]] = defaultdict(list)
    for number, survey in enumerate(history.surveys):
        for file_id, readings in groupby(survey.readings, attrgetter("file_id")):
            file = survey.files.get(file_id)
            key, name = (file.sha256, file.name) if file else (str(number), "")
            reports[Report(survey.date, key, survey.id, name)] += readings
    return {report: reports[report] for report in sorted(reports, key=lambda each: each[:2])}


def may_be_revised(first: tuple[datetime.date, str], second: tuple[datetime.date, str]) -> bool:
    """Return whether two reports, each given by its date and key, are near enough to compare."""
    return first[1] != second[1] and abs(second[0] - first[0]) <= _REVISED_WITHIN


def revisions(history: History, reports: dict[Report, list[Reading]]) -> Iterator[Revision]:
    """Find the pairs of reports that look like a report and its correction.

    Two reports do if most of the steel that both gauge has the very same readings in each. So do
    two of one day that gauge mostly the same places.

    Parameters
    ----------
    history
        The ship's records.
    reports
        Her reports, from `reports_of`.

    Yields
    ------
    revision
        One for each such pair, even if no reading differs.
    """
    contents: dict[Report, _Contents] = {}
    for pair in combinations(reports, 2):
        first, second = pair
        if not may_be_revised(first[:2], second[:2]):
            continue
        for report in pair:
            if report not in contents:
                contents[report] = _Contents.of(history, reports[report])
        ours, theirs = contents[first], contents[second]
        shared = ours.values.keys() & theirs.values.keys()
        repeated = sum(ours.values[part] == theirs.values[part] for part in shared)
        is_repeat = repeated >= max(_LEAST_REPEATED, _REPEATED_SHARE * len(shared))
        fewest = min(len(ours.places), len(theirs.places))
        if is_repeat or (
            first.date == second.date and 2 * len(ours.places & theirs.places) > fewest
        ):
            differing = (
                part
                for part in shared
                if ours.values[part] - theirs.values[part]
                and theirs.values[part] - ours.values[part]
            )
            yield Revision(pair, frozenset(differing))


class _Contents(NamedTuple):
    values: dict[int, Counter[tuple[str, float]]]
    """By part index: the type and thickness of its readings."""
    places: set[tuple[int, str, Place]]

    @classmethod
    def of(cls, history: History, readings: Sequence[Reading]) -> "_Contents":
        contents = cls(defaultdict(Counter), set())
        for reading in readings:
            index = history.ship.part_index(reading.member, reading.part)
            contents.values[index][reading.type, reading.gauged_mm] += 1
            contents.places.add((index, reading.type, place_of(reading)))
        return contents
