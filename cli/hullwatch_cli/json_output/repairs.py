"""The JSON of `repair`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from hullwatch_cli.json_output.values import JsonObject

if TYPE_CHECKING:
    from hullwatch.fleet.repair import Repair


def added_repair_json(repair: Repair, is_new: bool) -> JsonObject:
    return {"repair": _repair(repair), "duplicate": not is_new}


def repair_list_json(repairs: Iterable[Repair]) -> JsonObject:
    return {"repairs": [_repair(each) for each in repairs]}


def _repair(repair: Repair) -> JsonObject:
    return {
        "date": repair.date,
        "recoated": repair.recoated,
        "renewed": repair.renewed,
        "id": repair.id,
    }
