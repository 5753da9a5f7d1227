"""The JSON of `member`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from hullwatch_cli.json_output.values import JsonObject

if TYPE_CHECKING:
    from hullwatch.app.members import MergeChange, MergeEntry


def merge_change_json(change: MergeChange) -> JsonObject:
    return {"kept": change.merge.kept, "merged": change.merge.merged, "warnings": change.warnings}


def merge_list_json(entries: Iterable[MergeEntry]) -> JsonObject:
    return {"merges": [_merge_entry(each) for each in entries]}


def _merge_entry(entry: MergeEntry) -> JsonObject:
    return {
        "id": entry.id,
        "kept": entry.kept,
        "merged": entry.merged,
        "added_at": entry.added_at,
        "member": entry.member,
    }
