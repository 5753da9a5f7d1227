"""A table's header: its columns, sorted into blocks of one steel and one occasion each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from hullwatch.intake.forms.columns import FormColumn, Role
from hullwatch.intake.forms.occasions import PRESENT, Occasion
from hullwatch.intake.forms.words import words

TABLE = "gaugings"
CHECK_ROLES = (Role.DIMINUTION, Role.REMAINING)
_SINGLE_ROLES = (Role.ITEM, Role.ORIGINAL, Role.ALLOWABLE, Role.RENEWAL)
_ROW_ROLES = (Role.TANK, Role.FRAME, Role.SIDE, Role.TYPE, Role.DATE)
_NUMBERED_SURVEY = re.compile(r"\b(survey|ss|rev|revision|report|docking|campaign|year)\b")


@dataclass(frozen=True)
class Block:
    """The columns that describe one piece of steel on one occasion, port and starboard."""

    group: str
    occasion: Occasion
    frame: str
    single: dict[Role, FormColumn]
    gauged: list[FormColumn]
    checks: list[FormColumn]
    """Worked from the readings. Those in mm come first, and means last."""

    @cached_property
    def sides(self) -> list[str]:
        return list(dict.fromkeys(column.side for column in self.gauged or self.checks))


@dataclass(frozen=True)
class Header:
    rows: range
    columns: tuple[FormColumn, ...]
    member_column: FormColumn | None = None
    """Set for a gaugings table, whose rows name members. Those of a form describe steel."""

    def having(self, *roles: Role) -> list[FormColumn]:
        return [column for column in self.columns if column.role in roles]

    def first(self, role: Role) -> FormColumn | None:
        return next(iter(self.having(role)), None)

    @property
    def has_sides(self) -> bool:
        return any(column.side for column in self.measured)

    @cached_property
    def measured(self) -> list[FormColumn]:
        """The columns that readings come from."""
        return self.having(Role.GAUGED) or self.having(Role.DIMINUTION)

    @cached_property
    def thicknesses(self) -> list[FormColumn]:
        return sorted([*self.having(Role.ORIGINAL), *self.measured], key=lambda each: each.index)

    @cached_property
    def label_indices(self) -> list[int]:
        """Failing a header of their own, whatever stands left of the figures."""
        if self.member_column:
            return [self.member_column.index]
        if labels := self.having(Role.LABEL, Role.POSITION, Role.PART, Role.KIND):
            return [column.index for column in labels]
        known = [each.index for each in self.columns if each.role is not Role.UNKNOWN]
        first = min(each.index for each in (*self.having(*_SINGLE_ROLES), *self.measured))
        return [index for index in range(first) if index not in known]

    @cached_property
    def blocks(self) -> list[Block]:
        keys = dict.fromkeys((column.group, column.occasion) for column in self.measured)
        return [self._block(*key) for key in keys]

    def _block(self, group: str, occasion: Occasion) -> Block:
        own = [column for column in self.columns if column.group == group]
        shared = [column for column in self.columns if not column.group]
        checks = (c for c in own if c.role in CHECK_ROLES and self._checked(c) == occasion)
        return Block(
            group=group,
            occasion=occasion,
            frame=next((column.frame for column in own if column.frame), ""),
            single={
                c.role: c for c in (own + shared)[::-1] if c.role in _SINGLE_ROLES + _ROW_ROLES
            },
            gauged=[c for c in own if c.role is Role.GAUGED and c.occasion == occasion],
            checks=sorted(checks, key=lambda check: (check.is_mean, check.unit == "%")),
        )

    def _checked(self, check: FormColumn) -> Occasion:
        """A diminution that does not say when it was is that of the readings on its left."""
        gauged = [c for c in self.having(Role.GAUGED) if c.group == check.group]
        if check.occasion != PRESENT or not gauged:
            return check.occasion
        return next((c for c in reversed(gauged) if c.index < check.index), gauged[0]).occasion

    @cached_property
    def form(self) -> str:
        """The IACS form that has these columns, or TABLE."""
        labels = {word for column in self.having(Role.LABEL) for word in words(column.header)}
        if self.member_column:
            return TABLE
        if self.blocks[0].group.startswith("section"):
            return "TM2" if "strake" in labels else "TM3"
        if any(column.end for column in self.measured):
            return "TM1"
        if self.having(Role.FRAME) and not labels:
            return "TM7"
        if self.having(Role.ITEM):
            return "TM4"
        return "TM6" if "description" in labels else "TM5"

    def problems(self, hidden_columns: frozenset[int]) -> Iterator[str]:
        """Whatever would make readings be lost, pooled, or taken for other steel."""
        yield from self._rivals(hidden_columns)
        for column in self.having(Role.THICKNESS):
            yield (
                f"{column} may be the original or the gauged thickness. Give --column "
                f"{column.letters}=original or --column {column.letters}=gauged."
            )
        groups = {"", *(block.group for block in self.blocks)}
        for column in self.having(Role.ORIGINAL):
            if column.group not in groups:
                yield (
                    f"{column} has no column headed Gauged beside it. Name that with --column, "
                    f"or give --skip-column {column.letters}."
                )
        for block in self.blocks:
            sides = {"", *block.sides}
            if lone := next((check for check in block.checks if check.side not in sides), None):
                yield (
                    f"{lone} has no Gauged column for its side. Put each caption over the first "
                    "of its columns, or say which is which with --column."
                )

    def _rivals(self, hidden_columns: frozenset[int]) -> Iterator[str]:
        alike: dict[object, list[FormColumn]] = {}
        for c in self.having(*_SINGLE_ROLES, *_ROW_ROLES, Role.PART, *{self.measured[0].role}):
            if c in self.measured:
                is_hidden = c.index in hidden_columns
                apart = (c.side, c.end, c.occasion, c.unit == "%", c.is_mean, is_hidden)
                alike.setdefault((c.role, c.group, apart), []).append(c)
            else:
                alike.setdefault((c.role, c.group, c.unit), []).append(c)
        for columns in alike.values():
            first, last = columns[0], columns[-1]
            if first is last or first.occasion.is_previous:
                continue
            if first not in self.measured:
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
    return is_counted and not _NUMBERED_SURVEY.search(" ".join(common))
