"""Assessments: a summary for each set of inputs, and the bulk of the latest."""

import zlib
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, delete, insert, select, update

from hullwatch.assessment.results import METHOD, Detail, Summary
from hullwatch.settings import AssessmentSettings
from hullwatch.store.documents import INPUTS_KEYS, declare, from_json, to_json
from hullwatch.store.tables import assessments, latest_assessments
from hullwatch.strength.results import SectionTrend


@dataclass(frozen=True)
class Inputs:
    """Enough to work an assessment out again, given its date."""

    ship_revision: int
    surveys: tuple[int, ...]
    repairs: tuple[int, ...]
    prior_version: int | None
    settings: AssessmentSettings
    version: str
    merges: tuple[int, ...] = ()
    copies: tuple[int, ...] = ()
    """The surveys of other ships that hers repeat."""
    acceptances: tuple[int, ...] = ()


declare(Inputs, INPUTS_KEYS)


@dataclass(frozen=True)
class AssessmentEntry:
    assessed_at: datetime
    settings_digest: str
    summary: Summary


@dataclass(frozen=True)
class StoredForecast:
    """The costly part of an assessment, which holds for as long as its inputs do."""

    wastage: bytes
    """From `store.wastage`, which needs NumPy."""
    sections: tuple[SectionTrend, ...]
    """At every age of the wastage table."""


def save_assessment(
    connection: Connection,
    imo: str,
    inputs: Inputs,
    entry: AssessmentEntry,
    detail: Detail,
    forecast: StoredForecast,
) -> None:
    """A run on unchanged inputs replaces the last, so a schedule adds nothing to the database."""
    of_ship = latest_assessments.c.imo == imo
    values = {
        "imo": imo,
        "assessed_at": entry.assessed_at,
        "inputs": to_json(inputs),
        "settings_digest": entry.settings_digest,
        "summary": to_json(entry.summary),
    }
    latest_id = select(latest_assessments.c.assessment_id).where(of_ship).scalar_subquery()
    assessment_id = connection.scalar(
        update(assessments)
        .where(assessments.c.id == latest_id, assessments.c.inputs == values["inputs"])
        .values(values)
        .returning(assessments.c.id)
    ) or connection.scalar(insert(assessments).values(values).returning(assessments.c.id))
    connection.execute(delete(latest_assessments).where(of_ship))
    connection.execute(
        insert(latest_assessments).values(
            imo=imo,
            assessment_id=assessment_id,
            detail=_packed(detail),
            wastage=forecast.wastage,
            sections=_packed(forecast.sections),
        )
    )


def _packed(document: object) -> bytes:
    return zlib.compress(to_json(document, sort=False).encode(), level=1)


def current_forecast(connection: Connection, imo: str, inputs: Inputs) -> StoredForecast | None:
    """The stored forecast, if it was made from these very inputs by the present method."""
    row = connection.execute(
        select(assessments.c.summary, *latest_assessments.c["wastage", "sections"])
        .select_from(assessments.join(latest_assessments))
        .where(
            latest_assessments.c.imo == imo,
            latest_assessments.c.sections.is_not(None),
            assessments.c.inputs == to_json(inputs),
        )
    ).first()
    if row is None or from_json(row.summary, Summary).method != METHOD:
        return None
    sections = from_json(zlib.decompress(row.sections), tuple[SectionTrend, ...])
    return StoredForecast(row.wastage, sections)


def latest_entries(connection: Connection, imo: str | None = None) -> dict[str, AssessmentEntry]:
    columns = assessments.c["imo", "assessed_at", "settings_digest", "summary"]
    query = select(*columns).select_from(assessments.join(latest_assessments))
    rows = connection.execute(query.where(assessments.c.imo == imo) if imo else query)
    return {
        row.imo: AssessmentEntry(
            assessed_at=row.assessed_at,
            settings_digest=row.settings_digest,
            summary=from_json(row.summary, Summary),
        )
        for row in rows
    }


def latest_detail(connection: Connection, imo: str) -> Detail | None:
    packed = connection.scalar(
        select(latest_assessments.c.detail).where(latest_assessments.c.imo == imo)
    )
    return from_json(zlib.decompress(packed), Detail) if packed else None


def latest_wastage(connection: Connection, imo: str) -> bytes:
    packed: bytes = connection.execute(
        select(latest_assessments.c.wastage).where(latest_assessments.c.imo == imo)
    ).scalar_one()
    return packed
