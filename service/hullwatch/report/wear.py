"""How much of its allowance each plate, web and flange has used: gauged, today and ahead."""

import math
from dataclasses import dataclass
from datetime import date

from hullwatch.assessment.rules.wording import date_range, part_name, when
from hullwatch.condition.gaugings import Gauging
from hullwatch.condition.outlook import Outlook
from hullwatch.corrosion.limits import Limit, below
from hullwatch.fleet.member import MemberPart
from hullwatch.quantities import Band

_LEAST_ALLOWANCE_MM = 0.01


@dataclass(frozen=True)
class Wear:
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
    limit_ages: Band

    @property
    def name(self) -> str:
        return part_name(self.part)

    @property
    def gauged_loss_mm(self) -> float:
        return max(self.part.original_mm - self.gauging.mean_mm, 0.0) if self.gauging else 0.0

    @property
    def is_gauged_over(self) -> bool:
        return self.gauging is not None and below(self.gauging.mean_mm, self.limit.renewal_mm)

    @property
    def gauged_pct(self) -> float:
        return self._used_pct(self.gauged_loss_mm)

    @property
    def today_pct(self) -> float:
        """Class goes by the gauging, so an estimate never makes steel look better than that."""
        return max(self._used_pct(self.loss_mm.p50), self.gauged_pct)

    @property
    def ahead_pct(self) -> float:
        return max(self._used_pct(self.loss_ahead_mm), self.gauged_pct)

    def _used_pct(self, loss_mm: float) -> float:
        return 100 * loss_mm / max(self.limit.allowable_mm, _LEAST_ALLOWANCE_MM)


def wear_of(outlook: Outlook, ahead: date) -> list[Wear]:
    """Of every part, worst first."""
    ship = outlook.ship
    today_mm = outlook.wastage.at(outlook.age).T.tolist()
    ahead_mm = outlook.wastage.at(ship.age_on(ahead))[1].tolist()
    limit_ages = outlook.limit_ages.T.tolist()
    wear = (
        Wear(
            index=index,
            part=part,
            location=ship.location_of(part.member),
            limit=outlook.limits[index],
            gauging=outlook.screening.latest.get(index),
            loss_mm=Band(*today_mm[index]),
            loss_ahead_mm=ahead_mm[index],
            limit_ages=Band(*limit_ages[index]),
        )
        for index, part in enumerate(ship.parts)
    )
    return sorted(wear, key=lambda each: (-each.today_pct, -each.ahead_pct))


def limit_reached(outlook: Outlook, wear: list[Wear]) -> tuple[str, str]:
    """When the first of these parts is likely to be at its limit, and how sure that is."""
    if gauged_over := [each.gauging for each in wear if each.gauging and each.is_gauged_over]:
        return "now", f"gauged {min(gauging.date for gauging in gauged_over)}"
    ages = min((each.limit_ages for each in wear), key=lambda band: (band.p50, band.p05))
    if math.isinf(ages.p05):
        return when(outlook, ages.p50), ""
    doubt = date_range(outlook, ages.p05, ages.p95).removeprefix("90 % range: ")
    return when(outlook, ages.p50), doubt
