"""Assessments: a summary for each set of inputs, and the bulk of the latest."""

import zlib
from dataclasses import dataclass
from datetime import datetime

import msgspec
from sqlalchemy import Connection, delete, insert, select, update

from hullwatch.assessment.results import Detail, Summary
from hullwatch.store.documents import to_json
from hullwatch.store.tables import assessments, latest_assessments


@dataclass(frozen=True)
class Inputs:
    """Enough to work an assessment out again, given its date."""

    ship_revision: int
    surveys: tuple[int, ...]
    repairs: tuple[int, ...]
    prior_version: int | None
    settings: object
    version: str
    merges: tuple[int, ...] = ()
    copies: tuple[int, ...] = ()
    """The surveys of other ships that hers repeat."""


@dataclass(frozen=True)
class AssessmentEntry:
    assessed_at: datetime
    settings_digest: str
    summary: Summary


def save_assessment(
    connection: Connection,
    imo: str,
    inputs: Inputs,
    entry: AssessmentEntry,
    detail: Detail,
    wastage: bytes,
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
            detail=zlib.compress(msgspec.json.encode(detail), level=1),
            wastage=wastage,
        )
    )


def latest_entries(connection: Connection, imo: str | None = None) -> dict[str, AssessmentEntry]:
    columns = assessments.c["imo", "assessed_at", "settings_digest", "summary"]
    query = select(*columns).select_from(assessments.join(latest_assessments))
    rows = connection.execute(query.where(assessments.c.imo == imo) if imo else query)
    summary = msgspec.json.Decoder(Summary).decode
    return {
        r.imo: AssessmentEntry(r.assessed_at, r.settings_digest, summary(r.summary)) for r in rows
    }


def latest_detail(connection: Connection, imo: str) -> Detail | None:
    packed = connection.scalar(
        select(latest_assessments.c.detail).where(latest_assessments.c.imo == imo)
    )
    return msgspec.json.decode(zlib.decompress(packed), type=Detail) if packed else None


def latest_wastage(connection: Connection, imo: str) -> bytes:
    packed: bytes = connection.execute(
        select(latest_assessments.c.wastage).where(latest_assessments.c.imo == imo)
    ).scalar_one()
    return packed
