"""The JSON of `doctor` and `db`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, cast

from hullwatch_cli.json_output.values import JsonObject

if TYPE_CHECKING:
    from hullwatch.app.health import Check


def doctor_json(checks: Iterable[Check], is_healthy: bool) -> JsonObject:
    return {"healthy": is_healthy, "checks": [_check(each) for each in checks]}


def _check(check: Check) -> JsonObject:
    return {
        "name": check.name,
        "health": check.health,
        "detail": check.detail,
        "figures": cast(JsonObject, check.figures),  # Each check names its own figures.
    }


def upgrade_json(database: str, before: str | None, latest: str) -> JsonObject:
    return {"database": database, "before": before, "schema": latest}


def database_copy_json(destination: str, rows_by_table: Mapping[str, int]) -> JsonObject:
    return {"destination": destination, "rows": rows_by_table}
