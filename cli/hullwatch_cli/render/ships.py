"""The fleet, and ships as built."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from hullwatch_cli.render.terminal import print_table, say

if TYPE_CHECKING:
    from hullwatch.app.ships import AddedShip
    from hullwatch.fleet.ship import Ship
    from hullwatch.store.ships import ShipEntry
    from hullwatch.strength.section import SectionProperties


def added_ship_text(added: AddedShip) -> str:
    her = added.ship
    return (
        f"{her.name} (IMO {her.imo}) {added.outcome}: {len(her.compartments)} compartments, "
        f"{len(her.members)} members, sections: {', '.join(her.section_names) or 'none'}."
    )


def print_ship_list(fleet: Sequence[ShipEntry]) -> None:
    if fleet:
        print_table(
            ["IMO", "Name", "Type", "Delivered"],
            ([entry.imo, entry.name, entry.type, str(entry.delivered)] for entry in fleet),
        )
    else:
        say("No ships yet. Add one with `hullwatch ship add SHIP.toml`.")


def print_ship_as_built(her: Ship, sections: Mapping[str, SectionProperties]) -> None:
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


def _as_built_cells(properties: SectionProperties) -> dict[str, str]:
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
