"""A section's bending capacity in every failure mode, and which of them can be relied on."""

from dataclasses import dataclass, fields

import numpy as np

from hullwatch.arrays import Flags, Floats
from hullwatch.errors import some_of
from hullwatch.strength.collapse import collapse_moment_knm
from hullwatch.strength.collapse_table import CollapseTable
from hullwatch.strength.division import divide, has_spans
from hullwatch.strength.elements import Elements
from hullwatch.strength.flange import BUCKLING_MODES, Flange
from hullwatch.strength.section import Section, SectionProperties

YIELD_MODES = ("first_yield", "plastic")
COLLAPSE = "collapse"

_NAMED_MEMBERS = 4


@dataclass(frozen=True, eq=False)
class _Buckling:
    elements: Elements
    deck: Flange
    bottom: Flange
    collapse: CollapseTable


@dataclass(frozen=True, eq=False)
class Strength:
    section: Section
    buckling: _Buckling | None
    notes: tuple[str, ...]
    """What the ship file lacks, and what was done about it."""

    @classmethod
    def of(cls, section: Section) -> "Strength":
        if not has_spans(section):
            return cls(section, None, (_NO_SPANS,))
        elements = divide(section)
        buckling = _Buckling(
            elements,
            Flange.of(elements, section.in_deck),
            Flange.of(elements, section.in_bottom),
            CollapseTable.of(section, elements),
        )
        return cls(section, buckling, _notes(elements))

    @property
    def basis(self) -> str:
        return COLLAPSE if self.buckling else YIELD_MODES[0]

    @property
    def modes(self) -> tuple[str, ...]:
        return (*YIELD_MODES, *BUCKLING_MODES, COLLAPSE) if self.buckling else YIELD_MODES

    def capacity_knm(self, loss_mm: Floats) -> Floats:
        """The basis moment for losses (..., ship.parts): shape (2, ...), sagging then hogging."""
        if self.buckling:
            return self.section.over_states(loss_mm, self.buckling.collapse.moment_knm)
        return self.evaluate(loss_mm)[1][self.basis]

    def is_approximate(self, loss_mm: Floats) -> Flags:
        """Where wastage is so deep or uneven that the collapse moment may be over 1 % out."""
        if not self.buckling:
            return np.zeros(loss_mm.shape[:-1], dtype=bool)
        return ~self.buckling.collapse.covers(self.section.thickness_mm(loss_mm))

    def evaluate(
        self, loss_mm: Floats, *, thorough: bool = False
    ) -> tuple[SectionProperties, dict[str, Floats]]:
        """The properties and each mode's moments, shape (2, ...), in one pass over the losses.

        `thorough` works out directly the states that `is_approximate`, at milliseconds each.
        """
        values = self.section.over_states(loss_mm, self._columns)
        count = len(fields(SectionProperties))
        moments = values[count:].reshape(2, len(self.modes), *values.shape[1:]).swapaxes(0, 1)
        by_mode = dict(zip(self.modes, moments, strict=True))
        if thorough and self.buckling and (far := self.is_approximate(loss_mm)).any():
            elements = self.buckling.elements
            by_mode[COLLAPSE][:, far] = collapse_moment_knm(self.section, elements, loss_mm[far])
        return SectionProperties(*values[:count]), by_mode

    def weakest_members(self, loss_mm: Floats) -> tuple[dict[str, str], ...]:
        """For one state, sagging then hogging: the member at which each local mode starts."""
        if not self.buckling:
            return {}, {}
        section = self.section
        thickness_mm = section.thickness_mm(loss_mm)
        axis_m = section.properties_of(thickness_mm).neutral_axis_m
        return tuple(
            {
                mode: section.layout.members[section.member[strip]].id
                for mode, strip in flange.weakest_strips(thickness_mm, axis_m).items()
            }
            for flange in (self.buckling.deck, self.buckling.bottom)
        )

    def _columns(self, thickness_mm: Floats) -> Floats:
        properties = self.section.properties_of(thickness_mm)
        sagging = [properties.first_yield_knm, properties.plastic_moment_knm]
        hogging = sagging.copy()
        if self.buckling:
            deck, bottom = self.buckling.deck, self.buckling.bottom
            collapse = self.buckling.collapse.moment_knm(thickness_mm)
            sagging += [
                deck.moments_knm(thickness_mm, properties, properties.z_deck_m3),
                collapse[:, 0],
            ]
            hogging += [
                bottom.moments_knm(thickness_mm, properties, properties.z_bottom_m3),
                collapse[:, 1],
            ]
        return np.column_stack([*vars(properties).values(), *sagging, *hogging])


_NO_SPANS = (
    "Most of this section's members have no span_m, so buckling and collapse cannot be worked out. "
    "The probability rests on first yield, which may be optimistic: thin steel buckles before it "
    "yields. Give each longitudinal its span_m, and transversely framed plates their frame spacing."
)


def _notes(elements: Elements) -> tuple[str, ...]:
    treatments = {
        "No span_m, so given the longest in the section, "
        f"{elements.longest_span_m:g} m": elements.without_span,
        "On no plate (see the column 'on'), so taken as unsupported strips": elements.without_plate,
        "Wider than their span_m without a longitudinal, so taken as transversely framed at that "
        "spacing (if their frames are closer, give that as span_m)": elements.transversely_framed,
    }
    return tuple(
        f"{treatment}: {some_of(ids, _NAMED_MEMBERS)}."
        for treatment, ids in treatments.items()
        if ids
    )
