"""The JSON of `allowance`."""

from collections.abc import Iterable

from hullwatch.app.allowances import Allowances, LimitChange
from hullwatch.fleet.survey import Acceptance
from hullwatch_cli.json_output.values import JsonObject


def accepted_json(stored: Acceptance, changed: Iterable[LimitChange]) -> JsonObject:
    return {
        "acceptance": _acceptance(stored),
        "changes": [
            {
                "member": each.part.member.id,
                "part": each.part.part,
                "renewal_before_mm": each.before.renewal_mm,
                "renewal_mm": each.after.renewal_mm,
            }
            for each in changed
        ],
    }


def allowances_json(imo: str, found: Allowances) -> JsonObject:
    return {
        "imo": imo,
        "looser": [
            {
                "survey": looser.survey_id,
                "date": looser.date,
                "member": part.member.id,
                "part": part.part,
                "type": looser.type,
                "reported_mm": looser.reported_mm,
                "otherwise_mm": looser.otherwise_mm,
                "applies": looser.applies,
            }
            for part, looser in found.looser
        ],
        "accepted": [{**_acceptance(each), "added_by": author} for each, author in found.accepted],
    }


def _acceptance(acceptance: Acceptance) -> JsonObject:
    return {
        "id": acceptance.id,
        "survey": acceptance.survey,
        "members": acceptance.members,
        "reason": acceptance.reason,
    }
