"""The mean failure probability where a few draws carry most of it, from more batches of draws.

The probability grows exponentially as capacity is lost, so under a wide forecast its mean lies in
the worst draws. More batches are then drawn, but only at fixed ages, and the ages between are
interpolated. The figure at an age never depends on which other ages are asked for.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import ndtri

from hullwatch.arrays import Floats
from hullwatch.reliability.estimate import either_direction, from_index
from hullwatch.settings import AnnualModel
from hullwatch.strength.girder import Girder, error_of_mean, failure_probabilities
from hullwatch.strength.results import SectionYear

Batches = Callable[[int, list[float]], Floats]
"""Gives a batch of losses in mm by its number, at some ages: (ages, draws, parts). Batch 0 is the
forecast's own, and all are independent."""

WANTED_ERROR = 0.05
"""The relative standard error at which the drawing stops."""
_FEWEST_BATCHES = 5
"""Fewer would not halve the error, so they are not worth their time."""
_LEAST_SHARE = 0.25
"""Of the most batches: so many are drawn whatever the error."""
_FIXED_AGES = np.r_[0.0, 2, 4, 7, 10:205:5]
"""They are closer while coatings fail, since the probability changes fastest then."""
_RANKS = 24
"""The modes other than the basis are worked out for about this many draws of a batch."""
_TINY = 1e-300


def with_tails_resolved(
    girders: Sequence[Girder],
    years: Sequence[Sequence[SectionYear]],
    batches: Batches,
    tolerated_error: float,
    most_batches: int,
    model: AnnualModel,
) -> list[tuple[SectionYear, ...]]:
    """Return each section's years, with better mean probabilities where the error was too great.

    Parameters
    ----------
    girders
        The sections with their strength and loads.
    years
        For each girder, its figures from batch 0 alone.
    batches
        The source of the draws.
    tolerated_error
        A year whose `sampling_error` is no greater is left as it is.
    most_batches
        The drawing stops at this number, whatever the error.
    model
        The distributions of the annual load case.

    Returns
    -------
    years
        The same, but for the mean probabilities and their `sampling_error`.
    """
    rough = [[y.age for y in each if y.sampling_error > tolerated_error] for each in years]
    if most_batches < _FEWEST_BATCHES or not any(rough):
        return [tuple(each) for each in years]
    ages = sorted({near for each in rough for age in each for near in (age, *_fixed_around(age))})
    first_mm = batches(0, ages)
    tails = [
        _Tail.of(girder, wanted, dict(zip(ages, first_mm, strict=True)), model)
        for girder, wanted in zip(girders, rough, strict=True)
    ]
    for number in range(1, most_batches):
        # Until the rare draws have come, the error looks smaller than it is.
        is_early = number < _LEAST_SHARE * most_batches
        wanted = [list(tail.pools) if is_early else tail.unresolved for tail in tails]
        ages = sorted({age for own in wanted for age in own})
        if not ages:
            break
        draws_mm = batches(number, ages)
        for tail, own in zip(tails, wanted, strict=True):
            if own:
                tail.add(own, draws_mm[np.searchsorted(ages, own)] if own != ages else draws_mm)
    return [tuple(map(tail.improved, each)) for tail, each in zip(tails, years, strict=True)]


@dataclass
class _Pool:
    """The draws so far at one age."""

    draws: int = 0
    sums: Floats = field(default_factory=lambda: np.zeros(()))
    """Of the draws' probabilities, shaped (2 directions, modes)."""
    total: float = 0.0
    """Of the draws' probabilities in either direction, on the basis."""
    squares: float = 0.0
    error: float = np.inf

    def add(self, by_draw: Floats, sums: Floats) -> None:
        self.draws += by_draw.size
        self.sums = self.sums + sums
        self.total += float(by_draw.sum())
        self.squares += float(by_draw @ by_draw)
        self.error = float(error_of_mean(self.total, self.squares, self.draws))


