"""The 5, 50 and 95 % loss of every part over age."""

from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.errors import HullwatchError


@dataclass(frozen=True)
class WastageTable:
    """The forecast loss of every part, tabulated by the ship's age."""

    ages: Floats
    """In years and in rising order, shaped (ages,)."""
    loss_mm: Floats
    """Shaped (ages, 3, parts): the levels are 5, 50 and 95 %."""

    def at(self, age: float) -> Floats:
        """Return the 5, 50 and 95 % loss in mm at an age in years, shaped (3, parts).

        The loss is linear between the ages of the table, and is extrapolated beyond them.
        """
        after = int(np.clip(np.searchsorted(self.ages, age), 1, len(self.ages) - 1))
        share = (age - self.ages[after - 1]) / (self.ages[after] - self.ages[after - 1])
        return np.asarray((1 - share) * self.loss_mm[after - 1] + share * self.loss_mm[after])

    def ages_reaching(self, allowable_mm: Floats, from_age: float) -> Floats:
        """Find the age at which each part reaches its allowance.

        Loss only grows after `from_age`, so the 5 % age is where the 95 % loss crosses.

        Parameters
        ----------
        allowable_mm
            The permitted loss of each part in mm, shaped (parts,).
        from_age
            The age in years from which to search. No renewal may come after it.

        Returns
        -------
        ages
            The 5, 50 and 95 % age in years, shaped (3, parts); infinite beyond the table.
        """
        ahead = self.ages >= from_age
        return crossing_age(self.ages[ahead], self.loss_mm[ahead, ::-1] - allowable_mm)


def crossing_age(ages: Floats, excess: Floats) -> Floats:
    """Find where a quantity first rises above zero, by linear interpolation.

    Parameters
    ----------
    ages
        In years and in rising order, shaped (ages,).
    excess
        The amount by which a limit is passed, in any unit, shaped (ages, ...).

    Returns
    -------
    age
        In years, shaped (...). It is the first of `ages` where the excess starts above zero, and
        infinite where it is never above zero.
    """
    over = excess > 0
    first = over.argmax(axis=0)
    before = np.maximum(first - 1, 0)
    high = np.take_along_axis(excess, first[np.newaxis], axis=0)[0]
    low = np.take_along_axis(excess, before[np.newaxis], axis=0)[0]
    share = -low / np.where(high > low, high - low, 1.0)
    return np.where(over.any(axis=0), ages[before] + share * (ages[first] - ages[before]), np.inf)


def require_forecast_age(ship_name: str, age: float, final_age: float) -> None:
    """Raise a HullwatchError unless `age` is from 0 to `final_age`. Both are in years."""
    if not 0 <= age <= final_age:
        raise HullwatchError(
            f"The forecast for {ship_name} runs from age 0 to {final_age:g}. "
            "Give an --age in that range."
        )
