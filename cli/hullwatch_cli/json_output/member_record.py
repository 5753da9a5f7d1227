"""The JSON of `member show`."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from hullwatch.fleet.locations import location_name
from hullwatch.notify.message import alert_json
from hullwatch.quantities import Band
from hullwatch_cli.json_output.assessments import heading_json, part_json
from hullwatch_cli.json_output.defects import defect_json
from hullwatch_cli.json_output.repairs import repair_json
from hullwatch_cli.json_output.values import JsonObject, band_json

if TYPE_CHECKING:
    from hullwatch.app.member_records import ShownMember
    from hullwatch.assessment.measurements import Measurement
    from hullwatch.assessment.member_record import MemberRecord, PartRecord


def member_json(
    shown: ShownMember, silenced_until: Mapping[int, datetime], plot: Path | None
) -> JsonObject:
    record = shown.record
    return {
        **heading_json(shown.status),
        "as_of": record.today,
        "id": record.member.id,
        "other_names": record.other_names,
        "kind": record.member.kind,
        "compartment": record.location,
        "location_name": location_name(record.ship, record.location, [record.member.id]),
        "parts": [_part(record, each) for each in record.parts],
        "measurements": [
            {**measurement_json(each), "campaign": record.campaigns[each.date][0]}
            for each in record.measurements
        ],
        "repairs": [repair_json(each) for each in record.repairs],
        "defects": [defect_json(each, record.today) for each in record.defects],
        "alerts": [alert_json(each, silenced_until.get(each.id)) for each in shown.alerts],
        "plot": str(plot.resolve()) if plot else None,
    }


def measurement_json(each: Measurement) -> JsonObject:
    return {
        "date": each.date,
        "surveys": each.survey_ids,
        "member": each.part.member.id,
        "part": each.part.part,
        "type": each.type,
        "frame": each.place.frame or None,
        "position": each.place.position or None,
        "readings_mm": each.readings_mm,
        "gauged_mm": round(each.thickness_mm, 3),
        "minimum_mm": each.minimum_mm,
        "condition": each.condition,
        "standing": each.standing,
        "suspect": each.suspect_reason,
    }


def _part(record: MemberRecord, part: PartRecord) -> JsonObject:
    use, limit = part.use, part.use.limit
    looser = limit.looser if limit.looser and not limit.looser.applies else None
    return {
        **part_json(part.result, _rounded(use.loss_mm)),
        "gauged_used_pct": round(use.gauged_pct, 1) if use.gauging else None,
        "renewal_mm": limit.renewal_mm,
        "substantial_loss_mm": limit.substantial_mm,
        "unaccepted_allowable_mm": looser.reported_mm if looser else None,
        "years": [
            {"age": round(age), "wastage_mm": band_json(_rounded(loss_mm))}
            for age, loss_mm in record.years_ahead(part)
        ],
    }


def _rounded(band: Band) -> Band:
    return Band(*(round(each, 3) for each in band.points))
