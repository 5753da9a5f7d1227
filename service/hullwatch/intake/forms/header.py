"""A table's header: its columns, sorted into blocks of one steel and one occasion each."""

from dataclasses import dataclass
from functools import cached_property

from hullwatch.intake.forms.columns import FormColumn, Role
from hullwatch.intake.forms.occasions import PRESENT, Occasion
from hullwatch.intake.forms.words import words

TABLE = "gaugings"
CHECK_ROLES = (Role.DIMINUTION, Role.REMAINING)
NAMING_ROLES = (Role.ITEM, Role.LABEL, Role.POSITION)
SINGLE_ROLES = (Role.ITEM, Role.ORIGINAL, Role.ALLOWABLE, Role.RENEWAL)
ROW_ROLES = (Role.TANK, Role.FRAME, Role.SIDE, Role.TYPE, Role.DATE)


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
        first = min(each.index for each in (*self.having(*SINGLE_ROLES), *self.measured))
        return [index for index in range(first) if index not in known]

    @cached_property
    def has_present(self) -> bool:
        """Whether any readings are not headed as those of a previous survey."""
        return not all(block.occasion.is_previous for block in self.blocks)

    @cached_property
    def name_indices(self) -> list[int]:
        return [*self.label_indices, *(column.index for column in self.having(Role.ITEM))]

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
            single={c.role: c for c in (own + shared)[::-1] if c.role in SINGLE_ROLES + ROW_ROLES},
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
