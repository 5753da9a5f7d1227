"""Defects, with their amendments, closings and attachments."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime

from sqlalchemy import Connection, insert, select, update

from hullwatch.fleet.defect import (
    Amendment,
    Attachment,
    Closing,
    Defect,
    DefectKind,
    DefectSeverity,
    DefectSite,
)
from hullwatch.fleet.place import Place
from hullwatch.fleet.ship import ShipType
from hullwatch.store.tables import defect_amendments as amendments
from hullwatch.store.tables import defect_attachments as attachments
from hullwatch.store.tables import defect_closings as closings
from hullwatch.store.tables import defects, repairs, ships

_STANDS = defects.c.withdrawn_at.is_(None)


def append_defect(connection: Connection, imo: str, defect: Defect, now: datetime) -> int:
    defect_id: int = connection.execute(
        insert(defects)
        .values(
            imo=imo,
            kind=defect.kind.value,
            found=defect.found,
            severity=defect.first_severity.value,
            due=defect.first_due,
            description=defect.description,
            **defect.site._asdict(),
            frame=defect.place.frame,
            position=defect.place.position,
            detail=defect.detail,
            added_at=now,
        )
        .returning(defects.c.id)
    ).scalar_one()
    return defect_id


def load_defects(connection: Connection, imo: str) -> list[Defect]:
    """Those not withdrawn, open or closed, oldest first."""
    rows = connection.execute(
        select(defects).where(defects.c.imo == imo, _STANDS).order_by(defects.c.found, defects.c.id)
    ).all()
    if not rows:
        return []
    amended, attached = _amendments(connection, imo), _attachments(connection, imo)
    closed = _closings(connection, imo)
    entered = (
        Defect(
            kind=DefectKind(row.kind),
            found=row.found,
            first_severity=DefectSeverity(row.severity),
            first_due=row.due,
            description=row.description,
            compartment=row.compartment,
            member=row.member,
            structure=row.structure,
            place=Place(row.frame, row.position),
            detail=row.detail,
            id=row.id,
            amendments=tuple(amended[row.id]),
            attachments=tuple(attached[row.id]),
            closing=closed.get(row.id),
        )
        for row in rows
    )
    return [_moved(each) for each in entered]


def _moved(defect: Defect) -> Defect:
    site = next((each.site for each in reversed(defect.amendments) if each.site), None)
    return replace(defect, first_site=defect.site, **site._asdict()) if site else defect


def _amendments(connection: Connection, imo: str) -> dict[int, list[Amendment]]:
    query = select(amendments).join(defects).where(defects.c.imo == imo).order_by(amendments.c.id)
    by_defect = defaultdict(list)
    for row in connection.execute(query):
        severity = DefectSeverity(row.severity) if row.severity else None
        day = row.added_at.astimezone().date()
        site = DefectSite(row.compartment, row.member, row.structure) if row.compartment else None
        by_defect[row.defect_id].append(Amendment(day, row.due, severity, row.note, site))
    return by_defect


def _attachments(connection: Connection, imo: str) -> dict[int, list[Attachment]]:
    without_content = (column for column in attachments.c if column is not attachments.c.content)
    query = select(*without_content).join(defects).where(defects.c.imo == imo)
    by_defect = defaultdict(list)
    for row in connection.execute(query.order_by(attachments.c.id)):
        by_defect[row.defect_id].append(Attachment(row.name, row.sha256, row.size_bytes, row.id))
    return by_defect


def _closings(connection: Connection, imo: str) -> dict[int, Closing]:
    """A closing falls with its repair."""
    rows = connection.execute(
        select(closings)
        .join(defects)
        .outerjoin(repairs, closings.c.repair_id == repairs.c.id)
        .where(
            defects.c.imo == imo,
            closings.c.withdrawn_at.is_(None),
            repairs.c.withdrawn_at.is_(None),
        )
    )
    return {row.defect_id: Closing(row.date, row.repair_id, row.note) for row in rows}


def reopening_repairs(connection: Connection, defect_id: int) -> set[int]:
    """The withdrawn repairs whose closing of this defect still stood when they were withdrawn."""
    stood = closings.c.withdrawn_at.is_(None) | (closings.c.withdrawn_at >= repairs.c.withdrawn_at)
    query = (
        select(repairs.c.id)
        .join(closings)
        .where(closings.c.defect_id == defect_id, repairs.c.withdrawn_at.is_not(None), stood)
    )
    return set(connection.scalars(query))


def is_withdrawn(connection: Connection, imo: str, defect_id: int) -> bool:
    withdrawn = select(defects.c.id).where(defects.c.imo == imo, ~_STANDS)
    return defect_id in connection.scalars(withdrawn).all()


def ships_with_cracks(connection: Connection, ship_type: ShipType) -> list[str]:
    """The IMO numbers of those of one type. A closed crack counts, and a withdrawn one does not."""
    query = (
        select(defects.c.imo)
        .join(ships)
        .where(ships.c.type == ship_type.value, defects.c.kind == DefectKind.CRACK.value, _STANDS)
    )
    return sorted(connection.scalars(query.distinct()))


def withdraw_defect(
    connection: Connection, defect_id: int, reason: str | None, now: datetime
) -> None:
    connection.execute(
        update(defects)
        .where(defects.c.id == defect_id)
        .values(withdrawn_at=now, withdrawn_reason=reason)
    )


def append_amendment(
    connection: Connection, defect_id: int, amendment: Amendment, now: datetime
) -> None:
    connection.execute(
        insert(amendments).values(
            defect_id=defect_id,
            due=amendment.due,
            severity=amendment.severity.value if amendment.severity else None,
            **(amendment.site or DefectSite())._asdict(),
            note=amendment.note,
            added_at=now,
        )
    )


def append_closing(connection: Connection, defect_id: int, closing: Closing, now: datetime) -> None:
    connection.execute(
        insert(closings).values(
            defect_id=defect_id,
            date=closing.date,
            repair_id=closing.repair,
            note=closing.note,
            added_at=now,
        )
    )


def withdraw_closings(
    connection: Connection, defect_id: int, reason: str | None, now: datetime
) -> None:
    connection.execute(
        update(closings)
        .where(closings.c.defect_id == defect_id, closings.c.withdrawn_at.is_(None))
        .values(withdrawn_at=now, withdrawn_reason=reason)
    )


def append_attachment(
    connection: Connection, defect_id: int, attachment: Attachment, content: bytes, now: datetime
) -> None:
    connection.execute(
        insert(attachments).values(
            defect_id=defect_id,
            name=attachment.name,
            sha256=attachment.sha256,
            size_bytes=attachment.size_bytes,
            added_at=now,
            content=content,
        )
    )


def attachment_content(connection: Connection, attachment: Attachment) -> bytes:
    query = select(attachments.c.content).where(attachments.c.id == attachment.id)
    return bytes(connection.execute(query).scalar_one())
