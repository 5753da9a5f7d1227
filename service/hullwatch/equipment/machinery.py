"""Overhaul records studied part by part and load group by load group (Takagi and Kawai)."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from hullwatch.equipment.lives import (
    Lives,
    fit_weibull,
    hours_at_reliability,
    log_rank,
    reliability,
)
from hullwatch.equipment.results import WeibullFit
from hullwatch.fleet.equipment import OverhaulRecord, PartStatus

SIGNIFICANCE = 0.05
_MOST_INTERVALS = 8
_BATCH = 3


@dataclass(frozen=True)
class Interval:
    from_hours: float
    to_hours: float
    at_risk: int
    exchanged: int
    failure_rate_per_1000_hours: float
    """Exchanges over the hours that parts ran within the interval."""
    survival: float
    """At its end, or at the longest hours on record if that comes first."""


@dataclass(frozen=True)
class GroupStudy:
    load_group: str | None
    records: int
    exchanged: int
    total_hours: float
    mtbf_hours: float | None
    mtbf_low_hours: float
    mtbf_high_hours: float | None
    weibull: WeibullFit | None
    hours_at_target: float | None
    intervals: tuple[Interval, ...]


@dataclass(frozen=True)
class Comparison:
    first: str | None
    second: str | None
    rate_ratio: float | None
    """The second group's failure rate over the first's, at equal running hours."""
    p_value: float | None
    differs: bool
    """At 5 % over all the pairs of this part together (Bonferroni)."""


@dataclass(frozen=True)
class PartStudy:
    part: str
    groups: tuple[GroupStudy, ...]
    comparisons: tuple[Comparison, ...]


@dataclass(frozen=True)
class LifeModel:
    """The Weibull fit where the records allow one, and else their own survival curve."""

    lives: Lives
    weibull: WeibullFit | None

    def reliability(self, hours: float) -> float | None:
        """None beyond the records, where only a fit can reach."""
        if self.weibull:
            return reliability(self.weibull, hours)
        survival = float(self.lives.survival(np.array(hours)))
        return survival if hours <= self.lives.hours[-1] or survival == 0 else None

    def hours_at(self, level: float) -> float | None:
        if self.weibull:
            return hours_at_reliability(self.weibull, level)
        return self.lives.hours_at_survival(level)


def life_model(records: Sequence[OverhaulRecord]) -> LifeModel:
    return LifeModel(Lives.of(records), fit_weibull(records))


def record_warnings(records: Iterable[OverhaulRecord]) -> list[str]:
    """Parts exchanged several at a time were most likely found worn, some time after failing."""
    exchanged: Counter[tuple[str, float]] = Counter()
    for record in records:
        if record.status is PartStatus.EXCHANGED and record.last_sound_hours is None:
            exchanged[record.part, record.running_hours] += record.count
    batched = dict.fromkeys(part for (part, _), count in exchanged.items() if count >= _BATCH)
    return [
        f"Records of '{part}' show several exchanges at the same hours. If they were found at "
        "overhauls, give last_sound_hours: without it the fit overstates both life and wear-out."
        for part in batched
    ]


def by_part_and_group(
    records: Iterable[OverhaulRecord],
) -> dict[str, dict[str | None, list[OverhaulRecord]]]:
    grouped: dict[str, dict[str | None, list[OverhaulRecord]]] = {}
    for record in records:
        grouped.setdefault(record.part, {}).setdefault(record.load_group, []).append(record)
    return grouped


def study_parts(records: Sequence[OverhaulRecord], reliability_target: float) -> list[PartStudy]:
    """Parts and groups in the order of their names, so that the order of rows does not matter."""
    studies = []
    for part, groups in sorted(by_part_and_group(records).items()):
        models = {group: life_model(groups[group]) for group in sorted(groups, key=str)}
        step_hours = _step_hours(max(model.lives.hours[-1] for model in models.values()))
        studied = (
            _study_group(group, model, reliability_target, step_hours)
            for group, model in models.items()
        )
        studies.append(PartStudy(part, tuple(studied), _compare(models)))
    return studies


def _study_group(
    load_group: str | None, model: LifeModel, target: float, step_hours: float
) -> GroupStudy:
    lives = model.lives
    low_hours, high_hours = lives.mtbf_interval_hours
    return GroupStudy(
        load_group=load_group,
        records=lives.parts,
        exchanged=lives.exchanges,
        total_hours=lives.total_hours,
        mtbf_hours=lives.mtbf_hours,
        mtbf_low_hours=low_hours,
        mtbf_high_hours=high_hours,
        weibull=model.weibull,
        hours_at_target=model.hours_at(target),
        intervals=_intervals(lives, step_hours),
    )


def _step_hours(longest_hours: float) -> float:
    """A round interval, shared by a part's groups so that their rows can be compared."""
    least = max(longest_hours / _MOST_INTERVALS, 1)
    decade = math.pow(10, math.floor(math.log10(least)))
    return next(decade * step for step in (1, 2, 5, 10) if decade * step >= least)


def _intervals(lives: Lives, step_hours: float) -> tuple[Interval, ...]:
    edges = step_hours * np.arange(math.ceil(lives.hours[-1] / step_hours) + 1, dtype=float)
    exchanged, hours_run = lives.exposure(edges)
    entering = lives.at_risk(np.nextafter(edges, np.inf))
    survival = lives.survival(edges)
    return tuple(
        Interval(
            from_hours=float(edges[index]),
            to_hours=float(edges[index + 1]),
            at_risk=int(entering[index]),
            exchanged=int(count),
            failure_rate_per_1000_hours=float(1000 * count / hours_run[index]),
            survival=float(survival[index + 1]),
        )
        for index, count in enumerate(exchanged)
    )


def _compare(models: dict[str | None, LifeModel]) -> tuple[Comparison, ...]:
    pairs = list(combinations(models, 2))
    comparisons = []
    for first, second in pairs:
        ratio, p_value = log_rank(models[first].lives, models[second].lives)
        differs = p_value is not None and p_value < SIGNIFICANCE / len(pairs)
        comparisons.append(Comparison(first, second, ratio, p_value, differs))
    return tuple(comparisons)
