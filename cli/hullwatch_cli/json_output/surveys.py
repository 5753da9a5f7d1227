"""The JSON of `survey`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from hullwatch_cli.json_output.values import JsonObject

if TYPE_CHECKING:
    from hullwatch.app.surveys import AddedSurvey
    from hullwatch.fleet.survey import SourceFile
    from hullwatch.intake.surveys.ledger import NumberCounts, SheetAccount, SkippedRow
    from hullwatch.intake.surveys.survey_file import SurveyFile
    from hullwatch.report.readings_export import ExportedReading
    from hullwatch.store.surveys import SurveyEntry


def added_surveys_json(
    added: Iterable[AddedSurvey],
    files: Iterable[SurveyFile],
    warnings: Sequence[str],
    replaced: Sequence[int],
) -> JsonObject:
    return {
        "surveys": [_added_survey(each) for each in added],
        "replaced": replaced,
        "files": [_survey_file(each) for each in files],
        "warnings": warnings,
    }


def dry_run_json(imo: str, files: Iterable[SurveyFile], warnings: Sequence[str]) -> JsonObject:
    return {
        "imo": imo,
        "dry_run": True,
        "files": [_survey_file(each) for each in files],
        "warnings": warnings,
    }


def _added_survey(survey: AddedSurvey) -> JsonObject:
    return {
        "id": survey.id,
        "date": survey.date,
        "readings": survey.readings,
        "coatings": survey.coatings,
        "duplicate": survey.duplicate,
        "warnings": survey.warnings,
    }


def _survey_file(file: SurveyFile) -> JsonObject:
    return {
        "name": file.name,
        "surveys": [
            {"date": each.date, "readings": len(each.readings), "coatings": len(each.coatings)}
            for each in file.surveys
        ],
        "sheets": [_sheet(each) for each in file.sheets],
        "new_members": file.new_members,
        "new_compartments": file.new_compartments,
        "matched_members": file.matched_members,
        "near_misses": [{"new": new, "on_record": old} for new, old in file.near_misses.items()],
        "numbers": _number_counts(file.numbers),
        "firm": file.firm,
    }


def _sheet(sheet: SheetAccount) -> JsonObject:
    return {
        "name": sheet.name,
        "rows": sheet.rows,
        "layouts": sheet.layouts,
        "rows_read": sheet.rows_read,
        "readings": sheet.readings,
        "coatings": sheet.coatings,
        "skipped": [_skipped_row(each) for each in sheet.skipped],
        "numbers": _number_counts(sheet.numbers),
        "helper_columns": sheet.helper_columns,
    }


def _skipped_row(skipped: SkippedRow) -> JsonObject:
    return {"row": skipped.row, "reason": skipped.reason}


def _number_counts(counts: NumberCounts) -> JsonObject:
    return {
        "stored": counts.stored,
        "descriptive": counts.descriptive,
        "derived": counts.derived,
        "helper": counts.helper,
        "left_out": counts.left_out,
    }


def survey_list_json(entries: Iterable[SurveyEntry]) -> JsonObject:
    return {"surveys": [_survey_entry(each) for each in entries]}


def _survey_entry(entry: SurveyEntry) -> JsonObject:
    return {
        "id": entry.id,
        "date": entry.date,
        "readings": entry.readings,
        "coatings": entry.coatings,
        "files": [_source_file(each) for each in entry.files],
        "added_at": entry.added_at,
        "added_by": entry.added_by,
        "withdrawn_at": entry.withdrawn_at,
        "withdrawn_by": entry.withdrawn_by,
        "withdrawn_reason": entry.withdrawn_reason,
    }


def _source_file(file: SourceFile) -> JsonObject:
    return {"name": file.name, "sha256": file.sha256}


def readings_json(imo: str, readings: Iterable[ExportedReading]) -> JsonObject:
    return {"imo": imo, "readings": [_reading(each) for each in readings]}


def _reading(reading: ExportedReading) -> JsonObject:
    return {
        "date": reading.date,
        "member": reading.member,
        "part": reading.part,
        "compartment": reading.compartment,
        "original_mm": reading.original_mm,
        "gauged_mm": reading.gauged_mm,
        "loss_mm": reading.loss_mm,
        "mean_mm": reading.mean_mm,
        "minimum_mm": reading.minimum_mm,
        "status": reading.status,
        "limit_source": reading.limit_source,
        "type": reading.type,
        "kind": reading.kind,
        "compartment_kind": reading.compartment_kind,
        "allowable_mm": reading.allowable_mm,
        "frame": reading.frame,
        "position": reading.position,
    }
