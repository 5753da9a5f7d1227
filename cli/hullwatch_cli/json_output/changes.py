"""The JSON that every change to a ship shares."""

from hullwatch_cli.json_output.values import JsonObject


def change_json(imo: str, result: JsonObject, pending: bool) -> JsonObject:
    return {"imo": imo, **result, "pending": pending}


def withdrawal_json(record_id: int) -> JsonObject:
    return {"withdrawn": record_id}
