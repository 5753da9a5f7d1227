"""Overhaul records, studied by kind of part and by load group as in Takagi and Kawai.

References
----------
Takagi and Kawai, "Reliability of MB820Db high speed diesel engine for high speed passenger boat",
Senpaku 51(5) (in Japanese).
"""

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

_SIGNIFICANCE = 0.05
_MOST_INTERVALS = 8
_BATCH = 3
"""This many exchanges at the same hours suggest that the parts were found worn at an overhaul."""


@dataclass(frozen=True)
class Interval:
    """One row of a life table."""

    from_hours: float
    to_hours: float
    at_risk: int
    """How many parts ran beyond `from_hours`."""
    exchanged: int
    failure_rate_per_1000_hours: float
    """Exchanges over the hours that parts ran within the interval."""
    survival: float
    """At its end, or at the longest hours on record if that comes first."""


@dataclass(frozen=True)
class GroupStudy:
    """The life statistics of one kind of part in one load group."""

    load_group: str | None
    records: int
    """The number of parts on record, of which `exchanged` were exchanged."""
    exchanged: int
    total_hours: float
    mtbf_hours: float | None
    """The mean time between failures. It and its upper limit are None without an exchange."""
    mtbf_low_hours: float
    """With `mtbf_high_hours`, the 90 % confidence interval."""
    mtbf_high_hours: float | None
    weibull: WeibullFit | None
    hours_at_target: float | None
    """When the reliability falls to the target; None if the records cannot tell."""
    intervals: tuple[Interval, ...]


@dataclass(frozen=True)
class Comparison:
    """The log-rank test of two load groups, which `first` and `second` name."""

    first: str | None
    second: str | None
    rate_ratio: float | None
    """The second group's failure rate over the first's, at equal running hours."""
    p_value: float | None
    differs: bool
    """Whether the difference is significant at 5 % over all this part's pairs (Bonferroni)."""


@dataclass(frozen=True)
class PartStudy:
    """The load groups of one kind of part, and a comparison of each pair of them."""

    part: str
    groups: tuple[GroupStudy, ...]
    comparisons: tuple[Comparison, ...]


@dataclass(frozen=True)
class LifeModel:
    """The Weibull fit where the records allow one, and else their own survival curve."""

    lives: Lives
    weibull: WeibullFit | None

    def reliability(self, hours: float) -> float | None:
        """Return the share of new parts that last `hours`.

        Without a Weibull fit it is None beyond the records, unless the survival has reached zero.
        """
        if self.weibull:
            return reliability(self.weibull, hours)
        survival = float(self.lives.survival(np.array(hours)))
        return survival if hours <= self.lives.hours[-1] or survival == 0 else None

    def hours_at(self, level: float) -> float | None:
        """Return the running hours at which the reliability falls to `level`, between 0 and 1.

        Without a Weibull fit it is None if the survival stays at or above `level` in the records.
        """
        if self.weibull:
            return hours_at_reliability(self.weibull, level)
        return self.lives.hours_at_survival(level)


def life_model(records: Sequence[OverhaulRecord]) -> LifeModel:
    """Build the life model of one kind of part from one or more records."""
    return LifeModel(Lives.of(records), fit_weibull(records))


def record_warnings(records: Iterable[OverhaulRecord]) -> list[str]:
    """Return a warning for each kind of part that seems to lack `last_sound_hours`.

    Parts exchanged several at a time were most likely found worn, some time after failing.
    """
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
    """Group the records by kind of part, and then by load group."""
    grouped: dict[str, dict[str | None, list[OverhaulRecord]]] = {}
    for record in records:
        grouped.setdefault(record.part, {}).setdefault(record.load_group, []).append(record)
    return grouped


def study_parts(records: Sequence[OverhaulRecord], reliability_target: float) -> list[PartStudy]:
    """Work out the life statistics of every kind of part, and compare its load groups.

    Parameters
    ----------
    records
        The overhaul records, of any number of kinds of part.
    reliability_target
        The share of parts that should survive, between 0 and 1. It sets `hours_at_target`.

    Returns
    -------
    studies
        One for each kind of part. Parts and groups are sorted by name, so that the order of the
        records does not matter.

    References
    ----------
    Takagi and Kawai, section 3.
    """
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
        differs = p_value is not None and p_value < _SIGNIFICANCE / len(pairs)
        comparisons.append(Comparison(first, second, ratio, p_value, differs))
    return tuple(comparisons)
