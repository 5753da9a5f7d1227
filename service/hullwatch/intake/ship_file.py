"""A ship file: her particulars in TOML, and the members table that it names."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from hullwatch.errors import Fault, InputError
from hullwatch.fleet.ship import Ship
from hullwatch.intake.equipment import read_equipment
from hullwatch.intake.findings import Findings
from hullwatch.intake.names import Names
from hullwatch.intake.options import NO_OPTIONS, ReadOptions
from hullwatch.intake.ships.members import read_members
from hullwatch.intake.ships.particulars import read_particulars
from hullwatch.intake.toml_file import load_toml


@dataclass(frozen=True)
class ShipFile:
    ship: Ship
    warnings: tuple[str, ...]


def read_ship_file(path: Path, today: date, options: ReadOptions = NO_OPTIONS) -> ShipFile:
    """Raises InputError with the faults of both files."""
    findings = Findings(str(path))
    data = load_toml(path)
    equipment = data.pop("equipment", None)
    values = read_particulars({"compartments": []} | data, today, findings)
    _resolve_compartment_map(values, findings)
    faults: tuple[Fault, ...] = findings.faults
    warnings = findings.warnings
    if "members" in values:
        table_path = path.parent / values["members"].replace("\\", "/")
        in_table = Findings(str(table_path))
        try:
            values["members"] = read_members(table_path, values, options, in_table)
            in_table.raise_faults()
        except InputError as error:
            faults += error.faults
        warnings += in_table.warnings
    if faults:
        raise InputError(faults)
    values.pop("mirror", None)
    ship = Ship(**values)
    if equipment is None:
        return ShipFile(ship, warnings)
    fitted, more = read_equipment(equipment, ship, path, today, options)
    return ShipFile(replace(ship, equipment=fitted), warnings + more)


def _resolve_compartment_map(values: dict[str, Any], findings: Findings) -> None:
    if "compartments" not in values:
        return
    known = Names(compartment.id for compartment in values["compartments"])
    for pattern, written in values.get("compartment_map", {}).items():
        if compartment := known.find(written):
            values["compartment_map"][pattern] = compartment
        else:
            hint = known.hint(written) or " Add it to compartments."
            findings.fault(
                f"compartment_map.{pattern}", f"'{written}' is an unknown compartment.{hint}"
            )
