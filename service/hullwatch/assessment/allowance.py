"""How much of its allowance each plate, web and flange has used: gauged, today and ahead."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from hullwatch.assessment.assessment import Assessment
from hullwatch.class_rules.wastage_limits import Limit, allowance_used_pct, below
from hullwatch.fleet.gaugings import Gauging
from hullwatch.fleet.member import MemberPart
from hullwatch.quantities import Band


@dataclass(frozen=True)
class AllowanceUse:
    index: int
    """In `ship.parts`."""
    part: MemberPart
    location: str
    limit: Limit
    gauging: Gauging | None
    """The latest trusted one of the steel now in the ship."""
    loss_mm: Band
    """Estimated for today."""
    loss_ahead_mm: float
    """The median at the next special survey."""

    @property
    def name(self) -> str:
        return self.part.name

    @property
    def gauged_loss_mm(self) -> float:
        return max(self.part.original_mm - self.gauging.mean_mm, 0.0) if self.gauging else 0.0

    @property
    def is_gauged_over(self) -> bool:
        return self.gauging is not None and below(self.gauging.mean_mm, self.limit.renewal_mm)

    @cached_property
    def gauged_pct(self) -> float:
        return self._used_pct(self.gauged_loss_mm)

    @cached_property
    def today_pct(self) -> float:
        """Class goes by the gauging, so an estimate never makes steel look better than that."""
        return max(self._used_pct(self.loss_mm.p50), self.gauged_pct)

    @cached_property
    def ahead_pct(self) -> float:
        return max(self._used_pct(self.loss_ahead_mm), self.gauged_pct)

    def _used_pct(self, loss_mm: float) -> float:
        return float(allowance_used_pct(loss_mm, self.limit.allowable_mm))


def allowance_use(assessment: Assessment, ahead: date) -> list[AllowanceUse]:
    """Of every part, worst first."""
    ship = assessment.ship
    today_mm = assessment.wastage.at(assessment.age).T.tolist()
    ahead_mm = assessment.wastage.at(ship.age_on(ahead))[1].tolist()
    wear = (
        AllowanceUse(
            index=index,
            part=part,
            location=ship.location_of(part.member),
            limit=assessment.limits[index],
            gauging=assessment.screening.latest.get(index),
            loss_mm=Band(*today_mm[index]),
            loss_ahead_mm=ahead_mm[index],
        )
        for index, part in enumerate(ship.parts)
    )
    return sorted(wear, key=lambda each: (-each.today_pct, -each.ahead_pct))
