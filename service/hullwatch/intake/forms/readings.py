"""A row's figures as readings, once it is known which member the row is."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from hullwatch.fleet.survey import Reading, ReadingType
from hullwatch.intake.findings import Findings
from hullwatch.intake.forms.steel import GaugedSteel, Measure, Scantling, Spot
from hullwatch.intake.numbers import GAUGED, allowable_problem

_ROUNDING_MM = 0.11


class Found(NamedTuple):
    """A reading, and where in the file it stands."""

    reading: Reading
    row: GaugedSteel
    spot: Spot


def readings_in(
    row: GaugedSteel,
    name: str,
    original_mm: float,
    like: Callable[..., Reading],
    findings: Findings,
) -> Iterator[Found]:
    """`like` takes the fields of a Reading that differ from spot to spot."""
    allowable_mm, problem = _allowable(row.scantling, original_mm)
    if problem:
        findings.fault(row.place, f"the limit of '{name}': {problem}", "limits are not possible")
    for spot in row.spots:
        gauged_mm = spot.value
        if spot.measure is not Measure.THICKNESS_MM:
            gauged_mm = _worked_mm(row, spot, name, original_mm, findings)
        is_hole = gauged_mm == 0
        if is_hole:
            findings.warn_first(
                row.place,
                f"{name} is holed, which is stored as a pit of 0 mm.",
                "members are holed",
            )
        reading = like(
            gauged_mm=gauged_mm,
            place=row.place,
            type=ReadingType.PIT if is_hole else spot.type or row.type,
            # The row's allowance is for its general readings, and not for a pit among them.
            allowable_mm=None if is_hole or spot.type else allowable_mm,
        )
        yield Found(reading, row, spot)


@lru_cache(maxsize=4096)
def _allowable(scantling: Scantling, original_mm: float) -> tuple[float | None, str | None]:
    allowable_mm = scantling.allowable_for(original_mm)
    return allowable_mm, allowable_problem(allowable_mm, original_mm)


def _worked_mm(
    row: GaugedSteel, spot: Spot, name: str, original_mm: float, findings: Findings
) -> float:
    gauged_mm, loss = spot.thickness_mm(original_mm), f"{spot.value:g} {spot.measure}"
    if gauged_mm < -_ROUNDING_MM:
        findings.fault(
            row.place,
            f"a diminution of {loss} is more than the {original_mm:g} mm of {name}. Mend the cell, "
            f"or if the column is in per cent, give --column '{spot.column.letters}=diminution %'.",
            "diminutions exceed the original thickness",
        )
    findings.warn(
        row.place,
        f"{name} has no gauged thickness, so {original_mm:g} mm as built less the diminution of "
        f"{loss} is stored: {gauged_mm:g} mm.",
        "readings are worked out from their diminution",
    )
    return gauged_mm if gauged_mm >= GAUGED.low else 0.0
