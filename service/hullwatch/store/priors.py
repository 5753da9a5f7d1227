"""The fleet's own calibrated priors, by version. The latest is in force."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Row, insert, select, update

from hullwatch.corrosion.calibration.results import CalibratedPriors
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.store.documents import from_json, to_json
from hullwatch.store.tables import priors


@dataclass(frozen=True)
class PriorVersion:
    version: int
    adopted_at: datetime
    calibrated: CalibratedPriors | None
    """None where the fleet went back to the published tables."""


def append_version(
    connection: Connection, calibrated: CalibratedPriors | None, now: datetime
) -> int:
    version: int = connection.execute(
        insert(priors)
        .values(adopted_at=now, document=to_json(calibrated) if calibrated else None)
        .returning(priors.c.version)
    ).scalar_one()
    return version


def list_versions(connection: Connection) -> list[PriorVersion]:
    return [_version(row) for row in connection.execute(select(priors).order_by(priors.c.version))]


def version_in_force(connection: Connection) -> PriorVersion | None:
    row = connection.execute(select(priors).order_by(priors.c.version.desc()).limit(1)).first()
    return _version(row) if row else None


def prior_for_ship(connection: Connection, imo: str) -> FleetPrior | None:
    """Fitted without her own readings. None if she has only the published tables to go by."""
    in_force = version_in_force(connection)
    if in_force is None or in_force.calibrated is None:
        return None
    pairs = in_force.calibrated.for_ship(imo)
    return FleetPrior(in_force.version, pairs) if pairs else None


def renumber(connection: Connection, old: str, new: str) -> None:
    """Keep a ship in the group whose prior was fitted without her readings."""
    for each in list_versions(connection):
        if each.calibrated and any(old in group.imos for group in each.calibrated.held_out):
            held_out = tuple(
                replace(group, imos=tuple(new if imo == old else imo for imo in group.imos))
                for group in each.calibrated.held_out
            )
            document = to_json(replace(each.calibrated, held_out=held_out))
            connection.execute(
                update(priors).where(priors.c.version == each.version).values(document=document)
            )


def _version(row: Row[Any]) -> PriorVersion:
    calibrated = from_json(row.document, CalibratedPriors) if row.document else None
    return PriorVersion(row.version, row.adopted_at, calibrated)