@dataclass(frozen=True, eq=False)
class _Tail:
    """One section's pools of draws, and how each age that needs them is interpolated."""

    girder: Girder
    model: AnnualModel
    weights: dict[float, dict[float, float]]
    """By age: the weight of each pool's logarithm."""
    pools: dict[float, _Pool]

    @classmethod
    def of(
        cls, girder: Girder, ages: list[float], first_mm: dict[float, Floats], model: AnnualModel
    ) -> "_Tail":
        needed = {near for age in ages for near in (age, *_fixed_around(age))}
        worst_knm = {age: _worst_tenth_knm(girder, first_mm[age]) for age in needed}
        weights = {age: _weights(age, worst_knm) for age in ages}
        pooled = sorted({age for each in weights.values() for age in each})
        tail = cls(girder, model, weights, {age: _Pool() for age in pooled})
        if pooled:
            tail.add(pooled, np.stack([first_mm[age] for age in pooled]))
        return tail

    @property
    def unresolved(self) -> list[float]:
        return [age for age, pool in self.pools.items() if pool.error > WANTED_ERROR]

    def add(self, ages: list[float], draws_mm: Floats) -> None:
        """Add a batch. The other modes are costly, so one draw stands for those of nearby rank."""
        girder, strength = self.girder, self.girder.strength
        on_basis = girder.pf_of_draws(girder.capacity_knm(draws_mm), self.model)
        either = on_basis.sum(axis=0)
        edges = np.unique(np.r_[0, np.geomspace(1, either.shape[-1], _RANKS).round()]).astype(int)
        chosen = np.argsort(-either)[:, (edges[:-1] + edges[1:] - 1) // 2]
        moments = strength.evaluate(draws_mm[np.arange(len(ages))[:, None], chosen])[1]
        by_mode = girder.pf_of_draws(np.stack(list(moments.values()), axis=1), self.model)
        sums = by_mode @ np.diff(edges)
        sums[:, strength.modes.index(girder.basis)] = on_basis.sum(axis=-1)
        for row, age in enumerate(ages):
            self.pools[age].add(either[row], sums[..., row])

    def improved(self, year: SectionYear) -> SectionYear:
        if year.age not in self.weights:
            return year
        pools = [(self.pools[age], weight) for age, weight in self.weights[year.age].items()]
        logs = [weight * np.log(np.clip(p.sums / p.draws, _TINY, 1)) for p, weight in pools]
        both = [from_index(-ndtri(pf).clip(max=8)) for pf in np.exp(np.sum(logs, axis=0))]
        sagging, hogging, annual = (
            dict(zip(year.modes, failure_probabilities(each), strict=True))
            for each in (*both, either_direction(*both))
        )
        basis = self.girder.basis
        return replace(
            year,
            sagging=sagging[basis],
            hogging=hogging[basis],
            annual=annual[basis],
            sampling_error=sum(weight * pool.error for pool, weight in pools),
            modes={
                name: replace(mode, sagging=sagging[name], hogging=hogging[name])
                for name, mode in year.modes.items()
            },
        )


def _fixed_around(age: float) -> tuple[float, float]:
    """The fixed ages before and after `age`. Both are `age` if it is one, or is beyond them."""
    if age in _FIXED_AGES or not 0 < age < _FIXED_AGES[-1]:
        return age, age
    after = np.searchsorted(_FIXED_AGES, age)
    return float(_FIXED_AGES[after - 1]), float(_FIXED_AGES[after])


def _worst_tenth_knm(girder: Girder, draws_mm: Floats) -> float:
    capacity_knm = np.sort(girder.capacity_knm(draws_mm).sum(axis=0))
    return float(capacity_knm[: max(capacity_knm.size // 10, 1)].mean())


def _weights(age: float, worst_knm: dict[float, float]) -> dict[float, float]:
    """Interpolate by capacity, which follows recoatings and renewals as age does not.

    An age whose capacity a renewal has put outside that of its neighbours has its own pool.
    """
    before, after = _fixed_around(age)
    if not worst_knm[after] < worst_knm[age] < worst_knm[before]:
        return {age: 1.0}
    share = (worst_knm[before] - worst_knm[age]) / (worst_knm[before] - worst_knm[after])
    return {before: 1 - share, after: share}
