"""Tell the lowest and highest of a row's readings from a minimum or maximum that is a limit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hullwatch.intake.forms.columns import FormColumn, Role, is_statistic
from hullwatch.intake.forms.words import words
from hullwatch.intake.sheet import Sheet, text_of


def with_ranges(columns: Sequence[FormColumn], sheet: Sheet, body: range) -> list[FormColumn]:
    """Where a row gives no single readings, its mean is read, or else its lowest reading."""
    extremes = [c for c in columns if is_statistic(c) and c.role is not Role.SKIPPED]
    lowest = [c for c in extremes if "minimum" in words(c.header)]
    means = [c for c in columns if c.is_mean and c.role in (Role.MEAN, Role.GAUGED)]
    readings = (c for c in columns if c.role in (Role.GAUGED, Role.THICKNESS))
    roles: dict[FormColumn, Role] = {}
    if any(c not in extremes and not c.is_mean for c in readings):
        return list(columns)
    if means and lowest:
        # A minimum that some mean lies below can only be a limit.
        if all(_is_never_above(c, means, sheet, body) for c in lowest):
            roles = dict.fromkeys(extremes, Role.UNKNOWN)
    elif means:
        # A maximum beside a mean alone is more often the permitted loss.
        roles = {c: Role.UNKNOWN for c in extremes if c.role is Role.GAUGED}
    elif 0 < len(lowest) < len(extremes) and all(c.role is not Role.DIMINUTION for c in columns):
        roles = {c: Role.GAUGED if c in lowest else Role.UNKNOWN for c in extremes}
    return [replace(c, role=roles.get(c, c.role)) for c in columns]


def without_statistics(
    columns: Sequence[FormColumn], sheet: Sheet, body: range
) -> Iterator[FormColumn]:
    """ "Min" is a limit, unless it only repeats each row's thinnest reading."""
    for column in columns:
        if is_statistic(column):
            gauged = [
                c.index
                for c in columns
                if c.role is Role.GAUGED
                and (c.group, c.occasion) == (column.group, column.occasion)
                and column.side in ("", c.side)
                and not is_statistic(c)
            ]
            pick = min if "minimum" in words(column.header) else max
            equal = [own == pick(others) for own, others in _beside(column, gauged, sheet, body)]
            if 2 * sum(equal) > len(equal):
                column = replace(column, role=Role.MEAN)
        yield column


def may_be_lowest_reading(
    column: FormColumn, gauged: Sequence[FormColumn], sheet: Sheet, body: range
) -> bool:
    """Of a column taken as the renewal thickness. It is not if any reading lies below it."""
    is_minimum = column.role is Role.RENEWAL and is_statistic(column)
    return is_minimum and _is_never_above(column, gauged, sheet, body)


def _is_never_above(
    column: FormColumn, gauged: Sequence[FormColumn], sheet: Sheet, body: range
) -> bool:
    indices = [each.index for each in gauged if each.group == column.group or not column.group]
    below = [own <= min(others) for own, others in _beside(column, indices, sheet, body)]
    return bool(below) and all(below)


def _beside(
    column: FormColumn, others: Sequence[int], sheet: Sheet, body: range
) -> list[tuple[float, list[float]]]:
    """The column's number and those of the other columns, for each row that has both."""
    rows = ((_values(sheet, i, [column.index]), _values(sheet, i, others)) for i in body)
    return [(own[0], values) for own, values in rows if own and values]


def _values(sheet: Sheet, index: int, columns: Sequence[int]) -> list[float]:
    texts = (text_of(sheet.own(index, column)).replace(",", ".") for column in columns)
    return [float(text) for text in texts if re.fullmatch(r"\d+\.?\d*", text)]
