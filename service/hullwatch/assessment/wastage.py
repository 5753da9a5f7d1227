"""The 5, 50 and 95 % loss of every part over age."""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats


@dataclass(frozen=True)
class WastageTable:
    ages: Floats
    loss_mm: Floats
    """Shaped (ages, 3, parts): the levels are 5, 50 and 95 %."""

    def at(self, age: float) -> Floats:
        """Shaped (3, parts); linear between the ages of the table."""
        after = int(np.clip(np.searchsorted(self.ages, age), 1, len(self.ages) - 1))
        share = (age - self.ages[after - 1]) / (self.ages[after] - self.ages[after - 1])
        return np.asarray((1 - share) * self.loss_mm[after - 1] + share * self.loss_mm[after])

    def ages_reaching(self, allowable_mm: Floats, from_age: float) -> Floats:
        """Shaped (3, parts): the 5, 50 and 95 % age at which each part reaches its allowance.

        Loss only grows after `from_age`, so the early age is where the 95 % loss crosses.
        """
        ahead = self.ages >= from_age
        return crossing_age(self.ages[ahead], self.loss_mm[ahead, ::-1] - allowable_mm)


def crossing_age(ages: Floats, excess: Floats) -> Floats:
    """Where `excess`, shaped (ages, ...), first rises above zero; infinite if it never does."""
    over = excess > 0
    first = over.argmax(axis=0)
    before = np.maximum(first - 1, 0)
    high = np.take_along_axis(excess, first[np.newaxis], axis=0)[0]
    low = np.take_along_axis(excess, before[np.newaxis], axis=0)[0]
    share = -low / np.where(high > low, high - low, 1.0)
    return np.where(over.any(axis=0), ages[before] + share * (ages[first] - ages[before]), np.inf)
