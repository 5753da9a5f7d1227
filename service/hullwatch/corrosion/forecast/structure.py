"""The hierarchy of a ship: kinds of space, compartments, groups and parts (theory, section 2)."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullwatch.arrays import Floats, Indices
from hullwatch.class_rules.exposure import (
    Exposure,
    face_exposures,
    far_side_is_unknown,
    ordered_pair,
)
from hullwatch.corrosion.fleet_prior import FleetPrior
from hullwatch.corrosion.fleet_tables import PriorSource, TableLoss, face_mm, family_of, table_loss
from hullwatch.corrosion.forecast.constants import BARE_P90_RATIO
from hullwatch.fleet.compartment import SEA
from hullwatch.fleet.member import Member, Part
from hullwatch.fleet.ship import Ship
from hullwatch.settings import CorrosionSettings

_WET = frozenset({Exposure.SEA, Exposure.BALLAST, Exposure.FRESH_WATER})
_BARE_REFERENCE_YEARS = 20


class Side(NamedTuple):
    """One face of a group's steel, or both faces if they are alike."""

    space: str | None
    """None where the files do not name it."""
    share: float
    """Its share of the loss of both faces."""
    is_bare: bool


class Family(NamedTuple):
    """Members of one kind in the same exposures, wherever they are in the ship."""

    name: str
    exposures: tuple[Exposure, Exposure]

    @property
    def key(self) -> str:
        """The same in every ship."""
        return "/".join((self.name, *self.exposures))


class Group(NamedTuple):
    """The members of one family between the same two spaces."""

    location: str
    family: Family
    sides: tuple[Side, ...]


@dataclass(frozen=True)
class Structure:
    """A ship's groups, with the group and the fleet table's loss of each part."""

    ship: Ship
    groups: tuple[Group, ...]
    group_of: Indices
    """Per part, as is `tables`."""
    tables: tuple[TableLoss, ...]

    @cached_property
    def member_ids(self) -> NDArray[np.object_]:
        """Per part."""
        return np.array([part.member.id for part in self.ship.parts], object)

    @cached_property
    def original_mm(self) -> Floats:
        """Per part."""
        return np.array([part.original_mm for part in self.ship.parts])

    @cached_property
    def locations(self) -> list[str]:
        return sorted({group.location for group in self.groups})

    @cached_property
    def location_of(self) -> Indices:
        """Per group: its index in `locations`."""
        return _numbered([group.location for group in self.groups])

    @cached_property
    def families(self) -> list[str]:
        return sorted({group.family.key for group in self.groups})

    @cached_property
    def family_of(self) -> Indices:
        """Per group: its index in `families`."""
        return _numbered([group.family.key for group in self.groups])

    @cached_property
    def parts_of(self) -> list[Indices]:
        """Per group: the indices of its parts, in rising order."""
        ends = np.cumsum(np.bincount(self.group_of))
        return np.split(np.argsort(self.group_of, kind="stable"), ends)[:-1]

    @cached_property
    def space_of(self) -> Indices:
        """Per location: its kind of space."""
        known = self.ship.compartment_by_id
        return _numbered([known[name].kind if name in known else name for name in self.locations])


def _numbered(names: list[str]) -> Indices:
    return np.unique(np.array(names, str), return_inverse=True)[1]


def structure_of(ship: Ship, settings: CorrosionSettings, prior: FleetPrior | None) -> Structure:
    """Sort the ship's parts into groups, and look up the loss that the tables expect of each."""
    bare_face_mm = settings.bare_rate_mm_per_year * _BARE_REFERENCE_YEARS * BARE_P90_RATIO
    described: dict[tuple[object, ...], tuple[Group, TableLoss]] = {}
    of_parts = []
    for part in ship.parts:
        member, is_flange = part.member, part.part is Part.FLANGE
        if not is_flange:  # A flange follows its web.
            alike = (
                family_of(ship, member),
                face_exposures(ship, member),
                member.side_a,
                member.side_b,
            )
        key = (is_flange, *alike)
        if key not in described:
            described[key] = _describe(ship, member, is_flange, bare_face_mm, prior)
        of_parts.append(described[key])
    groups = sorted({group for group, _ in of_parts}, key=repr)
    number = {group: index for index, group in enumerate(groups)}
    return Structure(
        ship,
        tuple(groups),
        np.array([number[group] for group, _ in of_parts], np.intp),
        tuple(table for _, table in of_parts),
    )


def _describe(
    ship: Ship, member: Member, is_flange: bool, bare_face_mm: float, prior: FleetPrior | None
) -> tuple[Group, TableLoss]:
    exposures = face_exposures(ship, member)
    family = Family(family_of(ship, member), ordered_pair(*exposures))
    table = table_loss(ship, family.name, is_flange, family.exposures, prior)
    spaces = (member.side_a, None if far_side_is_unknown(member) else member.side_b)
    bare = [_is_bare(ship, member, space) for space in spaces]
    listed_mm = (
        table.loss_mm * np.array([face_mm(e) for e in exposures]) / sum(map(face_mm, exposures))
    )
    is_immersed = np.logical_and(bare, [exposure in _WET for exposure in exposures])
    faces_mm = np.maximum(listed_mm, bare_face_mm * is_immersed)
    if (faces_mm > listed_mm).any():
        loss_mm = float(faces_mm.sum())
        table = replace(table, source=PriorSource.BARE, age_years=_BARE_REFERENCE_YEARS, share=0.9)
        table = replace(table, loss_mm=loss_mm, median_mm=loss_mm / BARE_P90_RATIO)
    sides = sorted(map(Side, spaces, (faces_mm / faces_mm.sum()).round(3).tolist(), bare), key=repr)
    if sides[0] == sides[1]:
        sides = [sides[0]._replace(share=1.0)]
    return Group(ship.location_of(member), family, tuple(sides)), table


def _is_bare(ship: Ship, member: Member, space: str | None) -> bool:
    """Steel with the sea on both faces is in no compartment, so no coating of it is on record."""
    if member.side_a == member.side_b == SEA:
        return True
    compartment = ship.compartment_by_id.get(space or "")
    return compartment is not None and not compartment.coated
