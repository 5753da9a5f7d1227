"""The JSON of `defect`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import date
from typing import TYPE_CHECKING

from hullwatch_cli.json_output.values import JsonObject

if TYPE_CHECKING:
    from hullwatch.app.defects import DefectChange
    from hullwatch.fleet.defect import Closing, Defect
    from hullwatch.store.changes import LoggedChange


def changed_defect_json(change: DefectChange, today: date) -> JsonObject:
    return {
        "defect": defect_json(change.defect, today),
        "duplicate": not change.is_new,
        "warnings": change.warnings,
    }


def defect_list_json(imo: str, name: str, defects: Iterable[Defect], today: date) -> JsonObject:
    return {"imo": imo, "name": name, "defects": [defect_json(each, today) for each in defects]}


def shown_defect_json(
    imo: str, defect: Defect, changes: Iterable[LoggedChange], today: date
) -> JsonObject:
    return {
        "imo": imo,
        "defect": defect_json(defect, today),
        "changes": [
            {"at": each.at, "author": each.author, "action": each.action, "note": each.note}
            for each in changes
        ],
    }


def exported_json(paths: Sequence[str]) -> JsonObject:
    return {"files": paths}


def defect_json(defect: Defect, today: date) -> JsonObject:
    return {
        "id": defect.id,
        "kind": defect.kind,
        "date": defect.found,
        "severity": defect.severity,
        "severity_today": defect.severity_on(today),
        "due": defect.due,
        "state": defect.state_on(today),
        "description": defect.description,
        "compartment": defect.compartment,
        "member": defect.member,
        "frame": defect.place.frame or None,
        "position": defect.place.position or None,
        "detail": defect.detail or None,
        "where": defect.where,
        "recurrences": defect.recurrences,
        "first_severity": defect.first_severity,
        "first_due": defect.first_due,
        "amendments": [
            {
                "date": each.entered,
                "due": each.due,
                "severity": each.severity,
                "compartment": each.site.compartment if each.site else None,
                "member": each.site.member if each.site else None,
                "note": each.note,
            }
            for each in defect.amendments
        ],
        "attachments": [
            {"name": each.name, "sha256": each.sha256, "size_bytes": each.size_bytes}
            for each in defect.attachments
        ],
        "closing": _closing(defect.closing) if defect.closing else None,
    }


def _closing(closing: Closing) -> JsonObject:
    return {"date": closing.date, "repair": closing.repair, "note": closing.note}
