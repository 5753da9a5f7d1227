"""The values that JSON output may hold, and the band that many commands share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from hullwatch.quantities import Band

Json: TypeAlias = "str | float | date | Sequence[Json] | Mapping[str, Json] | None"
JsonObject: TypeAlias = dict[str, Json]


def band_json(band: Band) -> JsonObject:
    return {"p05": band.p05, "p50": band.p50, "p95": band.p95}
