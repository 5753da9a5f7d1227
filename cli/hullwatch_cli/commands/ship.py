from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from hullwatch.fleet.ship import Ship
from hullwatch.intake.options import ReadOptions
from hullwatch.monitoring import ships
from hullwatch.monitoring.histories import ship_history
from hullwatch_cli.context import open_service
from hullwatch_cli.options import FILE
from hullwatch_cli.output import json_option, print_json, print_table, say, warn
from hullwatch_cli.owed_work import conclude, wait_option
from hullwatch_cli.read_options import read_options

_PROPERTIES = {
    "area_m2": "Area, m²",
    "neutral_axis_m": "Neutral axis, m",
    "inertia_m4": "Inertia, m⁴",
    "z_deck_m3": "Deck modulus, m³",
    "z_bottom_m3": "Bottom modulus, m³",
    "plastic_moment_knm": "Plastic moment, kNm",
    "deck_flange_m2": "Deck flange, m²",
    "bottom_flange_m2": "Bottom flange, m²",
}


@click.group()
def ship() -> None:
    """Register ships and look at them as built."""


@ship.command()
@click.argument("file", metavar="SHIP.toml", type=FILE)
@read_options
@wait_option
@json_option
def add(file: Path, wait: bool, as_json: bool, **settled: Any) -> None:
    """Register a ship, or correct her file. Her surveys and repairs stay."""
    service = open_service()
    added = ships.add_ship(service, file, ReadOptions(**settled))
    for warning in added.warnings:
        warn(warning)
    her = added.ship
    result: dict[str, object] = {"name": her.name, "outcome": added.outcome}
    text = (
        f"{her.name} (IMO {her.imo}) {added.outcome}: {len(her.compartments)} compartments, "
        f"{len(her.members)} members, sections: {', '.join(her.section_names) or 'none'}."
    )
    conclude(service, her.imo, result | {"warnings": added.warnings}, text, wait, as_json)


@ship.command("list")
@json_option
def list_(as_json: bool) -> None:
    """List the fleet."""
    fleet = ships.list_ships(open_service())
    if as_json:
        print_json({"ships": fleet})
    elif fleet:
        print_table(
            ["IMO", "Name", "Type", "Delivered"],
            ([entry.imo, entry.name, entry.type, str(entry.delivered)] for entry in fleet),
        )
    else:
        say("No ships yet. Add one with `hullwatch ship add SHIP.toml`.")


@ship.command()
@click.argument("ship")
@json_option
def show(ship: str, as_json: bool) -> None:
    """Show a ship's particulars, compartments and as-built sections."""
    her = ship_history(open_service(), ship).ship
    sections = {name: _as_built(her, name) for name in her.section_names}
    if as_json:
        print_json(
            {field.name: getattr(her, field.name) for field in fields(her)}
            | {"members": len(her.members)}
            | {"sections": [{"name": name, **values} for name, values in sections.items()]}
        )
        return
    say(f"{her.name} (IMO {her.imo})", "bold")
    say(f"{her.type}, delivered {her.delivered}, {her.rules} rules, {len(her.members)} members")
    say(
        f"L {her.length_m:g} m, B {her.breadth_m:g} m, D {her.depth_m:g} m, "
        f"T {her.draught_m:g} m, Cb {her.block_coefficient:g}\n"
    )
    if her.compartments:
        print_table(
            ["Compartment", "Kind", "As delivered"],
            ([c.id, c.kind, "coated" if c.coated else "bare steel"] for c in her.compartments),
        )
        say()
    if not sections:
        say("No section is on file, so her hull girder is not assessed.")
        return
    print_table(
        ["As built", *(f">{name}" for name in sections)],
        (
            [label, *(f"{v[key]:,.{0 if key.endswith('knm') else 3}f}" for v in sections.values())]
            for key, label in _PROPERTIES.items()
        ),
    )


def _as_built(her: Ship, name: str) -> dict[str, float]:
    from hullwatch.strength.section import Section, section_properties

    properties = section_properties(Section.of(her, name))
    return {key: float(getattr(properties, key)) for key in _PROPERTIES}
