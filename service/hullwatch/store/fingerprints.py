"""The index by which a survey finds its likes on other ships, without their readings."""

from collections.abc import Iterable
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from hullwatch.fleet.fingerprint import fingerprints
from hullwatch.fleet.survey import Reading
from hullwatch.store.database import insert_many
from hullwatch.store.tables import ships, survey_fingerprints, surveys


class Likeness(NamedTuple):
    survey: int
    other_survey: int
    other_imo: str
    other_name: str


def append_fingerprints(connection: Connection, survey_id: int, of: Iterable[Reading]) -> None:
    if rows := [(survey_id, each) for each in sorted(fingerprints(of))]:
        insert_many(connection, survey_fingerprints, ("survey_id", "fingerprint"), rows)


def likenesses(connection: Connection, imo: str) -> list[Likeness]:
    """Each of her surveys, withdrawn or not, with other ships' surveys that count.

    Those that share most fingerprints come first.
    """
    ours, theirs, other = survey_fingerprints.alias(), survey_fingerprints.alias(), surveys.alias()
    columns = (surveys.c.id, other.c.id, ships.c.imo, ships.c.name)
    rows = connection.execute(
        select(*columns)
        .select_from(surveys)
        .join(ours, ours.c.survey_id == surveys.c.id)
        .join(theirs, theirs.c.fingerprint == ours.c.fingerprint)
        .join(other, other.c.id == theirs.c.survey_id)
        .join(ships, ships.c.imo == other.c.imo)
        .where(surveys.c.imo == imo, other.c.imo != imo, other.c.withdrawn_at.is_(None))
        .group_by(*columns)
        .order_by(func.count().desc(), other.c.id, surveys.c.id)
    )
    return [Likeness(*row) for row in rows]
