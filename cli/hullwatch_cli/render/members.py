"""Merged members."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hullwatch_cli.render.terminal import print_table, say

if TYPE_CHECKING:
    from hullwatch.app.members import MergeChange, MergeEntry


def merged_text(change: MergeChange) -> str:
    return f"{change.merge.merged} is merged into {change.merge.kept}, which is the id kept."


def unmerged_text(change: MergeChange) -> str:
    return f"{change.merge.merged} and {change.merge.kept} are two members again."


def print_merges(entries: Sequence[MergeEntry]) -> None:
    if entries:
        print_table(
            ["Date", "Merged", "Into", "Now"],
            (
                [str(e.added_at.date()), e.merged, e.kept, e.member or "apart, by the ship file"]
                for e in entries
            ),
        )
    else:
        say("No members are merged.")
