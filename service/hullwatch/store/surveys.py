"""Surveys, with their files, readings, coating grades and fingerprints."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from itertools import repeat, starmap
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

import msgspec
from sqlalchemy import Connection, Table, func, insert, select

from hullwatch.fleet.fingerprint import fingerprints
from hullwatch.fleet.survey import CoatingObservation, Reading, SourceFile, Survey
from hullwatch.store.changes import authors
from hullwatch.store.database import insert_many
from hullwatch.store.documents import field_by_key
from hullwatch.store.tables import (
    coatings,
    readings,
    ships,
    survey_files,
    survey_fingerprints,
    surveys,
)

Record = TypeVar("Record", Reading, CoatingObservation)


@dataclass(frozen=True)
class SurveyEntry:
    id: int
    date: date
    readings: int
    coatings: int
    files: tuple[SourceFile, ...]
    added_at: datetime
    withdrawn_at: datetime | None
    withdrawn_reason: str | None
    added_by: str | None
    withdrawn_by: str | None


def append_survey(
    connection: Connection, imo: str, contents: Sequence[tuple[SourceFile, Survey]], now: datetime
) -> int:
    """Store what several files hold for one date as one survey."""
    survey_id: int = connection.execute(
        insert(surveys)
        .values(imo=imo, date=contents[0][1].date, added_at=now)
        .returning(surveys.c.id)
    ).scalar_one()
    for file, survey in contents:
        file_id: int = connection.execute(
            insert(survey_files)
            .values(survey_id=survey_id, name=file.name, sha256=file.sha256)
            .returning(survey_files.c.id)
        ).scalar_one()
        _insert(connection, readings, survey.readings, survey_id, file_id)
        _insert(connection, coatings, survey.coatings, survey_id, file_id)
    append_fingerprints(connection, survey_id, (r for _, each in contents for r in each.readings))
    return survey_id


def load_surveys(connection: Connection, imo: str, on: date | None = None) -> list[Survey]:
    """The surveys that are not withdrawn: all, or those of one day."""
    query = select(surveys.c.id).where(surveys.c.imo == imo, surveys.c.withdrawn_at.is_(None))
    if on:
        query = query.where(surveys.c.date == on)
    ids = connection.scalars(query.order_by(surveys.c.date, surveys.c.id)).all()
    return [load_survey(connection, survey_id) for survey_id in ids]


def report_days(connection: Connection, imo: str) -> list[tuple[date, str]]:
    """The date of each survey that is not withdrawn, with the SHA-256 of each of its files."""
    query = select(surveys.c.date, survey_files.c.sha256).select_from(survey_files.join(surveys))
    rows = connection.execute(query.where(surveys.c.imo == imo, surveys.c.withdrawn_at.is_(None)))
    return [(row.date, row.sha256) for row in rows]


def load_survey(connection: Connection, survey_id: int) -> Survey:
    day = select(surveys.c.date).where(surveys.c.id == survey_id)
    files = connection.execute(select(survey_files).filter_by(survey_id=survey_id))
    return Survey(
        files={file.id: SourceFile(file.name, file.sha256) for file in files},
        date=connection.execute(day).scalar_one(),
        readings=_load(connection, readings, Reading, survey_id),
        coatings=_load(connection, coatings, CoatingObservation, survey_id),
        id=survey_id,
    )


def list_surveys(connection: Connection, imo: str) -> list[SurveyEntry]:
    """Oldest first, the withdrawn ones too."""

    def count_of(table: Table) -> Any:
        return select(func.count()).where(table.c.survey_id == surveys.c.id).scalar_subquery()

    files: dict[int, list[SourceFile]] = {}
    for file in connection.execute(
        select(survey_files).join(surveys).where(surveys.c.imo == imo).order_by(survey_files.c.id)
    ):
        files.setdefault(file.survey_id, []).append(SourceFile(file.name, file.sha256))
    rows = connection.execute(
        select(surveys, count_of(readings).label("readings"), count_of(coatings).label("coatings"))
        .where(surveys.c.imo == imo)
        .order_by(surveys.c.date, surveys.c.id)
    ).all()
    added_by, withdrawn_by = (
        authors(connection, imo, "survey", action) for action in ("added", "withdrawn")
    )
    return [
        SurveyEntry(
            id=row.id,
            date=row.date,
            readings=row.readings,
            coatings=row.coatings,
            files=tuple(files[row.id]),
            added_at=row.added_at,
            withdrawn_at=row.withdrawn_at,
            withdrawn_reason=row.withdrawn_reason,
            added_by=added_by.get(row.id),
            withdrawn_by=withdrawn_by.get(row.id),
        )
        for row in rows
    ]


def _insert(
    connection: Connection, table: Table, records: Sequence[object], survey_id: int, file_id: int
) -> None:
    if not records:
        return
    field_by_column = dict(field_by_key(type(records[0])))
    field_by_column.pop("file_id", None)
    columns = {key: list(map(attrgetter(name), records)) for key, name in field_by_column.items()}
    # A null is slow to send, and most files leave several columns empty.
    filled = {key: values for key, values in columns.items() if set(values) != {None}}
    # Enums become plain text, because PostgreSQL's driver would write their names.
    rows = zip(repeat(survey_id), repeat(file_id), *msgspec.to_builtins([*filled.values()]))
    insert_many(connection, table, ("survey_id", "file_id", *filled), rows)


def _load(
    connection: Connection, table: Table, record: type[Record], survey_id: int
) -> tuple[Record, ...]:
    field_by_column = field_by_key(record)
    rows = connection.execute(
        select(*(table.c[column] for column in field_by_column))
        .where(table.c.survey_id == survey_id)
        .order_by(table.c.id)
    )
    named = list(starmap(_named_row(*field_by_column.values()), rows.all()))
    kind: Any = tuple[record, ...]  # type: ignore[valid-type]
    loaded: tuple[Record, ...] = msgspec.convert(named, kind, from_attributes=True)
    return loaded


@cache
def _named_row(*names: str) -> type:
    """It is several times quicker to fill than a dictionary."""
    return msgspec.defstruct("NamedRow", names, gc=False)


class SimilarSurvey(NamedTuple):
    survey: int
    other_survey: int
    other_imo: str
    other_name: str


def append_fingerprints(connection: Connection, survey_id: int, of: Iterable[Reading]) -> None:
    if rows := [(survey_id, each) for each in sorted(fingerprints(of))]:
        insert_many(connection, survey_fingerprints, ("survey_id", "fingerprint"), rows)


def similar_surveys(connection: Connection, imo: str) -> list[SimilarSurvey]:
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
    return [SimilarSurvey(*row) for row in rows]
