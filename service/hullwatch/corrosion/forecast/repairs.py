"""Renewals and recoatings, and the timeline that they give each piece of steel."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from statistics import NormalDist

import numpy as np

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast.constants import LIFE_DEVIATION
from hullwatch.corrosion.forecast.curves import FaceCoating, RecoatingLives, Timeline
from hullwatch.corrosion.forecast.structure import Group
from hullwatch.fleet.repair import Repair, last_renewal
from hullwatch.fleet.ship import Ship

LIFE_COUNT = 8
"""A recoating's lognormal life is held as this many equally likely values."""


@dataclass(frozen=True)
class RepairHistory:
    """A ship's renewals and recoatings, by her age in years."""

    ship: Ship
    life_years: float
    """The median life of a recoating."""
    renewals: dict[str, tuple[float, ...]] = field(default_factory=dict)
    """By member id: her ages at them, in order."""
    recoatings: dict[str, tuple[RecoatingLives, ...]] = field(default_factory=dict)
    """By compartment id, in order."""

    def after(self, repairs: Iterable[Repair]) -> "RepairHistory":
        """Return this history with the repairs added. A new recoating gets the prior lives."""
        renewals, recoatings = dict(self.renewals), dict(self.recoatings)
        lives_years = self.lives_years()
        for repair in repairs:
            age = max(self.ship.age_on(repair.date), 0.0)
            for member_id in repair.renewed:
                renewals[member_id] = tuple(sorted({*renewals.get(member_id, ()), age}))
            for space in repair.recoated:
                by_age = {age: lives_years} | dict(recoatings.get(space, ()))
                recoatings[space] = tuple(RecoatingLives(*item) for item in sorted(by_age.items()))
        return replace(self, renewals=renewals, recoatings=recoatings)

    def lives_years(self, at_least: float = 0.0) -> tuple[float, ...]:
        """Return equally likely lives of a recoating that has lasted `at_least` years."""
        log_life = NormalDist(math.log(self.life_years), LIFE_DEVIATION)
        failed = min(log_life.cdf(math.log(at_least)), 0.999) if at_least > 0 else 0.0
        shares = (failed + (1 - failed) * (i + 0.5) / LIFE_COUNT for i in range(LIFE_COUNT))
        return tuple(max(math.exp(log_life.inv_cdf(share)), at_least) for share in shares)

    def with_lives(self, space: str, recoating: RecoatingLives) -> "RepairHistory":
        """Return this history with `recoating` in place of the space's recoating at that age."""
        others = (each for each in self.recoatings[space] if each.age != recoating.age)
        return replace(
            self, recoatings=self.recoatings | {space: tuple(sorted([*others, recoating]))}
        )

    def borns(self, parts: Indices, ages: Floats) -> Floats:
        """Return her age when each part's steel that is there at each age was fitted."""
        born, of_ship = np.zeros(len(parts)), self.ship.parts
        for row, part in enumerate(parts.tolist() if self.renewals else ()):
            if renewed := self.renewals.get(of_ship[part].member.id):
                born[row] = last_renewal(renewed, float(ages[row]), 0.0)
        return born

    def timeline(self, group: Group, born: float) -> Timeline:
        """Return the coating history of a group's steel that was fitted at the age `born`.

        New steel in a space that has been coated since delivery is coated too.
        """
        faces = []
        for space, share, is_bare in group.sides:
            recoatings = self.recoatings.get(space or "", ())
            since = tuple(recoating for recoating in recoatings if recoating.age >= born)
            faces.append(FaceCoating(share, is_bare and len(since) == len(recoatings), since))
        if len({(face.is_bare, face.recoatings) for face in faces}) == 1:
            faces = [faces[0]._replace(share=1.0)]
        return Timeline(born, tuple(faces))
