"""The JSON of `survey compare`."""

from pathlib import Path

from hullwatch.app.comparisons import ComparedSurveys
from hullwatch.assessment.comparison import PlaceChange, SpotChange
from hullwatch.assessment.survey_groups import SurveyGroup
from hullwatch.fleet.ship import Ship
from hullwatch_cli.json_output.member_record import measurement_json
from hullwatch_cli.json_output.values import JsonObject


def comparison_json(compared: ComparedSurveys, plot: Path | None) -> JsonObject:
    comparison = compared.comparison
    ship = comparison.ship
    return {
        "imo": ship.imo,
        "name": ship.name,
        "earlier": _group(comparison.earlier),
        "later": _group(comparison.later),
        "places": [_place(ship, each) for each in comparison.places],
        "spots": [{**_either(ship, each), "type": each.last.type} for each in comparison.spots],
        "coatings": [
            {
                "compartment": each.compartment,
                "earlier": each.earlier,
                "later": each.later,
                "recoated_on": each.recoated_on,
            }
            for each in comparison.coatings
        ],
        "notes": compared.notes,
        "plot": str(plot.resolve()) if plot else None,
    }


def _group(group: SurveyGroup) -> JsonObject:
    return {"surveys": group.ids, "first_date": group.first, "last_date": group.last}


def _either(ship: Ship, change: PlaceChange | SpotChange) -> JsonObject:
    last = change.last
    return {
        "member": last.part.member.id,
        "part": last.part.part,
        "compartment": ship.location_of(last.part.member),
        "frame": last.place.frame or None,
        "position": last.place.position or None,
        "earlier": measurement_json(change.earlier) if change.earlier else None,
        "later": measurement_json(change.later) if change.later else None,
        "newly_past_limit": change.is_newly_past_limit,
    }


def _place(ship: Ship, change: PlaceChange) -> JsonObject:
    return {
        **_either(ship, change),
        "change": change.difference,
        "loss_mm": _rounded(change.loss_mm),
        "rate_mm_per_year": _rounded(change.rate_mm_per_year),
        "gauged_used_pct": round(change.used_pct(change.last), 1),
        "place_uncertain": change.is_place_uncertain,
        "suspect": change.is_suspect,
        "renewed_on": change.renewed_on,
    }


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 3)
