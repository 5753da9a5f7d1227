"""What the owner's other ships say about this one (theory, section 8).

Each ship publishes the likelihood of her own gaugings, and nothing that she learnt from others. So
no reading counts twice, and the order in which ships are assessed does not matter.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullwatch.arrays import Floats
from hullwatch.corrosion.forecast import constants as c
from hullwatch.corrosion.forecast.curves import LAW_WEIGHTS
from hullwatch.corrosion.forecast.families import Families
from hullwatch.corrosion.forecast.hierarchy import Step
from hullwatch.corrosion.forecast.particles import Particles, normalised

_SHIP_STEP = Step.of(c.SISTER_ONSET, c.SISTER_LEVEL)


@dataclass(frozen=True)
class ShipEvidence:
    """What one ship's gaugings say about ships like her."""

    log_likelihood: Floats
    """Of the law and state of her class of sisters, shaped (laws, onsets, levels)."""
    families: dict[str, tuple[float, float]]
    """By the key of each family that she had gauged: its level, and the deviation of that."""


@dataclass(frozen=True)
class OtherShips:
    """The evidence of her sisters, and that of the owner's other ships."""

    sisters: Sequence[ShipEvidence] = ()
    others: Sequence[ShipEvidence] = ()

    def priors(self, of_table: Floats) -> Floats:
        """Return the table's probabilities, then with the other ships, then with sisters too."""
        none = np.zeros(of_table.shape)
        of_fleet = sum((_pull(ship.log_likelihood) for ship in self.others), none)
        of_class = [_pull(of_fleet)]
        of_class.append(sum((ship.log_likelihood for ship in self.sisters), of_class[0]))
        logs = np.log(of_table) + np.array([none, *map(_pull, of_class)])
        informed = normalised(logs.reshape(3, -1)).reshape(logs.shape)
        # She may be nothing like them, so that good ships cannot argue her own gaugings away.
        return np.asarray(informed + c.SISTER_UNLIKE * (informed[0] - informed))

    def families(self, keys: Sequence[str], own: Families, gauged: Sequence[int]) -> Families:
        """Return `own`, with her ungauged families moved towards those of the other ships.

        Half of a family's variance is taken as shared by sisters, and a quarter by the fleet.
        """
        level, deviation = own.level.copy(), own.deviation.copy()
        for family in sorted(set(range(len(keys))) - set(gauged)):
            for ships, share in ((self.others, 0.25), (self.sisters, 0.5)):
                seen = [
                    ship.families[keys[family]] for ship in ships if keys[family] in ship.families
                ]
                if seen:
                    levels, errors = np.transpose(seen)
                    # A family that stands out in every ship is more than the prior allows for.
                    total = max(deviation[family] ** 2, c.GROUP_LEVEL**2)
                    shared = share * total + max(np.mean(levels) ** 2 - total, 0)
                    weights = 1 / ((1 - share) * total + errors**2)
                    left = 1 / (1 / shared + weights.sum())
                    level[family] += left * weights @ (levels - level[family])
                    deviation[family] = np.sqrt((1 - share) * total + left)
        return Families(level, deviation)


def class_log_likelihood(particles: Particles, evidence: Floats) -> Floats:
    """Return `ShipEvidence.log_likelihood`, from the evidence on the ship under each particle."""
    logs = evidence + particles.log_ratio
    is_of_law = np.equal.outer(particles.law, np.arange(len(LAW_WEIGHTS)))
    likelihood = np.moveaxis(np.exp(logs - logs.max()) @ is_of_law, -1, 0)
    # Half precision, so that it is the same whether it was stored or not.
    return _pull(np.log(likelihood + 1e-30)).astype(np.float16)


def _pull(logs: Floats) -> Floats:
    """One step up: a child may differ in level and onset, or follow another law."""
    likelihood = _SHIP_STEP.onset @ np.exp(logs - logs.max(), dtype=float) @ _SHIP_STEP.level[0].T
    other_law = np.tensordot(LAW_WEIGHTS, likelihood, 1)
    likelihood += c.SISTER_OTHER_LAW * (other_law - likelihood)
    return np.asarray(np.log(likelihood / likelihood.max()))
