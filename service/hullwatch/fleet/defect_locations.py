"""Where a defect is in the ship as her file now describes her."""

from collections.abc import Iterator
from dataclasses import replace

from hullwatch.fleet.compartment import AIR, SEA
from hullwatch.fleet.defect import Defect
from hullwatch.fleet.locations import WHOLE_SHIP, in_location, location_name
from hullwatch.fleet.ship import Ship


def located(defect: Defect, ship: Ship) -> Defect:
    """Return the defect with its member's faces, and with its compartment in words."""
    if defect.compartment is None:
        return defect
    member = ship.member_by_id.get(defect.member or "")
    steel, structure = [member.id] if member else [], defect.structure
    return replace(
        defect,
        faces=(member.side_a, member.side_b) if member else (),
        compartment_name=structure or location_name(ship, defect.compartment, steel),
        in_compartment=(
            f"on the {structure}" if structure else in_location(ship, defect.compartment, steel)
        ),
    )


def counts_under(defect: Defect, ship: Ship) -> str:
    """Return the location in whose row a defect counts: its member's, if she has that member."""
    member = ship.member_by_id.get(defect.member or "")
    return ship.location_of(member) if member else defect.compartment or WHOLE_SHIP


def missing_names(defect: Defect, ship: Ship) -> dict[str, str]:
    """Return the defect's "member" and "compartment", each only if the ship lacks it."""
    missing = {}
    if defect.member and defect.member not in ship.member_by_id:
        missing["member"] = defect.member
    if defect.compartment and defect.compartment not in (*ship.compartment_by_id, AIR, SEA):
        missing["compartment"] = defect.compartment
    return missing


def detached_notes(defect: Defect, ship: Ship, before: Ship | None = None) -> Iterator[str]:
    """Say so if an open defect names what the ship lacks, and how to move it.

    With `before`, her earlier file, only what that file still had is reported.
    """
    missing = missing_names(defect, ship)
    if before:
        missing = {key: missing[key] for key in missing if key not in missing_names(defect, before)}
    if missing and defect.is_open:
        names = " and ".join(f"{what} {name}" for what, name in missing.items())
        option = "--member" if "member" in missing else "--compartment"
        yield (
            f"Defect {defect.id} is open, but her ship file does not have its {names}. To move "
            f"it, run `hullwatch defect amend {ship.imo} {defect.id} {option} NAME --note TEXT`."
        )
