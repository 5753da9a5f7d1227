"""Every setting that bears on an assessment's result."""

from dataclasses import dataclass, field
from typing import Annotated

from msgspec import Meta

from hullwatch.condition.settings import ScreeningSettings
from hullwatch.corrosion.limit_settings import LimitSettings
from hullwatch.corrosion.settings import CorrosionSettings
from hullwatch.planning.settings import PlanSettings
from hullwatch.quantities import Percent, Positive, Probability
from hullwatch.reliability.settings import AnnualModel


@dataclass(frozen=True)
class Thresholds:
    horizon_years: Annotated[float, Meta(gt=0, le=10)] = 5.0
    """A crossing forecast within this time is a warning."""
    flange_loss_pct: Percent = 10.0
    modulus_pct: Percent = 90.0
    annual_pf: Probability = 1e-3
    annual_pf_times_as_built: Positive = 3.0
    survey_notice_months: Annotated[int, Meta(ge=0, le=60)] = 6


@dataclass(frozen=True)
class AssessmentSettings:
    """Each field is a table of the configuration file."""

    thresholds: Thresholds = field(default_factory=Thresholds)
    limits: LimitSettings = field(default_factory=LimitSettings)
    screening: ScreeningSettings = field(default_factory=ScreeningSettings)
    corrosion: CorrosionSettings = field(default_factory=CorrosionSettings)
    reliability: AnnualModel = field(default_factory=AnnualModel)
    plan: PlanSettings = field(default_factory=PlanSettings)
