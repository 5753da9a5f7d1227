"""Finding the surveys of other ships that a ship's surveys repeat."""

from collections import Counter
from collections.abc import Collection, Mapping
from functools import lru_cache

from sqlalchemy import Connection

from hullwatch.condition.copies import Copy, copied_members
from hullwatch.fleet.survey import Survey
from hullwatch.monitoring.service import Service
from hullwatch.store import fingerprints, jobs, surveys

_MOST_COMPARED = 8
"""With each survey, so that the cost does not grow with the fleet."""


def find_copies(
    service: Service,
    connection: Connection,
    imo: str,
    survey_ids: Collection[int],
    aliases: Mapping[str, str],
) -> list[Copy]:
    @lru_cache(maxsize=2)
    def load(survey_id: int) -> Survey:
        return surveys.load_survey(connection, survey_id)

    copies = []
    compared: Counter[int] = Counter()
    for like in fingerprints.likenesses(connection, imo):
        if like.survey in survey_ids and compared[like.survey] < _MOST_COMPARED:
            compared[like.survey] += 1
            ours, theirs = load(like.survey), load(like.other_survey)
            if stored_ids := copied_members(ours, theirs, service.config.screening):
                members = frozenset(aliases.get(name, name) for name in stored_ids)
                other = (like.other_imo, like.other_name, like.other_survey, theirs.date)
                copies.append(Copy(ours.date, members, *other))
    return copies


def request_with_sisters(
    service: Service, connection: Connection, imo: str, survey_ids: Collection[int]
) -> None:
    """Owe a reassessment of the ship, and of each that has a copy of these surveys of hers."""
    copies = find_copies(service, connection, imo, survey_ids, {})
    # In one order, or two such requests could deadlock.
    for each in sorted({imo, *(copy.other_imo for copy in copies)}):
        jobs.request(connection, each, service.now())
