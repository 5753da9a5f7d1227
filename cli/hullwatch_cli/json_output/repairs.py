"""The JSON of `repair`."""

from collections.abc import Iterable

from hullwatch.app.repairs import AddedRepair
from hullwatch.fleet.repair import Repair
from hullwatch_cli.json_output.values import JsonObject


def added_repair_json(added: AddedRepair) -> JsonObject:
    return {
        "repair": repair_json(added.repair),
        "duplicate": added.duplicate,
        "warnings": added.warnings,
    }


def repair_list_json(repairs: Iterable[tuple[Repair, str | None]]) -> JsonObject:
    return {"repairs": [{**repair_json(each), "added_by": author} for each, author in repairs]}


def repair_json(repair: Repair) -> JsonObject:
    return {
        "date": repair.date,
        "recoated": repair.recoated,
        "renewed": repair.renewed,
        "id": repair.id,
        "local_repairs": [
            {
                "member": each.member,
                "work": each.work,
                "frame": each.frame or None,
                "position": each.position or None,
                "parts": each.parts,
            }
            for each in repair.local_repairs
        ],
        "new_thicknesses": [
            {"member": each.member, "part": each.part, "thickness_mm": each.thickness_mm}
            for each in repair.new_thicknesses
        ],
        "replacements": [
            {"id": each.id, "next_overhaul": each.next_overhaul} for each in repair.replacements
        ],
    }
