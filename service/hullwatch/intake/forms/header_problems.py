"""What a header leaves open, each with the option or edit that settles it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from hullwatch.intake.forms.columns import FormColumn, Role
from hullwatch.intake.forms.header import ROW_ROLES, SINGLE_ROLES, Header
from hullwatch.intake.forms.occasions import names_survey
from hullwatch.intake.forms.words import words


def header_problems(header: Header, hidden_columns: frozenset[int]) -> Iterator[str]:
    """Whatever would make readings be lost, pooled, or taken for other steel."""
    if side_by_side := _side_by_side(header):
        yield side_by_side
        return
    yield from _rivals(header, hidden_columns)
    yield from _doubtful(header)
    yield from _unpaired(header)


def _doubtful(header: Header) -> Iterator[str]:
    for before, column in pairwise(header.columns):
        is_doubtful = column.role is Role.DATE and not column.is_declared
        follows_previous = before in header.measured and before.occasion.is_previous
        if is_doubtful and follows_previous and header.has_present:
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


def _unpaired(header: Header) -> Iterator[str]:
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


def _rivals(header: Header, hidden_columns: frozenset[int]) -> Iterator[str]:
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
