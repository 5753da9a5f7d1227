"""The settings and limits that a report rests on, each with where it came from."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, fields

from hullwatch.assessment.settings import AssessmentSettings
from hullwatch.corrosion.limits import Limit


@dataclass(frozen=True)
class Setting:
    key: str
    value: str
    origin: str
    """default, placeholder or set."""


def settings_used(
    settings: AssessmentSettings, placeholders: Collection[str]
) -> dict[str, list[Setting]]:
    """By table. Only those that bear on results: a `Config` also holds notification secrets."""
    defaults = AssessmentSettings()
    return {
        name: list(_table(getattr(settings, name), getattr(defaults, name), placeholders))
        for name in (table.name for table in fields(AssessmentSettings))
    }


def _table(table: object, defaults: object, placeholders: Collection[str]) -> Iterator[Setting]:
    for key, value in vars(table).items():
        origin = "default" if value == getattr(defaults, key) else "set"
        yield Setting(key, _written(value), "placeholder" if key in placeholders else origin)


def _written(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:,.12g}"
    return "unset" if value is None else str(value)


def limit_sources(limits: Sequence[Limit]) -> list[tuple[str, bool, int]]:
    """Each source, whether it is a default, and for how many parts; commonest first."""
    counts = Counter((limit.source, limit.is_default) for limit in limits)
    return [(source, is_default, count) for (source, is_default), count in counts.most_common()]
