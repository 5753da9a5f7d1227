"""Ranges that numbers read from TOML must keep, and the band that every forecast is given as."""

from dataclasses import dataclass
from typing import Annotated, TypeAlias

from msgspec import Meta

Positive: TypeAlias = Annotated[float, Meta(gt=0)]
NonNegative: TypeAlias = Annotated[float, Meta(ge=0)]
Probability: TypeAlias = Annotated[float, Meta(gt=0, lt=1)]
Percent: TypeAlias = Annotated[float, Meta(gt=0, le=100)]
Count: TypeAlias = Annotated[int, Meta(ge=1)]

BAND_LEVELS = (0.05, 0.5, 0.95)

KPA_PER_MPA = 1e3


@dataclass(frozen=True)
class Band:
    """The 5, 50 and 95 % points of an uncertain quantity."""

    p05: float
    p50: float
    p95: float

    @property
    def points(self) -> tuple[float, float, float]:
        return self.p05, self.p50, self.p95
