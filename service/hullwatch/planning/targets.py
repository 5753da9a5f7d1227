"""The alerts' thresholds, as a plan must keep to them."""

from collections.abc import Mapping
from dataclasses import dataclass

from hullwatch.girder.results import SectionTrend


@dataclass(frozen=True)
class Targets:
    horizon_years: float
    modulus_pct: float
    flange_loss_pct: float
    annual_pf: Mapping[str, float]
    """By section name."""

    def may_be_passed(self, trend: SectionTrend, age: float) -> bool:
        """By about that age if nothing is done, at the low end of the trend's bands."""
        built = trend.years[0]
        then = next((year for year in trend.years if year.age >= age), trend.years[-1])
        flange, modulus = 1 - self.flange_loss_pct / 100, self.modulus_pct / 100
        return (
            then.deck_flange_m2.p05 < flange * built.deck_flange_m2.p50
            or then.bottom_flange_m2.p05 < flange * built.bottom_flange_m2.p50
            or then.z_deck_m3.p05 < modulus * trend.required_z_deck_m3
            or then.z_bottom_m3.p05 < modulus * trend.required_z_bottom_m3
            or (then.annual.pf or 0.0) > self.annual_pf[trend.name]
        )
