"""Passing evidence between the ships of the fleet.

A ship reads what the others stored at their last assessment. Her own survey makes no other ship's
reassessment pending: they take it up at their next one, which the schedule brings.
"""

import zlib

from sqlalchemy import Connection

from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.suspicions import SuspectReason
from hullwatch.corrosion.fleet_tables import is_of_older_table
from hullwatch.corrosion.forecast.other_ships import OtherShips, ShipEvidence
from hullwatch.fleet.recurrence import Design, are_sisters
from hullwatch.fleet.ship import Ship
from hullwatch.store import assessments
from hullwatch.store.fits import SharedEvidence, pack, unpack

MOST_SHIPS = 30
"""More would add little, and would make every reassessment of a large fleet slower."""

_MAY_BE_MADE_UP = {
    SuspectReason.NO_LOSS,
    SuspectReason.NARROW_SPREAD,
    SuspectReason.COPIES_OTHER_SHIP,
}


def load_other_ships(
    connection: Connection, ship: Ship, prior_version: int | None
) -> tuple[OtherShips, tuple[str, ...]]:
    """With a name for each piece of evidence: the ship's number, and a checksum."""
    sisters: list[ShipEvidence] = []
    others: list[ShipEvidence] = []
    names = []
    for imo, packed in assessments.fleet_evidence(connection, ship, MOST_SHIPS):
        shared = unpack(packed, SharedEvidence)
        if shared.tables == _tables(ship, prior_version):
            (sisters if are_sisters(ship, shared.design) else others).append(shared.evidence)
            names.append(f"{imo} {zlib.crc32(packed):08x}")
    return OtherShips(tuple(sisters), tuple(others)), tuple(names)


def packed_evidence(assessment: Assessment, prior_version: int | None) -> bytes | None:
    """None if she has no gaugings, or if some that were fitted may not be of her steel at all."""
    ship, evidence = assessment.ship, assessment.fit.evidence
    fitted = (each for each in assessment.screening.suspicions if not each.left_out_of_fit)
    if evidence is None or any(each.reason in _MAY_BE_MADE_UP for each in fitted):
        return None
    return pack(SharedEvidence(Design.of(ship), _tables(ship, prior_version), evidence))


def _tables(ship: Ship, prior_version: int | None) -> str:
    table = "NMRI" if is_of_older_table(ship) else "ClassNK"
    return f"{table} {prior_version}" if prior_version else table
