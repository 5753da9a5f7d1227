"""Why a header is ambiguous or none was found, with the option or edit that settles it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from hullwatch.intake.options import ReadOptions
from hullwatch.intake.sheet import Sheet, column_letters, fold, text_of
from hullwatch.intake.surveys.layout.columns import FormColumn, Role, role_of
from hullwatch.intake.surveys.layout.header import NAMING_ROLES, ROW_ROLES, SINGLE_ROLES, Header
from hullwatch.intake.surveys.text.occasions import names_survey
from hullwatch.intake.surveys.text.vocabulary import words
from hullwatch.intake.values.numbers import is_number

_MEASURED = (Role.GAUGED, Role.THICKNESS, Role.DIMINUTION)
_ROWS_SEARCHED = 50


def header_faults(header: Header, hidden_columns: frozenset[int]) -> Iterator[str]:
    """Whatever would make readings be lost, wrongly averaged, or taken for other steel."""
    if side_by_side := _side_by_side(header):
        yield side_by_side
        return
    yield from _duplicate_columns(header, hidden_columns)
    yield from _ambiguous_columns(header)
    yield from _unpaired_columns(header)


def _ambiguous_columns(header: Header) -> Iterator[str]:
    for before, column in pairwise(header.columns):
        is_undeclared_date = column.role is Role.DATE and not column.is_declared
        follows_previous = before in header.measured and before.occasion.is_previous
        if is_undeclared_date and follows_previous and header.has_present:
            yield (
                f"{column} may date the previous readings or the present ones. Head it "
                f"'Previous date', or give --column {column.letters}=date if it is this "
                f"survey's, or give --skip-column {column.letters}."
            )
    for column in header.columns:
        if column.captioned_as:
            yield (
                f"{column} is headed as the {column.captioned_as}, but the firm's options say "
                f"that {column.letters} is the {column.role}. Name the columns by their "
                "captions in those options."
            )
    for column in header.having(Role.THICKNESS):
        yield (
            f"{column} may be the original or the gauged thickness. Give --column "
            f"{column.letters}=original or --column {column.letters}=gauged."
        )


def _unpaired_columns(header: Header) -> Iterator[str]:
    groups = {"", *(block.group for block in header.blocks)}
    for column in header.having(Role.ORIGINAL):
        if column.group not in groups:
            yield (
                f"{column} has no column headed Gauged beside it. Name that with --column, "
                f"or give --skip-column {column.letters}."
            )
    for block in header.blocks:
        sides = {"", *block.sides}
        if lone := next((check for check in block.checks if check.side not in sides), None):
            yield (
                f"{lone} has no Gauged column for its side. Put each caption over the first "
                "of its columns, or say which is which with --column."
            )


def _side_by_side(header: Header) -> str | None:
    """The readings of a second table would be taken for the steel of the first."""
    kept = [c for c in header.columns if c.role is not Role.SKIPPED and c.captions]
    name = next((c for c in kept if c.role in (Role.ITEM, Role.LABEL)), None)
    twins = (
        c for c in kept if name and (c.captions[-1], c.group) == (name.captions[-1], name.group)
    )
    if name is None or (twin := [*twins][-1]) is name:
        return None
    first = [c for c in header.columns if c.index < twin.index]
    second = header.columns[len(first) :]
    if not any(c in header.measured for c in second):
        return None
    if not any(c in header.measured or c.role is Role.SKIPPED for c in first):
        return None
    skips = (" ".join(f"--skip-column {c.letters}" for c in each) for each in (second, first))
    return (
        f"{name} and {twin} start two tables side by side. Put one below the other, or add "
        f"the file twice: with {', and with '.join(skips)}."
    )


def _duplicate_columns(header: Header, hidden_columns: frozenset[int]) -> Iterator[str]:
    alike: dict[object, list[FormColumn]] = {}
    for c in header.having(*SINGLE_ROLES, *ROW_ROLES, Role.PART, *{header.measured[0].role}):
        if c in header.measured:
            is_hidden = c.index in hidden_columns
            apart = (c.side, c.end, c.occasion, c.unit == "%", c.is_mean, is_hidden)
            alike.setdefault((c.role, c.group, apart), []).append(c)
        else:
            alike.setdefault((c.role, c.group, c.unit), []).append(c)
    for columns in alike.values():
        first, last = columns[0], columns[-1]
        if first is last or first.occasion.is_previous:
            continue
        if first not in header.measured:
            yield (
                f"{first} and {last} both give the {first.role}. Head each with its section "
                f"or part, or leave one out, as with --skip-column {last.letters}."
            )
        elif not _are_several_readings(columns):
            both = " ".join(f"--column {c.letters}={first.role.split()[0]}" for c in columns)
            yield (
                f"{first} and {last} both give the {first.role}, and may be of different "
                f"steel or surveys. Leave one out, as with --skip-column {first.letters}, or "
                f"if they are readings to average, give {both}."
            )


def _are_several_readings(columns: Sequence[FormColumn]) -> bool:
    """They are if they stand under one caption, are counted off, or the user says so."""
    if all(column.is_declared for column in columns):
        return True
    said = [set(words(column.header)) for column in columns]
    common = set.intersection(*said)
    counters = {*map(str, range(len(columns) + 1)), *"abcdef", "number", "mm"}
    if not all(each - common <= counters for each in said):
        return False
    if all(column.shares_caption for column in columns[1:]):
        return True
    is_counted = len({column.header.casefold() for column in columns}) == len(columns)
    is_counted &= any(each - common - {"mm"} for each in said)
    return is_counted and not names_survey(" ".join(common))


def remedy_for_missing_header(sheets: Sequence[Sheet], options: ReadOptions) -> str:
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
