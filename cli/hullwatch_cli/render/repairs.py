"""Repairs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hullwatch_cli.render.terminal import print_table, say

if TYPE_CHECKING:
    from hullwatch.fleet.repair import Repair


def added_repair_text(stored: Repair, is_new: bool) -> str:
    return (
        f"Repair {stored.id} of {stored.date} {'added' if is_new else 'was on record already'}: "
        f"{len(stored.recoated)} recoated, {len(stored.renewed)} renewed."
    )


def print_repairs(done: Sequence[Repair]) -> None:
    if done:
        print_table(
            [">ID", "Date", "Recoated", "Renewed"],
            ([str(r.id), str(r.date), ", ".join(r.recoated), ", ".join(r.renewed)] for r in done),
        )
    else:
        say("No repairs are on record.")
