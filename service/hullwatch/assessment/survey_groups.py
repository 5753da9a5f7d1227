"""Surveys as a user counts them. One is stored for each day, but a campaign lasts days or weeks."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass

from hullwatch.fleet.campaign import CAMPAIGN_GAP
from hullwatch.fleet.survey import Survey
from hullwatch.text import number_ranges, plural

_ONE_FILE_WITHIN = datetime.timedelta(days=180)
"""A file whose days are further apart than this holds several surveys. This is an assumption."""


@dataclass(frozen=True)
class SurveyGroup:
    """The stored surveys of one campaign or one report."""

    surveys: tuple[Survey, ...]
    """Oldest first."""

    @property
    def ids(self) -> list[int]:
        return sorted(each.id for each in self.surveys if each.id)

    @property
    def first(self) -> datetime.date:
        return self.surveys[0].date

    @property
    def last(self) -> datetime.date:
        return self.surveys[-1].date

    @property
    def has_readings(self) -> bool:
        return any(each.readings for each in self.surveys)

    @property
    def days(self) -> str:
        """Such as "2024-05-01 to 2024-05-03"."""
        return str(self.first) + f" to {self.last}" * (self.last != self.first)

    def __str__(self) -> str:
        ids = ", ".join(number_ranges(self.ids))
        return f"{plural(len(self.ids), 'survey')} {ids} ({self.days})"


def survey_groups(surveys: Iterable[Survey]) -> list[SurveyGroup]:
    """Join surveys, given oldest first, that are of one campaign, or of one file and season."""
    groups: list[list[Survey]] = []
    file_began: dict[str, tuple[datetime.date, int]] = {}
    for survey in surveys:
        keys = [file.sha256 for file in survey.files.values()]
        joins = [
            number
            for began, number in (file_began[key] for key in keys if key in file_began)
            if survey.date - began <= _ONE_FILE_WITHIN
        ]
        if groups and survey.date - groups[-1][-1].date <= CAMPAIGN_GAP:
            joins.append(len(groups) - 1)
        number = min([len(groups), *joins])
        groups[number:] = [[*(each for group in groups[number:] for each in group), survey]]
        file_began = {key: (day, min(n, number)) for key, (day, n) in file_began.items()}
        for key in keys:
            if key not in file_began or file_began[key][1] != number:
                file_began[key] = survey.date, number
    return [SurveyGroup(tuple(group)) for group in groups]
