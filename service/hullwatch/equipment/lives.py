"""Running hours of like parts, and what they show without a model (Takagi and Kawai, section 3)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import chdtrc, gammaincinv

from hullwatch.arrays import Floats
from hullwatch.fleet.equipment import OverhaulRecord, PartStatus

CONFIDENCE = 0.9


@dataclass(frozen=True)
class Lives:
    """By distinct running hours, rising: how many parts ended there, and how many were exchanged.

    The rest were still in service: their lives are known only to be longer.
    """

    hours: Floats
    ended: Floats
    exchanged: Floats

    @classmethod
    def of(cls, records: Iterable[OverhaulRecord]) -> Self:
        rows = [(r.running_hours, r.count, r.status is PartStatus.EXCHANGED) for r in records]
        hours, count, is_exchanged = np.array(rows, dtype=float).T
        distinct, index = np.unique(hours, return_inverse=True)
        ended, exchanged = (np.bincount(index, n) for n in (count, count * is_exchanged))
        return cls(distinct, ended.astype(float), exchanged.astype(float))

    @property
    def parts(self) -> int:
        return int(self.ended.sum())

    @property
    def exchanges(self) -> int:
        return int(self.exchanged.sum())

    @property
    def total_hours(self) -> float:
        return float(self.hours @ self.ended)

    @property
    def mtbf_hours(self) -> float | None:
        """1/λ at a constant failure rate; None until a part has been exchanged."""
        return self.total_hours / self.exchanges if self.exchanges else None

    @property
    def mtbf_interval_hours(self) -> tuple[float, float | None]:
        """The chi-square limits for records that close at a date rather than at a failure."""
        tail, exchanges = (1 - CONFIDENCE) / 2, self.exchanges
        low = self.total_hours / float(gammaincinv(exchanges + 1, 1 - tail))
        return low, self.total_hours / float(gammaincinv(exchanges, tail)) if exchanges else None

    def at_risk(self, hours: Floats) -> Floats:
        """How many parts ran at least so long."""
        return np.asarray(self.parts - self._running_sum(self.ended, hours, inclusive=False))

    def exchanged_at(self, hours: Floats) -> Floats:
        before = self._running_sum(self.exchanged, hours, inclusive=False)
        return np.asarray(self._running_sum(self.exchanged, hours, inclusive=True) - before)

    def survival(self, hours: Floats) -> Floats:
        """R(t) by Kaplan and Meier. It is the paper's Ns/N0 until a part in service drops out."""
        steps = np.cumprod(1 - self.exchanged / self.at_risk(self.hours))
        return np.append(1.0, steps)[np.searchsorted(self.hours, hours, side="right")]

    def hours_at_survival(self, level: float) -> float | None:
        """When R(t) first falls under `level`; None if it has not within the records."""
        # One exchange in ten is 0.9, whichever way the product was rounded.
        under = self.hours[self.survival(self.hours) < level * (1 - 1e-12)]
        return float(under[0]) if len(under) else None

    def exposure(self, edges_hours: Floats) -> tuple[Floats, Floats]:
        """The exchanges and the hours run between each edge and the next."""
        exchanges = self._running_sum(self.exchanged, edges_hours, inclusive=True)
        ended_hours = self._running_sum(self.hours * self.ended, edges_hours, inclusive=False)
        return np.diff(exchanges), np.diff(ended_hours + edges_hours * self.at_risk(edges_hours))

    def _running_sum(self, values: Floats, up_to_hours: Floats, *, inclusive: bool) -> Floats:
        places = np.searchsorted(self.hours, up_to_hours, side="right" if inclusive else "left")
        return np.append(0.0, np.cumsum(values))[places]


def log_rank(first: Lives, second: Lives) -> tuple[float | None, float | None]:
    """How much oftener `second` is exchanged at equal hours, and the p-value of no difference.

    The ratio is that of observed over expected exchanges. Either is None where the records
    cannot give it.
    """
    hours = np.union1d(first.hours[first.exchanged > 0], second.hours[second.exchanged > 0])
    exchanged = first.exchanged_at(hours) + second.exchanged_at(hours)
    at_risk = first.at_risk(hours) + second.at_risk(hours)
    share = second.at_risk(hours) / at_risk
    ties = (at_risk - exchanged) / np.maximum(at_risk - 1, 1)
    variance = math.fsum(exchanged * share * (1 - share) * ties)
    if variance == 0:
        return None, None
    expected_first, expected_second = float(exchanged @ (1 - share)), float(exchanged @ share)
    p_value = float(chdtrc(1, (second.exchanges - expected_second) ** 2 / variance))
    if not first.exchanges or not second.exchanges:
        return None, p_value
    return (second.exchanges / expected_second) / (first.exchanges / expected_first), p_value
