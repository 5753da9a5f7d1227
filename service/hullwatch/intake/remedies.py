"""For a survey file in which no header was found: what the likeliest one lacks."""

from collections.abc import Sequence

from hullwatch.intake.forms.columns import Role, role_of
from hullwatch.intake.forms.header import NAMING_ROLES
from hullwatch.intake.numbers import is_number
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.sheet import Sheet, column_letters, fold, text_of

_MEASURED = (Role.GAUGED, Role.THICKNESS, Role.DIMINUTION)
_ROWS_SEARCHED = 50


def remedy_for(sheets: Sequence[Sheet], options: ReadOptions) -> str:
    for sheet in sheets:
        if sheet.is_hidden and options.hidden is None and any(sheet.rows):
            return f"Sheet '{sheet.name}' is hidden. Give --hidden read to read it."
        if _is_transposed(sheet):
            return (
                "Its captions stand down the first column, and its members across the page. "
                "Transpose the table, so that each member has a row."
            )
        rows = {at: _roles(sheet, at) for at in range(min(len(sheet.rows), _ROWS_SEARCHED))}
        index = max(rows, key=lambda at: sum(_has(rows[at])), default=None)
        if index is not None and any(_has(rows[index])):
            return _lacking(sheet, index, rows[index])
    return (
        "It needs a header such as member,part,gauged_mm, or that of an IACS TM form. Or say "
        "which column is what, as in --column A=member --column B=gauged."
    )


def _is_transposed(sheet: Sheet) -> bool:
    rows = (row for row in sheet.rows[:_ROWS_SEARCHED] if sum(map(is_number, row[1:])) > 1)
    return any(
        fold(text_of(row[0])).startswith("thick") or role_of(text_of(row[0])) is Role.GAUGED
        for row in rows
    )


def _roles(sheet: Sheet, index: int) -> dict[int, Role]:
    """By column. Empty for a row that cannot be a header."""
    captions = {at: text_of(cell) for at, cell in enumerate(sheet.rows[index][:100]) if cell != ""}
    if len(captions) < 2 or any(map(is_number, captions.values())):
        return {}
    return {at: role_of(caption) for at, caption in captions.items()}


def _has(roles: dict[int, Role]) -> tuple[bool, bool]:
    """Whether the header names steel, and whether it heads readings."""
    found = {*roles.values()}
    return not found.isdisjoint(NAMING_ROLES), not found.isdisjoint(_MEASURED)


def _lacking(sheet: Sheet, index: int, roles: dict[int, Role]) -> str:
    is_named, is_measured = _has(roles)
    naming = [at for at, role in roles.items() if role in NAMING_ROLES]
    if len({sheet.own(index, at) for at in naming}) < len(naming):
        return f"It has two tables side by side at {sheet.place(index)}. Put one below the other."
    if is_named and is_measured:
        return (
            f"The header at {sheet.place(index)} has no original thickness, and the names below "
            "it are not her members. Add a column headed Original, or give --column "
            f"{column_letters(naming[0])}=member."
        )
    lacks, meaning = ("gauged_mm", "gauged") if is_named else ("member", "member")
    free = [
        at for at, role in roles.items() if role not in (*NAMING_ROLES, *_MEASURED, Role.ORIGINAL)
    ]
    likeliest = min(free, key=lambda at: roles[at] is not Role.UNKNOWN, default=max(roles) + 1)
    return (
        f"As a header for gaugings, {sheet.place(index)} has no column {lacks}. Head one so, or "
        f"say which it is, as in --column {column_letters(likeliest)}={meaning}."
    )
