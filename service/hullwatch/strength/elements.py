"""The arrays that turn a section's thicknesses into panels that can buckle."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from hullwatch.arrays import Flags, Floats, Indices
from hullwatch.strength.buckling import Plate, StiffenedPanel


@dataclass(frozen=True, eq=False)
class _Elements:
    """Every field has the elements as its last axis. Indices are places among the strips."""

    z_m: Floats

    def where(self, chosen: Flags | Indices) -> Self:
        return type(self)(**{name: array[..., chosen] for name, array in vars(self).items()})


@dataclass(frozen=True, eq=False)
class PlateElements(_Elements):
    """Hard corners, and slices of the plating that belongs to no stiffener."""

    strip: Indices
    width_mm: Floats
    """Of the slice; `breadth_mm` is that of the panel which it is cut from."""
    breadth_mm: Floats
    aspect: Floats
    yield_mpa: Floats

    def panels(self, thickness_mm: Floats) -> Plate:
        return Plate(
            thickness_mm.take(self.strip, axis=-1), self.breadth_mm, self.aspect, self.yield_mpa
        )


@dataclass(frozen=True, eq=False)
class StiffenerElements(_Elements):
    web: Indices
    flange: Indices
    """The web again, for a flat bar."""
    strakes: Indices
    """The attached plating may cross seams: shape (most strakes, elements), as is `shares`."""
    shares: Floats
    spacing_mm: Floats
    web_height_mm: Floats
    flange_width_mm: Floats
    span_mm: Floats
    plate_yield_mpa: Floats
    stiffener_yield_mpa: Floats

    def panels(self, thickness_mm: Floats) -> StiffenedPanel:
        return StiffenedPanel(
            spacing_mm=self.spacing_mm,
            plate_mm=(thickness_mm.take(self.strakes, axis=-1) * self.shares).sum(axis=-2),
            web_height_mm=self.web_height_mm,
            web_mm=thickness_mm.take(self.web, axis=-1),
            flange_width_mm=self.flange_width_mm,
            flange_mm=thickness_mm.take(self.flange, axis=-1),
            span_mm=self.span_mm,
            plate_yield_mpa=self.plate_yield_mpa,
            stiffener_yield_mpa=self.stiffener_yield_mpa,
        )


@dataclass(frozen=True, eq=False)
class Elements:
    """A section divided as in UR S11A, Annex 3, 2.2.2. Build it with `division.divide`."""

    stiffeners: StiffenerElements
    plates: PlateElements
    fields: PlateElements
    """All plating again, from support to support, for the buckling of the plating alone."""
    transversely_framed: tuple[str, ...]
    """Member ids, as are the next two."""
    without_span: tuple[str, ...]
    without_plate: tuple[str, ...]
    longest_span_m: float


def single(values: object) -> Floats:
    """Single precision halves the time of every formula, and is far finer than any gauge."""
    return np.asarray(values, dtype=np.float32)
