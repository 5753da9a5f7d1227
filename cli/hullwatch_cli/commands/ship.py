from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hullwatch.intake.options import ReadOptions
from hullwatch.monitoring import ships
from hullwatch.monitoring.histories import ship_history
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.ships import added_ship_json, ship_json, ship_list_json
from hullwatch_cli.options import FILE
from hullwatch_cli.output import json_option, print_json, print_table, say, warn
from hullwatch_cli.owed_work import conclude, wait_option
from hullwatch_cli.read_options import read_options

if TYPE_CHECKING:
    from hullwatch.strength.section import SectionProperties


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
    text = (
        f"{her.name} (IMO {her.imo}) {added.outcome}: {len(her.compartments)} compartments, "
        f"{len(her.members)} members, sections: {', '.join(her.section_names) or 'none'}."
    )
    conclude(service, her.imo, added_ship_json(added), text, wait, as_json)


@ship.command("list")
@json_option
def list_(as_json: bool) -> None:
    """List the fleet."""
    fleet = ships.list_ships(open_service())
    if as_json:
        print_json(ship_list_json(fleet))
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
    from hullwatch.strength.section import Section, section_properties

    her = ship_history(open_service(), ship).ship
    sections = {name: section_properties(Section.of(her, name)) for name in her.section_names}
    if as_json:
        print_json(ship_json(her, sections))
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
    columns = [_as_built_cells(properties) for properties in sections.values()]
    print_table(
        ["As built", *(f">{name}" for name in sections)],
        ([label, *(column[label] for column in columns)] for label in columns[0]),
    )


def _as_built_cells(properties: "SectionProperties") -> dict[str, str]:
    return {
        "Area, m²": f"{properties.area_m2:,.3f}",
        "Neutral axis, m": f"{properties.neutral_axis_m:,.3f}",
        "Inertia, m⁴": f"{properties.inertia_m4:,.3f}",
        "Deck modulus, m³": f"{properties.z_deck_m3:,.3f}",
        "Bottom modulus, m³": f"{properties.z_bottom_m3:,.3f}",
        "Plastic moment, kNm": f"{properties.plastic_moment_knm:,.0f}",
        "Deck flange, m²": f"{properties.deck_flange_m2:,.3f}",
        "Bottom flange, m²": f"{properties.bottom_flange_m2:,.3f}",
    }
