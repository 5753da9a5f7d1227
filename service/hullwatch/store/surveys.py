"""Surveys, with their files, readings and coating grades."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import date, datetime
from typing import Any, TypeVar

import msgspec
from sqlalchemy import Connection, Table, func, insert, select

from hullwatch.fleet.survey import CoatingObservation, Reading, Survey
from hullwatch.store.database import insert_many
from hullwatch.store.fingerprints import append_fingerprints
from hullwatch.store.tables import coatings, readings, survey_files, surveys

Record = TypeVar("Record", Reading, CoatingObservation)


@dataclass(frozen=True)
class SourceFile:
    name: str
    sha256: str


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
        file_id = connection.scalar(
            insert(survey_files)
            .values(survey_id=survey_id, name=file.name, sha256=file.sha256)
            .returning(survey_files.c.id)
        )
        for table, records in ((readings, survey.readings), (coatings, survey.coatings)):
            if records:
                rows = msgspec.to_builtins(records)
                names = ("survey_id", "file_id", *rows[0])
                owned = ((survey_id, file_id, *row.values()) for row in rows)
                insert_many(connection, table, names, owned)
    append_fingerprints(connection, survey_id, (r for _, each in contents for r in each.readings))
    return survey_id


def load_surveys(connection: Connection, imo: str, on: date | None = None) -> list[Survey]:
    """The surveys that are not withdrawn: all, or those of one day."""
    query = select(surveys.c.id).where(surveys.c.imo == imo, surveys.c.withdrawn_at.is_(None))
    if on:
        query = query.where(surveys.c.date == on)
    ids = connection.scalars(query.order_by(surveys.c.date, surveys.c.id)).all()
    return [load_survey(connection, survey_id) for survey_id in ids]


def load_survey(connection: Connection, survey_id: int) -> Survey:
    day = select(surveys.c.date).where(surveys.c.id == survey_id)
    return Survey(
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
    )
    return [
        SurveyEntry(
            row.id,
            row.date,
            row.readings,
            row.coatings,
            tuple(files[row.id]),
            row.added_at,
            row.withdrawn_at,
            row.withdrawn_reason,
        )
        for row in rows
    ]


def _load(
    connection: Connection, table: Table, record: type[Record], survey_id: int
) -> tuple[Record, ...]:
    names = [field.name for field in fields(record)]
    rows = connection.execute(
        select(*(table.c[name] for name in names))
        .where(table.c.survey_id == survey_id)
        .order_by(table.c.id)
    )
    as_dicts = [dict(zip(names, row, strict=True)) for row in rows.all()]
    loaded: tuple[Record, ...] = msgspec.convert(as_dicts, tuple[record, ...])  # type: ignore[valid-type]
    return loaded
