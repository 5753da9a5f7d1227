"""One row of a members table made into evenly spaced stiffeners on their plate."""

from collections.abc import Iterator
from dataclasses import replace

from hullwatch.fleet.member import Member, MemberKind, Strip
from hullwatch.intake.ships.member_table import Direction, StiffenerRow

_INTO_THE_HULL = {
    MemberKind.DECK: Direction.DOWN,
    MemberKind.BOTTOM: Direction.UP,
    MemberKind.INNER_BOTTOM: Direction.DOWN,
    MemberKind.SIDE: Direction.INBOARD,
    MemberKind.BILGE: Direction.UP,
}
_TOLERANCE_M = 0.001


def stand_on_plate(pattern: Member, row: StiffenerRow, plate: Member) -> Iterator[Member]:
    """With a count they are numbered from the plate's point 1: L7.1, L7.2, ...

    Raises ValueError with the remedy when they cannot be placed.
    """
    count = row.count or 1
    ids = [f"{pattern.id}.{n}" for n in range(1, count + 1)] if row.count else [pattern.id]
    strips = _strips(plate, plate.strip, row, count) if plate.strip else [None] * count
    if plate.strip and pattern.yield_mpa is None:
        raise ValueError("yield_mpa is missing. A member of a section needs its yield stress.")
    for member_id, strip in zip(ids, strips, strict=True):
        yield replace(pattern, id=member_id, strip=strip, span_m=pattern.span_m or plate.span_m)


def _strips(plate: Member, base: Strip, row: StiffenerRow, count: int) -> list[Strip]:
    spacing_m = row.spacing_m or (base.width_m - (row.offset_m or 0)) / (
        count + (row.offset_m is None)
    )
    offset_m = spacing_m if row.offset_m is None else row.offset_m
    last_m = offset_m + spacing_m * (count - 1)
    if max(offset_m, last_m) > base.width_m + _TOLERANCE_M:
        raise ValueError(
            f"the stiffeners run {max(offset_m, last_m):.2f} m along '{plate.id}', which is "
            f"{base.width_m:.2f} m wide. Lessen count, spacing_m or offset_m."
        )
    along = ((base.y2_m - base.y1_m) / base.width_m, (base.z2_m - base.z1_m) / base.width_m)
    strips = []
    for number in range(count):
        distance_m = offset_m + number * spacing_m
        y, z = base.y1_m + along[0] * distance_m, base.z1_m + along[1] * distance_m
        out_y, out_z = _normal(plate, along, y, row.direction)
        points = (y, z, y + out_y * row.height_m, z + out_z * row.height_m)
        strips.append(Strip(base.section, *(round(value, 6) + 0.0 for value in points)))
    return strips


def _normal(
    plate: Member, along: tuple[float, float], y_m: float, direction: Direction | None
) -> tuple[float, float]:
    """The unit vector square to the plate, on the side that `direction` names."""
    direction = direction or _INTO_THE_HULL.get(plate.kind)
    outboard = -1 if y_m < 0 else 1
    left = (-along[1], along[0])
    leaning = {
        Direction.UP: left[1],
        Direction.DOWN: -left[1],
        Direction.OUTBOARD: left[0] * outboard,
        Direction.INBOARD: -left[0] * outboard,
        None: 0.0,
    }[direction]
    if abs(leaning) < 0.01:
        choices = "up or down" if abs(left[1]) > abs(left[0]) else "inboard or outboard"
        raise ValueError(f"say which side of '{plate.id}' it is on: set direction to {choices}.")
    return left if leaning > 0 else (-left[0], -left[1])
