"""The fleet, and ships as built."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from hullwatch.fleet.identity import identifier_heading, identifier_text, is_imo_number
from hullwatch.text import counted
from hullwatch_cli.render.terminal import print_table, say

if TYPE_CHECKING:
    from hullwatch.app.ships import AddedShip, ChangedShip
    from hullwatch.fleet.ship import Ship
    from hullwatch.store.changes import LoggedChange
    from hullwatch.store.ships import ShipEntry
    from hullwatch.strength.section import SectionProperties


def added_ship_text(added: AddedShip) -> str:
    her = added.ship
    return (
        f"{her.title} {added.outcome}: {len(her.compartments)} compartments, "
        f"{len(her.members)} members, sections: {', '.join(her.section_names) or 'none'}."
    )


def renumbered_text(change: ChangedShip) -> str:
    before, her = change.before, change.after
    if not change.changed:
        return f"{her.name} already has {her.identifier_text}."
    edit = f'Write imo = "{her.imo}" in' if is_imo_number(her.imo) else "Take `imo` out of"
    return (
        f"{before.title} now has {her.identifier_text}, with all her records. {edit} her ship "
        f"file. Inbox folders and notify targets that say {before.imo} still find her, unless "
        "another ship takes that number."
    )


def archived_text(change: ChangedShip) -> str:
    her = change.after
    if not change.changed:
        return f"{her.title} was already archived on {her.archived_on}."
    return (
        f"{her.title} is archived. Her records stay, and she is no longer assessed. "
        f"To bring her back: hullwatch ship restore {her.imo}"
    )


def restored_text(change: ChangedShip) -> str:
    return f"{change.after.title} is {'restored' if change.changed else 'not archived'}."


def print_all_archived(count: int) -> None:
    say(
        f"No ship is in service: {counted(count, 'ship')} {'is' if count == 1 else 'are'} "
        "archived. See `hullwatch ship list --archived`."
    )


def print_ship_list(fleet: Sequence[ShipEntry], left_out: int) -> None:
    has_archived = any(entry.archived_at for entry in fleet)
    if fleet:
        heading = identifier_heading(entry.imo for entry in fleet)
        print_table(
            [heading, "Name", "Type", "Delivered", *["Archived"] * has_archived],
            (
                [e.imo, e.name, e.type, str(e.delivered), *[_archived(e)] * has_archived]
                for e in fleet
            ),
        )
    elif not left_out:
        say("No ships yet. Add one with `hullwatch ship add SHIP.toml`.")
    if left_out:
        say(f"Not listed: {counted(left_out, 'archived ship')}. Give --archived.", "dim")


def _archived(entry: ShipEntry) -> str:
    return f"{entry.archived_on}: {entry.archived_reason}" if entry.archived_at else "-"


def print_log(entry: ShipEntry | None, changes: Sequence[LoggedChange]) -> None:
    say(entry.title if entry else "The whole fleet", "bold")
    if not changes:
        say("No change is on record. For those of one ship: hullwatch ship log SHIP")
        return
    print_table(
        ["When (UTC)", "Author", "Change", "Note"],
        (
            [
                f"{each.at:%Y-%m-%d %H:%M}",
                each.author or "-",
                " ".join(str(word) for word in (each.subject, each.record_id, each.action) if word),
                each.note or "",
            ]
            for each in changes
        ),
    )
    if not all(each.author for each in changes):
        say("A change that has no author was made before Hullwatch recorded authors.", "dim")


def print_ship_as_built(
    entry: ShipEntry, her: Ship, sections: Mapping[str, SectionProperties]
) -> None:
    say(entry.title, "bold")
    if entry.archived_at:
        say(f"Archived on {_archived(entry)}", "yellow")
    for alias in entry.former("name"):
        say(f"Formerly {alias.text}, until {alias.until.astimezone().date()}")
    for alias in entry.former("number"):
        say(f"Formerly {identifier_text(alias.text)}, until {alias.until.astimezone().date()}")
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
